// Walls, media and initial data on a grid, against exact fields.
import { boxGrid } from "@anechoic/grid";
import { type RadiateOptions, radiate } from "@anechoic/kirchhoff";
import type { Point } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { freeWave } from "../src/grid/free-wave.ts";
import { CUBE, pulse } from "./pulse.ts";

type Wave = (point: Point, time: number) => number;

const probes = [
  [0.65, 0, 0],
  [0, -0.8, 0.33],
  [1.05, 0.2, 0],
  [0, 2, 0],
];

/** The greatest error at the probes, on a cube of so many cells. */
async function errorOf(exact: Wave, cells: number, times: number[], options: Partial<RadiateOptions>): Promise<number> {
  const grid = boxGrid({ ...CUBE, cells: [cells, cells, cells] });
  const run = await radiate(grid, { ...options, cells: 2, probes, times, endTime: Math.max(...times) });
  expect(run.warnings).toEqual([]);
  return Math.max(
    ...times.flatMap((time, row) => probes.map((point, at) => Math.abs(run.probes[row][at] - exact(point, time)))),
  );
}

const outgoing: Wave = ([x, y, z], time) => {
  const r = Math.hypot(x - 0.07, y + 0.05, z - 0.03);
  return Math.exp(-3 * (time - 1.4 - r) ** 2) / r;
};

/** Its derivative toward the origin. */
const inward: Wave = (point, time) => {
  const [inner, outer] = [1 - 1e-5, 1 + 1e-5].map((scale) =>
    outgoing(
      point.map((x) => scale * x),
      time,
    ),
  );
  return (inner - outer) / (2e-5 * Math.hypot(...point));
};

test.each([
  { type: "dirichlet", value: outgoing, order: 1.6 },
  { type: "neumann", value: inward, order: 1 },
] as const)(
  "a round $type wall gives the field of a source in it, at an order over $order",
  async ({ order, ...condition }) => {
    const obstacles = [{ contains: (point: Point) => Math.hypot(...point) < 0.47, condition }];
    const times = [1.5, 1.93, 2.3, 2.6];
    const [coarse, fine] = [
      await errorOf(outgoing, 7, times, { obstacles }),
      await errorOf(outgoing, 14, times, { obstacles }),
    ];
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order);
    expect(fine / outgoing([0.47, 0, 0], 1.8)).toBeLessThan(0.01);
  },
);

test("a steady source in a varying medium gives its potential", async () => {
  // Through each sphere c² ∂u/∂r carries the source that it encloses.
  const bump = (r: number): number => Math.max(0, 1 - (r / 0.9) ** 2) ** 2;
  const square = (r: number): number => 1 / (1 + bump(r));
  const flux = (r: number): number => {
    const s = Math.min(r / 0.9, 1);
    return 0.9 ** 3 * (s ** 3 / 3 - (2 * s ** 5) / 5 + s ** 7 / 7);
  };
  let center = flux(1) / 0.9;
  for (let r = 0.0005; r < 0.9; r += 0.001) center += (0.001 * flux(r)) / (r * r * square(r));
  const { probes } = await radiate(boxGrid({ ...CUBE, size: 0.25 }), {
    medium: { speed: (point) => Math.sqrt(square(Math.hypot(...point))) },
    source: (point) => bump(Math.hypot(...point)),
    ...{ cells: 2, endTime: 10, probes: [[0, 0, 0]] },
  });
  expect(Math.abs(probes[0][0] / center - 1)).toBeLessThan(0.06);
});

test("Poisson's formula gives the wave of a displacement and a velocity, within their support and beyond", () => {
  const bump = (r: number): number => Math.exp(-((r / 0.35) ** 2));
  const distanceOf = ([x, y, z]: Point): number => Math.hypot(x - 0.05, y + 0.03, z - 0.02);
  const data = { u: (point: Point) => pulse(point, 0), velocity: (point: Point) => bump(distanceOf(point)) };
  const wave = freeWave({ ...data, center: [0.1, 0, 0], radius: 1.5 }, 2, 0.02);
  for (const point of probes) {
    for (const time of [0, 0.1, 0.4, 1, 3]) {
      const r = distanceOf(point);
      const exact =
        pulse(point, time, { speed: 2 }) + (0.35 ** 2 * (bump(r - 2 * time) - bump(r + 2 * time))) / (8 * r);
      expect(Math.abs(wave(point, time) - exact)).toBeLessThan(1e-5);
    }
  }
});

test.each(["one-surface", "two-surface"] as const)(
  "%s: initial data across a face pass through the grid",
  async (condition) => {
    const exact: Wave = ([x, y, z], time) => pulse([x - 1.3, y, z], time, { width: 0.7 });
    const initial = { u: (point: Point) => exact(point, 0), support: { center: [1.35, 0, 0], radius: 2.5 } };
    expect(await errorOf(exact, 8, [0.5, 1.2, 1.8], { condition, initial })).toBeLessThan(0.02);
  },
);

test.each(["one-surface", "two-surface"] as const)("a nonlinear source has its steady state: %s", async (condition) => {
  // The source b has the potential φ. So has b (1 + (φ³ − u³) / φ(0)³), which would give far more if u were not fed back.
  const bump = (r: number): number => Math.max(0, 1 - r * r) ** 2;
  const potential = (r: number): number => 1 / 6 - r ** 2 / 6 + r ** 4 / 10 - r ** 6 / 42;
  const source = (point: Point, _: number, u: number): number => {
    const r = Math.hypot(...point);
    return bump(r) * (1 + (potential(r) ** 3 - u ** 3) / potential(0) ** 3);
  };
  const { probes } = await radiate(boxGrid({ ...CUBE, size: 0.25 }), {
    ...{ source, condition, endTime: 10, probes: [[0, 0, 0]] },
    ...(condition === "two-surface" && { cells: 2 }),
  });
  expect(Math.abs(probes[0][0] / potential(0) - 1)).toBeLessThan(0.06);
});
