import { InputError, type Warning } from "@anechoic/core";
import { isNear } from "@anechoic/core/internal";
import * as z from "zod";
import type { Comparison } from "../compare/contest.ts";
import { saveComparison } from "../compare/report.ts";
import type { SweepWorker } from "../sweep/jobs.ts";
import { KeyError, ProblemDocument, validate } from "./document.ts";
import type { ProblemFileOptions, ProblemFileResult, ProblemKind } from "./kind.ts";
import { describeValue, spelling, word } from "./schema.ts";

/** Each kind is loaded only when a file asks for it. */
const kinds: Record<string, () => Promise<ProblemKind>> = {
  scattering: async () => (await import("../scattering/kind.ts")).scatteringKind,
  transient: async () => (await import("../transient/kind.ts")).transientKind,
  waveguide: async () => (await import("../waveguide/kind.ts")).waveguideKind,
  flow: async () => (await import("../flow/kind.ts")).flowKind,
  kirchhoff: async () => (await import("../kirchhoff/kind.ts")).kirchhoffKind,
};

/** The kinds that take the key `sweep`. */
const sweeps: typeof kinds = {
  scattering: async () => (await import("../sweep/kind.ts")).scatteringSweepKind,
  waveguide: async () => (await import("../sweep/kind.ts")).waveguideSweepKind,
};

function kindOf(contents: unknown): Promise<ProblemKind> {
  if (typeof contents !== "object" || contents === null || Array.isArray(contents)) {
    const found = contents === null ? "empty" : describeValue(contents);
    throw new KeyError(
      [],
      "bad-value",
      `A problem is a mapping that starts like "kind: scattering", but this is ${found}.`,
    );
  }
  const [, kind] = Object.entries(contents).find(([key]) => spelling(key, ["kind"]) === "kind") ?? [];
  const misspelt = kind === undefined && Object.keys(contents).find((key) => isNear(key, "kind"));
  if (misspelt) throw new KeyError([misspelt], "unknown-key", 'There is no such key. Did you mean "kind"?');
  const name = validate(z.object({ kind: word(...Object.keys(kinds)) }), { kind }).kind;
  const isSweep = Object.keys(contents).some((key) => spelling(key, ["sweep"]) === "sweep");
  return (isSweep && name in sweeps ? sweeps : kinds)[name]();
}

const notASweep = (): InputError =>
  new InputError("bad-shard", "Only a sweep can be split, and this problem has none.");

/** Reads a file and gives its values to its kind. A fault of one value is told with its line. */
async function withKind<Result>(
  source: Uint8Array | string,
  name: string | undefined,
  use: (kind: ProblemKind, contents: unknown, warnings: readonly Warning[]) => Promise<Result>,
): Promise<Result> {
  const document = new ProblemDocument(source, name ?? "problem");
  const contents = await document.read();
  try {
    return await use(await kindOf(contents), contents, document.warningsAbout(contents));
  } catch (error) {
    throw error instanceof KeyError ? await document.locate(error) : error;
  }
}

/** Reads a YAML or JSON problem file, and solves it. */
export function runProblemFile(
  source: Uint8Array | string,
  options: ProblemFileOptions = {},
): Promise<ProblemFileResult> {
  return withKind(source, options.name, async (kind, contents, warnings) => {
    if (options.shard && !kind.jobs) throw notASweep();
    const { result, ...rest } = await kind.run(contents, options);
    return { ...rest, result: { ...result, warnings: [...warnings, ...result.warnings] } };
  });
}

/** Reads a problem file, and measures each open boundary that fits it. With `save`, it stores a table and charts. */
export function compareProblemFile(source: Uint8Array | string, options: ProblemFileOptions = {}): Promise<Comparison> {
  return withKind(source, options.name, async (kind, contents) => {
    if (!kind.contest) {
      throw new InputError(
        "no-comparison",
        "Boundaries cannot be compared on this problem. If it has a sweep, leave that out.",
      );
    }
    const { signal, onProgress, solver, threads, save } = options;
    const { runContest } = await import("../compare/contest.ts");
    const comparison = await runContest(await kind.contest(contents, options), { signal, onProgress, solver, threads });
    if (save) await saveComparison(comparison, save);
    return comparison;
  });
}

/** The other side of `startWorker`: reads the file of a sweep, and returns the function that does one of its jobs. */
export async function sweepJobs(
  source: Uint8Array | string,
  options: ProblemFileOptions = {},
): Promise<SweepWorker["solve"]> {
  const contents = await new ProblemDocument(source, options.name ?? "problem").read();
  const jobs = await (await kindOf(contents)).jobs?.(contents, options);
  if (!jobs) throw notASweep();
  return (job) => jobs.solve(job, { threads: 1 });
}

/** The JSON Schema of problem files, with which an editor can complete and check them. */
export async function problemFileSchema(): Promise<Record<string, unknown>> {
  return (await import("./json-schema.ts")).jsonSchema();
}
