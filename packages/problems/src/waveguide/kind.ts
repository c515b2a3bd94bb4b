import { formatPoint } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { ProblemFileResult, ProblemKind } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { describeSearch, listValues, pair } from "../file/summary.ts";
import { bestEffort } from "../tolerance.ts";
import type { WaveguideResult } from "./problem.ts";
import { type WaveguideFile, waveguideSchema } from "./schema.ts";
import { solveWaveguide } from "./waveguide.ts";

function summarise({ output }: WaveguideFile, result: WaveguideResult): ProblemFileResult["summary"] {
  const names = result.channels.map(({ port, mode }) => `${port} ${mode}`);
  const entry = (index: number): string =>
    `S(${names[index % names.length]} ← ${names[Math.floor(index / names.length)]})`;
  const byColumns = names.flatMap((_, column) => result.scatteringMatrix.map((row) => row[column]));
  return [
    ...describeSearch(result),
    ...listValues("entries", byColumns, entry, result.errorEstimate),
    ...listValues("probes", result.probes, (at) => `u${formatPoint(output?.probes?.[at] ?? [])}`, result.errorEstimate),
  ];
}

export const waveguideKind: ProblemKind = {
  async contest(contents, options) {
    const file = validate(waveguideSchema, contents);
    const mesh = file.mesh === undefined ? undefined : (await loadMesh(file.mesh, options)).mesh;
    return (await import("../compare/waveguide.ts")).waveguideContest({ ...file, mesh });
  },
  async run(contents, options) {
    const file = validate(waveguideSchema, contents);
    const loaded = file.mesh === undefined ? undefined : await loadMesh(file.mesh, options);
    const problem = { ...file, mesh: loaded?.mesh };
    const { result, failure } = await bestEffort(solveWaveguide(problem, options));
    if (options.save) await (await import("./files.ts")).saveWaveguide(problem, result, options.save);
    return {
      result: {
        version: FORMAT_VERSION,
        kind: "waveguide",
        field: "total",
        channels: result.channels.map((channel) => ({ ...channel, wavenumber: pair(channel.wavenumber) })),
        scatteringMatrix: result.scatteringMatrix.map((row) => row.map(pair)),
        probes: result.probes.map(pair),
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
