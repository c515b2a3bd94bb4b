// A problem whose factors pass WebAssembly's 4 GiB: the embedded solver refuses it, and two PETSc ranks solve it.
// It needs PETSc (see docs/clusters.md) and 11 GB, so it runs only with --full.
import { NumericalError } from "@anechoic/core";
import { helmholtz, type Solution, type SolverOptions, solve, soundSoft, spectralSpace } from "@anechoic/fem";
import type { LinearSolver } from "@anechoic/linalg";
import { complex } from "@anechoic/math";
import { rectangle } from "@anechoic/mesh";
import { startPetsc } from "@anechoic/petsc";

const CELLS = 270;

/** The medium is lossy, so that every entry is complex. The square is 160 wavelengths wide. */
const wavenumber = complex(1000, 3);

/** In a closed soft box the total field is zero, so the scattered field is minus the incident wave. */
function errorOf(field: Solution): number {
  const points = Array.from({ length: 100 }, (_, k) => [(k * Math.SQRT2) % 1, (k * Math.PI) % 1]);
  return Math.max(
    ...points.map((point) =>
      field
        .at(point)
        .add(field.incident?.at(point) ?? Number.NaN)
        .abs(),
    ),
  );
}

/** The same solver, which prints the size of its factors. */
function reporting(solver: LinearSolver): LinearSolver {
  return {
    async factor(skeleton, options) {
      const factors = await solver.factor(skeleton, options);
      console.log(
        `factors   ${((16 * factors.entries) / 2 ** 30).toFixed(1)} GiB, for ${skeleton.size} unknowns on edges`,
      );
      return factors;
    },
  };
}

export async function run(): Promise<void> {
  if (!process.argv.includes("--full")) return console.log("Skipped: it needs PETSc and 11 GB. Add --full.");
  const space = spectralSpace(rectangle({ x: [0, 1], y: [0, 1], cells: [CELLS, CELLS] }), { order: 8 });
  const terms = [helmholtz({ wavenumber }), ...["west", "east", "south", "north"].map((side) => soundSoft(side))];
  console.log(`${space.size} unknowns of order 8`);
  const attempt = async (label: string, options: SolverOptions): Promise<void> => {
    const start = performance.now();
    const outcome = await solve(space, terms, { ...options, incident: { type: "plane", angle: 0.5 } }).then(
      (field) => `solved, with an error of ${errorOf(field).toExponential(1)}`,
      (error) => (error instanceof NumericalError ? `refused: ${error.message}` : Promise.reject(error)),
    );
    console.log(`${label.padEnd(9)} ${((performance.now() - start) / 1000).toFixed(0)} s, ${outcome}`);
  };
  await attempt("embedded", {});
  const petsc = await startPetsc({ ranks: 2 });
  await attempt("PETSc", { solver: reporting(petsc) }).finally(petsc.close);
}
