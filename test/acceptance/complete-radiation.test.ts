import { type EvolveOptions, evolve, interpolate, type Medium, spectralSpace, waveEquation } from "@anechoic/fem";
import { crbc, designCrbc, higdon } from "@anechoic/higdon";
import { type Point, rectangle } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { type GaussianPulse, pulseAt } from "../reference/gaussian-pulse.ts";

const ENDS = ["west", "east"];
const SIDES = [...ENDS, "south", "north"];
const square = (cells: number): ReturnType<typeof rectangle> =>
  rectangle({ x: [-2, 2], y: [-2, 2], cells: [cells, cells] });
const space = spectralSpace(square(6), { order: 8 });
const exactOn = (pulse: GaussianPulse, time: number): Float64Array =>
  interpolate(space, pulseAt(pulse, time)).values.re;

const weights = new Float64Array(space.size);
for (let cell = 0; cell < space.mesh.cellCount; cell++) {
  const rule = space.quadrature(cell).weights;
  for (const [node, unknown] of space.unknownsOf(cell).entries()) weights[unknown] += rule[node];
}
const norm = (values: Float64Array): number =>
  Math.sqrt(values.reduce((sum, value, at) => sum + weights[at] * value * value, 0));

const plane: GaussianPulse = { center: [0, 0], width: 8 ** -0.5, reach: 3 };

describe.each([
  {
    name: "a guide",
    sides: ENDS,
    endTime: 50,
    pulse: { ...plane, dispersion: 1, walls: [-2, 2] as const },
    errors: [0.295, 1.37e-2, 8.1e-4, 7.03e-5, 6.18e-5],
  },
  { name: "a box", sides: SIDES, endTime: 20, pulse: plane, errors: [0.049, 5.69e-3, 3.51e-4, 2.06e-5, 1.12e-5] },
  {
    name: "a dispersive box",
    sides: SIDES,
    endTime: 20,
    pulse: { ...plane, dispersion: 1 },
    errors: [0.087, 6.57e-3, 3.84e-4, 2.28e-5, 1.11e-5],
  },
])("in $name", ({ sides, endTime, pulse, errors }) => {
  const times = Array.from({ length: endTime }, (_, index) => index + 1);
  const exact: Float64Array[] = [];

  async function errorOf(open: ReturnType<typeof crbc>): Promise<number> {
    const u = exactOn(pulse, 0);
    let worst = 0;
    await evolve(space, [waveEquation({ dispersion: pulse.dispersion }), open], {
      ...{ endTime, times, timeStep: 0.0125, initial: { u } },
      onOutput(frame, index) {
        exact[index] ??= exactOn(pulse, frame.time);
        worst = Math.max(worst, norm(frame.u.map((value, at) => value - exact[index][at])));
      },
    });
    return worst / norm(u);
  }

  test.each([0, 2, 4, 6, 8])("the error of order %i is under its bound, or at the mesh's floor", async (order) => {
    const error = await errorOf(crbc(sides, { order, gap: 0.5 }));
    expect(Math.abs(error / errors[order / 2] - 1)).toBeLessThan(0.05);
    if (order < 8) expect(error).toBeLessThan(designCrbc({ order, gap: 0.5, endTime }).bound);
  });

  if (sides !== ENDS) return;
  test("Higdon's condition with as many fields is far worse", async () => {
    expect(await errorOf(higdon(sides, { order: 9, speeds: "equal" }))).toBeCloseTo(6.5e-2, 2);
  });
});

test("a stream is followed to t = 200", async () => {
  const pulse: GaussianPulse = { ...plane, width: 10 ** -0.5, dispersion: 0.1 ** 0.5, flow: 0.1, walls: [-2, 2] };
  const errors: number[] = [];
  await evolve(space, [waveEquation({ ...pulse, flow: [0.1, 0] }), crbc(ENDS, { order: 8, gap: 0.5 })], {
    ...{ endTime: 200, times: [3, 20, 200], timeStep: 0.02, initial: { u: exactOn(pulse, 0) } },
    onOutput({ u, time }) {
      errors.push(Math.max(...exactOn(pulse, time).map((value, at) => Math.abs(value - u[at]))));
    },
  });
  expect(Math.max(...errors)).toBeLessThan(3e-4);
  expect(errors).toHaveLength(3);
});

describe("200,000 steps from a pulse of non-zero mean", () => {
  const STEPS = 200_000;
  const bump = ([x, y]: Point): number => Math.exp(-3 * ((x - 0.1) ** 2 + (y + 0.2) ** 2));

  /** The greatest |u| in each tenth of the run, and the memory in use at its end. */
  async function longRun(sides: string[], medium: Medium, initial: EvolveOptions["initial"]): Promise<number[][]> {
    const [peaks, bytes]: number[][] = [new Array(10).fill(0), []];
    const small = spectralSpace(square(2), { order: 6 });
    await evolve(small, [waveEquation(medium), crbc(sides, { tolerance: 1e-3 })], {
      ...{ endTime: STEPS * 0.1, timeStep: 0.1, initial },
      onStep(frame, step) {
        if (step % 97 !== 96) return;
        const tenth = Math.floor((10 * step) / STEPS);
        peaks[tenth] = Math.max(peaks[tenth], ...frame.u.map(Math.abs));
        const { heapUsed, external } = process.memoryUsage();
        bytes[tenth] = Math.min(bytes[tenth] ?? Infinity, heapUsed + external);
      },
    });
    return [peaks, bytes];
  }

  test.each([
    ["a guide", ENDS],
    ["a box", SIDES],
  ])("do not grow in %s, and need no more memory", async (name, sides) => {
    const [peaks, bytes] = await longRun(sides, {}, { u: bump, velocity: bump });
    // In a guide the mean velocity leaves the plateau ∫ u̇ dA / (2 c width) behind. In the plane all dies away.
    const plateau = name === "a guide" ? Math.PI / 3 / 8 : 0;
    const rests = peaks.map((peak) => Math.abs(peak - plateau));
    expect(rests[9]).toBeLessThan(0.1 * rests[0]);
    expect(peaks[9]).toBeLessThanOrEqual(peaks[4]);
    expect(bytes[9] - bytes[1]).toBeLessThan(2e6);
  });
});
