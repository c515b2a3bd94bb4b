import { readFileSync } from "node:fs";
import { InputError } from "@anechoic/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readCheckpoint, writeCheckpoint } from "../src/checkpoint.ts";
import { checkpointing, march, RungeKutta, rungeKuttaTableau } from "../src/index.ts";

/** ẏ = −y from y = 1, after 40 steps of 0.01. */
const stored = new Uint8Array(readFileSync(new URL("data/format-1.bin", import.meta.url)));

test("a checkpoint of format 1 is resumed", async () => {
  const stepper = new RungeKutta({ size: 1, rate: (_, [y], out) => out.set([-y]) }, rungeKuttaTableau(8), 0.01);
  const { state } = await march(stepper, { endTime: 1, snapshots: checkpointing({ resume: stored }, "decay") });
  expect(state[0]).toBeCloseTo(Math.exp(-1), 14);
});

test("every bit of a run survives", () => {
  const run = { step: 7, arrays: [Float64Array.of(-0, Number.NaN, 5e-324), new Float64Array(0)], notes: { é: [1] } };
  const shifted = Uint8Array.of(0, ...writeCheckpoint(run, "a problem")).subarray(1);
  expect(readCheckpoint(shifted, "a problem")).toEqual(run);
});

test("a checkpoint of another problem, size or format is refused", async () => {
  expect(() => readCheckpoint(stored, "growth")).toThrow(/of another problem/);
  expect(() => readCheckpoint(stored.with(8, 2), "decay")).toThrow(/format 2/);
  const stepper = new RungeKutta({ size: 2, rate: () => {} }, rungeKuttaTableau(2), 0.01);
  const snapshots = checkpointing({ resume: stored }, "decay");
  await expect(march(stepper, { endTime: 1, snapshots })).rejects.toThrow(/of another problem/);
});

test("any damage is refused with a typed error", () => {
  const edits = fc.array(fc.tuple(fc.nat(stored.length), fc.nat(3), fc.uint8Array({ maxLength: 3 })), {
    minLength: 1,
    maxLength: 4,
  });
  const property = fc.property(edits, (list) => {
    const bytes = [...stored];
    for (const [at, removed, added] of list) bytes.splice(at, removed, ...added);
    fc.pre(bytes.join() !== stored.join());
    expect(() => readCheckpoint(Uint8Array.from(bytes), "decay")).toThrow(InputError);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
  for (let at = 0; at < stored.length; at++) {
    expect(() => readCheckpoint(stored.subarray(0, at), "decay")).toThrow(InputError);
    expect(() => readCheckpoint(stored.with(at, stored[at] ^ (1 << (at % 8))), "decay")).toThrow(InputError);
  }
});
