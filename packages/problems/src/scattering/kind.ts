import { formatPoint, type Point } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { ProblemFileResult, ProblemKind } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { describeSearch, listValues, pair } from "../file/summary.ts";
import { bestEffort } from "../tolerance.ts";
import type { ScatteringProblem } from "./problem.ts";
import { scatter } from "./scatter.ts";
import { type ScatteringFile, scatteringSchema } from "./schema.ts";
import { isSolid, type SolidProblem, type SolidResult } from "./solid/problem.ts";

function summarise({ output = {} }: ScatteringFile, result: SolidResult): ProblemFileResult["summary"] {
  const { probes, farField, errorEstimate } = result;
  const bearing = (direction: number | Point = 0): string =>
    typeof direction === "number"
      ? `(${Number(((direction * 180) / Math.PI).toPrecision(10))}°)`
      : formatPoint(direction);
  return [
    ...describeSearch(result),
    ...listValues("probes", probes, (index) => `u${formatPoint(output.probes?.[index] ?? [])}`, errorEstimate),
    ...listValues("directions", farField, (index) => `F${bearing(output.farField?.[index])}`, errorEstimate),
  ];
}

export const scatteringKind: ProblemKind = {
  async contest(contents, options) {
    const file = validate(scatteringSchema, contents);
    const mesh = file.mesh === undefined ? undefined : (await loadMesh(file.mesh, options)).mesh;
    return (await import("../compare/scattering.ts")).scatteringContest({ ...file, mesh } as ScatteringProblem);
  },
  async run(contents, options) {
    const file = validate(scatteringSchema, contents);
    const loaded = file.mesh === undefined ? undefined : await loadMesh(file.mesh, options);
    // Whether the shapes agree in dimension is checked with the rest of the problem.
    const problem = { ...file, mesh: loaded?.mesh } as ScatteringProblem & SolidProblem;
    const { result, failure } = await bestEffort(scatter(problem, options));
    if (options.save && isSolid(problem))
      await (await import("./solid/files.ts")).saveSolid(problem, result, options.save);
    else if (options.save) await (await import("./files.ts")).saveScattering(problem, result, options.save);
    return {
      result: {
        version: FORMAT_VERSION,
        kind: "scattering",
        field: "scattered",
        probes: result.probes.map(pair),
        farField: result.farField.map(pair),
        errorEstimate: result.errorEstimate,
        unknowns: result.unknowns,
        discretization: result.discretization,
        warnings: [...(loaded?.warnings ?? []), ...result.warnings],
      },
      summary: summarise(file, result),
      failure,
    };
  },
};
