// Higdon's condition, the DtN maps in time and nonlinear forces, as problem files reach them.
import { guideDtn } from "@anechoic/dtn";
import { evolve, spectralSpace, waveEquation } from "@anechoic/fem";
import { circle, rectangle } from "@anechoic/mesh";
import { propagate, type TransientProblem } from "@anechoic/problems";
import { expect, test } from "vitest";
import { type GaussianPulse, pulseAt } from "./reference/gaussian-pulse.ts";

const pulse: GaussianPulse = { center: [0, 0], width: 0.45, walls: [-2, 2], dispersion: 1, reach: 3 };
const output = {
  probes: [
    [2, 0.5],
    [-1, 2],
  ],
  times: [2, 3, 4],
};
const bump = ([x, y]: readonly number[]): number => Math.exp(-(x * x + y * y) / pulse.width ** 2);

function guide(
  open: NonNullable<TransientProblem["boundaries"]>[string],
  more: Partial<TransientProblem> = {},
): TransientProblem {
  return {
    domain: { type: "rectangle", x: [-2, 2], y: [-2, 2] },
    medium: { dispersion: 1 },
    initial: { u: bump },
    boundaries: { west: open, east: open, south: "hard", north: "hard" },
    ...{ endTime: 4, output, ...more },
  };
}

const errorOf = (probes: readonly (readonly number[])[], exact = pulse): number =>
  Math.max(
    ...output.times.flatMap((time, i) =>
      output.probes.map((point, j) => Math.abs(probes[i][j] - pulseAt(exact, time)(point))),
    ),
  );

test("the DtN map of a guide meets a tolerance", async () => {
  const { probes, errorEstimate } = await propagate(guide("dtn", { tolerance: 1e-5 }));
  expect(errorOf(probes)).toBeLessThan(errorEstimate);
  expect(errorEstimate).toBeLessThan(1e-5);
});

test.each(["balanced", "split"] as const)(
  "the estimate owns up to what Higdon's condition reflects: %s",
  async (form) => {
    const { probes, errorEstimate } = await propagate(
      guide({ type: "higdon", order: 2, form }, { discretization: { timeStep: 0.01 } }),
    );
    expect(errorOf(probes)).toBeGreaterThan(1e-3);
    expect(errorEstimate / errorOf(probes)).toBeGreaterThan(1);
    expect(errorEstimate / errorOf(probes)).toBeLessThan(3);
  },
);

test("a flow along a side is refused by open, and runs under Higdon's condition with a warning", async () => {
  const more = { medium: { flow: [0.1, 0.1] }, endTime: 2, output: {}, tolerance: 1e-2 };
  await expect(propagate(guide("open", more))).rejects.toMatchObject({ code: expect.stringMatching(/flow/) });
  expect((await propagate(guide("higdon", more))).warnings.map(({ code }) => code)).toContain("cross-flow");
});

const disc = (more: Partial<TransientProblem>): TransientProblem => ({
  domain: { type: "outline", sides: [{ name: "outer", curve: circle({ center: [0, 0], radius: 1.5 }) }] },
  initial: { u: bump },
  tolerance: 1e-2,
  endTime: 2,
  ...more,
});

test("a force goes on beyond an open circle: −u is a dispersion", async () => {
  const probes = [
    [0.5, 0],
    [0, 2],
  ];
  const result = await propagate(disc({ nonlinearity: (u) => -4 * u, output: { probes } }));
  const exact = pulseAt({ ...pulse, walls: undefined, dispersion: 2 }, 2);
  for (const [index, point] of probes.entries()) {
    expect(Math.abs(result.probes[0][index] - exact(point))).toBeLessThan(result.errorEstimate);
  }
});

test("a chosen step that is too long for a stiff force is shortened", async () => {
  const nonlinearity = (u: number, [x, y]: readonly number[]): number => (x > 4 && y > 0 ? -2e4 * u : 0);
  const result = await propagate({
    domain: { type: "rectangle", x: [-2, 5], y: [-2, 2] },
    initial: { u: bump },
    boundaries: { west: "hard", east: "hard", south: "hard", north: "hard" },
    ...{ nonlinearity, endTime: 2, tolerance: 1e-3, output: { probes: [[1, 0.5]] } },
  });
  const exact = pulseAt({ ...pulse, dispersion: 0 }, 2)([1, 0.5]);
  expect(Math.abs(result.probes[0][0] - exact)).toBeLessThan(1e-3);
  expect(result.discretization.timeStep).toBeLessThan(0.03);
});

test("a blow-up is reported as such", async () => {
  await expect(propagate(disc({ nonlinearity: (u) => 200 * u ** 3 }))).rejects.toMatchObject({ code: "blow-up" });
});

test("the DtN map of a guide keeps no history", async () => {
  const space = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [2, 2] }), { order: 6 });
  const buffers: number[] = [];
  const { final } = await evolve(
    space,
    [waveEquation(), guideDtn("east", { order: 40 }), guideDtn("west", { order: 40 })],
    {
      ...{ endTime: 2000, timeStep: 0.1, initial: { u: bump } },
      onStep: (_, step) => step % 5000 === 0 && buffers.push(process.memoryUsage().external),
    },
  );
  expect(buffers[4]).toBeLessThanOrEqual(buffers[0] + 1e5);
  expect(Math.max(...final.u.map(Math.abs))).toBeLessThan(0.05);
});
