import fc from "fast-check";
import { expect, test } from "vitest";
import { graphKernels, Workspace } from "../src/index.ts";

test("allocations are aligned and never overlap, and freeing them all gives everything back", () => {
  const step = fc.record({ ints: fc.oneof(fc.nat(8), fc.nat(20_000)), frees: fc.option(fc.nat(), { freq: 2 }) });
  const holds = (steps) => {
    const workspace = new Workspace(graphKernels);
    const empty = workspace.bytes;
    const live = [];
    const free = (index) => {
      const [{ address, ints, mark }] = live.splice(index, 1);
      expect(workspace.ints(address, ints).every((value) => value === mark)).toBe(true);
      workspace.free(address);
    };
    for (const [mark, { ints, frees }] of steps.entries()) {
      const address = workspace.copy(new Int32Array(ints).fill(mark));
      expect(address % 16).toBe(0);
      live.push({ address, ints, mark });
      if (frees !== null) free(frees % live.length);
    }
    while (live.length > 0) free(live.length >> 1);
    expect(workspace.bytes).toBe(empty);
  };
  fc.assert(fc.property(fc.array(step, { maxLength: 60, size: "max" }), holds), { seed: 1, numRuns: 25 });
});

test("addresses above 2 GiB work, and more than 4 GiB is refused", () => {
  const workspace = new Workspace(graphKernels);
  workspace.allocate(3 * 2 ** 30);
  const address = workspace.copy(Float64Array.of(1, 2));
  expect(address).toBeGreaterThan(3 * 2 ** 30);
  expect(() => workspace.allocate(2 ** 31)).toThrow(/needs 5.0 GiB/);
  expect([...workspace.doubles(address, 2)]).toEqual([1, 2]);
  workspace.free(address);
  expect(() => workspace.free(address)).toThrow(/not allocated/);
});
