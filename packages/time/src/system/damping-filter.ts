// Leapfrog has √z − 1/√z for Δt ∂ₜ. Its square is the second difference, but alone it asks for u at the half steps.
// The central difference, which takes means instead, is cos(θ/2) too small for a wave that turns by θ in a step, and
// would make an open side reflect θ²/16. So the half steps come from a filter.
import type { SparseMatrix } from "@anechoic/linalg";
import type { Force } from "@anechoic/system";
import type { Dynamics, Summand } from "./dynamics.ts";
import { Entries } from "./entries.ts";
import { StoredMatrix, StoredVector } from "./stored.ts";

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

/** The order of that filter, and its error constant. */
export const FILTER_ERROR = [6, 0.1] as const;

/** The sum of the filter's first so many taps. */
const upTo = (tap: number): number => HALF_STEP_AGO.slice(0, tap).reduce((sum, weight) => sum + weight, 0);

/**
 * What the filter adds to central differences, as weights of the velocities at the half steps, the coming one first:
 * in a velocity, and in a mean of u over two half steps, where the unit is Δt.
 */
const VELOCITY_TAPS = HALF_STEP_AGO.map((weight, tap) => weight - (tap < 2 ? 0.5 : 0));
const MEAN_TAPS = HALF_STEP_AGO.map((weight, tap) => upTo(tap) + weight / 2 - Math.sign(tap));

/** A load that is minus a matrix times a weighted sum of the velocities at the half steps. */
class FilteredLoad implements Force {
  /** What the coming velocity adds to M, in the equation for the acceleration. */
  readonly implicit: Summand;
  readonly #dynamics: Dynamics;
  /** The unknowns that it reads. */
  readonly #places: number;
  readonly #count: number;
  readonly #taps: number;
  readonly #length: number;
  readonly #memory: StoredVector;
  readonly #matrix: StoredMatrix;

  constructor(
    dynamics: Dynamics,
    matrix: SparseMatrix,
    [coming, last, ...earlier]: readonly number[],
    timeStep: number,
  ) {
    const { workspace, size, mainSize } = dynamics;
    // The rows of the fields meet the unknowns in the order of their own nodes, which keeps the entries on diagonals.
    const places = [...new Set([...matrix.columnIndex.subarray(matrix.rowStart[mainSize]), ...matrix.columnIndex])];
    const placeOf = new Map(places.map((unknown, place) => [unknown, place]));
    const entries = new Entries(matrix.re.length);
    matrix.forEach((row, column, value) => {
      entries.add(row, placeOf.get(column) ?? 0, -value);
    });
    if (places.length % 2 === 1) places.push(0);
    this.implicit = [matrix, () => coming * timeStep];
    this.#dynamics = dynamics;
    this.#places = workspace.copy(Int32Array.from(places));
    this.#count = places.length;
    this.#taps = workspace.copy(Float64Array.of(coming + last, ...earlier));
    this.#length = earlier.length + 1;
    this.#memory = new StoredVector(workspace, new Float64Array((this.#length + 1) * this.#count));
    this.#matrix = new StoredMatrix(dynamics.pool, entries.toSparse(size, this.#count));
  }

  get history(): Float64Array[] {
    return [this.#memory.values];
  }

  add(): void {
    this.#matrix.addProduct(this.#memory.address, this.#dynamics.load.address);
  }

  record(_: number, state: Float64Array): void {
    const { workspace, size } = this.#dynamics;
    const velocity = state.byteOffset + 8 * size;
    workspace.kernels.feedFilter(this.#places, this.#count, velocity, this.#taps, this.#length, this.#memory.address);
  }
}

/** What a leapfrog step needs beside M ü, K u and C times the last velocity: a part of its matrix, and some forces. */
export function filteredTerms(dynamics: Dynamics, timeStep: number): { implicit: Summand[]; forces: Force[] } {
  const { size, mainSize, stored, system } = dynamics;
  const [once, twice, ofFields] = system.staggered.map((part) => part.toSparse());
  const differenced = new Entries();
  for (const matrix of [stored.damping, ofFields]) {
    matrix.forEach((row, column, value) => {
      if (column >= mainSize === (matrix === ofFields)) differenced.add(row, column, value);
    });
  }
  const forces = [
    new FilteredLoad(dynamics, differenced.toSparse(size), VELOCITY_TAPS, timeStep),
    new FilteredLoad(
      dynamics,
      once,
      MEAN_TAPS.map((weight) => weight * timeStep),
      timeStep,
    ),
  ];
  const implicit: Summand[] = [
    [stored.damping, () => timeStep / 2],
    [twice, () => timeStep ** 2 / 4],
  ];
  return { implicit: [...implicit, ...forces.map((force) => force.implicit)], forces };
}
