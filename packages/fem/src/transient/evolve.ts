import { InputError, NumericalError, type Warning } from "@anechoic/core";
import { formatPoint, type Point, type Varying } from "@anechoic/mesh";
import { BlowUpError, type MarchOptions, type SchemeOptions, type Soon } from "@anechoic/time";
import { runSystem } from "@anechoic/time/internal";
import { pointOf } from "../space/cell-map.ts";
import type { Space } from "../space/space.ts";
import type { Term } from "../term.ts";
import { TransientAssembly, type TransientSetting } from "./assembly.ts";
import { Frame } from "./frame.ts";
import { finiteAt } from "./signals.ts";

/** u and ∂u/∂t at time 0, as functions or by their values at the space's unknowns. Both are zero by default. */
export interface InitialData {
  readonly u?: Varying<number> | Float64Array;
  readonly velocity?: Varying<number> | Float64Array;
}

/** Options of {@link evolve}. */
export interface EvolveOptions
  extends TransientSetting,
    SchemeOptions,
    Pick<MarchOptions, "readings" | "snapshots" | "ceiling"> {
  readonly initial?: InitialData;
  /** The rising times of the outputs. The default is the end time alone. */
  readonly times?: readonly number[];
  /** Points at which u is read at each of those times. */
  readonly probes?: readonly Point[];
  /** Is called at each of the `times`, exactly. */
  onOutput?(frame: Frame, index: number): Soon<void>;
  /** Is shown the initial state, as step 0, and the result of each step. */
  onStep?(frame: Frame, step: number): void;
  /** @internal Allows leapfrog, which has no true states to show, and then calls neither observer. */
  readonly mayOmitObservers?: boolean;
}

/** What a run gives. */
export interface EvolveResult {
  readonly times: readonly number[];
  /** `probes[i][j]` is u at time i and probe j. */
  readonly probes: number[][];
  /** The solution at the end time. */
  readonly final: Frame;
  readonly timeStep: number;
  readonly steps: number;
  /** With those of auxiliary fields. */
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
}

/** The share of the initial data's peak above which it is said to reach an open boundary. */
const REACHES = 1e-6;

function nodalValues(what: string, space: Space, data: InitialData["u"] = 0): Float64Array {
  const { size, mesh } = space;
  if (data instanceof Float64Array && data.length !== size) {
    throw new InputError("wrong-size", `${what} has ${data.length} values, but the space has ${size} unknowns.`);
  }
  const values = new Float64Array(size);
  if (data === 0) return values;
  const { points } = space;
  for (let unknown = 0; unknown < size; unknown++) {
    const point = pointOf(points, mesh.dimension, unknown);
    const value = data instanceof Float64Array ? data[unknown] : typeof data === "function" ? data(point) : data;
    values[unknown] = finiteAt(what, value, point, 0);
  }
  return values;
}

function checkAtRest(assembly: TransientAssembly, what: string, values: Float64Array): Warning[] {
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return assembly.openTraces.flatMap((trace) => {
    const sizes = Array.from(trace.unknowns, (unknown) => Math.abs(values[unknown]));
    const node = sizes.reduce((worst, size, at) => (size > sizes[worst] ? at : worst), 0);
    if (sizes[node] <= REACHES * peak) return [];
    const message =
      `${what} reaches ${sizes[node].toPrecision(2)} at ${formatPoint(trace.point(node))} on the open boundary ` +
      `"${trace.name}", which takes it to vanish there and beyond. Move the boundary outward.`;
    return [{ code: "data-at-boundary", message }];
  });
}

/** Rethrows an error. If a term has warned that its form is unstable, that is given as the cause of a breakdown. */
function blame(error: unknown, warnings: readonly Warning[]): never {
  const cause = warnings.find(({ code }) => code === "unstable-form")?.message;
  if (cause && error instanceof BlowUpError) throw new BlowUpError(error.time, `${error.message} ${cause}`);
  if (cause && error instanceof NumericalError && error.code === "singular-matrix") {
    throw new NumericalError(error.code, `The matrix of a time step is singular to working precision. ${cause}`);
  }
  throw error;
}

/** The system `M ü + C u̇ + K u = F` of some terms, unsolved. */
export function assembleTransient(
  space: Space,
  terms: readonly Term[],
  setting: TransientSetting,
): Promise<TransientAssembly> {
  return TransientAssembly.of(space, terms, setting);
}

/** Runs a space and its terms in time, from 0 to `endTime`. A side that no term names is a hard wall. */
export async function evolve(space: Space, terms: readonly Term[], options: EvolveOptions): Promise<EvolveResult> {
  const { endTime, initial = {}, times = [endTime], onOutput, onStep } = options;
  options.onProgress?.({ stage: "assembling", fraction: 0 });
  const assembly = await assembleTransient(space, terms, options);
  const { system, gap } = assembly;
  if (gap && assembly.incident) {
    throw new InputError(
      "no-condition",
      `${gap} Under an incident pulse each side must be a wall or an open boundary.`,
    );
  }
  const probes = (options.probes ?? []).map((point) => assembly.reader(point));
  const names = ["The initial u", "The initial velocity"];
  const data = [initial.u, initial.velocity].map((part, index) => nodalValues(names[index], space, part));
  const doubts = data.flatMap((values, index) => checkAtRest(assembly, names[index], values));
  // An exterior may read more than u, and so needs the true states.
  const mayWarp = (options.mayOmitObservers ?? !(onStep ?? onOutput)) && assembly.exteriors.length === 0;
  const { values, state, timeStep, steps, warnings } = await runSystem(system, {
    ...{ ...options, times, probes, initial: data, mayWarp },
    onStep: onStep && ((time, now, step) => onStep(new Frame(assembly, time, now), step)),
    onOutput: (time, now, index) => onOutput?.(new Frame(assembly, time, now), index),
  }).catch((error) => blame(error, assembly.warnings));
  return {
    times,
    probes: times.map((_, index) => [...values.subarray(index * probes.length, (index + 1) * probes.length)]),
    final: new Frame(assembly, endTime, state),
    timeStep,
    steps,
    unknowns: system.size,
    warnings: [...assembly.warnings, ...doubts, ...warnings],
  };
}
