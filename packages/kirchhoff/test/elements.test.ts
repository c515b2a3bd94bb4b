import { drivenWall, evolve, spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { SIDES } from "@anechoic/grid/internal";
import { kirchhoff } from "@anechoic/kirchhoff";
import { box, type Mesh, type Point, rectangle, shell } from "@anechoic/mesh";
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
