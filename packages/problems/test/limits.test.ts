import { readFile } from "node:fs/promises";
import { complex } from "@anechoic/math";
import { circle, ellipse } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { runProblemFile } from "../src/index.ts";
import { costOf } from "../src/scattering/room.ts";
import { setUp } from "../src/scattering/set-up.ts";
import { regionOf } from "../src/transient/region.ts";
import { junctionOf } from "../src/waveguide/junction.ts";

const load = (path: string): Promise<Uint8Array> => readFile(new URL(`../../../${path}`, import.meta.url));

const disc = (wall = "soft"): string => `obstacles: [{ shape: { type: circle, radius: 1 }, condition: ${wall} }]`;
const sphere = (center: string, wall = "soft"): string =>
  `{ shape: { type: sphere, center: [${center}], radius: 1 }, condition: ${wall} }`;
const all = (condition: string, sides = "west east south north bottom top"): string =>
  `boundaries: { ${sides.replace(/\w+/g, `$&: ${condition},`)} }`;
const GLASS = "{ type: penetrable, index: 2 }";
const KITE = 'obstacles: [{ shape: { type: curve, x: "cos(t) + 0.65*cos(2*t) - 0.65", y: "1.5*sin(t)" } }]';
const RING = "mesh: test/data/meshes/numbers.msh";
const SQUARE = "domain: { type: rectangle, x: [-1, 1], y: [-1, 1] }";
const BOX = "domain: { type: box, x: [-1, 1], y: [-1, 1], z: [-1, 1] }";
const BALLS = "domain: { type: spheres, spheres: [{ radius: 1 }, { radius: 1, center: [4, 0, 0] }] }";
const PULSE = 'initial: { u: "exp(-30*(x^2 + y^2 + z^2))" }';
const inTime = (size: string, order = ""): string =>
  `${PULSE}, endTime: 1, discretization: { size: ${size}, ${order} }`;

// Most of these fit at the first level of their search, and are too large only at the second.
test.each([
  ["scattering", `${KITE}, wavenumber: 472`, /--solver petsc/],
  ["scattering", `${KITE}, wavenumber: 2, discretization: { order: 2, size: 1/846 }`, /of order 2,/],
  ["scattering", `${KITE}, wavenumber: 20, boundaries: { outer: { type: pml, cells: 1000 } }`, /--solver petsc/],
  ["scattering", `${disc()}, wavenumber: 4069`, /--solver petsc/],
  ["scattering", `${disc()}, wavenumber: 1e300`, /--solver petsc/],
  ["scattering", `${disc()}, wavenumber: 1, discretization: { size: 1e-5 }`, /--solver petsc/],
  ["scattering", `${disc(GLASS)}, wavenumber: 275`, /--solver petsc/],
  ["scattering", `${disc("{ type: penetrable, index: 3000 }")}, wavenumber: 1`, /--solver petsc/],
  ["scattering", `${RING}, boundaries: { 1: soft, 2: open }, wavenumber: 186`, /--solver petsc/],
  ["scattering", `obstacles: [${sphere("0, 0, 0")}], wavenumber: 1480`, /the limit in space is 1500/],
  ["scattering", `obstacles: [${sphere("0, 0, 0", GLASS)}], wavenumber: 400`, /--solver petsc/],
  [
    "scattering",
    `obstacles: [${sphere("0, 0, 0", GLASS)}], wavenumber: 6, discretization: { axisymmetric: false }`,
    /petsc/,
  ],
  [
    "scattering",
    `obstacles: [${["0, 0, 0", "4, 0, 0", "0, 4, 0"].map((at) => sphere(at))}], wavenumber: 26`,
    /7500 amplitudes/,
  ],
  [
    "waveguide",
    `${SQUARE}, boundaries: { west: port, east: port, south: hard, north: hard }, wavenumber: 644`,
    /petsc/,
  ],
  [
    "waveguide",
    "mesh: meshes/duct-hex1-v41.msh, boundaries: { inlet: port, outlet: port, wall: hard }, wavenumber: 2, discretization: { order: 13 }",
    /of order 13/,
  ],
  ["transient", `${SQUARE}, ${all("open", "west east south north")}, ${inTime("1/642")}`, /1600000 cells/],
  ["transient", `domain: { type: disc, radius: 1 }, ${inTime("1/532")}`, /1600000 cells/],
  ["transient", `${BOX}, ${all("hard")}, ${inTime("1/30", "order: 2")}`, /220000 cells/],
  ["transient", `${BOX}, ${all("pml")}, ${inTime("1/19", "order: 4")}`, /81000 cells/],
  ["transient", `${BOX}, ${all("kirchhoff")}, ${inTime("1/30", "order: 1")}`, /would join 19440\d/],
  ["transient", `${BALLS}, ${inTime("1/8", "order: 2")}`, /harmonics/],
  ["kirchhoff", `${BOX}, ${inTime("1/39")}, output: { probes: [[0, 0, 0]] }`, /42338 nodes/],
  [
    "flow",
    `${SQUARE}, ${all("open", "west east south north")}, equation: { type: euler }, initial: { pressure: "exp(-30*(x^2 + y^2))" }, endTime: 1, discretization: { size: 1/1156 }`,
    /3550 × 3550/,
  ],
  [
    "transient",
    `${SQUARE}, boundaries: { west: hard, east: dtn, south: hard, north: hard }, ${PULSE}, endTime: 9000`,
    /ladders/,
  ],
])("a problem of kind %s with %s is refused before anything is assembled", async (kind, keys, message) => {
  const onProgress = (): never => expect.unreachable("A run has started.");
  await expect(runProblemFile(`{ kind: ${kind}, ${keys} }`, { load, onProgress })).rejects.toMatchObject({
    code: "too-large",
    message: expect.stringMatching(message),
  });
});

const level = { order: 4, accuracy: 1e-4, pointAccuracy: 1e-4, size: 0.04, fineness: 1 };
const round = { shape: circle({ radius: 0.3 }) };
const coated = [
  round,
  { shape: ellipse({ semiAxes: [0.8, 0.5] }), condition: { type: "penetrable", index: 1.5 } },
] as const;
const square = { type: "rectangle", x: [-1, 1], y: [-1, 1] } as const;
const boundaries = { west: "hard", east: "hard", south: "hard", north: "hard" } as const;

test("the cost of a mesh in frequency is forecast to a tenth", async () => {
  const { domain } = await setUp({ wavenumber: 1, obstacles: coated }, complex(1), 1e-4);
  expect(Math.abs(domain.cost(level) / costOf(domain.mesh(level)) - 1)).toBeLessThan(0.1);
  const junction = junctionOf({
    wavenumber: 1,
    domain: square,
    obstacles: coated,
    boundaries: { ...boundaries, west: "port" },
  });
  expect(Math.abs(junction.cost(level) / costOf(junction.mesh(level, [])) - 1)).toBeLessThan(0.1);
});

test.each([
  [{ domain: square, boundaries }, 0.04],
  [{ domain: square, boundaries, obstacles: coated }, 0.02],
  [{ obstacles: [round] }, 0.02],
  [
    {
      domain: { type: "spheres", spheres: [{ radius: 1 }, { center: [3, 0, 0], radius: 1, inner: 0.5 }] },
      boundaries: { inner: "soft" },
    },
    0.4,
  ],
] as const)("so are the cells of region %# in time", async (geometry, size) => {
  const region = await regionOf({ ...geometry, endTime: 1 });
  const own = { ...level, size };
  expect(Math.abs(region.cellsAt(own) / region.mesh(own).cellCount - 1)).toBeLessThan(0.1);
});

test("spheres that nearly touch are refused by name, and close ones are warned of", async () => {
  const apart = (gap: number): string =>
    `{ kind: transient, obstacles: [${sphere("0, 0, 0")}, ${sphere(`${2 + gap}, 0, 0`)}], endTime: 0.01, tolerance: 0.1 }`;
  await expect(runProblemFile(apart(1e-3))).rejects.toMatchObject({
    code: "narrow-gap",
    message: expect.stringContaining("0.00030 apart"),
  });
  const { result } = await runProblemFile(apart(0.03));
  expect(result.warnings.map(({ code }) => code)).toContain("narrow-gap");
});
