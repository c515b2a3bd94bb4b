import { runProblemFile } from "@anechoic/problems";
import { expect, test } from "vitest";

const domain = { type: "box", x: [-1, 1], y: [-1, 1], z: [-1, 1] };
const PULSE = "exp(-8*(x^2 + y^2 + z^2))";
const output = {
  probes: [
    [0.5, 0.5, 0.5],
    [2, 1, 0],
  ],
  times: [1, 2],
};

/** The greatest error of a problem's outputs, and its estimate. */
async function solve(problem: object): Promise<{ error: number; estimate: number; failure?: string }> {
  const { result, failure } = await runProblemFile(JSON.stringify({ domain, endTime: 2, output, ...problem }));
  const odd = (s: number): number => s * Math.exp(-8 * s * s);
  const errors = (result.probes as number[][]).flatMap((row, time) =>
    row.map((value, probe) => {
      const [r, t] = [Math.hypot(...output.probes[probe]), output.times[time]];
      return Math.abs(value - (odd(r - t) + odd(r + t)) / (2 * r));
    }),
  );
  return { error: Math.max(...errors), estimate: result.errorEstimate as number, failure };
}

test("on elements the tolerance is met, in the box and beyond it", async () => {
  const sides = ["west", "east", "south", "north", "bottom", "top"];
  const boundaries = Object.fromEntries(sides.map((side) => [side, "kirchhoff"]));
  const { error, estimate, failure } = await solve({
    kind: "transient",
    initial: { u: PULSE },
    boundaries,
    tolerance: 3e-2,
  });
  expect(failure).toBeUndefined();
  expect(error).toBeLessThan(estimate);
});

const onGrid = { kind: "kirchhoff", initial: { u: [PULSE] }, discretization: { size: 0.2 } };

test.each(["one-surface", "two-surface"])(
  "%s: the estimate bounds the error, and a miss is a failure",
  async (boundary) => {
    const { error, estimate, failure } = await solve({ ...onGrid, boundary, tolerance: 1e-6 });
    expect(error).toBeLessThan(Math.min(estimate, 0.04));
    expect(failure).toBeDefined();
  },
);

test.each([
  [{ discretization: { size: 0.3 } }, /even number of cells/],
  [{ discretization: { size: 0.01 } }, /larger cells/],
  [{ source: ["1", "2", "3"] }, /one formula in a fluid/],
])("%j is refused", async (change, message) => {
  await expect(solve({ ...onGrid, ...change })).rejects.toThrow(message);
});
