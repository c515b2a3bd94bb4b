import { InputError, NumericalError, requirePositive } from "@anechoic/core";
import { type RetardedKernels, retardedKernels, Workspace } from "@anechoic/kernels";
import { formatPoint, type Point } from "@anechoic/mesh";
import { type OuterMedium, speedsOf } from "./medium.ts";
import { boxOf, PATCH_SIZE, patchesOf } from "./patches.ts";
import { polynomialStencil, type Stencil, tabulate } from "./stencil.ts";

/** A point of a quadrature rule on a closed surface. */
export interface SurfacePoint {
  readonly point: Point;
  /** The normal out of the surface, times the rule's weight. */
  readonly area: Point;
}

/** A point that listens. In a fluid it may read any sum of the field, its rate and its gradient, by these factors. */
export interface RetardedTarget {
  readonly point: Point;
  /** 1 by default, and the others 0. */
  readonly value?: number;
  readonly rate?: number;
  readonly gradient?: Point;
}

/** See {@link RetardedSum}. */
export interface RetardedSumOptions {
  readonly medium: OuterMedium;
  readonly timeStep: number;
  /** @internal By default, the polynomial through eight levels. */
  readonly stencil?: Stencil;
}

/** These three are as in the kernels. */
const CYCLE = 32;
const TARGET = 9;
const ROUNDING = 1e-9;

/** The most numbers that the histories and the signals on their way may hold together. */
const MOST_VALUES = 2e8;

/** The lags for which the stencil is tabulated. Between them it errs by (ωΔt)² / 2,000,000. */
const ROWS = 512;
/** The share of a step's travel within which a target is on a source, and so does not hear it. */
const COINCIDENT = 1e-6;

export function requireSpatial(point: Point): Point {
  if (point.length === 3 && point.every(Number.isFinite)) return point;
  throw new InputError("bad-point", `A point needs 3 finite coordinates: ${formatPoint(point)}.`);
}

/** A workspace that knows some sources and targets, with the distances from each target to its nearest and farthest. */
function survey(
  sources: readonly SurfacePoint[],
  targets: readonly RetardedTarget[],
  timeStep: number,
  coincident: number,
): { workspace: Workspace<RetardedKernels>; address: number; distances: Float64Array } {
  const workspace = new Workspace(retardedKernels);
  const from = sources.flatMap(({ point, area }) => [...requireSpatial(point), ...requireSpatial(area)]);
  const to = targets.flatMap(({ point, value = 1, rate = 0, gradient = [0, 0, 0] }) => [
    ...requireSpatial(point),
    ...[value, rate / timeStep, ...requireSpatial(gradient), 0],
  ]);
  const [first, address] = [from, to].map((list) => workspace.copy(Float64Array.from(list)));
  workspace.kernels.setPoints(first, sources.length, address, targets.length, coincident);
  const out = workspace.allocate(16 * targets.length);
  workspace.kernels.measureDistances(out);
  return { workspace, address, distances: workspace.doubles(out, 2 * targets.length).slice() };
}

/** The distance from each target to the nearest of a surface's points. */
export function clearancesOf(sources: readonly SurfacePoint[], targets: readonly RetardedTarget[]): Float64Array {
  return survey(sources, targets, 1, 0).distances.filter((_, at) => at % 2 === 0);
}

/**
 * The field outside a closed surface, from what is recorded on it step by step: Givoli and Cohen (1995), eq. 6 in a
 * fluid and eq. 14 in a solid. All is at rest before time 0. It keeps only as much of the past as a wave takes to
 * cross the surface, and no weight for any pair of points.
 */
export class RetardedSum {
  /** All that it keeps between steps, for checkpoints. */
  readonly saved: readonly Float64Array[];
  readonly #timeStep: number;
  readonly #stencil: Stencil;
  readonly #components: number;
  /** The caller's number for each source, as the kernels list them. */
  readonly #order: readonly number[];
  readonly #leads: Float64Array;
  /** The levels of a source that are kept from one cycle to the next. */
  readonly #depth: number;
  readonly #history: Float64Array;
  readonly #future: Float64Array;
  /** For each component at each target, a ring of the finished sums that is as long as its lead and the stencil. */
  readonly #signals: Float64Array;
  readonly #recorded = new Float64Array(1);
  readonly #add: (phase: number) => void;

  constructor(sources: readonly SurfacePoint[], targets: readonly RetardedTarget[], options: RetardedSumOptions) {
    const { medium, timeStep, stencil = polynomialStencil(8) } = options;
    const [slow, fast] = speedsOf(medium).map((speed) => speed * requirePositive("The time step", timeStep));
    const patches = patchesOf(sources.map(({ point }) => point));
    this.#order = patches.flat();
    const sorted = this.#order.map((index) => sources[index]);
    const isFluid = "speed" in medium;
    const { workspace, address, distances } = survey(sorted, targets, timeStep, isFluid ? COINCIDENT * fast : -1);
    const [half, lead] = [stencil.taps / 2, stencil.lead];
    let depth = 0;
    this.#leads = Float64Array.from(targets, ({ point }, index) => {
      const most = Math.floor(distances[2 * index] / fast + ROUNDING) - half + 1;
      if (most < lead) refuseNear(point, distances[2 * index], (lead + half - 1) * fast);
      // A distant target runs further ahead, so that its signal waits in one ring and not in every source's history.
      const own = Math.max(lead, most - 2 * CYCLE);
      workspace.doubles(address, TARGET * targets.length)[TARGET * index + 8] = own;
      depth = Math.max(depth, Math.ceil(distances[2 * index + 1] / slow) - own + half + 1);
      return own;
    });
    this.#timeStep = timeStep;
    this.#stencil = stencil;
    this.#components = isFluid ? 1 : 3;
    this.#depth = depth;
    const waiting = this.#components * this.#leads.reduce((sum, own) => sum + own + stencil.taps, 0);

    const { kernels } = workspace;
    const lengths = [2 * sources.length * (depth + CYCLE), targets.length * CYCLE].map((n) => n * this.#components);
    requireRoom(lengths[0] + waiting);
    const [history, future] = lengths.map((length) => workspace.allocate(8 * length));
    const boxes = workspace.copy(
      Float64Array.from(patches.flatMap((patch) => boxOf(patch.map((at) => sources[at].point)))),
    );
    const blocks = workspace.allocate(patches.length * targets.length);
    const filters = workspace.allocate(16 * PATCH_SIZE * (stencil.taps + 1));
    kernels.setStencil(workspace.copy(tabulate(stencil, ROWS)), ROWS, stencil.taps);
    kernels.setStorage(history, depth + CYCLE, future);
    kernels.planBlocks(blocks, boxes, patches.length, 1 / slow);
    this.#add = isFluid
      ? (phase) => kernels.addAcoustic(phase, depth + phase, 1 / slow, blocks, PATCH_SIZE, filters)
      : (phase) =>
          kernels.addElastic(phase, depth + phase, 1 / slow, slow / fast, medium.density * medium.shearSpeed ** 2);
    this.#history = workspace.doubles(history, lengths[0]).fill(0);
    this.#future = workspace.doubles(future, lengths[1]).fill(0);
    this.#signals = new Float64Array(waiting);
    this.saved = [this.#history, this.#future, this.#signals, this.#recorded];
  }

  /**
   * Takes the next level, the first being time 0: at each source u, and ∂u/∂n times its weight. In a solid they are the
   * three components of the displacement, and of the traction times the weight, for one source after another.
   */
  record(values: ArrayLike<number>, fluxes: ArrayLike<number>): void {
    const [history, future, components] = [this.#history, this.#future, this.#components];
    const count = components * this.#order.length;
    if (values.length !== count || fluxes.length !== count) {
      const message = `A level needs ${count} values and as many fluxes, but has ${values.length} and ${fluxes.length}.`;
      throw new InputError("wrong-size", message);
    }
    const step = this.#recorded[0]++;
    const phase = step % CYCLE;
    if (phase === 0) history.copyWithin(0, 2 * CYCLE);
    let at = 2 * (this.#depth + phase);
    for (const source of this.#order) {
      for (let entry = components * source; entry < components * (source + 1); entry++) {
        history[at] = values[entry];
        history[at + 1] = fluxes[entry];
        at += 2 * (this.#depth + CYCLE);
      }
    }
    this.#add(phase);
    const outputs = this.#leads.length * components;
    for (let output = 0, ring = 0; output < outputs; output++) {
      const lead = this.#leads[Math.floor(output / components)];
      const length = lead + this.#stencil.taps;
      this.#signals[ring + ((step + lead) % length)] = future[output * CYCLE + phase];
      ring += length;
      future[output * CYCLE + phase] = 0;
    }
  }

  /** What each target reads at a time within the step that follows the last record. A solid gives three numbers each. */
  read(time: number, out: Float64Array = new Float64Array(this.#leads.length * this.#components)): Float64Array {
    const later = this.#recorded[0] | 0;
    const lag = later - time / this.#timeStep;
    if (!(Math.abs(lag - 0.5) < 0.5 + 1e-6)) {
      const message = `The time ${time} is not within a step after the last record, ${(later - 1) * this.#timeStep}.`;
      throw new InputError("bad-time", message);
    }
    const [weights] = this.#stencil.weights(lag);
    const [signals, taps] = [this.#signals, weights.length];
    for (let output = 0, ring = 0; output < out.length; output++) {
      const length = (this.#leads[Math.floor(output / this.#components)] + taps) | 0;
      let sum = 0;
      for (let tap = 0, at = (later - taps / 2 + length) % length; tap < taps; tap++) {
        sum += weights[tap] * signals[ring + at];
        at = at + 1 < length ? at + 1 : 0;
      }
      out[output] = sum;
      ring += length;
    }
    return out;
  }
}

function requireRoom(values: number): void {
  if (values <= MOST_VALUES) return;
  throw new NumericalError(
    "too-large",
    `The retarded integral would keep over ${MOST_VALUES.toExponential()} values of the past. Lengthen the time step, or bring the probes nearer.`,
  );
}

function refuseNear(point: Point, distance: number, needed: number): never {
  throw new InputError(
    "too-near",
    `The point ${formatPoint(point)} is ${distance.toPrecision(3)} from the surface of the retarded integral, and ` +
      `must be ${needed.toPrecision(3)} from it at least. Move it away, or shorten the time step.`,
  );
}
