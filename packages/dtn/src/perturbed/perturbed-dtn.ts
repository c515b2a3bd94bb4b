import { InputError } from "@anechoic/core";
import type { BoundaryResponse, HarmonicAssembly, Term, Trace } from "@anechoic/fem";
import { multiplyDense } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complex, complexArray, polar } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";
import { fourierModes } from "../circle.ts";
import { type PerturbationOptions, PerturbedOperator } from "./operator.ts";
import type { PerturbedCircle } from "./shape.ts";

/** How far, over the mean radius, a vertex may be from the curve. */
const MISFIT = 1e-6;
/** The error of the map's own test past which there is a warning. */
const LARGE_ERROR = 1e-3;

const angleOf = ({ center }: PerturbedCircle, [x, y]: Point): number => Math.atan2(y - center[1], x - center[0]);

/** dθ/ds, which is negative where the mesh lies outside the curve. */
function angleRate({ center }: PerturbedCircle, [x, y]: Point, normal: Point): number {
  const [dx, dy] = [x - center[0], y - center[1]];
  return (dx * normal[0] + dy * normal[1]) / (dx * dx + dy * dy);
}

/** The angle that each facet spans. The facets must follow the curve all round the mesh. */
function checkedAngles(trace: Trace, shape: PerturbedCircle): number[] {
  const {
    space: { mesh },
    facets,
    name,
  } = trace;
  const refuse = (reason: string): never => {
    throw new InputError("off-curve", `"${name}" is not the perturbed circle: ${reason}. Mesh the shape's own curve.`);
  };
  for (const vertex of facets.flatMap((facet) => mesh.cornersOfFacet(facet))) {
    const point = mesh.vertex(vertex);
    const [x, y] = shape.pointAt(angleOf(shape, point));
    const gap = Math.hypot(x - point[0], y - point[1]);
    if (!(gap <= MISFIT * shape.mean)) refuse(`its vertex ${formatPoint(point)} is ${gap.toPrecision(2)} off`);
  }
  const angles = trace
    .quadrature(8)
    .map((rule) =>
      rule.weights.reduce((sum, weight, at) => sum + weight * angleRate(shape, rule.point(at), rule.normal(at)), 0),
    );
  const turns = angles.reduce((sum, angle) => sum + angle) / (2 * Math.PI);
  return Math.abs(turns - 1) < 1e-3 ? angles : refuse("it does not go once round the mesh");
}

/** The operator's matrix in the real modes 1/√2π, cos θ/√π, sin θ/√π, … */
function realForm({ matrix, modes }: PerturbedOperator): ComplexArray {
  const size = 2 * modes + 1;
  const exponentials = Array.from({ length: size }, (_, mode): [number, Complex][] => {
    const [n, factor] = [Math.ceil(mode / 2), mode % 2 ? complex(Math.SQRT1_2) : complex(0, -Math.SQRT1_2)];
    return mode === 0
      ? [[modes, complex(1)]]
      : [
          [modes + n, factor],
          [modes - n, factor.conj()],
        ];
  });
  const real = complexArray(size * size);
  for (let at = 0; at < size * size; at++) {
    for (const [p, test] of exponentials[Math.floor(at / size)]) {
      for (const [q, trial] of exponentials[at % size]) {
        const { re, im } = test.conj().mul(matrix[p][q]).mul(trial);
        real.re[at] += re;
        real.im[at] += im;
      }
    }
  }
  return real;
}

/** Pᵀ G P, exactly symmetric. */
function sandwich(vectors: Float64Array, modes: number, middle: Float64Array): Float64Array {
  const size = vectors.length / modes;
  const b = multiplyDense({ rows: modes, columns: size, depth: modes, a: middle, b: vectors });
  const block = multiplyDense({ rows: size, columns: size, depth: modes, a: vectors, transposeA: true, b });
  return block.map((entry, at) => (entry + block[(at % size) * size + Math.floor(at / size)]) / 2);
}

/** The lowest exponentials, each with its flux. */
function responsesOf({ shape, modes, matrix }: PerturbedOperator): BoundaryResponse[] {
  return [0, 1, -2]
    .filter((q) => Math.abs(q) <= modes)
    .map((q) => ({
      value: (point) => polar(1, q * angleOf(shape, point)),
      flux: (point, normal) =>
        matrix
          .reduce(
            (sum, row, p) => sum.add(row[modes + q].mul(polar(1, (p - modes) * angleOf(shape, point)))),
            complex(0),
          )
          .mul(angleRate(shape, point, normal)),
    }));
}

function addMap(assembly: HarmonicAssembly, name: string, operator: PerturbedOperator): void {
  const { shape, modes, order } = operator;
  const trace = assembly.openBoundary(name);
  const phase = (modes * Math.max(...checkedAngles(trace, shape))) / 2;
  const gaussPoints = Math.ceil(trace.space.order + 6 + phase + 3 * Math.cbrt(phase));
  const polarAngle = {
    center: shape.center,
    angleRate: (point: Point, normal: Point) => angleRate(shape, point, normal),
  };
  const { unknowns, vectors } = trace.project(fourierModes(polarAngle, modes), trace.quadrature(gaussPoints));
  const real = realForm(operator);
  const [re, im] = [real.re, real.im].map((part) => sandwich(vectors, 2 * modes + 1, part));
  assembly.system.matrix.addBlock({ rows: unknowns, re, im });
  assembly.claims.push({ trace, symmetric: true, passive: false, responses: () => responsesOf(operator) });
  const error = operator.errorFor(shape.center);
  if (error <= LARGE_ERROR && modes >= operator.wavenumber.re * (shape.mean + shape.height)) return;
  const message =
    `The map on "${name}", of order ${order} with ${modes} modes, is off by ${error.toPrecision(2)} for a source at ` +
    "its centre, or has fewer modes than waves. Raise the order and the modes, or use a rounder curve.";
  assembly.warnings.push({ code: "inexact-map", message });
}

/**
 * The DtN map on a star-shaped curve that need not be convex, as a series in its departure from a circle (Nicholls and
 * Nigam 2004). The mesh must follow `shape.curve`. The term keeps the map, which does not depend on the mesh.
 */
export function perturbedDtn(boundary: string, shape: PerturbedCircle, options: PerturbationOptions = {}): Term {
  let operator: PerturbedOperator | undefined;
  return {
    name: `perturbedDtn("${boundary}")`,
    harmonic(assembly) {
      const { space, wavenumber } = assembly;
      if (space.physicalDimension !== 2)
        throw new InputError("wrong-dimension", "A perturbed circle is for the plane.");
      if (operator?.wavenumber.sub(wavenumber).abs() !== 0)
        operator = new PerturbedOperator(shape, wavenumber, options);
      addMap(assembly, boundary, operator);
    },
  };
}
