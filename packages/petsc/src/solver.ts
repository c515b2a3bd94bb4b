import { NumericalError, type TaskOptions } from "@anechoic/core";
import type { LinearSolver, Skeleton, SkeletonFactors } from "@anechoic/linalg";
import { Job } from "./job.ts";
import type { PetscOptions } from "./launch.ts";
import { borderedSize, partsOf } from "./parts.ts";

/** MUMPS on running MPI ranks. Pass it as `solver` to whatever factors a matrix, as often as you like. */
export interface PetscSolver extends LinearSolver {
  /** Frees all factors, and resolves when the ranks have ended. They also end when this process does. */
  close(): Promise<void>;
}

/** What the ranks say of a factorization. `status` is INFOG(1) of MUMPS. */
type Report = Pick<SkeletonFactors, "entries" | "flops" | "bytes" | "delayedPivots"> & { readonly status: number };

const SINGULAR = [-6, -10];
const OUT_OF_MEMORY = [-5, -7, -13, -19];

function failureOf(status: number, size: number): NumericalError {
  if (SINGULAR.includes(status)) {
    return new NumericalError("singular-matrix", "The matrix is singular. Check the boundary conditions.");
  }
  if (OUT_OF_MEMORY.includes(status)) {
    return new NumericalError("too-large", `The ranks have no room to factor ${size} unknowns. Use more machines.`);
  }
  return new NumericalError("petsc-failed", `MUMPS failed with INFOG(1) = ${status}, which its manual explains.`);
}

async function factorOn(job: Job, id: number, skeleton: Skeleton, options: TaskOptions): Promise<SkeletonFactors> {
  const { size, symmetric } = skeleton;
  const { status, ...costs } = await job.talk(async (channel) => {
    await channel.send({ task: "factor", id, size: borderedSize(skeleton), symmetric });
    for (const [part, fraction] of partsOf(skeleton)) {
      options.onProgress?.({ stage: "sending to PETSc", fraction });
      await channel.send({ task: "add", count: part.count }, ...part.arrays);
    }
    await channel.send({ task: "end" });
    options.onProgress?.({ stage: "factoring in PETSc", fraction: 0 });
    return channel.receive<Report>();
  }, options.signal);
  if (status < 0) throw failureOf(status, size);
  return {
    ...costs,
    solve: (values, count) =>
      job.talk(async (channel) => {
        const used = values.subarray(0, 2 * size * count);
        await channel.send({ task: "solve", id, rows: size, count }, used);
        await channel.fill(used);
      }),
    dispose(): void {
      // A job that has ended has freed everything.
      job.talk((channel) => channel.send({ task: "free", id })).catch(() => {});
    },
  };
}

/**
 * Starts PETSc on some MPI ranks. Rejects with an `InputError` if the launcher, petsc4py, complex numbers or MUMPS
 * are missing. Aborting a factorization ends the ranks.
 */
export async function startPetsc(options: PetscOptions = {}): Promise<PetscSolver> {
  const job = await Job.start(options);
  let count = 0;
  return {
    factor: (skeleton, task) => factorOn(job, count++, skeleton, task),
    close: () => job.close(),
  };
}
