// Obstacles in time, against exact solutions.
import { annulus, circle, nameRegion } from "@anechoic/mesh";
import { propagate } from "@anechoic/problems";
import { expect, test } from "vitest";
import { pulseOnDisc } from "./reference/pulse-on-disc.ts";

const pulse = { radius: 0.5, angle: 0.4, delay: 2, width: 0.6 };
const incident = {
  type: "plane",
  angle: pulse.angle,
  signal: (t) => Math.exp(-(((t - pulse.delay) / pulse.width) ** 2)),
};
const times = [2, 3];
const glass = { type: "penetrable", index: 1.3, density: 2 };

async function expectSeries(wall, probes, settings = {}) {
  const obstacles = [{ shape: circle({ radius: pulse.radius }), condition: wall }];
  const result = await propagate({
    obstacles,
    incident,
    endTime: 3,
    tolerance: 2e-3,
    output: { probes, times },
    ...settings,
  });
  const exact = pulseOnDisc({ ...pulse, wall }, times, probes).flat();
  const error = Math.max(...result.probes.flat().map((value, at) => Math.abs(value - exact[at])));
  expect(error).toBeLessThan(result.errorEstimate);
  expect(result.errorEstimate).toBeLessThan(2e-3);
}

test("a penetrable disc gives the scattered field outside it, and the total field inside", () =>
  expectSeries(glass, [
    [0.7, 0.1],
    [0.1, -0.2],
  ]));

test.each(["crbc", "higdon"])("%s, with no parameter, meets the tolerance on a square round the obstacles", (outer) =>
  expectSeries("soft", [[-0.8, 0.1]], { boundaries: { outer } }),
);

test("a sphere in open space, whose wall is driven, gives off a spherical wave", async () => {
  const { probes } = await propagate({
    obstacles: [
      {
        shape: { type: "sphere", center: [1, 2, 3], radius: 0.5 },
        condition: { type: "dirichlet", value: { shape: 1, signal: incident.signal } },
      },
    ],
    endTime: 3.5,
    tolerance: 1e-2,
    output: { probes: [[1, 2, 5]] },
  });
  expect(probes[0][0]).toBeCloseTo(0.5 / 2, 2);
});

test("a material must be real and positive", async () => {
  const mesh = nameRegion(
    annulus({ inner: 0.5, outer: 1, cells: [2, 8] }),
    "coat",
    ([x, y]) => Math.hypot(x, y) < 0.75,
  );
  const boundaries = { inner: "soft", coat: { ...glass, density: -1 } };
  await expect(propagate({ mesh, boundaries, incident, endTime: 1 })).rejects.toThrow(
    /density is -1 .* real and positive/,
  );
});

test("the open end of a layered guide is a layer", async () => {
  const { discretization, probes } = await propagate({
    domain: { type: "rectangle", x: [0, 2], y: [0, 0.5] },
    medium: { speed: ([, y]) => 1 + 1e-6 * y },
    initial: { u: ([x]) => Math.exp(-((x - 1) ** 2) / 0.1) },
    boundaries: { west: "open", east: "open", south: "hard", north: "hard" },
    endTime: 1.5,
    tolerance: 1e-2,
    output: { probes: [[1.8, 0.2]], times: [0.8, 1.5] },
  });
  expect(discretization.boundary).toMatch(/matched layer/);
  expect(probes.flat()).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.5 * Math.exp(-4.9), 2)]);
});
