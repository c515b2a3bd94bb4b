// Second-order differences on a ring-shaped grid, with ξ round it, η outward and unit steps.
import { InputError } from "@anechoic/core";
import type { EllipticPolarGrid } from "@anechoic/mesh";

/** Weights of the values at (ξ + round, η + out). */
export type Stencil = readonly (readonly [round: number, out: number, weight: number])[];

/** `"general"` is right on any grid. `"simplified"` holds only on one that solves the elliptic-polar equations. */
export type CurvilinearForm = "general" | "simplified";

const scaled = (factor: number, stencil: Stencil): Stencil => stencil.map(([i, j, weight]) => [i, j, factor * weight]);

const ROUND: Stencil = [
  [-1, 0, -0.5],
  [1, 0, 0.5],
];
const ROUND_TWICE: Stencil = [
  [-1, 0, 1],
  [0, 0, -2],
  [1, 0, 1],
];
const OUT: Stencil = ROUND.map(([i, , weight]) => [0, i, weight]);
const OUT_TWICE: Stencil = ROUND_TWICE.map(([i, , weight]) => [0, i, weight]);

/** ∂/∂η and ∂²/∂η², from the values on one side: outward if the sign is 1, and inward if it is −1. */
const oneSided = (sign: number): Stencil[] => [
  [-1.5, 2, -0.5].map((weight, step) => [0, sign * step, sign * weight]),
  [2, -5, 4, -1].map((weight, step) => [0, sign * step, weight]),
];

/** ∂/∂ξ of a difference in η. */
const mixed = (out: Stencil): Stencil => ROUND.flatMap(([i, , a]) => out.map(([, j, b]) => [i, j, a * b] as const));

type Vector = readonly [number, number];
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1];
const cross = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];

/** The derivatives of position at one point of a grid, and the differences that follow from them. */
export class Metrics {
  readonly point: Vector;
  readonly #round: Vector;
  readonly #out: Vector;
  /** The derivatives by ξξ, ξη and ηη. */
  readonly #second: readonly Vector[];
  readonly #isOnWall: boolean;

  constructor({ x, y, angles, rings }: EllipticPolarGrid, i: number, j: number) {
    const [out, outTwice] = j === 0 ? oneSided(1) : j === rings - 1 ? oneSided(-1) : [OUT, OUT_TWICE];
    const differentiate = (stencil: Stencil): Vector => {
      const of = (values: Float64Array): number =>
        stencil.reduce(
          (sum, [di, dj, weight]) => sum + weight * values[(j + dj) * angles + ((i + di + angles) % angles)],
          0,
        );
      return [of(x), of(y)];
    };
    this.point = [x[j * angles + i], y[j * angles + i]];
    [this.#round, this.#out, ...this.#second] = [ROUND, out, ROUND_TWICE, mixed(out), outTwice].map(differentiate);
    this.#isOnWall = j === 0;
    if (cross(this.#out, this.#round) > 0) return;
    throw new InputError("folded-cell", `The grid folds at point ${i} of ring ${j}, or turns sharply. Use more cells.`);
  }

  /** The unit normal of the ring, away from the obstacle. Acosta and Villamizar's (2010) points into it. */
  get normal(): Vector {
    const length = Math.hypot(...this.#round);
    return [this.#round[1] / length, -this.#round[0] / length];
  }

  /** The derivative along that normal: (59) on the wall, and (40), through a ghost ring, on the circle. */
  normalDerivative(): Stencil {
    const [round, out] = [this.#round, this.#out];
    const scale = 1 / (Math.hypot(...round) * cross(out, round));
    const outward = this.#isOnWall ? oneSided(1)[0] : OUT;
    return [...scaled(scale * dot(round, round), outward), ...scaled(-scale * dot(round, out), ROUND)];
  }

  /** The nine-point Laplacian: (35), or (57). */
  laplacian(form: CurvilinearForm): Stencil {
    const [round, out, second] = [this.#round, this.#out, this.#second];
    const jacobian = cross(round, out);
    const factors = [dot(out, out), -2 * dot(round, out), dot(round, round)];
    const [bendX, bendY] = [0, 1].map((axis) =>
      factors.reduce((sum, factor, at) => sum + factor * second[at][axis], 0),
    );
    const drifts =
      form === "simplified"
        ? [dot(out, second[1]), dot(round, second[1])]
        : [cross(out, [bendX, bendY]) / jacobian, cross([bendX, bendY], round) / jacobian];
    const stencils = [ROUND_TWICE, mixed(OUT), OUT_TWICE, ROUND, OUT];
    return [...factors, ...drifts].flatMap((factor, at) => scaled(factor / jacobian ** 2, stencils[at]));
  }
}
