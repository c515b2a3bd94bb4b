import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Force } from "@anechoic/system";
import type { Term } from "../term.ts";
import type { TransientAssembly } from "./assembly.ts";
import { CellSamples } from "./samples.ts";

/** A force f(u) on the right of the wave equation. It must vanish with u. The point may not be kept. */
export interface Nonlinearity {
  value(u: number, point: Point): number;
  /** ∂f/∂u, for Newton's method. Without it, differences are taken. */
  slope?(u: number, point: Point): number;
}

/** Values of u at which a force is tried, to see where it acts. */
const TRIALS = [-1.3, 0.01, 0.7];

/** The share of a force's peak above which it is said to reach an open boundary. */
const REACHES = 1e-6;

/** ∂f/∂u. */
export function slopeOf(force: Nonlinearity, u: number, point: Point): number {
  if (force.slope) return force.slope(u, point);
  const gap = 1e-6 * (Math.abs(u) + 1e-3);
  return (force.value(u + gap, point) - force.value(u - gap, point)) / (2 * gap);
}

/** ∫ v f(u), by the elements' own rule. */
function nonlinearForce(samples: CellSamples, force: Nonlinearity): Force {
  const { value: shapes, points, weights } = samples;
  const { rowStart, columnIndex, re } = shapes;
  const values = new Float64Array(points.length);
  return {
    add(load, _, state) {
      shapes.multiply(state.subarray(0, shapes.columns), values);
      for (let point = 0; point < values.length; point++) {
        const u = values[point];
        values[point] = force.value(u, points[point]);
        // Beyond that size the solution has blown up, which the run reports itself.
        if (!Number.isNaN(values[point]) || !(Math.abs(u) < 1e6)) continue;
        throw new InputError("not-finite", `The nonlinearity is NaN for u = ${u} at ${formatPoint(points[point])}.`);
      }
      samples.addLoad(values, load);
    },
    addTangent(matrix, _, state) {
      shapes.multiply(state.subarray(0, shapes.columns), values).forEach((u, point) => {
        const weight = weights[point] * slopeOf(force, u, points[point]);
        for (let test = rowStart[point]; test < rowStart[point + 1]; test++) {
          for (let trial = rowStart[point]; trial < rowStart[point + 1]; trial++) {
            matrix.addEntry(columnIndex[test], columnIndex[trial], weight * re[test] * re[trial]);
          }
        }
      });
    },
  };
}

/** Warns of a force that acts on an open boundary beyond which the equation is taken to be linear. */
function checkReach(assembly: TransientAssembly, force: Nonlinearity, points: readonly Point[]): void {
  const strengthAt = (point: Point): number => Math.max(...TRIALS.map((u) => Math.abs(force.value(u, point)) || 0));
  const traces = assembly.openTraces.filter((trace) => !assembly.nonlinearTraces.has(trace));
  const peak = traces.length > 0 ? points.reduce((most, point) => Math.max(most, strengthAt(point)), 0) : 0;
  for (const trace of traces) {
    const node = trace.unknowns.findIndex((_, at) => strengthAt(trace.point(at)) > REACHES * peak);
    if (node < 0) continue;
    assembly.warnings.push({
      code: "nonlinear-at-boundary",
      message:
        `The nonlinearity acts at ${formatPoint(trace.point(node))} on the open boundary "${trace.name}", beyond ` +
        "which it is left out. Confine it, or end the mesh on a circle with a nonlinear exterior.",
    });
  }
}

/**
 * Adds f(u) to the source of the wave equation. Newmark's steps then iterate by Newton's method, and reject with a
 * `BlowUpError` where there is no solution. Without a region it also holds in a nonlinear exterior.
 */
export function nonlinearity(
  given: Nonlinearity | Nonlinearity["value"],
  { region }: { readonly region?: string } = {},
): Term {
  const force = typeof given === "function" ? { value: given } : given;
  return {
    name: "nonlinearity",
    transient(assembly) {
      if (assembly.incident) {
        throw new InputError(
          "bad-incident",
          "A nonlinear field cannot be split into an incident and a scattered part. Give the pulse as initial data.",
        );
      }
      const samples = new CellSamples(assembly.space, region);
      const restless = samples.points.find((point) => !(Math.abs(force.value(0, point)) < 1e-14));
      if (restless) {
        throw new InputError(
          "bad-value",
          `A nonlinearity must vanish with u, but is ${force.value(0, restless)} at ${formatPoint(restless)}. Put that part in the source.`,
        );
      }
      assembly.system.addForce(nonlinearForce(samples, force));
      if (region !== undefined) return;
      assembly.nonlinearities.push(force);
      assembly.afterTerms(() => checkReach(assembly, force, samples.points));
    },
  };
}
