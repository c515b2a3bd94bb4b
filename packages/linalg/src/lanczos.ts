import { InputError, NumericalError, requireFinite, requireInteger } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { multiplyDense } from "./dense.ts";
import { type FactorOptions, factor } from "./factor.ts";
import type { Factorization } from "./factorization.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import { addMultiple, dot, type Eigenpairs, rowsOf, symmetricEigenpairs } from "./symmetric-eigen.ts";

/** Options of {@link lowestEigenpairs}. The vectors vanish at the `fixed` unknowns. */
export interface EigenOptions extends FactorOptions {
  /** A number below every eigenvalue, best by about their spacing. */
  readonly shift: number;
  /** At least so many pairs are found, if there are so many. The default is 1. */
  readonly count?: number;
  /** All pairs whose eigenvalue is below this are found too. */
  readonly below?: number;
  /** Eigenvalues whose distances from the shift differ by less than this share count as equal: 10⁻⁸ by default. */
  readonly resolution?: number;
}

/** The vectors of a block, at first. A block finds as many vectors of one eigenvalue as it is wide. */
const WIDTH = 8;
/** The residual of a converged pair, over its own eigenvalue of the inverse, and over the largest. */
const RESIDUAL = { own: 1e-11, largest: 1e-15 };
/** The most numbers that a basis may hold. */
const MOST_ENTRIES = 1e8;

/** An M-orthonormal basis of a block Krylov space of (K − σM)⁻¹M, and that operator's projection on it. */
class KrylovSpace {
  readonly width: number;
  /** The number of vectors whose images are known. */
  size = 0;
  readonly #mass: SparseMatrix;
  readonly #factors: Factorization;
  readonly #fixed: readonly number[];
  #basis = new Float64Array(0);
  /** The lower triangle of the projection, by rows. */
  readonly #projection: Float64Array[] = [];
  /** What the images of the last block have outside the space. */
  #remainder: Float64Array;
  #seed = 1;

  constructor(mass: SparseMatrix, factors: Factorization, fixed: readonly number[], width: number) {
    this.width = width;
    this.#mass = mass;
    this.#factors = factors;
    this.#fixed = fixed;
    this.#remainder = new Float64Array(width * mass.rows);
  }

  /** The dimension of the whole space. */
  get limit(): number {
    return this.#mass.rows - this.#fixed.length;
  }

  /** Adds a block. */
  async grow(): Promise<void> {
    const length = this.#mass.rows;
    const block = this.#remainder.subarray(0, Math.min(this.width, this.limit - this.size) * length);
    // A further pass is needed only if the last one removed most of some vector.
    for (let pass = 0; pass < 3; pass++) {
      if (pass > 0) this.#projectOut(block);
      if (this.#orthonormalize(block) > 0.5 && pass > 0) break;
    }
    this.#append(block);
    this.#remainder = await this.#apply(block);
    this.#projection.push(...rowsOf(this.#projectOut(this.#remainder), this.size));
  }

  /** The eigenpairs of the projection, the largest first, with a bound on the residual of each. */
  ritzPairs(): { value: number; weights: Float64Array; residual: number }[] {
    const { size } = this;
    const matrix = new Float64Array(size * size);
    this.#projection.forEach((row, i) => {
      for (let j = 0; j <= i; j++) matrix[i * size + j] = matrix[j * size + i] = row[j];
    });
    const { values, vectors } = symmetricEigenpairs(size, matrix);
    const leaks = rowsOf(this.#remainder, this.#mass.rows).map((row) => (size < this.limit ? this.#norm(row) : 0));
    return rowsOf(vectors, size)
      .map((weights, index) => ({
        value: values[index],
        weights,
        residual: leaks.reduce((sum, leak, j) => sum + leak * Math.abs(weights[size - leaks.length + j]), 0),
      }))
      .reverse();
  }

  /** The vector of each row of weights. */
  combine(weights: readonly Float64Array[]): Float64Array {
    const a = new Float64Array(weights.length * this.size);
    for (const [index, row] of weights.entries()) a.set(row, index * this.size);
    return multiplyDense({ rows: weights.length, columns: this.#mass.rows, depth: this.size, a, b: this.#basis });
  }

  #append(block: Float64Array): void {
    const used = this.size * this.#mass.rows;
    if (used + block.length > MOST_ENTRIES) {
      throw new NumericalError("too-large", `${this.size} Lanczos vectors fill the memory. Ask for fewer eigenpairs.`);
    }
    if (used + block.length > this.#basis.length) {
      const larger = new Float64Array(2 * used + block.length);
      larger.set(this.#basis);
      this.#basis = larger;
    }
    this.#basis.set(block, used);
    this.size += block.length / this.#mass.rows;
  }

  /** M times each row. */
  #weigh(block: Float64Array): Float64Array {
    const weighed = new Float64Array(block.length);
    const targets = rowsOf(weighed, this.#mass.rows);
    for (const [index, row] of rowsOf(block, this.#mass.rows).entries()) this.#mass.multiply(row, targets[index]);
    for (const row of targets) for (const unknown of this.#fixed) row[unknown] = 0;
    return weighed;
  }

  #norm(vector: Float64Array): number {
    const square = dot(vector, this.#mass.multiply(vector));
    if (square >= 0) return Math.sqrt(square);
    throw new InputError("not-definite", "The mass matrix of an eigenproblem must be positive definite.");
  }

  /** Two real right-hand sides travel as one complex one. */
  async #apply(block: Float64Array): Promise<Float64Array> {
    const length = this.#mass.rows;
    const images = this.#weigh(block);
    const rows = rowsOf(images, length);
    const pairs = rows.flatMap((re, index) =>
      index % 2 ? [] : { re, im: rows[index + 1] ?? new Float64Array(length) },
    );
    for (const [index, { re, im }] of (await this.#factors.solve(pairs)).entries()) {
      pairs[index].re.set(re);
      pairs[index].im.set(im);
    }
    return images;
  }

  /** Removes the basis from each row of a block, and returns the coefficients. */
  #projectOut(block: Float64Array): Float64Array {
    const [length, b] = [this.#mass.rows, this.#basis];
    const rows = block.length / length;
    const shares = multiplyDense({
      rows,
      columns: this.size,
      depth: length,
      a: this.#weigh(block),
      b,
      transposeB: true,
    });
    const a = shares.map((share) => -share);
    multiplyDense({ rows, columns: length, depth: this.size, a, b, out: block, accumulate: true });
    return shares;
  }

  /** Gram-Schmidt within a block. A row that vanishes is drawn at random. Returns the least length that was left. */
  #orthonormalize(block: Float64Array): number {
    const rows = rowsOf(block, this.#mass.rows);
    let least = Infinity;
    for (const [index, row] of rows.entries()) {
      let norm = this.#norm(row);
      least = Math.min(least, norm);
      if (norm === 0) norm = this.#norm(this.#randomize(row));
      for (let i = 0; i < row.length; i++) row[i] /= norm;
      const weighed = this.#mass.multiply(row);
      for (const later of rows.slice(index + 1)) addMultiple(later, -dot(weighed, later), row);
    }
    return least;
  }

  /** By Park and Miller's generator, so that every run gives the same vectors. */
  #randomize(vector: Float64Array): Float64Array {
    for (let i = 0; i < vector.length; i++) {
      this.#seed = (this.#seed * 48271) % 2147483647;
      vector[i] = this.#seed / 2147483647 - 0.5;
    }
    for (const unknown of this.#fixed) vector[unknown] = 0;
    return vector;
  }
}

/** The wanted pairs, or nothing if an eigenvalue has so many vectors that a block may have missed some. */
async function iterate(space: KrylovSpace, options: EigenOptions): Promise<Eigenpairs | undefined> {
  const { shift, count = 1, below = shift, resolution = 1e-8 } = options;
  const pacer = new Pacer("finding modes", options);
  for (let target = 3 * count + 4 * space.width; ; ) {
    while (space.size < Math.min(target, space.limit)) {
      await space.grow();
      if (pacer.due()) await pacer.pause(space.size / target);
    }
    const pairs = space.ritzPairs();
    const [largest, least] = [pairs[0].value, pairs[pairs.length - 1].value];
    if (least < -1e-9 * largest) {
      const found = (shift + 1 / least).toPrecision(4);
      throw new InputError(
        "bad-shift",
        `The shift ${shift} must be below all eigenvalues, but one is ${found} or less.`,
      );
    }
    const areEqual = (i: number, j: number): boolean =>
      j < pairs.length && pairs[j].value > (1 - resolution) * pairs[i].value;
    let wanted = Math.max(
      Math.min(count, pairs.length),
      pairs.filter(({ value }) => value * (below - shift) > 1).length,
    );
    while (areEqual(wanted - 1, wanted)) wanted++;
    // The pair after the last must have settled too, or it might yet turn out to be wanted.
    const isConverged = pairs
      .slice(0, wanted + 1)
      .every(({ value, residual }) => residual <= RESIDUAL.own * value + RESIDUAL.largest * largest);
    target = Math.max(1.35 * space.size, 2.5 * wanted);
    if (!isConverged) continue;
    const kept = pairs.slice(0, wanted);
    if (space.size < space.limit && kept.some((_, index) => areEqual(index, index + space.width - 1))) return undefined;
    return {
      values: Float64Array.from(kept, ({ value }) => shift + 1 / Math.max(value, Number.EPSILON * largest)),
      vectors: space.combine(kept.map(({ weights }) => weights)),
    };
  }
}

/**
 * The lowest eigenpairs of K x = λ M x, for real symmetric K and positive definite M, by block Lanczos on
 * (K − σM)⁻¹M with full reorthogonalisation. The vectors are M-orthonormal. The list
 * never ends between equal eigenvalues, so it may be longer than was asked.
 */
export async function lowestEigenpairs(
  stiffness: SparseMatrix,
  mass: SparseMatrix,
  options: EigenOptions,
): Promise<Eigenpairs> {
  requireInteger("The number of eigenpairs", options.count ?? 1, 1);
  if ([stiffness, mass].some((matrix) => matrix.im || !matrix.isSymmetric())) {
    throw new InputError("not-symmetric", "Both matrices of an eigenproblem must be real and symmetric.");
  }
  const fixed = [...new Set(options.fixed)];
  if (fixed.length === mass.rows) return { values: new Float64Array(0), vectors: new Float64Array(0) };
  const shifted = SparseMatrix.combine([
    [1, stiffness],
    [-requireFinite("The shift", options.shift), mass],
  ]);
  const factors = await factor(shifted, options);
  try {
    for (let width = WIDTH; ; width *= 2) {
      const pairs = await iterate(new KrylovSpace(mass, factors, fixed, width), options);
      if (pairs) return pairs;
    }
  } finally {
    factors.dispose();
  }
}
