import { describe, expect, test } from "vitest";
import {
  annulus,
  ball,
  block,
  box,
  checkMesh,
  circle,
  connectedParts,
  curve,
  disc,
  ellipse,
  extrudeBoundary,
  findCorners,
  gradeToward,
  jacobianRatio,
  Mesh,
  mapMesh,
  measure,
  mirror,
  nameBoundary,
  nameRegion,
  type Point,
  polygon,
  rectangle,
  refine,
  renameParts,
  ring,
  rotate,
  scale,
  segment,
  shell,
  snapBoundary,
  translate,
  triangulate,
} from "../src/index.ts";
import { fitCircle } from "../src/inspect/boundary.ts";
import { splitFlatQuads } from "../src/operations/split.ts";
import { expectNear, expectSound, gap, onFacet, refusal, smallestAngle } from "./support.ts";

const { PI, cos, sin } = Math;
const kite = curve((t) => [cos(t) + 0.65 * cos(2 * t) - 0.65, 1.5 * sin(t)]);
const outer = { name: "outer", curve: circle({ radius: 3 }) };
const plate = (): Mesh => rectangle({ x: [0, 2], y: [0, 1], cells: [4, 2] });
const arc = (radius: number): typeof kite => curve((t) => [radius * cos(t), radius * sin(t)], { range: [0, PI / 2] });
const lengthsOf = (mesh: Mesh, name: string): number[] =>
  mesh.boundary(name).map((facet) => gap(onFacet(mesh, facet, 0), onFacet(mesh, facet, 1)));

describe.each(["quad", "triangle"] as const)("structured meshes of %ss", (shape) => {
  test("a rectangle has its four sides where their names say", () => {
    const mesh = rectangle({ x: [1, 2, 4], y: [-1, 1], shape });
    expectSound(mesh, { area: 6 });
    const middles = ["west", "east", "south", "north"].map((name) => onFacet(mesh, mesh.boundary(name)[0], 0.5));
    expect(middles).toEqual([
      [1, 0],
      [4, 0],
      [1.5, -1],
      [1.5, 1],
    ]);
  });

  test("an annulus, a ring and a bent block have their exact areas", () => {
    expectSound(annulus({ inner: 1, outer: 2, cells: [2, 12], center: [5, 1], shape }), { area: 3 * PI, holes: 1 });
    expectSound(ring({ inner: kite, outer: { radius: 3 }, size: 0.7, shape }), { area: 7.5 * PI, holes: 1 });
    const oval = ellipse({ semiAxes: [1, 2] });
    expectSound(ring({ inner: oval, outer: { radius: 3 }, cells: [2, 24], shape }), { area: 7 * PI, holes: 1 });
    const sides = { west: arc(1), east: arc(2), south: segment([2, 0], [1, 0]), north: segment([0, 1], [0, 2]) };
    expectSound(block({ ...sides, cells: [2, 5], shape }), { area: 0.75 * PI });
    expectSound(block({ map: (u, v) => [u, v * (1 + u * u)], cells: [4, 2], shape }), { area: 4 / 3 });
  });
});

test("a disc of quads has its exact area and circle", () => {
  const mesh = disc({ center: [1, 2], radius: 3, size: 1.5 });
  expectSound(mesh, { area: 9 * PI });
  expectNear(fitCircle(mesh, "outer").radius, 3);
});

describe("triangulation", () => {
  test("follows the true curve, with good angles and few cells", () => {
    const mesh = triangulate({ outer, holes: [{ name: "kite", curve: kite }], size: 0.25 });
    expectSound(mesh, { area: 7.5 * PI, holes: 1 });
    for (const facet of mesh.boundary("kite")) {
      const [x, y] = onFacet(mesh, facet, 0.37);
      expect((x + 1.3 * (y / 1.5) ** 2) ** 2 + (y / 1.5) ** 2).toBeCloseTo(1, 11);
    }
    expect(smallestAngle(mesh)).toBeGreaterThan(26);
    expect(mesh.cellCount / ((7.5 * PI) / ((Math.sqrt(3) / 4) * 0.25 ** 2))).toBeLessThan(1.25);
  });

  test("follows a size field, and the size of an interface", () => {
    const size = ([x]: readonly number[]): number => 0.6 + 0.15 * x;
    const mesh = triangulate({
      outer,
      interfaces: [{ name: "lens", curve: circle({ radius: 0.5 }), size: 0.1 }],
      size,
    });
    lengthsOf(mesh, "outer").forEach((length, k) => {
      expectNear(length, size(onFacet(mesh, mesh.boundary("outer")[k], 0.5)), 0.1);
    });
    for (const length of lengthsOf(mesh, "lens")) expectNear(length, 0.1, 0.1);
  });

  test("names each side of a loop, even if the two are one edge long", () => {
    const bow = curve((t) => [t, 0.05 * (1 - t * t)], { range: [-1, 1] });
    const sides = [
      { name: "bow", curve: bow },
      { name: "string", curve: segment([-1, 0], [1, 0]) },
    ];
    const mesh = triangulate({ outer: sides, size: Infinity });
    expectSound(mesh, { area: 0.2 / 3 });
    expectNear(measure(mesh, "string"), 2);
  });
});

describe("operations", () => {
  test("grading shrinks the edges at a corner geometrically", () => {
    const mesh = gradeToward(
      plate(),
      [
        [0, 0],
        [0.5, 0],
      ],
      { layers: 5, ratio: 0.2 },
    );
    expectSound(mesh, { area: 2 });
    expectNear(Math.min(...lengthsOf(mesh, "west")), 0.5 * 0.2 ** 5);
  });

  test("refinement keeps the curves and the names", () => {
    const mesh = refine(annulus({ inner: 1, outer: 2, cells: [1, 5], shape: "triangle" }), 2);
    expect(mesh.cellCount).toBe(160);
    expectNear(measure(mesh, "inner"), 2 * PI);
  });

  test("transforms move the true geometry in double precision", () => {
    const round = annulus({ inner: 1, outer: 2, cells: [1, 8] });
    const moved = mirror(rotate(translate(round, [0.1, 0]), PI / 2, { center: [1, 0] }), [1, 0], { through: [3, 0] });
    expect(gap(fitCircle(moved, "inner").center, [5, -0.9])).toBeLessThan(1e-14);
    expectSound(scale(moved, [0.1, 3]), { area: 0.9 * PI, holes: 1 });
    expectSound(
      mapMesh(plate(), ([r, angle]) => [(1 + r) * cos(angle), (1 + r) * sin(angle)]),
      { area: 4 },
    );
  });

  test("a polygon is bent onto its circle, and layers are added outside it", () => {
    const straight = annulus({ inner: 1, outer: 2, cells: [1, 12], curved: false });
    const bent = snapBoundary(straight, "outer", fitCircle(straight, "outer"));
    const to = ([x, y]: Point): Point => [1.5 * x, 1.5 * y];
    const mesh = extrudeBoundary(bent, "outer", { to, layers: 2, region: "layer", boundary: "end" });
    expectSound(mesh, { area: 9 * PI - 3, holes: 1 });
    expectNear(measure(mesh, "layer"), 5 * PI);
    expect(connectedParts(mesh).map((part) => Math.round(gap(onFacet(mesh, part[0], 0), [0, 0])))).toEqual([3, 1]);
  });

  test("a quad with two sides on one circle becomes two sound triangles", () => {
    const square = rectangle({ x: [-1, 1], y: [-1, 1], cells: [4, 4] });
    const round = mapMesh(square, ([x, y]) => [x * Math.sqrt(1 - (y * y) / 2), y * Math.sqrt(1 - (x * x) / 2)]);
    const mesh = splitFlatQuads(round);
    expectSound(mesh, { area: PI });
    expect(mesh.cellCount).toBe(20);
    expect(Math.min(...mesh.shapes.map((_, cell) => jacobianRatio(mesh, cell)))).toBeGreaterThan(0.1);
    expect(splitFlatQuads(square)).toBe(square);
  });

  test.each([
    [1.02, ["triangle", "triangle"]],
    [1.2, ["quad"]],
  ])("a straight quad with its third corner at %d on both axes becomes %j, from any first corner", (far, shapes) => {
    const vertices = Float64Array.of(0, 0, 2, 0, far, far, 0, 2);
    for (const first of [0, 1, 2, 3]) {
      const corners = Int32Array.from([0, 1, 2, 3], (corner) => (corner + first) % 4);
      expect(splitFlatQuads(new Mesh({ dimension: 2, vertices, shapes: ["quad"], corners })).shapes).toEqual(shapes);
    }
  });

  test("groups are named by place, and merged by name", () => {
    const walled = renameParts(plate(), { south: "wall", north: "wall" });
    const mesh = nameRegion(
      nameBoundary(walled, "vent", ([x, y]) => y === 0 && x < 0.5),
      "foam",
      ([x]) => x > 1.5,
    );
    expect(["wall", "vent", "foam", "fluid"].map((name) => +measure(mesh, name).toFixed(12))).toEqual([
      3.5, 0.5, 0.5, 1.5,
    ]);
  });

  test("corners are found with their angles inside the mesh, and smooth walls have none", () => {
    const wedge = {
      name: "wedge",
      curve: polygon([
        [0, 0],
        [1, 0],
        [0, 1],
      ]),
    };
    const corners = findCorners(triangulate({ outer, holes: [wedge], size: 2 }), ["wedge", "outer"]);
    expect(corners.map(({ angle }) => Math.round((180 * angle) / PI)).sort()).toEqual([270, 315, 315]);
  });
});

function byHand(vertices: number[], corners: number[], shape: "quad" | "triangle" = "triangle"): void {
  const shapes = new Array(corners.length / (shape === "quad" ? 4 : 3)).fill(shape);
  checkMesh(
    new Mesh({ dimension: 2, vertices: Float64Array.from(vertices), corners: Int32Array.from(corners), shapes }),
  );
}

test.each<[RegExp, () => unknown]>([
  [/flat-cell: .*triangle 0 near \(0, 0\)/, () => byHand([0, 0, 1, 1, 2, 2], [0, 1, 2])],
  [/folded-cell: .*quad 0/, () => byHand([0, 0, 1, 0, 0, 1, 1, 1], [0, 1, 2, 3], "quad")],
  [/overlapping-cells/, () => byHand([0, 0, 1, 0, 0, 1, 1, 1], [0, 1, 2, 0, 1, 3])],
  [/overlapping-cells/, () => byHand([0, 0, 9, 0, 0, 9, 1, 1, 2, 1, 1, 2], [0, 1, 2, 3, 4, 5])],
  [/only 3 vertices/, () => byHand([0, 0, 1, 0, 0, 1], [0, 1, 3])],
  [/no boundary "wset". Did you mean "west"/, () => plate().boundary("wset")],
  [/ascending numbers, but 1 follows 2/, () => rectangle({ x: [0, 2, 1], y: [0, 1] })],
  [/too-many-cells/, () => rectangle({ x: [0, 1], y: [0, 1], cells: [1e5, 1e5] })],
  [/too-many-cells/, () => triangulate({ outer, size: 1e-6 })],
  [/too-many-cells/, () => triangulate({ outer, size: () => 1e-9 })],
  [/too-many-cells/, () => triangulate({ outer, size: () => 0.01, maxCells: 2000 })],
  [/too-many-cells/, () => disc({ radius: 1, cells: [300, 4 * 2700] })],
  [/too-many-cells/, () => ring({ inner: circle({ radius: 1 }), outer: { radius: 1 + 1e-7 }, size: 6e-7 })],
  [/too-many-cells/, () => box({ x: [0, 1], y: [0, 1], z: [0, 1], cells: [119, 119, 119], shape: "tetrahedron" })],
  [/too-many-cells/, () => shell({ inner: 1, outer: 2, cells: [2, 915] })],
  [/too-many-cells/, () => ball({ radius: 1, cells: [20, 183] })],
  [/bad-curve: .*another unit/, () => ellipse({ semiAxes: [1, 1e300] })],
  [/bad-curve: .*another unit/, () => circle({ radius: 1e-100 })],
  [/must be positive, but is -/, () => triangulate({ outer, size: ([x]) => (x > 0 ? 1 : -1) })],
  [
    /"far" is not inside/,
    () => triangulate({ outer, holes: [{ name: "far", curve: circle({ radius: 4 }) }], size: 1 }),
  ],
  [/not-star-shaped/, () => ring({ inner: kite, outer: { center: [2, 0], radius: 9 }, size: 1 })],
  [/Enlarge the circle/, () => ring({ inner: kite, outer: { radius: 2 }, size: 1 })],
  [/not-a-vertex/, () => gradeToward(plate(), [[0.25, 0.25]], { layers: 1 })],
  [/not-a-circle/, () => snapBoundary(plate(), "west", { center: [0, 0], radius: 1 })],
  [/inward cell/, () => extrudeBoundary(plate(), "west", { to: ([x, y]) => [x + 1, y], boundary: "end" })],
  [/flattens nothing/, () => scale(plate(), [1, 0])],
])("a refusal says %s", (message, work) => {
  expect(refusal(work)).toMatch(message);
});

test("a size that varies is refused from a forecast, when it asks for a little more than the limit", () => {
  // ∫ (1 + r²)² over the unit disc is 7π/3, and a square of the size holds about 2.45 triangles.
  const finest = Math.sqrt((2.45 * 7 * Math.PI) / 3 / 1.02e7);
  let samples = 0;
  const size = ([x, y]: Point): number => {
    samples++;
    return finest / (1 + x * x + y * y);
  };
  expect(refusal(() => triangulate({ outer: { name: "rim", curve: circle({ radius: 1 }) }, size }))).toMatch(
    /too-many-cells/,
  );
  expect(samples).toBeLessThan(1e5);
});

test("a gap that needs too many cells is named", () => {
  const slit = polygon([
    [0, 0],
    [1, 0],
    [1, 1e-7],
    [0, 1e-7],
  ]);
  expect(refusal(() => triangulate({ outer: { name: "slit", curve: slit }, size: 1 }))).toMatch(
    /too-many-cells: A gap .*"slit"/,
  );
});
