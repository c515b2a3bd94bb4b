// The two-sided recursion of Hagstrom and Warburton (2004),
//
//   φ₀ = u,   (pⱼ + ∂ₙ) φⱼ₋₁ = (qⱼ − ∂ₙ) φⱼ,   j = 1 … P,
//
// written as one more element along the normal. Its unknowns are u and fields ψⱼ with φⱼ + φⱼ₋₁ = (pⱼ + qⱼ) ψⱼ.
// Each φⱼ obeys ∂ₙ²φ = Γφ, which removes the normal derivatives and leaves the rows
//
//   (pⱼ + qⱼ₊₁) φⱼ + (Γ − pⱼ²) ψⱼ + (Γ − qⱼ₊₁²) ψⱼ₊₁ = −∂ₙu for j = 0, and 0 for the others.
//
// Sides and corners are tensor products with that element.
import { drift, type Factor, normalStiffness, type SideMedium } from "./factors.ts";
import {
  byPower,
  combine,
  type InTime,
  kronecker,
  type SideBlock,
  type Small,
  zeros,
  zerosInTime,
} from "./small-matrices.ts";

/** The rows above, as A(∂ₜ) + ΓN. */
export interface NormalElement {
  /** A, which stands where an ordinary element has its stiffness. */
  readonly stiffness: InTime;
  /** N, which stands for its mass. */
  readonly mass: Small;
  /** An even number of factors ends the recursion with φ_P = 0. */
  readonly isPinned: boolean;
}

const NOTHING: Factor = { slowness: 0, decay: 0 };
const ONE: Factor = { slowness: 0, decay: 1 };
const RATE: Factor = { slowness: 1, decay: 0 };

const sum = (a: Factor, b: Factor): Factor => ({ slowness: a.slowness + b.slowness, decay: a.decay + b.decay });

/** The element of a product of factors, with a field for each two of them. */
export function normalElement(factors: readonly Factor[], medium: SideMedium): NormalElement {
  const fields = Math.floor(factors.length / 2);
  const isPinned = fields > 0 && factors.length === 2 * fields;
  const shifted = factors.map(({ slowness, decay }) => ({ slowness: slowness + drift(medium), decay }));
  const p = (j: number): Factor => shifted[2 * j - 1] ?? NOTHING;
  const q = (j: number): Factor => shifted[2 * j - 2];
  const stiffness = zerosInTime(fields + 1);
  const mass = zeros(fields + 1);
  const add = (row: number, column: number, sign: number, a: Factor, b: Factor): void => {
    stiffness[0][row][column] += sign * a.decay * b.decay;
    stiffness[1][row][column] += sign * (a.slowness * b.decay + a.decay * b.slowness);
    stiffness[2][row][column] += sign * a.slowness * b.slowness;
  };
  if (factors.length === 0) return { stiffness, mass, isPinned };

  for (let j = 0; j <= fields; j++) {
    const isPin = isPinned && j === fields;
    const lead = isPin ? { ...RATE, slowness: 1 / medium.speed } : sum(p(j), q(j + 1));
    for (let i = 0; i <= j; i++) add(j, i, (-1) ** (j - i), lead, i === 0 ? ONE : sum(p(i), q(i)));
    if (j > 0 && !isPin) {
      add(j, j, -1, p(j), p(j));
      mass[j][j] = 1;
    }
    if (j < fields) {
      add(j, j + 1, -1, q(j + 1), q(j + 1));
      mass[j][j + 1] = 1;
    }
  }
  add(0, 0, -drift(medium), RATE, ONE);
  return { stiffness, mass, isPinned };
}

/** The coefficients of 1, ∂ₜ and ∂ₜ² in (c² − Uₙ²) Γ. */
const reaction = (medium: SideMedium): number[] => [
  medium.dispersion ** 2,
  0,
  medium.speed ** 2 / normalStiffness(medium),
];

/** What the element adds along its side. The flow, if any, is along the normal. */
export function sideBlock({ stiffness, mass }: NormalElement, medium: SideMedium): SideBlock {
  return {
    value: byPower((power) => combine([normalStiffness(medium), stiffness[power]], [reaction(medium)[power], mass])),
    curvature: byPower((power) => combine([power === 0 ? medium.speed ** 2 : 0, mass])),
  };
}

/**
 * The parts of A that are `TransientSystem.staggered`. An entry is one factor in the column of u, and elsewhere a
 * product of two. If each factor takes a mean for its decay, steps keep the form of the reflection, and are stable.
 */
export function staggeredParts({ stiffness }: NormalElement): Small[] {
  const part = (power: number, isOfU: boolean): Small =>
    stiffness[power].map((row) => row.map((entry, column) => ((column === 0) === isOfU ? entry : 0)));
  return [part(0, true), part(0, false), part(1, true)];
}

/** What a part of each side's A comes to at their corner. */
export function cornerPart(
  first: NormalElement,
  second: NormalElement,
  own: Small,
  other: Small,
  speed: number,
): Small {
  return combine([speed ** 2, kronecker(own, second.mass)], [speed ** 2, kronecker(first.mass, other)]);
}

/** What two sides add where they meet at a right angle, in a medium at rest. Its unknowns are the pairs of theirs. */
export function cornerBlock(first: NormalElement, second: NormalElement, medium: SideMedium): InTime {
  const both = kronecker(first.mass, second.mass);
  const block = byPower((power) =>
    combine(
      [1, cornerPart(first, second, first.stiffness[power], second.stiffness[power], medium.speed)],
      [reaction(medium)[power], both],
    ),
  );
  if (!first.isPinned || !second.isPinned) return block;
  // Two pins leave the last row empty. It takes the first side's pin, on the second side's last field.
  const lastField = second.mass.map((_, field) => Number(field === second.mass.length - 1));
  block.forEach((matrix, power) => {
    const pin = first.stiffness[power].slice(-1);
    [matrix[matrix.length - 1]] = combine([medium.speed ** 2, kronecker(pin, [lastField])]);
  });
  return block;
}
