import type { Modes } from "@anechoic/fem";
import type { ValuesAndDerivatives } from "@anechoic/math";
import type { QuadricBoundary } from "./quadric.ts";

/** The modes of one azimuthal order, or on an ellipse of one symmetry: a function of θ for each degree. */
export interface Family {
  /** m. It is 0 on an ellipse. */
  readonly azimuthalOrder: number;
  /** The degree of its first member. */
  readonly lowest: number;
  /** Whether its members are the odd functions of an ellipse. */
  readonly isOdd?: boolean;
  /** The orthonormal function of each degree from 0, and its derivative. Those below the lowest are not read. */
  angular(theta: number): ValuesAndDerivatives;
}

/** The members of a family times one function of φ. */
export interface Strand<Own extends Family = Family> {
  readonly family: Own;
  /** The place of each degree among all the modes. */
  place(degree: number): number;
  /** The function of φ is scale · cos(mφ − lag). */
  readonly scale: number;
  readonly lag: number;
}

/**
 * Lays out the modes: in space as spherical harmonics are, with (n, ±m) at n(n + 1) ± m; in the plane as a circle's
 * are; and on a meridian by degree.
 */
export function strandsOf<Own extends Family>(boundary: QuadricBoundary, families: readonly Own[]): Strand<Own>[] {
  return families.flatMap((family): Strand<Own>[] => {
    const m = family.azimuthalOrder;
    if (boundary.dimension === 2)
      return [{ family, scale: 1, lag: 0, place: (n) => (family.isOdd ? 2 * n : Math.max(0, 2 * n - 1)) }];
    const even = { family, scale: 1 / Math.sqrt(2 * Math.PI), lag: 0 };
    if (boundary.center.length === 2) return [{ ...even, place: (n) => n - m }];
    if (m === 0) return [{ ...even, place: (n) => n * (n + 1) }];
    const scale = 1 / Math.sqrt(Math.PI);
    return [
      { family, scale, lag: 0, place: (n) => n * (n + 1) + m },
      { family, scale, lag: Math.PI / 2, place: (n) => n * (n + 1) - m },
    ];
  });
}

/** θ and φ of a vector whose first component is along the axis. A plane vector has φ = 0, and a θ of either sign. */
export function anglesOf([x, y, z]: readonly number[]): [number, number] {
  return z === undefined ? [Math.atan2(y, x), 0] : [Math.atan2(Math.hypot(y, z), x), Math.atan2(z, y)];
}

/** The modes of some strands up to a degree, orthonormal under dω. */
export function strandModes(boundary: QuadricBoundary, strands: readonly Strand[], highest: number): Modes {
  return {
    count: strands.reduce((sum, { family }) => sum + highest + 1 - family.lowest, 0),
    evaluate(point, normal, values) {
      const [theta, phi] = anglesOf(boundary.unitOf(point));
      const rate = boundary.angleRate(point, normal);
      let angular: Float64Array = values;
      for (const { family, place, scale, lag } of strands) {
        if (lag === 0) angular = family.angular(theta).values;
        const factor = rate * scale * Math.cos(family.azimuthalOrder * phi - lag);
        for (let n = family.lowest; n <= highest; n++) values[place(n)] = factor * angular[n];
      }
    },
  };
}

/** The azimuthal orders that a sphere or spheroid has up to a degree: all in space, and one on a meridian. */
export function azimuthalOrders({ trace }: QuadricBoundary, highest: number): number[] {
  const own = trace.space.azimuthalOrder;
  return own === undefined ? Array.from({ length: highest + 1 }, (_, m) => m) : own <= highest ? [own] : [];
}
