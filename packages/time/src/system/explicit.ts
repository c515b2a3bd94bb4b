import { NumericalError } from "@anechoic/core";
import type { Force } from "@anechoic/system";
import { spectralRadius } from "../stability.ts";
import type { Evolution, Soon } from "../stepper.ts";
import { BlockSolver, type StepSolverOptions } from "./block-solver.ts";
import type { Dynamics } from "./dynamics.ts";
import { WallMotion } from "./wall-motion.ts";

/** The highest degree of the polynomial that stands for prescribed values over a step. */
const WALL_DEGREE = 7;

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
  static async of(dynamics: Dynamics, options: StepSolverOptions): Promise<ExplicitForm | undefined> {
    const solver = await unlessSingular(BlockSolver.of(dynamics.workspace, dynamics.leadingMatrix(), options));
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
    const { size, workspace } = this.dynamics;
    return spectralRadius({ size: 2 * size, workspace, rate: (time, state, out) => this.#rate(time, state, out, []) });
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
    const waiting = this.solver.solve(dynamics.load, out.byteOffset + 8 * dynamics.size);
    return waiting ? this.#arrangeAfter(waiting, state, out) : this.#arrange(state, out);
  }

  async #arrangeAfter(waiting: Promise<void>, state: Float64Array, out: Float64Array): Promise<void> {
    await waiting;
    this.#arrange(state, out);
  }

  /** Completes a rate whose second half holds the highest derivatives. */
  #arrange(state: Float64Array, out: Float64Array): void {
    const { size, workspace, load } = this.dynamics;
    const { kernels } = workspace;
    const highest = out.byteOffset + 8 * size;
    const algebraic = this.#lower[0];
    const first = this.#lower[1];
    kernels.combine(out.byteOffset, state.byteOffset + 8 * size, 0, 0, 0, size);
    if (first.count > 0) kernels.moveEntries(first.address, first.count, highest, out.byteOffset);
    if (algebraic.count > 0) kernels.moveEntries(algebraic.address, algebraic.count, highest, load.address);
  }
}
