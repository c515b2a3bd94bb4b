import { formatPoint } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { ProblemFileResult, ProblemKind } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { describeSearch, listValues } from "../file/summary.ts";
import { bestEffort } from "../tolerance.ts";
import type { TransientProblem, TransientResult } from "./problem.ts";
import { propagate } from "./propagate.ts";
import { transientSchema } from "./schema.ts";

/** The frames of the series and the animation, unless the file says otherwise. */
const FRAMES = 41;

function summarise({ output }: TransientProblem, result: TransientResult): ProblemFileResult["summary"] {
  const { times, probes, steps, errorEstimate, discretization } = result;
  const points = output?.probes ?? [];
  const labelOf = (index: number): string =>
    `u${formatPoint(points[index % points.length])} at t = ${Number(times[Math.floor(index / points.length)].toPrecision(6))}`;
  return [
    ["time steps", `${steps} of ${discretization.timeStep.toPrecision(3)}`],
    ...describeSearch(result),
    ...listValues("values", probes.flat(), labelOf, errorEstimate),
  ];
}

export const transientKind: ProblemKind = {
  async contest(contents, options) {
    const file = validate(transientSchema, contents);
    const mesh = file.mesh === undefined ? undefined : (await loadMesh(file.mesh, options)).mesh;
    return (await import("../compare/transient.ts")).transientContest({ ...file, mesh });
  },
  async run(contents, options) {
    const file = validate(transientSchema, contents);
    const loaded = file.mesh === undefined ? undefined : await loadMesh(file.mesh, options);
    const kept = options.save ? { history: true, frames: file.output?.frames ?? FRAMES } : { frames: 0 };
    // The file's own text is part of the problem, so that a checkpoint of any other file is refused.
    const problem = { ...file, mesh: loaded?.mesh, output: { ...file.output, ...kept }, contents };
    const { result, failure } = await bestEffort(propagate(problem, options));
    if (options.save) await (await import("./files.ts")).saveTransient(problem, result, options.save, options);
    const { times, probes, errorEstimate, unknowns, steps, discretization } = result;
    return {
      result: {
        ...{
          version: FORMAT_VERSION,
          kind: "transient",
          field: "incident" in file && file.incident ? "scattered" : "total",
        },
        ...{ times, probes, errorEstimate, unknowns, steps, discretization },
        warnings: [...(loaded?.warnings ?? []), ...result.warnings],
      },
      summary: summarise(problem, result),
      failure,
    };
  },
};
