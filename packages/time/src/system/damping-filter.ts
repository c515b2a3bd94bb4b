// Leapfrog has √z − 1/√z for Δt ∂ₜ. Its square is the second difference, but alone it asks for u at the half steps.
// The central difference, which takes means instead, is cos(θ/2) too small for a wave that turns by θ in a step, and
// would make an open side reflect θ²/16. So the half steps come from a filter.
import { SparseMatrix } from "@anechoic/linalg";
import type { Force } from "@anechoic/system";
import type { Dynamics, Summand } from "./dynamics.ts";
import { Entries } from "./entries.ts";
import { StoredMatrix } from "./stored.ts";

/**
 * A value half a step ago, from the latest 16. The taps were found by linear programming, for the least error under
 * θ = 0.35 while the real part of their ratio to a plain mean stays above 0.15: so damping never feeds a wave.
 */
const HALF_STEP_AGO = [
  0.35240791579698993, 0.6736352774713608, 0.24232875701229001, -0.27239134717032643, -0.20375522428041246,
  0.12417584800156753, 0.19877121507186002, 1.5937780048141947e-4, -0.1328848376224519, -0.057820382836611894,
  0.052014350421562924, 0.04804496814684853, -0.008414195317092227, -0.01934108246791601, -4.679810827461226e-4,
  0.003537341054596205,
];
const TAPS = HALF_STEP_AGO.length;

/** The order of that filter, and its error constant. */
export const FILTER_ERROR = [6, 0.1] as const;

/** A matrix, times a sum of the velocities at the half steps: the coming one first, and then those before. */
interface Correction {
  readonly matrix: SparseMatrix;
  readonly taps: readonly number[];
}

/** What the filter adds to central differences: in C u̇, and in the part of K u that is a mean of two half steps. */
function correctionsOf(damping: SparseMatrix, onceAveraged: SparseMatrix, timeStep: number): Correction[] {
  const upTo = (tap: number): number => HALF_STEP_AGO.slice(0, tap).reduce((sum, weight) => sum + weight, 0);
  return [
    { matrix: damping, taps: HALF_STEP_AGO.map((weight, tap) => weight - (tap < 2 ? 0.5 : 0)) },
    {
      matrix: onceAveraged,
      taps: HALF_STEP_AGO.map((weight, tap) => timeStep * (upTo(tap) + weight / 2 - Math.sign(tap))),
    },
  ];
}

/** The first derivatives of a leapfrog step, beyond the damping of the last half step's velocity. */
export class DampingFilter implements Force {
  /** What they add to M in the equation for the acceleration. */
  readonly implicit: Summand[];
  readonly #dynamics: Dynamics;
  /** For each correction, the unknowns that it reads, its taps, and where its part of the memory starts. */
  readonly #banks: { places: number; count: number; taps: number; start: number }[] = [];
  /** For each of those unknowns, what its past adds to the coming steps; and the load in terms of that. */
  readonly #memory: number;
  readonly #load: StoredMatrix;
  readonly #length: number;

  constructor(dynamics: Dynamics, timeStep: number) {
    const { workspace, size, stored, system } = dynamics;
    const [once, twice, central] = system.staggered.map((part) => part.toSparse());
    const filtered = SparseMatrix.combine([
      [1, stored.damping],
      [-1, central],
    ]);
    this.implicit = [
      [stored.damping, () => timeStep / 2],
      [twice, () => timeStep ** 2 / 4],
    ];
    const load = new Entries();
    let length = 0;
    for (const { matrix, taps } of correctionsOf(filtered, once, timeStep)) {
      const places = new Map<number, number>();
      matrix.forEach((row, column, value) => {
        if (value === 0) return;
        const place = places.get(column) ?? places.size;
        places.set(column, place);
        load.add(row, length + TAPS * place, -value);
      });
      this.implicit.push([matrix, () => taps[0] * timeStep]);
      this.#banks.push({
        places: workspace.copy(Int32Array.from(places.keys())),
        count: places.size,
        // The coming velocity is the last one, and a change that is implicit.
        taps: workspace.copy(Float64Array.of(taps[0] + taps[1], ...taps.slice(2), 0)),
        start: length,
      });
      length += TAPS * places.size;
    }
    this.#dynamics = dynamics;
    this.#length = length;
    this.#memory = workspace.copy(new Float64Array(length));
    this.#load = new StoredMatrix(workspace, load.toSparse(size, length));
  }

  get history(): Float64Array[] {
    return [this.#dynamics.workspace.doubles(this.#memory, this.#length)];
  }

  add(): void {
    this.#load.addProduct(this.#memory, this.#dynamics.load.address);
  }

  record(_: number, state: Float64Array): void {
    const { workspace, size } = this.#dynamics;
    for (const { places, count, taps, start } of this.#banks) {
      workspace.kernels.feedFilters(places, count, state.byteOffset + 8 * size, taps, this.#memory + 8 * start);
    }
  }
}
