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

const onGrid = { kind: "kirchhoff", initial: { u: PULSE } };

test("on a grid the cells are refined until the tolerance is met", async () => {
  const { error, estimate, failure } = await solve({ ...onGrid, tolerance: 4e-2 });
  expect(failure).toBeUndefined();
  expect(error).toBeLessThan(estimate);
});

const given = { ...onGrid, boundaries: { outer: "one-surface" }, discretization: { size: 0.25 } };

test.each([
  [{ tolerance: 1e-3 }, /given size/],
  [{ initial: { u: "exp(-3000*((x-0.13)^2 + (y-0.11)^2 + (z-0.1)^2))" }, tolerance: 1e-2 }, /given size/],
  [{ initial: { u: "exp(-x^2)" }, tolerance: 1e-2 }, /Enlarge/],
])("%j is a failure", async (change, message) => {
  expect((await solve({ ...given, ...change })).failure).toMatch(message);
});

test("a search resumes to the last bit from any of its checkpoints, and from no other file's", async () => {
  const file = JSON.stringify({ ...given, domain, source: "sin(t) * exp(-2*x^2)", endTime: 2, output });
  const saved: Uint8Array[] = [];
  const whole = await runProblemFile(file, { checkpoints: { seconds: 0, save: (bytes) => void saved.push(bytes) } });
  for (const resume of [saved[3], saved[saved.length - 3], saved[saved.length - 1]]) {
    expect(await runProblemFile(file, { checkpoints: { resume } })).toEqual(whole);
  }
  const other = runProblemFile(file.replace("sin", "cos"), { checkpoints: { resume: saved[3] } });
  await expect(other).rejects.toMatchObject({ code: "foreign-checkpoint" });
});

const sphere = { type: "sphere", radius: 0.9 };
const solid = { pressureSpeed: 2, shearSpeed: 1 };

test.each([
  [{ discretization: { size: 0.001 } }, /would take days/],
  [{ source: ["1", "2", "3"] }, /source.*one formula in a fluid/s],
  [{ source: "sin(" }, /source/],
  [{ medium: { speed: 1, ...solid } }, /A fluid has only a speed/],
  [{ medium: solid, initial: {}, boundaries: { outer: "one-surface" } }, /needs the two-surface/],
  [{ obstacles: [{ shape: sphere }] }, /probe .* is inside an obstacle/],
  [{ obstacles: [{ shape: { ...sphere, center: [0, 0, -0.5] } }] }, /must lie in the domain/],
  [{ domain: { ...domain, y: [1, -1] } }, /two rising numbers/],
  [{ endTime: 1 }, /output.times/],
])("%j is refused", async (change, message) => {
  await expect(solve({ ...onGrid, ...change })).rejects.toThrow(message);
});
