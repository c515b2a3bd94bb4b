import { isNear } from "@anechoic/core";
import * as z from "zod";
import { KeyError, ProblemDocument, validate } from "./document.ts";
import type { Outcome, ProblemKind, RunOptions } from "./kind.ts";
import { describeValue, spelling, word } from "./schema.ts";

/** Each kind is loaded only when a file asks for it. */
const kinds: Record<string, () => Promise<ProblemKind>> = {
  scattering: async () => (await import("../scattering/kind.ts")).scatteringKind,
  transient: async () => (await import("../transient/kind.ts")).transientKind,
  waveguide: async () => (await import("../waveguide/kind.ts")).waveguideKind,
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
  return kinds[validate(z.object({ kind: word(...Object.keys(kinds)) }), { kind }).kind]();
}

/** Reads a YAML or JSON problem file, and solves it. */
export async function runProblem(source: Uint8Array | string, options: RunOptions = {}): Promise<Outcome> {
  const document = new ProblemDocument(source, options.name ?? "problem");
  const contents = await document.read();
  try {
    return await (await kindOf(contents)).run(contents, options);
  } catch (error) {
    throw error instanceof KeyError ? await document.locate(error) : error;
  }
}
