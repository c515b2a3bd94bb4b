import type { SolverOptions, SparseMatrix } from "@anechoic/linalg";
import { lagrangeBasis } from "@anechoic/math";
import type { Force } from "@anechoic/system";
import { spectralRadius } from "../stability.ts";
import type { Soon, Stepper } from "../stepper.ts";
import { type Multiple, Vectors } from "../vectors.ts";
import { BlockSolver } from "./block-solver.ts";
import { filteredTerms } from "./damping-filter.ts";
import type { Dynamics } from "./dynamics.ts";
import { StoredVector } from "./stored.ts";

/** The steps on either side of time 0 over which the initial data are fed in. */
const OPENING = 6;

/** The diagonal of a matrix on the unknowns of the main field, unless it couples any two of them. */
function mainDiagonal(
  { size, mainSize }: Dynamics,
  { rowStart, columnIndex, re }: SparseMatrix,
): Float64Array | undefined {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < mainSize; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (columnIndex[at] === row) diagonal[row] = re[at];
      else if (columnIndex[at] < mainSize && re[at] !== 0) return undefined;
    }
  }
  return diagonal;
}

/**
 * The longest stable step of {@link WarpedLeapfrog}, if it suits the system: a free motion of lumped masses, with no
 * flow, and whose auxiliary fields are staggered. To the fastest wave that it can hold, an open side is a hard wall.
 */
export async function leapfrogLimit(dynamics: Dynamics): Promise<number | undefined> {
  const { system, stored, orders, workspace, load, size, mainSize } = dynamics;
  if (!system.suitsLeapfrog || orders.includes(0) || orders.includes(1)) return undefined;
  const masses = mainDiagonal(dynamics, stored.damping) && mainDiagonal(dynamics, stored.mass);
  if (!masses) return undefined;
  load.values.set(masses);
  dynamics.foldLoad();
  const inverses = load.values.map((mass) => mass && 1 / mass);
  const reciprocals = new StoredVector(workspace, inverses);
  const rate = (time: number, state: Float64Array, out: Float64Array): void => {
    dynamics.computeLoad(time, state, []);
    workspace.kernels.multiplyEntries(0, 1, out.byteOffset, reciprocals.address, load.address, size);
    dynamics.prescribe(time, out);
  };
  const constrain = (time: number, state: Float64Array): void => dynamics.prescribe(time, state);
  return 2 / Math.sqrt(await spectralRadius({ size: 2 * size, workspace, rate, constrain }, mainSize));
}

/**
 * Central differences, with one product with K to a step. Its states are not the solution, since each wave runs a
 * little fast, but a `StepWindow` of them sums to it. The initial data enter as the force M u δ′(t) + (M u̇ + C u) δ(t).
 */
export class WarpedLeapfrog implements Stepper {
  /** The step that the state stands at once the run has started. */
  static readonly FIRST_STEP = OPENING + 1;

  readonly timeStep: number;
  /** u, and then the velocity of the last half step. */
  readonly state: Float64Array;
  /** Where {@link accumulate} sums the states. */
  readonly sum: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #dynamics: Dynamics;
  readonly #solver: BlockSolver;
  readonly #forces: readonly Force[];
  /** They combine half a state at a time. */
  readonly #vectors: Vectors;

  static async of(dynamics: Dynamics, timeStep: number, options: SolverOptions): Promise<WarpedLeapfrog> {
    const { implicit, forces } = filteredTerms(dynamics, timeStep);
    const matrix = dynamics.constrained([[dynamics.stored.mass, () => 1], ...implicit]);
    return new WarpedLeapfrog(dynamics, await BlockSolver.of(dynamics.pool, matrix, options), forces, timeStep);
  }

  private constructor(dynamics: Dynamics, solver: BlockSolver, forces: readonly Force[], timeStep: number) {
    const { workspace, pool, size } = dynamics;
    this.#vectors = new Vectors(2 * size, 2, workspace, (out, base, terms, count) =>
      pool.run("combineShare", out, base, terms, count, size),
    );
    [this.state, this.sum] = this.#vectors.all;
    this.saved = [this.state, this.sum, ...forces.flatMap(({ history = [] }) => history)];
    this.timeStep = timeStep;
    this.#dynamics = dynamics;
    this.#solver = solver;
    this.#forces = forces;
  }

  async start(): Promise<void> {
    const { size, stored } = this.#dynamics;
    this.#dynamics.settle(0, this.state);
    const [u, velocity] = [this.state.subarray(0, size), this.state.subarray(size)];
    const [inertia, momentum] = [this.sum.subarray(0, size), this.sum.subarray(size)];
    stored.mass.multiply(u, inertia);
    stored.mass.multiply(velocity, momentum);
    this.#vectors.combine(momentum, momentum, 1, [[1, stored.damping.multiply(u, velocity)]]);
    this.state.fill(0);
    // δ′ is the difference of two δ at half steps, each of which is interpolated from the whole ones.
    const nodes = Float64Array.from({ length: 2 * OPENING }, (_, index) => index - OPENING);
    const shares = lagrangeBasis(nodes, Float64Array.of(-0.5)).values;
    for (let index = 0; index <= 2 * OPENING; index++) {
      const slope = ((shares[index] ?? 0) - (shares[index - 1] ?? 0)) / this.timeStep ** 2;
      const impulse = index === OPENING ? 1 / this.timeStep : 0;
      const multiples: Multiple[] = [
        [slope, inertia],
        [impulse, momentum],
      ];
      await this.#advance([...this.#forces, { add: (load) => this.#vectors.combine(load, load, 1, multiples) }]);
    }
    this.sum.fill(0);
  }

  step(): Soon<void> {
    return this.#advance(this.#forces);
  }

  /** No state between two steps is defined. Outputs come from sums. */
  peek(): Float64Array {
    return this.state;
  }

  /** Adds multiples of the two halves of the state to the {@link sum}. */
  accumulate(weight: number, velocityWeight: number): void {
    const { size } = this.#dynamics;
    const rates = this.sum.subarray(size);
    this.#vectors.combine(this.sum, this.sum, 1, [[weight, this.state]]);
    this.#vectors.combine(rates, rates, 1, [[velocityWeight, this.state.subarray(size)]]);
  }

  dispose(): void {
    this.#solver.dispose();
  }

  #advance(forces: readonly Force[]): Soon<void> {
    this.#dynamics.computeLoad(0, this.state, forces);
    const waiting = this.#solver.solveBlocks(this.#dynamics.load);
    return waiting ? waiting.then(() => this.#leap()) : this.#leap();
  }

  #leap(): void {
    const { pool, size, load } = this.#dynamics;
    const { reciprocals } = this.#solver;
    pool.run("leap", this.state.byteOffset, reciprocals.address, load.address, this.timeStep, size);
    for (let force = 0; force < this.#forces.length; force++) this.#forces[force].record?.(0, this.state);
  }
}
