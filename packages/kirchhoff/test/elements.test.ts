import {
  drivenWall,
  type EvolveResult,
  evolve,
  spectralSpace,
  type Term,
  waveEquation,
  waveSource,
} from "@anechoic/fem";
import { SIDES } from "@anechoic/grid/internal";
import { kirchhoff } from "@anechoic/kirchhoff";
import { box, extrudeBoundary, type Mesh, nameBoundary, type Point, rectangle, shell } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { CUBE } from "./pulse.ts";

test("round a driven obstacle it gives the field of a source off the center, in the mesh and beyond, and no echo", async () => {
  const speed = 1.5;
  const exact = ([x, y, z]: Point, time: number): number => {
    const r = Math.hypot(x - 0.15, y + 0.1, z - 0.05);
    return Math.exp(-3 * (time - 1.6 - r / speed) ** 2) / r;
  };
  const space = spectralSpace(shell({ inner: 0.8, outer: 2.2, cells: [2, 2] }), { order: 4 });
  const [probes, times] = [
    [
      [1.2, 0.2, 0.1],
      [0, -2, 0.3],
      [3, 4, 0],
    ],
    [2, 3, 4, 5, 6, 12],
  ];
  const terms = [waveEquation({ speed }), drivenWall("inner", exact), kirchhoff("outer")];
  const run = await evolve(space, terms, { endTime: 12, times, probes });
  const errors = times.map((time, row) =>
    Math.max(...probes.map((point, at) => Math.abs(run.probes[row][at] - exact(point, time)))),
  );
  expect(Math.max(...errors)).toBeLessThan(3e-3);
  expect(errors[5]).toBeLessThan(2e-4);
  expect(() => run.final.at([9, 0, 0])).toThrow(/among the probes/);
  expect(() => run.final.at([0, 0, 0])).toThrow(/in an obstacle/);
});

/** A run from a smooth bump in one cell with these half-widths, and a layer of a thickness round it. */
function inBrick(
  halves: number[],
  gap: number,
  order: number,
  endTime: number,
  more: Term[] = [],
): Promise<EvolveResult> {
  const [x, y, z] = halves.map((half) => [-half, half]);
  const brick = nameBoundary(box({ x, y, z, cells: [1, 1, 1] }), "outer", () => true);
  const to = (point: Point): Point => point.map((part, axis) => part * (1 + gap / halves[axis]));
  const space = spectralSpace(extrudeBoundary(brick, "outer", { to, boundary: "outer" }), { order });
  const u = (point: Point): number => (more.length > 0 ? 0 : bump(point.map((part, axis) => part / halves[axis])));
  return evolve(space, [waveEquation(), kirchhoff("outer"), ...more], { endTime, initial: { u } });
}

const bump = (point: Point): number => point.reduce((product, x) => product * Math.max(0, 1 - x * x), 1 + point[1]);
const codesOf = ({ warnings }: EvolveResult): string[] => warnings.map(({ code }) => code);

test.each([
  [[1, 1, 0.1], 1.2, 2, 300],
  [[2, 0.4, 0.4], 0.6, 4, 40],
])("round a cell of the half-widths %j the waves die away, with no warning", async (halves, gap, order, endTime) => {
  const run = await inBrick(halves, gap, order, endTime);
  expect(Math.max(...run.final.u.map(Math.abs))).toBeLessThan(1e-3);
  expect(codesOf(run)).toEqual([]);
});

test("thin cells are warned of, and a boundary that gives more energy than it took ends the run", async () => {
  expect(codesOf(await inBrick([1, 1, 1], 0.3, 4, 1))).toEqual(["thin-cells"]);
  await expect(inBrick([1, 1, 1], 0.3, 4, 60)).rejects.toMatchObject({ code: "unstable-boundary" });
});

test("the energy that a slow source takes back from its near field is not taken for growth", async () => {
  const slow = waveSource({ shape: (point) => point[0] * bump(point), signal: (time) => Math.sin(time / 20) ** 2 });
  expect(codesOf(await inBrick([1, 1, 1], 1.2, 3, 130, [slow]))).toEqual([]);
});

const cube = box({ ...CUBE, cells: [3, 3, 3] });

test.each<[string, Mesh, Term[], RegExp]>([
  ["a plane", rectangle({ ...CUBE, cells: [3, 3] }), [waveEquation(), kirchhoff("west")], /three dimensions/],
  ["an open surface", cube, [waveEquation(), kirchhoff("west")], /must enclose/],
  [
    "an inner wall",
    shell({ inner: 1, outer: 2, cells: [2, 1] }),
    [waveEquation(), kirchhoff("inner")],
    /mesh encloses/,
  ],
  ["too few cells", cube, [waveEquation(), kirchhoff(SIDES, { cells: 2 })], /Add cells/],
  ["dispersion", cube, [waveEquation({ dispersion: 1 }), kirchhoff(SIDES)], /no flow or dispersion/],
])("%s is refused", async (_, mesh, terms, message) => {
  await expect(evolve(spectralSpace(mesh, { order: 2 }), terms, { endTime: 1 })).rejects.toThrow(message);
});
