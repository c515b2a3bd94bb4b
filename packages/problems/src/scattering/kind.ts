import type { Complex } from "@anechoic/math";
import { formatPoint } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { Outcome, ProblemKind } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { bestEffort } from "../tolerance.ts";
import type { ScatteringResult } from "./problem.ts";
import { scatter } from "./scatter.ts";
import { type ScatteringFile, scatteringSchema } from "./schema.ts";

/** The most values of one kind that the summary lists. */
const LISTED = 8;

const pair = ({ re, im }: Complex): number[] => [re, im];

function summarise({ output = {} }: ScatteringFile, result: ScatteringResult): Outcome["summary"] {
  const { order, cells, boundary } = result.discretization;
  const digits = Math.max(3, Math.min(15, Math.ceil(-Math.log10(result.errorEstimate)) + 1));
  const listed = (what: string, values: readonly Complex[], labelOf: (index: number) => string): [string, string][] => [
    ...values.slice(0, LISTED).map((value, index): [string, string] => [labelOf(index), value.toString(digits)]),
    ...(values.length > LISTED
      ? [["…", `${values.length - LISTED} more ${what}: see --json or --out`] as [string, string]]
      : []),
  ];
  const degrees = (index: number): number =>
    Number((((output.farField?.[index] ?? 0) * 180) / Math.PI).toPrecision(10));
  return [
    ["elements", `${cells} cells of order ${order}, ${result.unknowns} unknowns`],
    ["boundary", boundary],
    ["error estimate", result.errorEstimate.toExponential(1)],
    ...listed("probes", result.probes, (index) => `u${formatPoint(output.probes?.[index] ?? [])}`),
    ...listed("directions", result.farField, (index) => `F(${degrees(index)}°)`),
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
