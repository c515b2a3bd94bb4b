import {
  InputError,
  NumericalError,
  requireChoice,
  requireInteger,
  requirePositive,
  type Warning,
} from "@anechoic/core";
import { type Grid, GridFrame } from "@anechoic/grid";
import type { Point, Varying } from "@anechoic/mesh";
import { type MarchOptions, march, type Soon } from "@anechoic/time";
import type { ElasticMedium } from "../retarded/medium.ts";
import { requireSpatial } from "../retarded/sum.ts";
import { Closure, type Edge, oneSurface, twoSurfaces } from "./closure.ts";
import { type BoxInitialData, type BoxSource, checked, Forcing, sampleField } from "./data.ts";
import { freeWave, passing } from "./free-wave.ts";
import { type Interior, interiorOf } from "./interior.ts";
import { Lattice } from "./lattice.ts";
import { leapfrog } from "./leapfrog.ts";
import { type BoxObstacle, bodiesOf } from "./obstacles.ts";
import { Probes } from "./probes.ts";

/** See {@link radiate}. */
export interface RadiateOptions extends Omit<MarchOptions, "onOutput" | "onStep" | "readings"> {
  /**
   * By default a fluid of speed 1, whose field is "u". Its speed may vary inside the grid's faces. A solid has the
   * fields "ux", "uy" and "uz".
   */
  readonly medium?: { readonly speed: Varying<number> } | ElasticMedium;
  readonly initial?: BoxInitialData;
  readonly source?: BoxSource;
  readonly obstacles?: readonly BoxObstacle[];
  /** Givoli and Cohen's two surfaces, of second order and the default; or Teng's one, of first order, for fluids. */
  readonly condition?: "two-surface" | "one-surface";
  /** Both are unstable as printed. */
  readonly form?: "stable" | "printed";
  /** The cells between the grid's faces and the second surface, which is added outside them; by default 3. */
  readonly cells?: number;
  /** μ, the strength of a fourth-order damping of short waves: by default 0.005, and 0 in the printed forms. */
  readonly dissipation?: number;
  /** By default, the time in which the fastest wave crosses half a cell, or less if a strong dissipation needs it. */
  readonly timeStep?: number;
  /** Points in the grid or at any distance from it. */
  readonly probes?: readonly Point[];
  /** Is shown the frame at each of the `times`. They are then not kept. */
  onOutput?(frame: GridFrame, index: number): Soon<void>;
}

/** The result of {@link radiate}. */
export interface RadiateResult {
  readonly times: readonly number[];
  /** `probes[i][j]` is u at time i and probe j. In a solid each probe has three entries in a row. */
  readonly probes: number[][];
  /** The fields at each of the `times` that this run passed, and at the end time. They mean nothing in an obstacle. */
  readonly frames: readonly GridFrame[];
  readonly final: GridFrame;
  readonly timeStep: number;
  readonly steps: number;
  /** With those between the two surfaces. */
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
}

const UNSTABLE: Warning = {
  code: "unstable-form",
  message: 'As printed, the condition is unstable at long times. The form "stable" is as accurate.',
};

const MOST_STEPS = 1e9;

function stepOf({ spacing }: Lattice, interior: Interior, dissipation: number, options: RadiateOptions): number {
  if (!(dissipation >= 0 && dissipation < 1 / 24)) {
    throw new InputError("bad-value", `The dissipation must be at least 0 and under 1/24, but is ${dissipation}.`);
  }
  const longest = spacing * Math.sqrt((4 - 96 * dissipation) / interior.radius);
  const usual = spacing / (2 * interior.fastest);
  const { timeStep = usual <= longest ? usual : 0.95 * longest, endTime } = options;
  if (requirePositive("The time step", timeStep) > longest) {
    const message = `The time step ${timeStep} is past the stable limit, ${longest.toPrecision(3)}.`;
    throw new InputError("time-step", message);
  }
  if (requirePositive("The end time", endTime) / timeStep <= MOST_STEPS) return timeStep;
  throw new NumericalError("too-large", `The run would take ${(endTime / timeStep).toPrecision(2)} steps.`);
}

/** Lets the initial data that lie beyond the faces in through an edge. */
function admitting(
  edge: Edge,
  { outer }: Interior,
  initial: BoxInitialData,
  setting: Parameters<typeof passing>[2],
): Edge {
  if (!initial.support) return edge;
  if (!("speed" in outer)) throw new InputError("bad-value", "In a solid the initial data must lie within the grid.");
  const [u, velocity] = (["u", "velocity"] as const).map((name) => {
    const shape = initial[name];
    return shape && ((point: Point) => checked(shape(point), 1, `The initial ${name}`, point) as number);
  });
  const { center = [0, 0, 0], radius } = initial.support;
  const data = { u, velocity, center: requireSpatial(center), radius };
  return passing(edge, freeWave(data, outer.speed, setting.lattice.spacing), setting);
}

/**
 * Steps waves on a grid of cubes by second-order differences, with all of space outside it. The faces of the grid are
 * the surface of Kirchhoff's integral, and so must enclose all sources, obstacles and changes of the medium.
 */
export async function radiate(grid: Grid, options: RadiateOptions): Promise<RadiateResult> {
  const { medium = { speed: 1 }, condition = "two-surface", form = "stable", initial = {} } = options;
  const hasTwo = requireChoice("The condition", condition, ["two-surface", "one-surface"]) === "two-surface";
  const isPrinted = requireChoice("The form", form, ["stable", "printed"]) === "printed";
  if (!hasTwo && !("speed" in medium)) throw new InputError("bad-value", "A solid needs the two-surface condition.");
  const lattice = new Lattice(grid, hasTwo ? requireInteger("The number of cells", options.cells ?? 3, 2, 1000) : 0);
  const bodies = bodiesOf(lattice, options.obstacles ?? []);
  const interior = interiorOf(lattice, medium, bodies);
  const { dissipation = isPrinted ? 0 : 0.005, endTime, times = [endTime] } = options;
  const timeStep = stepOf(lattice, interior, dissipation, options);

  const probes = new Probes(lattice, interior, bodies, options.probes ?? []);
  const coupling = hasTwo ? twoSurfaces(lattice, interior, isPrinted) : oneSurface(lattice, isPrinted);
  const closure = new Closure(lattice, coupling, interior.outer, timeStep, probes.distant);
  const edge = admitting(closure, interior, initial, { lattice, timeStep, probes: probes.distant });
  const warnings = isPrinted ? [UNSTABLE] : [];
  const [u, velocity] = (["u", "velocity"] as const).map((name) =>
    sampleField(lattice, interior, initial, name, warnings),
  );
  const forcing = new Forcing(lattice, interior, options.source);
  const stepper = leapfrog({ lattice, interior, forcing, edge, timeStep, dissipation }, u, velocity);

  const fields = interior.components === 1 ? ["u"] : ["ux", "uy", "uz"];
  const shown = lattice.within(lattice.margin);
  const frameOf = (time: number, state: Float64Array): GridFrame => {
    const values = fields.map((_, part) => Float64Array.from(shown, (node) => state[fields.length * node + part]));
    return new GridFrame(time, grid, fields, values);
  };
  const readings = new Float64Array(times.length * probes.width);
  const frames: GridFrame[] = [];
  const { onOutput = (frame: GridFrame): void => void frames.push(frame) } = options;
  const { steps, state } = await march(stepper, {
    ...options,
    times,
    readings: [readings, forcing.peaks],
    onOutput(time, now, index) {
      readings.set(probes.read(now, edge.listen(time)), index * probes.width);
      return onOutput(frameOf(time, now), index);
    },
  });
  return {
    ...{ times, frames, final: frameOf(endTime, state), timeStep, steps, unknowns: state.length },
    probes: times.map((_, index) => [...readings.subarray(index * probes.width, (index + 1) * probes.width)]),
    warnings: [...warnings, ...forcing.warnings],
  };
}
