// Solves the whole system from the factors of its parts, and refines against the matrix as it was given.
import { NumericalError } from "@anechoic/core";
import { Batch } from "./batch.ts";
import { singularAt } from "./checks.ts";
import type { Elimination } from "./elimination.ts";
import type { BlockGroup, Operator } from "./operator.ts";
import type { SkeletonFactors } from "./solver.ts";
import type { Survey } from "./survey.ts";

/** All that a solve needs. */
export interface Parts {
  readonly operator: Operator;
  readonly findings: Survey;
  readonly fixed: Int32Array;
  readonly interiors: Elimination;
  /** The unknowns of the skeleton. */
  readonly unknowns: Int32Array;
  readonly factors: SkeletonFactors;
}

/** The backward error at which refinement stops, and the one above which a solve has failed. */
const TARGET = 1e-14;
const FAILURE = 1e-8;
/** The scaled matrix has entries up to 1; this stands for its norm. */
const SCALED_NORM = 8;
const MOST_STEPS = 10;
/** A matrix is singular if a solve can leave this share of the right-hand side: its condition is then near 1 / ε. */
const SINGULAR_RESIDUAL = 0.01;

const quotient = (top: number, bottom: number): number => (top === 0 ? 0 : top / bottom);

/** The blocks that have a fixed unknown. */
function blocksAtFixed({ groups }: Operator, rowScale: Float64Array): BlockGroup[] {
  const isAtFixed = ({ rows }: { rows: Int32Array }): boolean => {
    for (let k = 0; k < rows.length; k++) if (rowScale[rows[k]] === 0) return true;
    return false;
  };
  return groups
    .map((group) => ({ ...group, members: group.members.filter(isAtFixed) }))
    .filter(({ members }) => members.length > 0);
}

/** Works on one batch at a time: fill `b`, then `start`, then `refine`, then read `x`. */
export class Refiner {
  readonly operator: Operator;
  readonly b: Batch;
  readonly x: Batch;
  readonly #residual: Batch;
  readonly #skeleton: Batch;
  readonly #parts: Parts;
  readonly #lifted: readonly BlockGroup[];
  /** Addresses: the skeleton's unknowns, and the weights of residuals and of solutions in the scaled system. */
  readonly #unknowns: number;
  readonly #rowWeights: number;
  readonly #columnWeights: number;

  constructor(parts: Parts) {
    const { operator, findings, unknowns, fixed } = parts;
    const { workspace, terms } = operator;
    this.#parts = parts;
    this.operator = operator;
    this.b = new Batch(workspace, terms.size);
    this.x = new Batch(workspace, terms.size);
    this.#residual = new Batch(workspace, terms.size);
    this.#skeleton = new Batch(workspace, unknowns.length);
    this.#lifted = fixed.length > 0 ? blocksAtFixed(operator, findings.rowScale) : [];
    this.#unknowns = workspace.copy(unknowns);
    this.#rowWeights = workspace.copy(findings.rowScale);
    this.#columnWeights = workspace.copy(findings.columnScale);
    const weights = workspace.doubles(this.#columnWeights, terms.size);
    for (let i = 0; i < weights.length; i++) weights[i] &&= 1 / weights[i];
  }

  /** Solves once. The values at fixed unknowns move from `b` to `x`. */
  async start(): Promise<void> {
    const { b, x } = this;
    if (b.norms().some(Number.isNaN)) throw this.#notFinite();
    x.reset(b.count);
    this.#residual.reset(b.count);
    this.#skeleton.reset(b.count);
    const isLifted = this.#moveFixed();
    this.#residual.values.set(b.values);
    if (isLifted) this.operator.subtract(x, this.#residual, this.#lifted);
    await this.#correct();
  }

  /** Refines until the backward errors, also of the scaled system, are small or stop falling. */
  async refine(): Promise<{ errors: number[]; steps: number }> {
    for (let steps = 0, previous = Infinity; ; steps++) {
      this.#measureResidual();
      const errors = this.#backwardErrors(this.#parts.findings.norm);
      const worst = Math.max(...errors, ...this.#backwardErrors(SCALED_NORM, this.#rowWeights, this.#columnWeights));
      if (worst > TARGET && worst < previous / 2 && steps < MOST_STEPS) {
        previous = worst;
        await this.#correct();
      } else if (worst < FAILURE) return { errors, steps };
      else {
        throw new NumericalError(
          "inaccurate-solution",
          `The solve ended with a backward error of ${worst.toPrecision(2)}. ` +
            "The matrix is nearly singular, or the solution overflows: check the boundary conditions and the units.",
        );
      }
    }
  }

  /** Throws if two steps of inverse iteration find a right-hand side that the factors cannot answer. */
  async probe(): Promise<void> {
    const { rowScale, columnScale } = this.#parts.findings;
    // A Weyl sequence: no null vector is likely to be orthogonal to it.
    let direction = rowScale.map((_, i) => 0.25 + ((i * Math.SQRT2) % 1) ** 2);
    for (let step = 0; step < 2; step++) {
      this.b.reset(1).write(
        0,
        0,
        direction.map((value, i) => rowScale[i] && value / rowScale[i]),
      );
      await this.start();
      this.#measureResidual();
      const { re, im } = this.x.vector(0);
      const [size] = this.x.norms(this.#columnWeights);
      const [part] = [re, im].filter((values) =>
        values.some((value, i) => Math.abs(value) > 0.5 * size * columnScale[i]),
      );
      direction = (part ?? re).map((value, i) => columnScale[i] && value / columnScale[i] / size);
      if (this.#residual.norms(this.#rowWeights)[0] < SINGULAR_RESIDUAL) continue;
      throw singularAt(
        Math.max(
          0,
          direction.findIndex((value) => !(Math.abs(value) <= 0.5)),
        ),
      );
    }
  }

  dispose(): void {
    this.#parts.factors.dispose();
    this.operator.dispose();
  }

  /** x += A⁻¹ residual, which spoils the residual. */
  async #correct(): Promise<void> {
    const { kernels } = this.operator.workspace;
    const { interiors, factors } = this.#parts;
    const residual = this.#residual;
    const skeleton = this.#skeleton;
    interiors.substitute(residual, false);
    this.#clearFixed(residual);
    kernels.gather(skeleton.address, residual.address, this.#unknowns, 0, skeleton.rows);
    await factors.solve(skeleton.values, skeleton.count);
    kernels.scatter(skeleton.address, residual.address, this.#unknowns, 0, skeleton.rows);
    interiors.substitute(residual, true);
    kernels.addBatch(this.x.address, residual.address, residual.rows);
  }

  #measureResidual(): void {
    this.#residual.values.set(this.b.values);
    this.operator.subtract(this.x, this.#residual);
    this.#clearFixed(this.#residual);
  }

  #backwardErrors(matrixNorm: number, rowWeights = 0, columnWeights = 0): number[] {
    const x = this.x.norms(columnWeights);
    const b = this.b.norms(rowWeights);
    return this.#residual.norms(rowWeights).map((residual, v) => quotient(residual, matrixNorm * x[v] + b[v]));
  }

  /** Tells whether any of the values is not zero. */
  #moveFixed(): boolean {
    const from = this.b.values;
    const to = this.x.values;
    const step = 2 * this.b.count;
    let isNonzero = false;
    for (const unknown of this.#parts.fixed) {
      for (let k = unknown * step; k < (unknown + 1) * step; k++) {
        to[k] = from[k];
        isNonzero ||= from[k] !== 0;
      }
    }
    this.#clearFixed(this.b);
    return isNonzero;
  }

  #clearFixed({ values, count }: Batch): void {
    for (const unknown of this.#parts.fixed) values.fill(0, 2 * unknown * count, 2 * (unknown + 1) * count);
  }

  #notFinite(): NumericalError {
    const unknown = Math.floor(this.b.values.findIndex((value) => !Number.isFinite(value)) / (2 * this.b.count));
    return new NumericalError(
      "non-finite-right-side",
      `A right-hand side is infinite or NaN at unknown ${unknown}. Check the sources and the boundary data there.`,
    );
  }
}
