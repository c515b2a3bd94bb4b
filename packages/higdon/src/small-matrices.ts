/** A small real square matrix, by rows. */
export type Small = number[][];

/** The coefficients of 1, ∂ₜ and ∂ₜ²: a stiffness, a damping and a mass. */
export type InTime = readonly [Small, Small, Small];

export const zeros = (size: number): Small => Array.from({ length: size }, () => new Array(size).fill(0));

export const zerosInTime = (size: number): InTime => [zeros(size), zeros(size), zeros(size)];

/** One matrix for each power of ∂ₜ. */
export const byPower = (matrix: (power: number) => Small): InTime => [matrix(0), matrix(1), matrix(2)];

/** Σ weight · matrix. */
export function combine(...terms: readonly (readonly [number, Small])[]): Small {
  return terms[0][1].map((row, i) =>
    row.map((_, j) => terms.reduce((sum, [weight, matrix]) => sum + weight * matrix[i][j], 0)),
  );
}

/** a ⊗ b. */
export function kronecker(a: Small, b: Small): Small {
  return a.flatMap((outer) => b.map((inner) => outer.flatMap((x) => inner.map((y) => x * y))));
}

/** What a condition adds on a side, as matrices on (u, field 1, field 2, …). */
export interface SideBlock {
  /** Times ∫ v w. */
  readonly value: InTime;
  /** Times ∫ v ∂τw. Only a flow along the side needs it. */
  readonly slope?: InTime;
  /** Times ∫ ∂τv ∂τw. */
  readonly curvature: InTime;
}
