import { KeyError, ProblemDocument, validate } from "../file/document.ts";
import type { ProblemFileOptions } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import type { ScatteringProblem } from "./problem.ts";
import { scatteringSchema } from "./schema.ts";
import { isSolid } from "./solid/problem.ts";

/** Reads the file of a plane scattering problem into the values that `scatter` takes, without solving it. */
export async function readScatteringFile(
  source: Uint8Array | string,
  options: Pick<ProblemFileOptions, "name" | "load"> = {},
): Promise<ScatteringProblem> {
  const document = new ProblemDocument(source, options.name ?? "problem");
  try {
    const file = validate(scatteringSchema, await document.read());
    const problem = {
      ...file,
      mesh: file.mesh === undefined ? undefined : (await loadMesh(file.mesh, options)).mesh,
    } as ScatteringProblem;
    if (file.kind === "scattering" && !isSolid(problem)) return problem;
    throw new KeyError(["kind"], "bad-value", "This is not a scattering problem in the plane.");
  } catch (error) {
    throw error instanceof KeyError ? await document.locate(error) : error;
  }
}
