import { InputError } from "@anechoic/core";
import type { LoadedMesh } from "@anechoic/io";
import { KeyError } from "./document.ts";
import type { ProblemFileOptions } from "./kind.ts";

/** Reads the Gmsh file that a problem's `mesh` key names. */
export async function loadMesh(path: string, { load }: ProblemFileOptions): Promise<LoadedMesh> {
  if (!load) throw new KeyError(["mesh"], "no-files", `To read "${path}", runProblemFile needs the option load.`);
  const bytes = await load(path).catch((error) => {
    throw error instanceof InputError ? new KeyError(["mesh"], error.code, error.message) : error;
  });
  return (await import("./gmsh.ts")).meshOf(bytes, path);
}
