import {
  InputError,
  requireChoice,
  requireFinite,
  requireInteger,
  requirePositive,
  type Warning,
} from "@anechoic/core";
import { type Grid, GridFrame } from "@anechoic/grid";
import type { Point } from "@anechoic/mesh";
import { formatPoint } from "@anechoic/mesh";
import { type MarchOptions, march, type Soon } from "@anechoic/time";
import { type OuterMedium, speedsOf } from "../retarded/medium.ts";
import { Closure, oneSurface, twoSurfaces } from "./closure.ts";
import { type BoxData, equationOf, sampleField } from "./data.ts";
import { interiorOf } from "./interior.ts";
import { Lattice } from "./lattice.ts";
import { leapfrog } from "./leapfrog.ts";

/** See {@link radiate}. */
export interface RadiateOptions extends BoxData, Omit<MarchOptions, "onOutput" | "onStep" | "readings"> {
  /** By default a fluid of speed 1, whose field is "u". A solid has "ux", "uy" and "uz". */
  readonly medium?: OuterMedium;
  /** Givoli and Cohen's two surfaces, of second order and the default; or Teng's one, of first order, for fluids. */
  readonly condition?: "two-surface" | "one-surface";
  /** Both are unstable as printed. */
  readonly form?: "stable" | "printed";
  /** The cells between the grid's faces and the second surface, which is added outside them; by default 3. */
  readonly cells?: number;
  /** μ, the strength of a fourth-order damping of short waves: by default 0.005, and 0 in the printed forms. */
  readonly dissipation?: number;
  /** By default, the time in which the fastest wave crosses half a cell. */
  readonly timeStep?: number;
  /** Points in the grid, or two cells or more outside it, at any distance. */
  readonly probes?: readonly Point[];
  /** Is shown the frame at each of the `times`. They are then not kept. */
  onOutput?(frame: GridFrame, index: number): Soon<void>;
}

/** The result of {@link radiate}. */
export interface RadiateResult {
  readonly times: readonly number[];
  readonly frames: readonly GridFrame[];
  /** `probes[i][j]` is u at time i and probe j. In a solid each probe has three entries in a row. */
  readonly probes: number[][];
  readonly timeStep: number;
  readonly steps: number;
  readonly warnings: readonly Warning[];
}

const UNSTABLE: Warning = {
  code: "unstable-form",
  message: 'As printed, the condition is unstable at long times. The form "stable" is as accurate.',
};

function checkStep(timeStep: number, spacing: number, radius: number, dissipation: number): void {
  if (!(dissipation >= 0 && dissipation < 1 / 24)) {
    throw new InputError("bad-value", `The dissipation must be at least 0 and under 1/24, but is ${dissipation}.`);
  }
  const longest = spacing * Math.sqrt((4 - 96 * dissipation) / radius);
  if (requirePositive("The time step", timeStep) <= longest) return;
  throw new InputError("time-step", `The time step ${timeStep} is past the stable limit, ${longest.toPrecision(3)}.`);
}

/** Whether a probe is outside a grid. Just outside it the quadrature is too coarse, and the probe is refused. */
function isOutside({ axes }: Grid, point: Point, spacing: number): boolean {
  if (point.length !== 3) throw new InputError("bad-point", `A probe needs 3 coordinates: ${formatPoint(point)}.`);
  const beyond = axes.map(({ from, to }, axis) => Math.max(0, from - point[axis], point[axis] - to));
  const cells = requireFinite("A probe's distance", Math.hypot(...beyond)) / spacing;
  if (cells < 1e-12 || cells > 2 - 1e-9) return cells > 1;
  const message = `The probe ${formatPoint(point)} is under two cells outside the grid. Move it, or enlarge the grid.`;
  throw new InputError("too-near", message);
}

/**
 * Steps waves on a grid of cubes by second-order differences, with all of space outside it. The faces of the grid are
 * the surface of Kirchhoff's integral, and so must enclose all data.
 */
export async function radiate(grid: Grid, options: RadiateOptions): Promise<RadiateResult> {
  const { medium = { speed: 1 }, condition = "two-surface", form = "stable", endTime, times = [endTime] } = options;
  const hasTwo = requireChoice("The condition", condition, ["two-surface", "one-surface"]) === "two-surface";
  const isPrinted = requireChoice("The form", form, ["stable", "printed"]) === "printed";
  if (!hasTwo && !("speed" in medium)) throw new InputError("bad-value", "A solid needs the two-surface condition.");
  const lattice = new Lattice(grid, hasTwo ? requireInteger("The number of cells", options.cells ?? 3, 2, 1000) : 0);
  const interior = interiorOf(lattice, medium);
  const { spacing } = lattice;
  const { dissipation = isPrinted ? 0 : 0.005, timeStep = spacing / (2 * speedsOf(medium)[1]), probes = [] } = options;
  checkStep(timeStep, spacing, interior.radius, dissipation);

  const outside = probes.filter((point) => isOutside(grid, point, spacing));
  const coupling = hasTwo ? twoSurfaces(lattice, interior, isPrinted) : oneSurface(lattice, isPrinted);
  const closure = new Closure(lattice, coupling, medium, timeStep, outside);
  const warnings = isPrinted ? [UNSTABLE] : [];
  const [u, velocity] = (["u", "velocity"] as const).map((name) =>
    sampleField(lattice, interior.components, `The initial ${name}`, options.initial?.[name], warnings),
  );
  const equation = equationOf(lattice, interior, options, warnings);
  const stepper = leapfrog({ lattice, closure, timeStep, dissipation, ...equation }, u, velocity);

  const fields = interior.components === 1 ? ["u"] : ["ux", "uy", "uz"];
  const shown = lattice.within(lattice.margin);
  const width = probes.length * fields.length;
  const readings = new Float64Array(times.length * width);
  const frames: GridFrame[] = [];
  const { onOutput = (frame: GridFrame): void => void frames.push(frame) } = options;
  const { steps } = await march(stepper, {
    ...options,
    times,
    readings: [readings],
    onOutput(time, state, index) {
      const values = fields.map((_, part) => Float64Array.from(shown, (node) => state[fields.length * node + part]));
      const [frame, heard] = [new GridFrame(time, grid, fields, values), closure.listen(time)];
      const row = probes.flatMap((point) => {
        const far = outside.indexOf(point);
        return fields.map((field, part) => (far < 0 ? frame.at(field, point) : heard[fields.length * far + part]));
      });
      readings.set(row, index * width);
      return onOutput(frame, index);
    },
  });
  const rows = times.map((_, index) => [...readings.subarray(index * width, (index + 1) * width)]);
  return { times, frames, probes: rows, timeStep, steps, warnings };
}
