import { describe, expect, test } from "vitest";
import {
  annulus,
  ball,
  box,
  checkMesh,
  disc,
  duct,
  extrudeBoundary,
  measure,
  rectangle,
  shell,
  tetrahedralize,
} from "../src/index.ts";

const named = (mesh) => [...mesh.boundaries.values()].reduce((sum, facets) => sum + facets.length, 0);
const BALL = (4 * Math.PI) / 3;

describe.each([
  ["hexahedron", 1],
  ["prism", 2],
  ["tetrahedron", 6],
])("a box of the %s", (shape, parts) => {
  const mesh = box({ x: [0, 2], y: [-1, 2], z: [1, 6], cells: [2, 3, [1, 2, 6]], shape });

  test("fills its volume with sound cells", () => {
    checkMesh(mesh);
    expect(mesh.cellCount).toBe(12 * parts);
    expect(measure(mesh, "fluid")).toBeCloseTo(30, 12);
    expect(named(mesh)).toBe(mesh.rim().length);
  });

  test.each([
    ["west", 0, 0, 15],
    ["east", 0, 2, 15],
    ["south", 1, -1, 10],
    ["north", 1, 2, 10],
    ["bottom", 2, 1, 6],
    ["top", 2, 6, 6],
  ])("has the side %s", (name, axis, level, area) => {
    const vertices = mesh.boundary(name).flatMap((facet) => mesh.cornersOfFacet(facet));
    expect(new Set(vertices.map((vertex) => mesh.vertices[3 * vertex + axis]))).toEqual(new Set([level]));
    expect(measure(mesh, name)).toBeCloseTo(area, 12);
  });
});

test("a duct keeps the curves and names of its cross-section", () => {
  const pipe = duct(disc({ radius: 0.5, cells: [1, 4] }), { x: [-1, 3], cells: 2 });
  expect(measure(pipe)).toBeCloseTo(Math.PI, 10);
  expect(measure(pipe, "outer")).toBeCloseTo(4 * Math.PI, 10);
  expect(measure(pipe, "east")).toBeCloseTo(Math.PI / 4, 10);
  expect(Math.max(...pipe.vertices.filter((_, entry) => entry % 3 === 0))).toBe(3);
  const coaxial = duct(annulus({ inner: 1, outer: 2, cells: [1, 8], shape: "triangle" }), { z: [0, 0.5, 2] });
  checkMesh(coaxial);
  expect(measure(coaxial, "inner")).toBeCloseTo(4 * Math.PI, 10);
});

test("a shell lies between its exact surfaces", () => {
  const mesh = shell({ inner: 1, outer: 2, cells: [2, 2], center: [3, -1, 2] });
  checkMesh(mesh);
  expect(mesh.vertexCount).toBe(3 * 26);
  expect(measure(mesh)).toBeCloseTo(7 * BALL, 9);
  expect(measure(mesh, "inner")).toBeCloseTo(4 * Math.PI, 9);
  expect(measure(mesh, "outer")).toBeCloseTo(16 * Math.PI, 9);
  const tetrahedra = tetrahedralize(shell({ inner: 1, outer: 2, cells: [1, 3] }));
  checkMesh(tetrahedra);
  expect(named(tetrahedra)).toBe(tetrahedra.rim().length);
  expect(measure(tetrahedra)).toBeCloseTo(7 * BALL, 8);
});

test("a shell and a ball follow a star-shaped body", () => {
  const ellipsoid = ([x, y, z]) => 1 / Math.hypot(x / 1.2, y, z / 0.7);
  expect(measure(shell({ inner: ellipsoid, outer: 2, cells: [1, 3] }))).toBeCloseTo((8 - 0.84) * BALL, 8);
  expect(measure(ball({ radius: ellipsoid, cells: [1, 3] }))).toBeCloseTo(0.84 * BALL, 8);
});

test("layers round a ball make a second region", () => {
  const core = ball({ radius: 1, cells: [1, 2], region: "glass" });
  const mesh = extrudeBoundary(core, "outer", { to: (point) => point.map((x) => 2 * x), boundary: "far" });
  checkMesh(mesh);
  expect(measure(mesh, "glass")).toBeCloseTo(BALL, 9);
  expect(measure(mesh, "fluid")).toBeCloseTo(7 * BALL, 9);
  expect(mesh.rim()).toHaveLength(mesh.boundary("far").length);
});

test("the flanks of an extruded side continue the sides that they leave", () => {
  const mesh = box({ x: [0, 1], y: [0, 1], z: [0, 1], cells: [2, 2, 2], shape: "tetrahedron" });
  const longer = extrudeBoundary(mesh, "east", { to: ([x, y, z]) => [x + 2, y, z], layers: 2, boundary: "east" });
  checkMesh(longer);
  expect(measure(longer, "top")).toBeCloseTo(3, 12);
  expect(named(longer)).toBe(longer.rim().length);
});

test.each([
  [() => shell({ inner: 2, outer: 1, cells: [1, 1] }), /is not beyond the inner/],
  [() => shell({ inner: ([x]) => x, outer: 2, cells: [1, 1] }), /inner radius of a shell along/],
  [() => shell({ inner: 1, outer: 2, cells: [1, 1], center: [0, 0] }), /three finite numbers/],
  [() => shell({ inner: 1, outer: 2, cells: [[1, 2], 1] }), /must run from 0 to 1/],
  [() => box({ x: [0, 1], y: [0, 1], z: [0, 1], shape: "pyramid" }), /but is "pyramid"/],
  [() => duct(rectangle({ x: [0, 1], y: [0, 1] }), { x: [0, 1] }), /"west" names an end/],
  [() => duct(rectangle({ x: [0, 1], y: [0, 1] }), {}), /either x or z/],
  [() => tetrahedralize(rectangle({ x: [0, 1], y: [0, 1] })), /dimension 3/],
  [() => extrudeBoundary(ball({ radius: 1, cells: [1, 1] }), "outer", { to: (p) => p.map((x) => 0.9 * x) }), /inward/],
])("bad solids are refused (%#)", (make, message) => {
  expect(make).toThrow(message);
});
