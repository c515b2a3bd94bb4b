import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sphereSeries } from "@anechoic/math";
import { shell } from "@anechoic/mesh";
import { runProblemFile, scatter } from "@anechoic/problems";
import { describe, expect, test } from "vitest";
import { anechoic, inProject, radians, runFile, scratchFolder } from "../support/scattering.ts";
import { center, expectHonest, farField, gap, glass, incident, sphere, valuesOf } from "../support/solids.ts";

const spheres = JSON.parse(readFileSync(inProject("test/data/mie.json"), "utf8")).cases.filter(
  ({ dimension }) => dimension === 3,
);

const asGiven = (point) => point;
/** A rotation that takes the z axis off every axis and every plane of two. */
const turned = ([x, y, z]) => [(2 * x + 3 * y + 6 * z) / 7, (3 * x - 6 * y + 2 * z) / 7, (6 * x + 2 * y - 3 * z) / 7];

/** The problem file of a tabulated sphere, and the greatest error of a result of it. */
function tabulated({ k, radius, boundary, near, far }, turn) {
  const exact = [...near, ...far].map((row) => row.slice(-2));
  return {
    file: {
      kind: "scattering",
      wavenumber: k,
      incident: { type: "plane", direction: turn([0, 0, 1]) },
      obstacles: [sphere([0, 0, 0], radius, boundary)],
      tolerance: 1e-5,
      output: {
        probes: near.map((row) => turn(row.slice(0, 3))),
        farField: far.map(([degrees]) => turn([Math.sin(radians(degrees)), 0, Math.cos(radians(degrees))])),
      },
    },
    errorOf: (result) =>
      Math.max(...valuesOf(result).map(([re, im], at) => Math.hypot(re - exact[at][0], im - exact[at][1]))),
  };
}

function resultOf({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

describe.each(spheres)("$id", (known) => {
  test.each([asGiven, turned])("is met, and the estimate is honest (%#)", (turn) => {
    const { file, errorOf } = tabulated(known, turn);
    const result = resultOf(runFile(file, "--json"));
    expect(errorOf(result)).toBeLessThan(result.errorEstimate);
    expect(result.errorEstimate).toBeLessThan(1e-5);
  });
});

test("hexahedra meet the hard sphere at k = 10, lit from off every axis, in under 2 GB", () => {
  const { file, errorOf } = tabulated(
    spheres.find(({ id }) => id === "sphere-hard-k10"),
    turned,
  );
  const path = join(scratchFolder(), "problem.json");
  writeFileSync(path, JSON.stringify({ ...file, discretization: { axisymmetric: false } }));
  const meter = "data:text/javascript,process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))";
  const command = ["--import", meter, inProject("packages/cli/bin/anechoic.js"), "run", path, "--json"];
  const run = spawnSync(process.execPath, command, { encoding: "utf8" });
  const result = resultOf(run);
  expect(result.discretization.boundary).not.toMatch(/axisymmetric/);
  expect(errorOf(result)).toBeLessThan(result.errorEstimate);
  expect(1024 * Math.max(...[...run.stderr.matchAll(/peak (\d+)/g)].map(([, size]) => Number(size)))).toBeLessThan(2e9);
});

describe("Gmsh's solids", () => {
  test.each([
    ["shell-tet2-v41.msh", 29.3125687072],
    ["duct-hex1-v41.msh", 2],
  ])("%s has its volume", (name, volume) => {
    expect(resultOf(anechoic("mesh", inProject(`meshes/${name}`), "--json")).measure).toBeCloseTo(volume, 9);
  });

  test.each(["soft", "hard", { type: "impedance", value: 1 }])("the shell scatters as a sphere: %j", (wall) => {
    const output = {
      probes: [
        [0.3, 1.2, 0.8],
        [0, 0, 9],
      ],
      farField,
    };
    const mesh = inProject("meshes/shell-tet2-v41.msh");
    const file = {
      kind: "scattering",
      wavenumber: 1,
      incident,
      mesh,
      boundaries: { obstacle: wall },
      tolerance: 1e-2,
      output,
    };
    const values = valuesOf(resultOf(runFile(file, "--json"))).map(([re, im]) => ({ re, im }));
    const series = sphereSeries({ wavenumber: 1, radius: 1, wall, incident });
    // The quadratic wall of the file is itself about 10⁻³ off the sphere.
    expect(gap([...output.probes.map(series.at), ...farField.map(series.farField)], values)).toBeLessThan(3e-3);
  });

  test("the duct carries a plane wave", () => {
    const boundaries = { inlet: "port", outlet: "port", wall: "hard" };
    const mesh = inProject("meshes/duct-hex1-v41.msh");
    const file = { kind: "waveguide", wavenumber: 2, mesh, boundaries, output: { probes: [[3, 0.4, 0.2]] } };
    const [[re, im]] = resultOf(runFile(file, "--json")).probes;
    expect(Math.atan2(im, re)).toBeCloseTo(6 - 2 * Math.PI, 6);
  });
});

describe("a sphere", () => {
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

describe("two spheres", () => {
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
});

describe("a solid mesh", () => {
  const problem = { wavenumber: 1, incident, tolerance: 1e-2, output: { probes: [[0.7, 0.2, 0.1]], farField } };
  const series = (wall) => sphereSeries({ wavenumber: 1, radius: 0.5, wall, incident });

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

  test("round a cube has an honest estimate, though its edges slow the convergence", async () => {
    const mesh = shell({ inner: (ray) => 0.5 / Math.max(...ray.map(Math.abs)), outer: 1.5, cells: [1, 2] });
    const wavenumber = 1e-4;
    const result = await scatter({
      wavenumber,
      mesh,
      boundaries: { inner: "soft" },
      tolerance: 3e-3,
      output: { farField },
    });
    // In the static limit −F is the capacitance of the unit cube, over 4πε₀.
    expect(Math.abs(result.farField[0].re + 0.660678)).toBeLessThan(result.errorEstimate);
  });
});

test.each([
  ["a meridian", {}, ["field.vtu"]],
  ["hexahedra", { discretization: { axisymmetric: false } }, ["field.vtu"]],
  ["coupled spheres", { obstacles: [sphere(center, 1), sphere([3, 0, 0], 1)] }, ["field-1.vtu", "field-2.vtu"]],
])("a file writes a slice, a far-field plot and solid cells from %s", async (_, changes, cells) => {
  const saved = new Map();
  const file = {
    kind: "scattering",
    wavenumber: 1,
    obstacles: [sphere(center, 1)],
    tolerance: 1e-2,
    output: { farField },
  };
  const { summary } = await runProblemFile(JSON.stringify({ ...file, ...changes }), {
    save: async (name, bytes) => void saved.set(name, bytes),
  });
  expect([...saved.keys()].sort()).toEqual(["far-field.csv", "far-field.svg", "field.png", ...cells].sort());
  expect(saved.get("far-field.csv")).toMatch(/^x,y,z,/);
  expect(summary.map(([label]) => label)).toContain("F(1, -2, 3)");
});
