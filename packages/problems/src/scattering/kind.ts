import { formatPoint } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { Outcome, ProblemKind } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { describeSearch, listValues, pair } from "../file/summary.ts";
import { bestEffort } from "../tolerance.ts";
import type { ScatteringResult } from "./problem.ts";
import { scatter } from "./scatter.ts";
import { type ScatteringFile, scatteringSchema } from "./schema.ts";

function summarise({ output = {} }: ScatteringFile, result: ScatteringResult): Outcome["summary"] {
  const { probes, farField, errorEstimate } = result;
  const degrees = (index: number): number =>
    Number((((output.farField?.[index] ?? 0) * 180) / Math.PI).toPrecision(10));
  return [
    ...describeSearch(result),
    ...listValues("probes", probes, (index) => `u${formatPoint(output.probes?.[index] ?? [])}`, errorEstimate),
    ...listValues("directions", farField, (index) => `F(${degrees(index)}°)`, errorEstimate),
  ];
}

export const scatteringKind: ProblemKind = {
  async run(contents, options) {
    const file = validate(scatteringSchema, contents);
    const loaded = file.mesh === undefined ? undefined : await loadMesh(file.mesh, options);
    const problem = { ...file, mesh: loaded?.mesh };
    const { result, failure } = await bestEffort(scatter(problem, options));
    if (options.save) await (await import("./files.ts")).saveScattering(problem, result, options.save);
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
