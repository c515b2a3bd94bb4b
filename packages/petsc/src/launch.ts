import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError, requireInteger } from "@anechoic/core";

/** How the MPI processes are started. */
export interface PetscOptions {
  /** The number of MPI processes: 1 by default. */
  readonly ranks?: number;
  /** The program that starts them, with its arguments: `["mpirun"]` by default. It is given `-n RANKS` too. */
  readonly launcher?: readonly string[];
  /** A Python that has petsc4py and mpi4py. By default Debian's own for Debian's PETSc, and else `python3`. */
  readonly python?: string;
  /** The address of this machine, if the first rank runs on another. By default only this machine can connect. */
  readonly host?: string;
  /** Variables for the launcher on top of this process's own, such as `PETSC_DIR` and `PETSC_OPTIONS`. */
  readonly environment?: Readonly<Record<string, string>>;
  /** Aborting it gives up the start, as when a launcher waits in a queue. */
  readonly signal?: AbortSignal;
}

const DEBIAN_BUILDS = "/usr/lib/petscdir";

/** The newest complex PETSc that Debian has installed. Left to itself, petsc4py loads a real one. */
function debianBuild(): string | undefined {
  if (!existsSync(DEBIAN_BUILDS)) return undefined;
  return readdirSync(DEBIAN_BUILDS)
    .filter((name) => /^petsc\d[\d.]*$/.test(name))
    .sort(new Intl.Collator("en", { numeric: true }).compare)
    .flatMap((version) => readdirSync(join(DEBIAN_BUILDS, version)).map((name) => join(DEBIAN_BUILDS, version, name)))
    .findLast((build) => build.endsWith("-complex"));
}

/** The words and the environment that start the ranks. No shell sees them. */
export function launchCommand(options: PetscOptions): { words: string[]; env: Record<string, string | undefined> } {
  const { ranks = 1, launcher = ["mpirun"] } = options;
  requireInteger("The number of ranks", ranks, 1, 100_000);
  if (!launcher[0]) throw new InputError("bad-value", "The launcher must name a program, such as mpirun or srun.");
  const env: Record<string, string | undefined> = {
    OPENBLAS_NUM_THREADS: "1",
    // Open MPI otherwise refuses the usual container: a root user, and fewer whole cores than threads.
    OMPI_ALLOW_RUN_AS_ROOT: "1",
    OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: "1",
    OMPI_MCA_rmaps_base_oversubscribe: "1",
    ...process.env,
    ...options.environment,
  };
  env.PETSC_DIR ??= debianBuild();
  const python = options.python ?? (env.PETSC_DIR?.startsWith(DEBIAN_BUILDS) ? "/usr/bin/python3" : "python3");
  const worker = fileURLToPath(new URL("./worker.py", import.meta.url));
  return { words: [...launcher, "-n", String(ranks), python, worker], env };
}
