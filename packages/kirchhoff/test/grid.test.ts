import { boxGrid } from "@anechoic/grid";
import { type RadiateOptions, radiate } from "@anechoic/kirchhoff";
import type { Point } from "@anechoic/mesh";
import type { Snapshot } from "@anechoic/time";
import { expect, test } from "vitest";
import { ownCellIntegral } from "../src/grid/closure.ts";
import { CUBE, pulse } from "./pulse.ts";

const coarse = boxGrid({ ...CUBE, size: 0.5 });
const bump = ([x, y, z]: Point): number => Math.max(0, 1 - x * x - y * y - z * z) ** 2;
const peakOf = (values: Float64Array): number => Math.max(...values.map(Math.abs));

test.each(["two-surface", "one-surface"] as const)(
  "%s: a steady source gives its potential, in and outside",
  async (condition) => {
    const probes = [
      [0, 0, 0],
      [3, 0, 4],
    ];
    const options = { condition, cells: 2, medium: { speed: 2 }, source: bump, endTime: 12, probes };
    const [[inside, outside]] = (await radiate(boxGrid({ ...CUBE, size: 0.25 }), options)).probes;
    const share = condition === "two-surface" ? 0.04 : 0.3;
    expect(Math.abs(inside / (1 / 24) - 1)).toBeLessThan(share);
    expect(Math.abs(outside / (8 / 105 / 20) - 1)).toBeLessThan(share);
  },
);

test("the printed form grows, and says so; the stable one decays", async () => {
  const options = { condition: "one-surface", initial: { u: (point: Point) => pulse(point, 0) }, endTime: 80 } as const;
  const grid = boxGrid({ ...CUBE, size: 0.25 });
  const printed = await radiate(grid, { ...options, form: "printed" });
  expect(peakOf(printed.frames[0].values("u"))).toBeGreaterThan(10);
  expect(printed.warnings.map(({ code }) => code)).toContain("unstable-form");
  expect(peakOf((await radiate(grid, options)).frames[0].values("u"))).toBeLessThan(1e-6);
});

test("the waves of a solid leave", async () => {
  const options = {
    medium: { pressureSpeed: 2, shearSpeed: 1, density: 1.5 },
    initial: { velocity: (point: Point) => [1, 2, -1].map((part) => part * bump(point)) },
    cells: 2,
  };
  const { frames } = await radiate(coarse, { ...options, endTime: 6, times: [0.5, 6] });
  const [early, late] = frames.map((frame) => peakOf(frame.values("uy")));
  expect(late).toBeLessThan(0.02 * early);
});

test("in a solid an obstacle's nodes follow their value", async () => {
  const condition = { type: "dirichlet", value: (_: Point, time: number) => [0, time, 0] } as const;
  const obstacles = [{ contains: (point: Point) => Math.hypot(...point) < 0.1, condition }];
  const medium = { pressureSpeed: 2, shearSpeed: 1, density: 1 };
  const { final } = await radiate(coarse, { medium, obstacles, cells: 2, endTime: 0.3 });
  expect(final.at("uy", [0, 0, 0])).toBeCloseTo(0.3, 12);
});

test("what is kept does not grow with time, and resumes a run to the last bit", async () => {
  const options = {
    source: (point: Point, time: number) => Math.sin(time) * bump(point),
    endTime: 20,
    probes: [[4, 0, 0]],
  };
  const saved: Snapshot[] = [];
  const save = ({ step, arrays }: Snapshot): void =>
    void saved.push({ step, arrays: arrays.map((array) => array.slice()) });
  const whole = await radiate(coarse, { ...options, snapshots: { seconds: 0, save } });
  const sizeOf = ({ arrays }: Snapshot): number => arrays.reduce((sum, { length }) => sum + length, 0);
  const longer = { ...options, endTime: 2000, signal: AbortSignal.abort(), snapshots: { save } };
  await expect(radiate(coarse, longer)).rejects.toThrow();
  expect(new Set(saved.map(sizeOf)).size).toBe(1);
  expect((await radiate(coarse, { ...options, snapshots: { from: saved[37] } })).probes).toEqual(whole.probes);
});

test("data that reach the faces are warned of", async () => {
  const { warnings } = await radiate(coarse, { initial: { u: () => 1 }, source: () => 1, endTime: 0.5 });
  expect(warnings.map(({ code }) => code)).toEqual(["data-at-boundary", "data-at-boundary"]);
});

test.each<[Partial<RadiateOptions>, RegExp]>([
  [{ timeStep: 0.3 }, /stable limit/],
  [{ condition: "one-surface", timeStep: 0.26 }, /shorten the time step/],
  [{ condition: "one-surface", medium: { pressureSpeed: 2, shearSpeed: 1, density: 1 } }, /two-surface/],
  [{ probes: [[1e12, 0, 0]] }, /bring the probes nearer/],
  [{ medium: { speed: ([x]) => 2 + x } }, /same all over the grid's faces/],
  [{ obstacles: [{ contains: () => false }] }, /holds no node/],
  [{ obstacles: [{ contains: (point) => Math.hypot(...point) < 0.1 }], probes: [[0, 0, 0]] }, /inside an obstacle/],
  [{ endTime: 1e12 }, /would take/],
  [{ source: () => [1, 2, 3] }, /a finite number/],
  [{ obstacles: [{ contains: () => true }] }, /under two cells from the grid's faces/],
  [{ dissipation: -1 }, /dissipation/],
])("%j is refused", async (options, message) => {
  await expect(radiate(coarse, { endTime: 1, ...options })).rejects.toThrow(message);
});

test("the integrals over a node's own cell are Teng's", () => {
  expect(ownCellIntegral(1)).toBeCloseTo(3.525494348078172, 14);
  expect(ownCellIntegral(3)).toBeCloseTo(2.644120761058629, 14);
});

test("a grid that is not of cubes is refused", async () => {
  await expect(radiate(boxGrid({ ...CUBE, cells: [4, 4, 5] }), { endTime: 1 })).rejects.toThrow(/equal cubes/);
});
