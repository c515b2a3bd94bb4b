import { NumericalError } from "@anechoic/core";
import type { SolverOptions } from "@anechoic/linalg";
import type { Force } from "@anechoic/system";
import type { FusedEvolution } from "../nested.ts";
import { spectralRadius } from "../stability.ts";
import type { Evolution, Soon } from "../stepper.ts";
import { BlockSolver } from "./block-solver.ts";
import type { Dynamics } from "./dynamics.ts";
import { WallMotion } from "./wall-motion.ts";

/** The highest degree of the polynomial that stands for prescribed values over a step. */
const WALL_DEGREE = 7;

const NO_FORCES: readonly Force[] = [];

/** The solver of a matrix, or nothing if that is singular. */
export async function unlessSingular(solver: Promise<BlockSolver>): Promise<BlockSolver | undefined> {
  try {
    return await solver;
  } catch (error) {
    if (error instanceof NumericalError && error.code === "singular-matrix") return undefined;
    throw error;
  }
}

/**
 * A transient system, solved for the highest derivative of each unknown: ẏ = f(t, y) with y = (u, u̇). In y, the
 * velocity of a first-order unknown stays zero, and so does all of an algebraic one.
 */
export class ExplicitForm {
  readonly dynamics: Dynamics;
  readonly solver: BlockSolver;
  /** The unknowns of order 0 and of order 1, in the workspace. */
  readonly #lower: { readonly address: number; readonly count: number }[];

  /** There is none if the system cannot be solved for those derivatives. */
  static async of(dynamics: Dynamics, options: SolverOptions): Promise<ExplicitForm | undefined> {
    const solver = await unlessSingular(BlockSolver.of(dynamics.pool, dynamics.leadingMatrix(), options));
    return solver && new ExplicitForm(dynamics, solver);
  }

  private constructor(dynamics: Dynamics, solver: BlockSolver) {
    this.dynamics = dynamics;
    this.solver = solver;
    const lower: number[][] = [[], []];
    dynamics.orders.forEach((order, unknown) => {
      if (order < 2) lower[order].push(unknown);
    });
    this.#lower = lower.map((list) => ({
      address: dynamics.workspace.copy(Int32Array.from(list)),
      count: list.length,
    }));
  }

  /** The greatest modulus of an eigenvalue, without the forces. */
  spectralRadius(): Promise<number> {
    return spectralRadius(this.unforced(), this.dynamics.mainSize);
  }

  /** The equation without forces. Its stages are to be used only if the solver is immediate. */
  unforced(): FusedEvolution {
    const { dynamics } = this;
    return {
      size: 2 * dynamics.size,
      workspace: dynamics.workspace,
      rate: (time, state, out) => this.#rate(time, state, out, NO_FORCES),
      record: (time, state) => dynamics.settle(time, state),
      isInPlace: true,
      stage: (time, state, out, base, scale) => {
        dynamics.computeLoad(time, state, NO_FORCES);
        this.solver.solveBlocks(dynamics.load);
        this.#advance(state, out, base.byteOffset, scale);
      },
    };
  }

  /** The equation of one run, for a scheme of about the given order. */
  evolution(timeStep: number, order: number): Evolution {
    const { dynamics } = this;
    const forces = dynamics.system.forces(timeStep);
    const degree = Math.max(2, Math.min(order, WALL_DEGREE));
    const walls = dynamics.isDriven ? new WallMotion(dynamics, timeStep, degree) : undefined;
    return {
      size: 2 * dynamics.size,
      workspace: dynamics.workspace,
      combine: (out, base, terms, count) =>
        dynamics.pool.run("combineShare", out, base, terms, count, 2 * dynamics.size),
      history: [...(walls ? [walls.history] : []), ...forces.flatMap(({ history = [] }) => history)],
      rate: (time, state, out) => this.#rate(time, state, out, forces, walls),
      record(time, state) {
        if (time === 0) dynamics.settle(time, state);
        walls?.begin(time, state);
        for (let force = 0; force < forces.length; force++) forces[force].record?.(time, state);
      },
    };
  }

  #rate(
    time: number,
    state: Float64Array,
    out: Float64Array,
    forces: readonly Force[],
    walls?: WallMotion,
  ): Soon<void> {
    const { dynamics } = this;
    dynamics.computeLoad(time, state, forces);
    walls?.accelerate(time, dynamics.load.values);
    const waiting = this.solver.solveBlocks(dynamics.load);
    return waiting ? this.#rateAfter(waiting, state, out) : this.#advance(state, out, 0, 1);
  }

  async #rateAfter(waiting: Promise<void>, state: Float64Array, out: Float64Array): Promise<void> {
    await waiting;
    this.#advance(state, out, 0, 1);
  }

  /** out = base + scale · rate, once the blocks are solved. The base is an address, or 0 for none. */
  #advance(state: Float64Array, out: Float64Array, base: number, scale: number): void {
    const { size, pool, load } = this.dynamics;
    const { kernels } = pool.workspace;
    const reciprocals = this.solver.reciprocals.address;
    pool.run("advanceState", out.byteOffset, base, state.byteOffset, reciprocals, load.address, scale, size);
    // That took every unknown to be of second order.
    const velocity = out.byteOffset + 8 * size;
    const algebraic = this.#lower[0];
    const first = this.#lower[1];
    if (first.count > 0) kernels.moveEntries(first.address, first.count, velocity, out.byteOffset, true);
    if (algebraic.count > 0) kernels.moveEntries(algebraic.address, algebraic.count, velocity, load.address, false);
  }
}
