import { addMultiple, dot } from "@anechoic/linalg/internal";

/** The number of past iterates that are mixed. */
const DEPTH = 8;

/** A difference that lies this nearly in the span of the newer ones is left out. */
const INDEPENDENCE = 1e-7;

interface Iterate {
  readonly point: Float64Array;
  readonly residual: Float64Array;
}

/** Anderson's acceleration of a fixed-point iteration x = g(x), relaxed by a factor. One serves one solution. */
export class Anderson {
  readonly #past: Iterate[] = [];

  /** Moves `point` to the next iterate, given its residual g(x) − x. */
  advance(point: Float64Array, residual: Float64Array, relaxation: number): void {
    const latest: Iterate = { point: point.slice(), residual: residual.slice() };
    const left = residual.slice();
    const basis: Iterate[] = [];
    for (const earlier of this.#past) {
      const difference = this.#orthonormal(earlier, latest, basis);
      if (!difference) continue;
      basis.push(difference);
      const share = dot(difference.residual, left);
      addMultiple(left, -share, difference.residual);
      addMultiple(point, -share, difference.point);
    }
    addMultiple(point, relaxation, left);
    this.#past.unshift(latest);
    this.#past.splice(DEPTH);
  }

  /** The difference of two iterates, after Gram and Schmidt on its residual. */
  #orthonormal(earlier: Iterate, latest: Iterate, basis: readonly Iterate[]): Iterate | undefined {
    const point = earlier.point.map((value, at) => value - latest.point[at]);
    const residual = earlier.residual.map((value, at) => value - latest.residual[at]);
    const length = Math.sqrt(dot(residual, residual));
    for (const known of basis) {
      const share = dot(known.residual, residual);
      addMultiple(residual, -share, known.residual);
      addMultiple(point, -share, known.point);
    }
    const rest = Math.sqrt(dot(residual, residual));
    if (!(rest > INDEPENDENCE * length)) return undefined;
    return { point: point.map((value) => value / rest), residual: residual.map((value) => value / rest) };
  }
}
