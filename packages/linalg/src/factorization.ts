import { InputError, NumericalError, type TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import type { ComplexArray } from "@anechoic/math";
import { requireLength } from "./checks.ts";
import type { Refiner } from "./refiner.ts";

/** The solution for one right-hand side. */
export interface SolvedVector extends ComplexArray {
  /** ‖b − A x‖ / (‖A‖ ‖x‖ + ‖b‖) in the maximum norm, over all free unknowns, measured after the solve. */
  readonly backwardError: number;
}

/** What a factorization cost. */
export interface FactorStatistics {
  readonly unknowns: number;
  /** The unknowns left to the sparse solver: neither fixed, nor condensed. */
  readonly skeleton: number;
  /** True for L D Lᵀ, false for L U. */
  readonly symmetric: boolean;
  /** The entries of the factors, real or complex. */
  readonly entries: number;
  /** Real operations, a complex product and sum counted as 8. */
  readonly flops: number;
  /** The memory held for the factors. */
  readonly bytes: number;
  /** How often a pivot was passed to a later front. */
  readonly delayedPivots: number;
}

/** Right-hand sides that are solved together. More would not fit the cache. */
const BATCH = 16;
/** The most unknowns times right-hand sides in a batch. */
const BATCH_ENTRIES = 2 ** 22;

/** A factored matrix, from `factor`. Solves that are started together run in turn. */
export class Factorization {
  readonly statistics: FactorStatistics;
  #refiner: Refiner | undefined;
  #last: Promise<unknown> = Promise.resolve();
  /** The solves that have been asked for and have not ended. */
  #running = 0;
  /** Whether `solveReal` has seen that the factors need no refinement. */
  #isAccurate = false;

  /** @internal */
  constructor(refiner: Refiner, statistics: FactorStatistics) {
    this.#refiner = refiner;
    this.statistics = statistics;
  }

  /** Solves A x = b for each b, with iterative refinement where it is needed. At a fixed unknown, x = b. */
  solve(rightSides: readonly ComplexArray[], options: TaskOptions = {}): Promise<SolvedVector[]> {
    return this.#inTurn(async () => {
      const { unknowns } = this.statistics;
      for (const [index, { re, im }] of rightSides.entries()) {
        requireLength(`Right-hand side ${index}`, re, unknowns);
        requireLength(`The imaginary part of right-hand side ${index}`, im, unknowns);
      }
      const pacer = new Pacer("solving", options);
      const width = Math.max(1, Math.min(BATCH, Math.floor(BATCH_ENTRIES / unknowns)));
      const solutions: SolvedVector[] = [];
      while (solutions.length < rightSides.length) {
        solutions.push(...(await this.#solveBatch(rightSides.slice(solutions.length, solutions.length + width))));
        if (pacer.due()) await pacer.pause(solutions.length / rightSides.length);
      }
      return solutions;
    });
  }

  /**
   * Solves a real system into `out`, which may be `b`, and allocates no arrays. It is meant for time steps: once a
   * solve has needed no refinement, later ones are not measured.
   */
  solveReal(b: Float64Array, out: Float64Array): Promise<void> {
    return this.#inTurn(async () => {
      const refiner = this.#live();
      refiner.operator.requireReal();
      requireLength("The right-hand side", b, this.statistics.unknowns);
      requireLength("The solution", out, this.statistics.unknowns);
      refiner.b.reset(1).write(0, 0, b);
      await refiner.start();
      if (!this.#isAccurate) this.#isAccurate = (await refiner.refine()).steps === 0 && refiner.x.norms()[0] > 0;
      else if (Number.isNaN(refiner.x.norms()[0])) throw overflow();
      refiner.x.read(0, 0, out);
    });
  }

  /** Gives the memory back. Dropping the factorization does so too, unless its solver runs outside this process. */
  dispose(): void {
    const refiner = this.#refiner;
    this.#refiner = undefined;
    if (this.#running > 0) this.#last = this.#last.then(() => refiner?.dispose());
    else refiner?.dispose();
  }

  async #solveBatch(rightSides: readonly ComplexArray[]): Promise<SolvedVector[]> {
    const refiner = this.#live();
    refiner.b.reset(rightSides.length);
    for (const [v, { re, im }] of rightSides.entries()) {
      refiner.b.write(v, 0, re);
      refiner.b.write(v, 1, im);
    }
    await refiner.start();
    const { errors } = await refiner.refine();
    return errors.map((backwardError, v) => ({ ...refiner.x.vector(v), backwardError }));
  }

  #live(): Refiner {
    if (this.#refiner) return this.#refiner;
    throw new InputError("disposed", "This factorization was disposed of. Factor the matrix again.");
  }

  #inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#running++;
    const result = this.#last.then(work);
    const end = (): number => this.#running--;
    this.#last = result.then(end, end);
    return result;
  }
}

function overflow(): NumericalError {
  return new NumericalError("non-finite-solution", "The solution overflows. Scale the right-hand side down.");
}
