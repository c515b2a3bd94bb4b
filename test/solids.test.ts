import { complex, sphereSeries } from "@anechoic/math";
import { annulus, ball, box, ellipse, extrudeBoundary, polygon, renameParts, scale, shell } from "@anechoic/mesh";
import { scatter } from "@anechoic/problems";
import { describe, expect, test } from "vitest";
import { center, expectHonest, farField, gap, glass, incident, sphere, valuesOf } from "./support/solids.ts";

describe("one sphere", () => {
  const probes = [
    [0.3, -1, 1.5],
    [1.4, -1, 0.7],
    [20, 5, 1],
  ];

  test.each([
    ["soft", incident, 4],
    ["hard", { type: "point", position: [1.2, -0.3, 0.7] }, 4],
    [{ type: "impedance", value: complex(1, 0.5) }, incident, complex(4, 0.2)],
    [glass, incident, 4],
  ])("meets its series: %j", async (wall, wave, wavenumber) => {
    const output = { probes: wall === glass ? [...probes, center] : probes, farField };
    const problem = { wavenumber, incident: wave, obstacles: [sphere(center, 1, wall)], tolerance: 1e-6, output };
    const result = await expectHonest(problem, sphereSeries({ wavenumber, radius: 1, center, wall, incident: wave }));
    expect(result.discretization.boundary).toMatch(/sphere of radius 1.4.*axisymmetric, order 0/);
  });

  test("whose index is a function gets hexahedra", async () => {
    const obstacles = [sphere(center, 1, { ...glass, index: () => 1.4 })];
    const problem = { wavenumber: 1, incident, obstacles, tolerance: 1e-2, output: { probes, farField } };
    const result = await expectHonest(
      problem,
      sphereSeries({ wavenumber: 1, radius: 1, center, wall: glass, incident }),
    );
    expect(result.field.space.mesh.shapes[0]).toBe("hexahedron");
  });
});

describe("several spheres", () => {
  test("out of line keep their walls soft, and lose no energy", async () => {
    const obstacles = [sphere([0, 0, 0], 0.5), sphere([2, 0, 0.5], 0.4), sphere([0.5, 2.5, 0], 0.6)];
    const { field } = await scatter({
      wavenumber: 2,
      incident,
      obstacles,
      tolerance: 1e-5,
      output: { probes: [[0, 0, 0.6]] },
    });
    for (const { shape } of obstacles)
      expect(field.totalAt(shape.center.map((x, axis) => x + shape.radius * [0.6, 0, 0.8][axis])).abs()).toBeLessThan(
        1e-5,
      );
    expect(field.crossSections().absorption).toBeCloseTo(0, 5);
  });
});

describe("a solid mesh", () => {
  const problem = { wavenumber: 1, incident, tolerance: 1e-2, output: { probes: [[0.7, 0.2, 0.1]], farField } };
  const series = (wall) => sphereSeries({ wavenumber: 1, radius: 0.5, wall, incident });
  const outward = (radius) => (point) => point.map((x) => (x * radius(point)) / Math.hypot(...point));

  test("with a penetrable region", async () => {
    const core = renameParts(ball({ radius: 0.5, cells: [1, 2], region: "glass" }), { outer: "skin" });
    const mesh = extrudeBoundary(core, "skin", { to: outward(() => 1), boundary: "outer" });
    await expectHonest({ ...problem, mesh, boundaries: { glass } }, series(glass));
  });
});

test("a slim body gets a slim ellipse, with the circle's answer from fewer unknowns", async () => {
  const obstacles = [{ shape: ellipse({ semiAxes: [1, 0.2], angle: 2, center: [3, 1] }), condition: "hard" }];
  const problem = { wavenumber: 20, obstacles, tolerance: 1e-4, output: { probes: [[3.5, 1.2]], farField: [0, 2] } };
  const [slim, round] = [await scatter(problem), await scatter({ ...problem, boundaries: { outer: "dtn" } })];
  expect(slim.discretization.boundary).toMatch(/an ellipse with semi-axes/);
  expect(slim.unknowns).toBeLessThan(0.7 * round.unknowns);
  expect(gap(valuesOf(slim), valuesOf(round))).toBeLessThan(slim.errorEstimate + round.errorEstimate);
});

test("a mesh that ends on an ellipse keeps it", async () => {
  const straight = scale(annulus({ inner: 0.5, outer: 1, cells: [2, 24], curved: false }), [2, 1]);
  const problem = { mesh: straight, wavenumber: 2, tolerance: 1e-4 };
  const output = { probes: [[0, 1.5]], farField: [1] };
  const oval = await scatter({ ...problem, boundaries: { inner: "soft" }, output });
  expect(oval.discretization.boundary).toMatch(/an ellipse with semi-axes 2 and 1/);
  const corners = Array.from({ length: 24 }, (_, at) => [
    Math.cos((Math.PI * at) / 12),
    0.5 * Math.sin((Math.PI * at) / 12),
  ]);
  const meshed = await scatter({ wavenumber: 2, obstacles: [{ shape: polygon(corners) }], tolerance: 1e-4, output });
  expect(gap(valuesOf(oval), valuesOf(meshed))).toBeLessThan(oval.errorEstimate + meshed.errorEstimate);
});

const one = [sphere([0, 0, 0], 1)];
const spheroid = (at) => ({ shape: { type: "spheroid", center: at, semiAxes: [1, 0.5] } });

test.each([
  [{ obstacles: [...one, sphere([1.5, 0, 0], 0.5)] }, /touches or crosses/],
  [{ obstacles: [...one, sphere([0.2, 0, 0], 0.5)] }, /inside obstacle 1, which no wave enters/],
  [{ obstacles: [...one, { shape: ellipse({ semiAxes: [1, 2] }) }] }, /must be a sphere or a spheroid too/],
  [{ obstacles: [sphere([0, 0], 1)] }, /3 finite coordinates/],
  [{ obstacles: [spheroid([0, 0, 0]), spheroid([3, 0, 0])] }, /Mesh any others with Gmsh/],
  [{ obstacles: one, wavenumber: 1e9 }, /the limit in space is 1500/],
  [{ obstacles: one, incident: { type: "plane", angle: 1 } }, /direction of 3 components/],
  [{ obstacles: one, incident: { type: "point", position: [0, 1, 0] } }, /lies on a wall/],
  [{ obstacles: one, output: { farField: [0] } }, /this is an angle/],
  [{ obstacles: one, output: { probes: [[0, 0.5, 0]] } }, /inside an obstacle/],
  [{ obstacles: one, output: { probes: [[2, 0]] } }, /needs 3 finite coordinates/],
  [{ obstacles: one, boundaries: { outer: { type: "dtn", radius: 0.9 } } }, /obstacles reach to 1/],
  [{ obstacles: one, boundaries: { outer: { type: "dtn", shape: "ellipse" } } }, /must be sphere, or else spheroid/],
  [
    {
      mesh: scale(shell({ inner: 1, outer: 2, cells: [1, 2] }), [1, 2, 3]),
      boundaries: { inner: "soft", outer: "dtn" },
    },
    /needs a sphere/,
  ],
  [{ mesh: box({ x: [0, 1], y: [0, 1], z: [0, 1] }), discretization: { size: 1 } }, /only their order can be set/],
])("a bad problem in space is refused (%#)", async (problem, message) => {
  await expect(scatter({ wavenumber: 1, ...problem })).rejects.toThrow(message);
});
