/**
 * PETSc and MUMPS under MPI, as a solver for anechoic.
 * @module petsc
 */

export type { PetscOptions } from "./launch.ts";
export { type PetscSolver, startPetsc } from "./solver.ts";
