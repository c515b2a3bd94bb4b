import { InputError } from "@anechoic/core";
import { assembleTransient, type Space, type Term } from "@anechoic/fem";
import { solveDense } from "@anechoic/linalg";
import { type Complex, complex } from "@anechoic/math";
import type { TransientSystem } from "@anechoic/system";

/** The eigenproblem is dense, and takes about a minute at this size. */
const MOST_STATES = 2000;

/** Eigenvalues beyond this many times the shift are those at infinity, which algebraic unknowns bring. */
const INFINITE = 1e4;

/** E ż = A z, by rows, where z holds each free unknown and then the velocity of each that has mass. */
interface FirstOrderForm {
  readonly size: number;
  readonly onRate: Float64Array;
  readonly onState: Float64Array;
}

function firstOrderForm(system: TransientSystem): FirstOrderForm {
  const { mass, damping, stiffness } = system.matrices();
  const [fixed, { ties }] = [new Set(system.fixed), system];
  const all = Array.from({ length: system.size }, (_, unknown) => unknown);
  const places = new Map(
    all.filter((unknown) => !fixed.has(unknown) && !ties.has(unknown)).map((unknown, at) => [unknown, at]),
  );
  const entriesOf = (matrix: typeof mass): number[][] => {
    const entries: number[][] = [];
    matrix.forEach((row, column, value) => {
      const [i, j] = [row, column].map((unknown) => places.get(ties.get(unknown) ?? unknown));
      if (i !== undefined && j !== undefined && value !== 0) entries.push([i, j, value]);
    });
    return entries;
  };
  const masses = entriesOf(mass);
  const velocities = new Map([...new Set(masses.map(([, j]) => j))].map((j, at) => [j, places.size + at]));
  const size = places.size + velocities.size;
  if (size > MOST_STATES) {
    throw new InputError(
      "too-large",
      `A spectrum takes at most ${MOST_STATES} states, not ${size}. Use a coarser mesh.`,
    );
  }
  const [onRate, onState] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (const [i, j, value] of masses) onRate[i * size + (velocities.get(j) as number)] += value;
  for (const [i, j, value] of entriesOf(damping)) onRate[i * size + j] += value;
  for (const [i, j, value] of entriesOf(stiffness)) onState[i * size + j] -= value;
  for (const [j, velocity] of velocities) onRate[velocity * size + j] = onState[velocity * size + velocity] = 1;
  return { size, onRate, onState };
}

/**
 * The rates s at which a transient system without sources has solutions exp(st), the fastest growing first. It is
 * stable if no real part is positive, though rounding moves a repeated zero by some 10⁻⁷. The system must be small.
 */
export async function spectrum(
  space: Space,
  terms: readonly Term[],
  { endTime = 10 }: { readonly endTime?: number } = {},
): Promise<Complex[]> {
  const assembly = await assembleTransient(space, terms, { endTime });
  const { size, onRate, onState } = firstOrderForm(assembly.system);
  // The eigenvalues of (A − shift E)⁻¹E are 1/(s − shift), whether or not E is regular. The shift is a cell's own rate.
  const { mapped, weights } = space.quadrature(0);
  const width = weights.reduce((sum, weight) => sum + weight) ** (1 / space.physicalDimension);
  const shift = (space.order * assembly.mediumAt(mapped.point(0)).speed) / width;
  const inverse = solveDense(
    size,
    onState.map((entry, at) => entry - shift * onRate[at]),
    onRate,
  );
  const { EigenvalueDecomposition, Matrix } = await import("ml-matrix");
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(
    Matrix.from1DArray(size, size, inverse),
  );
  return realEigenvalues
    .map((re, at) => complex(1).div(complex(re, imaginaryEigenvalues[at])).add(shift))
    .filter((rate) => rate.abs() < INFINITE * shift)
    .sort((a, b) => b.re - a.re);
}
