import { evolve, spectralSpace, waveEquation } from "@anechoic/fem";
import { kirchhoff } from "@anechoic/kirchhoff";
import { box, extrudeBoundary, nameBoundary } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { CUBE, pulse } from "../../packages/kirchhoff/test/pulse.ts";

test("at a high order, Kirchhoff's condition is accurate and does not grow over 40 crossings", async () => {
  const cube = nameBoundary(box({ ...CUBE, cells: [2, 2, 2] }), "outer", () => true);
  const mesh = extrudeBoundary(cube, "outer", { to: (point) => point.map((x) => 1.6 * x), boundary: "outer" });
  const [points, times] = [
    [
      [0.7, 0.3, -0.5],
      [3, 1, 0],
    ],
    [1, 2, 3, 4],
  ];
  const { probes, final } = await evolve(spectralSpace(mesh, { order: 7 }), [waveEquation(), kirchhoff("outer")], {
    initial: { u: (point) => pulse(point, 0) },
    endTime: 80,
    times,
    probes: points,
  });
  const errors = times.flatMap((time, row) => points.map((point, at) => probes[row][at] - pulse(point, time)));
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(5e-4);
  expect(Math.max(...final.u.map(Math.abs))).toBeLessThan(1e-4);
}, 300_000);
