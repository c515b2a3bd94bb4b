import { InputError } from "@anechoic/core";
import type { PetscSolver } from "@anechoic/petsc";

/** The flags that choose the linear solver. */
export interface SolverFlags {
  readonly solver?: "embedded" | "petsc";
  readonly ranks?: number;
  readonly launcher?: string;
  readonly python?: string;
  readonly host?: string;
}

/** Does some work with the solver that the flags ask for, and ends its processes afterwards. */
export async function withSolver<Result>(
  { solver, ranks, launcher, python, host }: SolverFlags,
  work: (solver?: PetscSolver) => Promise<Result>,
): Promise<Result> {
  if (solver !== "petsc") {
    const [stray] = Object.entries({ ranks, launcher, python, host }).find(([, value]) => value !== undefined) ?? [];
    if (stray) throw new InputError("bad-value", `--${stray} is for PETSc. Add --solver petsc, or leave it out.`);
    return work();
  }
  const { startPetsc } = await import("@anechoic/petsc");
  const petsc = await startPetsc({ ranks, python, host, launcher: launcher?.trim().split(/\s+/) });
  return work(petsc).finally(petsc.close);
}
