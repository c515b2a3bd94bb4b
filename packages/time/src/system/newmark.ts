import { NumericalError } from "@anechoic/core";
import { steppingKernels, ThreadPool, Workspace } from "@anechoic/kernels";
import { BlockMatrix, type SolverOptions, SparseMatrix } from "@anechoic/linalg";
import type { Force, TransientMatrices } from "@anechoic/system";
import { BlowUpError } from "../march.ts";
import type { Stepper } from "../stepper.ts";
import { Vectors } from "../vectors.ts";
import { BlockSolver, type StepSolver } from "./block-solver.ts";
import type { Dynamics, Summand } from "./dynamics.ts";
import { unlessSingular } from "./explicit.ts";
import { splitSolver } from "./split-solver.ts";
import { StoredVector } from "./stored.ts";

/** Newmark's parameters. */
export interface NewmarkParameters {
  /** ¼ is the trapezoidal rule, and 0 is explicit. */
  readonly beta: number;
  /** ½ is of second order; more damps. */
  readonly gamma: number;
}

/** A step's nonlinear iteration ends when u changes by less than this share of its largest value. */
const NEWTON_TOLERANCE = 1e-12;
const NEWTON_ITERATIONS = 60;

/** The matrix of the initial derivatives. If the leading one is singular, auxiliary fields start with none. */
async function initialSolver(dynamics: Dynamics, options: SolverOptions): Promise<[BlockSolver, number]> {
  const { pool, size, mainSize: main, stored } = dynamics;
  const whole = await unlessSingular(BlockSolver.of(pool, dynamics.leadingMatrix(), options));
  if (whole) return [whole, size];
  const interior = dynamics.constrained([[stored.mass, () => 1]], (unknown) => unknown >= main);
  return [await BlockSolver.of(pool, interior, options), main];
}

/**
 * Newmark's method, with one factorisation for a linear system and Newton's method for a nonlinear force. Where β is
 * zero, the unknowns that have no mass, and the prescribed ones, still take an implicit step.
 */
export class Newmark implements Stepper {
  readonly timeStep: number;
  readonly state: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #dynamics: Dynamics;
  readonly #gamma: number;
  readonly #isImplicit: boolean;
  /** β Δt² for each unknown. */
  readonly #reach: Float64Array;
  readonly #forces: readonly Force[];
  readonly #matrices: TransientMatrices;
  readonly #options: SolverOptions;
  readonly #acceleration: Float64Array;
  /** The solution of a step's system. */
  readonly #change: Float64Array;
  readonly #scratch: Float64Array;
  readonly #solver: StepSolver;
  readonly #initial: readonly [StepSolver, number];

  static async of(
    dynamics: Dynamics,
    parameters: NewmarkParameters,
    timeStep: number,
    options: SolverOptions,
  ): Promise<Newmark> {
    const { beta, gamma } = parameters;
    const reach = Float64Array.from(dynamics.orders, (order) => (order < 2 ? beta || gamma / 2 : beta) * timeStep ** 2);
    if (dynamics.isDriven) for (const unknown of dynamics.fixed) reach[unknown] = (beta || gamma / 2) * timeStep ** 2;
    const { system, pool } = dynamics;
    const forces = system.forces(timeStep, parameters);
    const matrices = beta > 0 || dynamics.isDriven ? withForces(system.matrices(), forces) : dynamics.stored;
    const matrix = dynamics.constrained(summandsOf(matrices, gamma * timeStep, reach));
    const solver = await (system.splitting
      ? splitSolver(pool, matrix, system.splitting, options)
      : BlockSolver.of(pool, matrix, { ...options, inverts: beta === 0 }));
    const initial = await initialSolver(dynamics, options);
    return new Newmark(dynamics, parameters, timeStep, { reach, forces, matrices, solver, initial, options });
  }

  private constructor(dynamics: Dynamics, { beta, gamma }: NewmarkParameters, timeStep: number, parts: Parts) {
    const { size, workspace } = dynamics;
    const [state, scratch, rest] = new Vectors(2 * size, 3, workspace).all;
    this.timeStep = timeStep;
    this.state = state;
    this.#dynamics = dynamics;
    this.#gamma = gamma;
    this.#isImplicit = beta > 0;
    this.#reach = parts.reach;
    this.#forces = parts.forces;
    this.#matrices = parts.matrices;
    this.#options = { solver: parts.options.solver, threads: parts.options.threads };
    this.#acceleration = rest.subarray(0, size);
    this.#change = rest.subarray(size);
    this.#scratch = scratch;
    this.#solver = parts.solver;
    this.#initial = parts.initial;
    this.saved = [state, this.#acceleration, ...this.#forces.flatMap(({ history = [] }) => history)];
  }

  async start(time: number): Promise<void> {
    const { size, load, orders } = this.#dynamics;
    const [solver, solved] = this.#initial;
    this.#dynamics.settle(time, this.state);
    for (const force of this.#forces) force.record?.(time, this.state);
    this.#dynamics.computeLoad(time, this.state, this.#forces);
    load.values.fill(0, solved);
    await solver.solve(load, this.#change.byteOffset);
    this.#change.forEach((derivative, unknown) => {
      if (orders[unknown] === 2) this.#acceleration[unknown] = derivative;
      else this.state[orders[unknown] * size + unknown] = derivative;
    });
  }

  async step(time: number): Promise<void> {
    const end = time + this.timeStep;
    this.#predict();
    this.#computeResidual(end);
    await this.#solver.solve(this.#dynamics.load, this.#change.byteOffset);
    this.#correct(this.#change);
    if (this.#isImplicit && this.#forces.some(isNonlinear)) {
      do await this.#iterate(time, end);
      while (this.#forces.filter((force) => force.revise?.(end, this.state)).length > 0);
    }
    for (const force of this.#forces) force.record?.(end, this.state);
  }

  peek(_: number, ahead: number): Float64Array {
    const { size } = this.#dynamics;
    for (let unknown = 0; unknown < size; unknown++) {
      const gain = ahead * this.#acceleration[unknown];
      this.#scratch[unknown] = this.state[unknown] + ahead * (this.state[size + unknown] + gain / 2);
      this.#scratch[size + unknown] = this.state[size + unknown] + gain;
    }
    return this.#scratch;
  }

  dispose(): void {
    this.#solver.dispose();
    this.#initial[0].dispose();
  }

  /** Advances the state as if the new acceleration were zero. */
  #predict(): void {
    const { size, orders } = this.#dynamics;
    const { state, timeStep } = this;
    const [acceleration, reach] = [this.#acceleration, this.#reach];
    const [half, lag] = [timeStep ** 2 / 2, (1 - this.#gamma) * timeStep];
    for (let unknown = 0; unknown < size; unknown++) {
      // Nothing holds the derivatives of an algebraic unknown, so they would drift.
      if (orders[unknown] === 0) state[size + unknown] = acceleration[unknown] = 0;
      state[unknown] += timeStep * state[size + unknown] + (half - reach[unknown]) * acceleration[unknown];
      state[size + unknown] += lag * acceleration[unknown];
      acceleration[unknown] = 0;
    }
  }

  /** Adds to the new acceleration, and to the state what follows from that. */
  #correct(change: Float64Array, share = 1): void {
    const { size } = this.#dynamics;
    const [state, acceleration, reach, lead] = [
      this.state,
      this.#acceleration,
      this.#reach,
      this.#gamma * this.timeStep,
    ];
    for (let unknown = 0; unknown < size; unknown++) {
      const gain = share * change[unknown];
      acceleration[unknown] += gain;
      state[unknown] += reach[unknown] * gain;
      state[size + unknown] += lead * gain;
    }
  }

  /** F − C u̇ − K u; for a prescribed unknown, the acceleration that takes it to its value. */
  #computeResidual(time: number): void {
    const dynamics = this.#dynamics;
    dynamics.computeLoad(time, this.state, this.#forces);
    if (!dynamics.isDriven) return;
    dynamics.prescribe(time, this.#scratch);
    for (const unknown of dynamics.fixed) {
      dynamics.load.values[unknown] = (this.#scratch[unknown] - this.state[unknown]) / this.#reach[unknown];
    }
  }

  /** Newton's method. The linear part's factors serve while they converge fast, and then each step factors its own. */
  async #iterate(time: number, end: number): Promise<void> {
    const { size, load, orders } = this.#dynamics;
    let tangent: Tangent | undefined;
    try {
      for (let iteration = 0, before = Infinity; iteration < NEWTON_ITERATIONS; iteration++) {
        this.#computeResidual(end);
        const inertia = this.#matrices.mass.multiply(this.#acceleration, this.#change);
        for (let unknown = 0; unknown < size; unknown++) load.values[unknown] -= inertia[unknown];
        this.#dynamics.foldLoad();
        if (tangent) await tangent.solve(load.values, this.#change);
        else await this.#solver.solve(load, this.#change.byteOffset);
        const change = this.#change.reduce((most, gain, at) => Math.max(most, Math.abs(gain) * this.#reach[at]), 0);
        const largest = this.state.subarray(0, size).reduce((most, value) => Math.max(most, Math.abs(value)), 0);
        // A step against the residual has passed a fold, and could only find a root that the solution does not lead to.
        const work = this.#change.reduce((sum, gain, at) => (orders[at] === 2 ? sum + gain * load.values[at] : sum), 0);
        if (!Number.isFinite(change) || (tangent && work < 0 && change > 1e-3 * largest)) break;
        const isSlow = change > Math.min(before, largest) / 4;
        if (tangent || !isSlow) this.#correct(this.#change);
        if (change <= NEWTON_TOLERANCE * largest) return;
        before = change;
        if (!isSlow) continue;
        tangent?.dispose();
        tangent = await this.#factorTangent(end);
      }
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
    } finally {
      tangent?.dispose();
    }
    throw new BlowUpError(
      time,
      `Newton's method finds no solution for the step from t = ${Number(time.toPrecision(6))}. Either the solution ` +
        "blows up there, or the step is too long for the nonlinear force.",
    );
  }

  /** The step's matrix with the forces' tangent at the present state, in a workspace of its own. */
  async #factorTangent(time: number): Promise<Tangent> {
    const { size } = this.#dynamics;
    const slope = new BlockMatrix(size);
    for (const force of this.#forces) force.addTangent?.(slope, time, this.state);
    const matrix = this.#dynamics.constrained([
      ...summandsOf(this.#matrices, this.#gamma * this.timeStep, this.#reach),
      [slope.toSparse(), (column) => -this.#reach[column]],
    ]);
    const workspace = new Workspace(steppingKernels);
    const solver = await BlockSolver.of(new ThreadPool(workspace), matrix, { ...this.#options, inverts: false });
    const [load, solution] = [0, 1].map(() => new StoredVector(workspace, new Float64Array(size)));
    return {
      async solve(values, out) {
        load.values.set(values);
        await solver.solve(load, solution.address);
        out.set(solution.values);
      },
      dispose: () => solver.dispose(),
    };
  }
}

/** What {@link Newmark.of} prepares. */
interface Parts {
  readonly reach: Float64Array;
  readonly forces: readonly Force[];
  readonly matrices: TransientMatrices;
  readonly solver: StepSolver;
  readonly initial: readonly [StepSolver, number];
  readonly options: SolverOptions;
}

interface Tangent {
  solve(load: Float64Array, out: Float64Array): Promise<void>;
  dispose(): void;
}

const isNonlinear = (force: Force): boolean => (force.addTangent ?? force.revise) !== undefined;

/** The matrices with the constant stiffness of some forces. */
function withForces(matrices: TransientMatrices, forces: readonly Force[]): TransientMatrices {
  if (!forces.some((force) => force.addStiffness)) return matrices;
  const added = new BlockMatrix(matrices.stiffness.rows);
  for (const force of forces) force.addStiffness?.(added);
  const stiffness = SparseMatrix.combine([matrices.stiffness, added.toSparse()].map((part) => [1, part]));
  return { ...matrices, stiffness };
}

/** M + γΔt C + βΔt² K. */
function summandsOf({ mass, damping, stiffness }: TransientMatrices, lead: number, reach: Float64Array): Summand[] {
  return [
    [mass, () => 1],
    [damping, () => lead],
    [stiffness, (column) => reach[column]],
  ];
}
