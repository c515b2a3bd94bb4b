// Problem files, results and checkpoints of format 1, as they were first written. Later releases must still honour them.
import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { runProblemFile } from "@anechoic/problems";
import { expect, test } from "vitest";

const folder = new URL("data/format-1/", import.meta.url);
const stored = (name) => readFileSync(new URL(name, folder));
const samples = (extension) =>
  readdirSync(folder).flatMap((name) => (name.endsWith(extension) ? name.slice(0, -extension.length) : []));

/** These tell how a result was reached, so only their types are promised. */
const CHOSEN = new Set(["errorEstimate", "unknowns", "steps", "discretization"]);

/** What matches a stored value: the same keys or more, and numbers within an error. */
function like(value, error, isChosen = false) {
  if (Array.isArray(value)) return value.map((entry) => like(entry, error, isChosen));
  if (typeof value === "object") {
    const entries = Object.entries(value).map(([key, own]) => [key, like(own, error, isChosen || CHOSEN.has(key))]);
    return Object.fromEntries(entries);
  }
  if (isChosen) return expect.any(value.constructor);
  return typeof value === "number" ? expect.closeTo(value, -Math.log10(2 * error)) : value;
}

async function expectStored(name, options = {}) {
  const problem = stored(`${name}.yaml`);
  const tolerance = Number(/^tolerance: (.*)/m.exec(String(problem))[1]);
  const { result, failure } = await runProblemFile(problem, options);
  expect(failure).toBeUndefined();
  expect(result).toMatchObject(like(JSON.parse(String(stored(`${name}.json`))), 2 * tolerance));
}

test.each(samples(".yaml"))("the stored %s problem gives its stored result", (name) => expectStored(name));

test.each(samples(".bin.gz"))("the stored %s checkpoint is resumed", (name) =>
  expectStored(name, { checkpoints: { resume: gunzipSync(stored(`${name}.bin.gz`)) } }),
);
