// Transient problems on spheres, run to a tolerance and held to exact solutions.
import type { Point } from "@anechoic/mesh";
import { propagate } from "@anechoic/problems";
import { expect, test } from "vitest";
import { pointPulse } from "../reference/point-pulse.ts";

test("`open` on two spheres meets a tolerance, inside them and out", async () => {
  const exact = pointPulse([0.1, -0.1, 0], 0.7);
  const output = {
    probes: [
      [0, 0.7, 0],
      [2, 0.5, 1],
      [1, 2, 0],
    ],
    times: [3, 4, 5],
    history: true,
  };
  const spheres = [
    [0, 0, 0],
    [2, 0.5, 0.3],
  ].map((center) => ({ center, radius: 0.8, inner: 0.5 }));
  const result = await propagate({
    domain: { type: "spheres", spheres },
    boundaries: { inner: { type: "dirichlet", value: exact } },
    ...{ endTime: 5, tolerance: 5e-3, output },
  });
  const errors = output.times.flatMap((time, i) =>
    output.probes.map((point, j) => Math.abs(result.probes[i][j] - exact(point, time))),
  );
  expect(result.discretization.boundary).toBe("Grote-Kirsch, on 2 spheres");
  expect(Math.max(...errors)).toBeLessThan(result.errorEstimate);
  expect(result.traces?.series[2].at(-1)).toBeCloseTo(exact(output.probes[2], 5), 2);
});

test("`open` on a ball lets initial data out", async () => {
  const bump = (r: number): number => Math.exp(-((r / 0.3) ** 2));
  const exact = (r: number, time: number): number =>
    ((r - time) * bump(r - time) + (r + time) * bump(r + time)) / (2 * r);
  const output = {
    probes: [
      [0.3, 0.4, 0],
      [0, 0, 2],
    ],
    times: [0.7, 1.8],
  };
  const { probes, discretization } = await propagate({
    domain: { type: "spheres", spheres: [{ radius: 1 }] },
    initial: { u: (point: Point) => bump(Math.hypot(...point)) },
    ...{ endTime: 1.8, tolerance: 5e-3, output },
  });
  expect(discretization.boundary).toBe("Grote-Keller, on a sphere");
  output.times.forEach((time, i) => {
    for (const [j, r] of [0.5, 2].entries()) expect(Math.abs(probes[i][j] - exact(r, time))).toBeLessThan(5e-3);
  });
});
