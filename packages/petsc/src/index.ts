export type { PetscOptions } from "./launch.ts";
export { type PetscSolver, startPetsc } from "./solver.ts";
