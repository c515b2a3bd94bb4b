import { complex, sphereSeries } from "@anechoic/math";
import { ball, box, ellipse, extrudeBoundary, rename, scale, shell } from "@anechoic/mesh";
import { runProblem, scatter } from "@anechoic/problems";
import { describe, expect, test } from "vitest";

const sphere = (center, radius, condition = "soft") => ({ shape: { type: "sphere", center, radius }, condition });
const incident = { type: "plane", direction: [1, -2, 3] };
const center = [0.3, -1, 0.5];
const farField = [
  [1, -2, 3],
  [0, 1, 0],
];
const glass = { type: "penetrable", index: 1.4, density: 2 };

const valuesOf = (result) => [...result.probes, ...result.farField];
const gap = (first, second) => Math.max(...first.map((value, index) => value.sub(second[index]).abs()));

/** Solves, and holds the result to its own estimate and that to the tolerance. */
async function expectHonest(problem, series) {
  const result = await scatter(problem);
  const { probes = [], farField: directions = [] } = problem.output;
  const exact = [...probes.map(series.at), ...directions.map(series.farField)];
  expect(gap(valuesOf(result), exact)).toBeLessThan(result.errorEstimate);
  expect(result.errorEstimate).toBeLessThan(problem.tolerance);
  expect(result.warnings).toEqual([]);
  return result;
}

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

  test.each([true, false])(
    "in a clear spheroid off its centre is unchanged (axisymmetric: %s)",
    async (axisymmetric) => {
      const shape = { type: "spheroid", center: [0.4, -1, 0.5], semiAxes: [1.1, 0.9], axis: [1, 0, 0] };
      const obstacles = [sphere(center, 0.5, "hard"), { shape, condition: "penetrable" }];
      const problem = { wavenumber: 2, incident, obstacles, discretization: { axisymmetric }, output: { farField } };
      const series = sphereSeries({ wavenumber: 2, radius: 0.5, center, wall: "hard", incident });
      const { field } = await expectHonest({ ...problem, tolerance: 1e-3 }, series);
      expect(field.crossSections().extinction).toBeCloseTo(series.crossSection, 3);
      expect(field.crossSections().absorption).toBeCloseTo(0, 3);
    },
  );
});

describe("several spheres", () => {
  const output = { probes: [[0.1, 0.2, 1.1]], farField };

  test("coupled agree with one meridian round them all", async () => {
    const obstacles = [sphere([0, 0, 0], 1, "hard"), sphere([1, 1, 2], 0.5, glass)];
    const problem = {
      wavenumber: 2,
      incident,
      obstacles,
      tolerance: 1e-5,
      output: { ...output, probes: [...output.probes, [1, 1.2, 2]] },
    };
    const coupled = await scatter(problem);
    const whole = await scatter({ ...problem, boundaries: { outer: { type: "dtn", shape: "spheroid" } } });
    expect(coupled.discretization.boundary).toMatch(/multiple DtN map on 2 spheres/);
    expect(whole.discretization.boundary).toMatch(/prolate spheroid.*orders up to/);
    expect(gap(valuesOf(coupled), valuesOf(whole))).toBeLessThan(coupled.errorEstimate + whole.errorEstimate);
  });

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
    const core = rename(ball({ radius: 0.5, cells: [1, 2], region: "glass" }), { outer: "skin" });
    const mesh = extrudeBoundary(core, "skin", { to: outward(() => 1), boundary: "outer" });
    await expectHonest({ ...problem, mesh, boundaries: { glass } }, series(glass));
  });

  test("ends on its spheroid, or is carried out to a sphere", async () => {
    const within = (stretches) =>
      shell({
        inner: 0.5,
        outer: (ray) => 1 / Math.hypot(...ray.map((x, axis) => x / stretches[axis])),
        cells: [1, 2],
      });
    const boundaries = { inner: "hard" };
    const oval = await expectHonest({ ...problem, mesh: within([1, 1, 0.8]), boundaries }, series("hard"));
    expect(oval.discretization).toMatchObject({ cells: 24, boundary: expect.stringMatching(/oblate spheroid/) });
    const lopsided = await expectHonest({ ...problem, mesh: within([1, 0.9, 0.8]), boundaries }, series("hard"));
    expect(lopsided.discretization).toMatchObject({ cells: 48, boundary: expect.stringMatching(/a sphere/) });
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

test("a file writes a slice, a far-field plot and solid cells", async () => {
  const saved = new Map();
  const file = {
    kind: "scattering",
    wavenumber: 1,
    obstacles: [sphere(center, 1)],
    tolerance: 1e-2,
    output: { farField },
  };
  const { summary } = await runProblem(JSON.stringify(file), {
    save: async (name, bytes) => void saved.set(name, bytes),
  });
  expect([...saved.keys()].sort()).toEqual(["far-field.csv", "far-field.svg", "field.png", "field.vtu"]);
  expect(saved.get("far-field.csv")).toMatch(/^x,y,z,/);
  expect(summary.map(([label]) => label)).toContain("F(1, -2, 3)");
});

const one = [sphere([0, 0, 0], 1)];
const spheroid = (at) => ({ shape: { type: "spheroid", center: at, semiAxes: [1, 0.5] } });

test.each([
  [{ obstacles: [...one, sphere([1.5, 0, 0], 0.5)] }, /touches or crosses/],
  [{ obstacles: [...one, sphere([0.2, 0, 0], 0.5)] }, /inside obstacle 1, which no wave enters/],
  [{ obstacles: [...one, { shape: ellipse({ semiAxes: [1, 2] }) }] }, /must be a sphere or a spheroid too/],
  [{ obstacles: [sphere([0, 0], 1)] }, /3 finite coordinates/],
  [{ obstacles: [spheroid([0, 0, 0]), spheroid([3, 0, 0])] }, /Mesh any others with Gmsh/],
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
