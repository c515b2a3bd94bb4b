import { annulus, circle, combine, curve } from "@anechoic/mesh";
import { scatter } from "@anechoic/problems";
import { expect, test } from "vitest";
import { boundaryIntegral } from "../reference/boundary-integral.ts";
import * as shapes from "../reference/shapes.ts";

const incident = { type: "plane", angle: 0.5 };

/** The summary's name for the boundary, once the outputs are seen to meet the tolerance. */
async function checked(problem, bodies, probes) {
  const exact = boundaryIntegral({ wavenumber: 2, obstacles: bodies }).scatter(incident);
  const result = await scatter({
    wavenumber: 2,
    incident,
    tolerance: 1e-4,
    output: { probes, farField: [1] },
    ...problem,
  });
  const errors = [
    ...probes.map((probe, at) => exact.at(probe).sub(result.probes[at])),
    exact.farField(1).sub(result.farField[0]),
  ];
  expect(Math.max(...errors.map((error) => error.abs()))).toBeLessThan(result.errorEstimate);
  expect(result.warnings).toEqual([]);
  return result.discretization.boundary;
}

const obstaclesOf = (bodies) => bodies.map(({ shape, wall }) => ({ shape: curve(shape.curve), condition: wall }));

test("open gives far bodies a circle each, and lets near ones share theirs", async () => {
  const bodies = [
    { shape: shapes.circle(0.5), wall: "soft" },
    { shape: shapes.circle(0.4, [1, 0]), wall: "hard" },
    { shape: shapes.ellipse([0.6, 0.4], [40, 30]), wall: { type: "penetrable", index: 1.5 } },
  ];
  const probes = [
    [0.55, 0],
    [20, 15],
    [40, 30.1],
  ];
  expect(await checked({ obstacles: obstaclesOf(bodies) }, bodies, probes)).toMatch(/multiple DtN map on 2 circles/);
});

const pair = [
  [0, 0],
  [2.2, 0.5],
];
const discs = pair.map((center) => ({ shape: shapes.circle(0.5, center), wall: "soft" }));
const mesh = combine(pair.map((center) => annulus({ center, inner: 0.5, outer: 1, cells: [1, 8] })));

test("a mesh in pieces gets the multiple map, and no other", async () => {
  expect(
    await checked({ mesh, boundaries: { inner: "soft" } }, discs, [
      [1.1, 0.25],
      [0, 0.7],
    ]),
  ).toMatch(/on 2 circles/);
  const single = scatter({ wavenumber: 2, mesh, boundaries: { inner: "soft", outer: "dtn" } });
  await expect(single).rejects.toThrow(/several pieces/);
});

test("too few modes of the user's are measured, and fail the tolerance", async () => {
  const obstacles = pair.map((center) => ({ shape: circle({ center, radius: 0.5 }) }));
  const problem = {
    wavenumber: 2,
    obstacles,
    tolerance: 1e-3,
    boundaries: { outer: { type: "multiple-dtn", modes: 1 } },
  };
  await expect(scatter({ ...problem, output: { farField: [0] } })).rejects.toMatchObject({ code: "tolerance-not-met" });
});

test("a perturbed circle is fitted round a star", async () => {
  const bodies = [{ shape: shapes.star, wall: "hard" }];
  const problem = { obstacles: obstaclesOf(bodies), boundaries: { outer: "perturbed-dtn" } };
  expect(
    await checked(problem, bodies, [
      [1.4, 0],
      [0, 3],
    ]),
  ).toMatch(/perturbed by 0.1/);
});
