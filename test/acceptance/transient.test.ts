import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { evolve, spectralSpace, waveEquation } from "@anechoic/fem";
import { crbc } from "@anechoic/higdon";
import { rectangle } from "@anechoic/mesh";
import { describe, expect, test, vi } from "vitest";
import { anechoic, inProject, runFile, scratchFolder } from "../support/scattering.ts";
import { pulseCase } from "../support/transient.ts";

const [center, walls, x, times] = [
  [0, 0.1],
  [-1, 1],
  [-1.5, 1.5],
  [0.5, 1, 2, 4, 6],
] as const;
const probes = [
  [1.4, 0.3],
  [-1.5, -0.5],
  [0, 0],
];
const cases = {
  "a dispersive guide": pulseCase({ center, width: 0.2, speed: 1.5, dispersion: 2, walls }, { x }, probes, times),
  "a soft guide with flow": pulseCase(
    { center, width: 0.2, speed: 0.8, dispersion: 1, flow: 0.3, walls, wall: "soft" },
    { x },
    probes,
    times,
  ),
  "an open box": pulseCase(
    { center, width: 0.3, speed: 2, dispersion: 1 },
    { x: [-2, 2], y: x },
    [
      [1.9, 1.4],
      [0, 0],
    ],
    [1, 5],
  ),
};

function solved(problem: object): { probes: number[][]; errorEstimate: number } {
  const { status, stdout, stderr } = runFile(problem, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe.each(Object.entries(cases))("%s", (_, { problem, errorOf }) => {
  test.each([1e-3, 1e-5, 1e-7])("meets the tolerance %d, with an honest estimate", (tolerance) => {
    const result = solved({ ...problem, tolerance });
    expect(result.errorEstimate).toBeLessThanOrEqual(tolerance);
    expect(errorOf(result)).toBeLessThan(result.errorEstimate);
  });
});

test("a bent guide matches one so long that no echo returns", () => {
  const bent = (leg: number, end: string): object => ({
    kind: "transient",
    domain: { type: "bend", radius: 1, width: 1, angle: 90, legs: [leg, leg] },
    medium: { dispersion: 1 },
    initial: { u: "exp(-((x - 0.7)^2 + (y - 0.3)^2)/0.015)" },
    boundaries: { west: end, east: end, south: "hard", north: "hard" },
    endTime: 6,
    tolerance: 5e-5,
    output: {
      probes: [
        [-0.4, 0.3],
        [1.3, 1.4],
        [0.7, 0.3],
      ],
      times: [1, 2, 3, 4, 5, 6],
    },
  });
  const [open, long] = [bent(0.5, "open"), bent(3.2, "hard")].map((problem) => solved(problem).probes.flat());
  expect(Math.max(...open.map((value, at) => Math.abs(value - long[at])))).toBeLessThan(1e-4);
  expect(Math.max(...open)).toBeGreaterThan(0.02);
});

test.each([
  ["a guide", ["west", "east"]],
  ["a box", ["west", "east", "south", "north"]],
])(
  "a pulse of non-zero mean in %s does not grow in 200,000 steps, nor does the memory",
  async (_, sides) => {
    const space = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [3, 3] }), { order: 5 });
    const peaks = new Float64Array(10);
    const bytes: number[] = [];
    const { steps } = await evolve(space, [waveEquation(), crbc(sides, { tolerance: 1e-2, gap: 0.5 })], {
      endTime: 12_000,
      timeStep: 0.06,
      initial: { u: ([px, py]) => Math.exp(-4 * ((px - 0.1) ** 2 + (py - 0.2) ** 2)) },
      onStep({ u }, step) {
        const window = Math.floor(step / 20_001);
        if (step % 7 === 0) peaks[window] = Math.max(peaks[window], ...u.map(Math.abs));
        if (step % 20_000 === 0) bytes.push(process.memoryUsage().rss);
      },
    });
    expect(steps).toBe(200_000);
    for (let window = 2; window < peaks.length; window++) expect(peaks[window]).toBeLessThan(1.01 * peaks[1]);
    expect(peaks[9]).toBeLessThan(0.01);
    expect(bytes[10] - bytes[3]).toBeLessThan(30e6);
  },
  200_000,
);

test("Ctrl-C saves and stops, and --resume gives the very same result", async () => {
  const folder = scratchFolder();
  const [file, out] = [join(folder, "long.json"), join(folder, "out")];
  const { problem } = cases["a dispersive guide"];
  const long = { ...problem, endTime: 150, tolerance: 1e-4, output: { probes, times: [1, 150], frames: 2 } };
  writeFileSync(file, JSON.stringify(long));
  const child = spawn(process.execPath, [inProject("packages/cli/bin/anechoic.js"), "run", file, "--out", out]);
  let messages = "";
  child.stderr.on("data", (chunk) => {
    messages += chunk;
  });
  await vi.waitUntil(() => messages.includes("unknowns"), { timeout: 60_000, interval: 10 });
  child.kill("SIGINT");
  expect(await once(child, "close")).toEqual([130, null]);
  expect(messages).toMatch(/stopped.*--resume/);

  const other = runFile({ ...long, endTime: 151 }, "--out", out, "--resume");
  expect([other.status, other.stderr]).toEqual([2, expect.stringMatching(/another problem/)]);
  const resumed = anechoic("run", file, "--json", "--out", out, "--resume");
  expect(JSON.parse(resumed.stdout)).toEqual(solved(long));
  expect(existsSync(join(out, "checkpoint.bin"))).toBe(false);
}, 200_000);
