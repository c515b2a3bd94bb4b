// Every open boundary on elements is held to its own claims.
import {
  ahoc,
  baylissTurkel,
  engquistMajda,
  feng,
  groteKeller,
  guideLadder,
  hagstromHariharan,
  localCondition,
  mixedCondition,
  sommerfeld,
  tangentialCondition,
  twoLevelCondition,
} from "@anechoic/ahoc";
import { dtn, guideDtn, multipleDtn, perturbedCircle, perturbedDtn, ports } from "@anechoic/dtn";
import { axisymmetricSpace, helmholtz, soundHard, soundSoft, spectralSpace } from "@anechoic/fem";
import { crbc, higdon } from "@anechoic/higdon";
import { addLayer, pml } from "@anechoic/layers";
import { complex } from "@anechoic/math";
import { annulus, combine, mapMesh, meridianShell, rectangle, shell } from "@anechoic/mesh";
import { checkBoundary } from "@anechoic/study";
import { expect, test } from "vitest";

const on = (mesh, order = 8) => spectralSpace(mesh, { order });
const ringAt = (center) => annulus({ center, inner: 1, outer: 1.4, cells: [1, 6] });
const squeezed = (mesh, factor) => mapMesh(mesh, ([x, y]) => [x, factor * y]);
const ring = on(ringAt([0, 0]));
const meridian = meridianShell({ inner: 1, outer: 1.4, cells: [1, 4] });
const revolved = (mesh, azimuthalOrder) => axisymmetricSpace(mesh, { order: 8, azimuthalOrder });
const sphere = on(shell({ inner: 1, outer: 1.4, cells: [1, 1] }), 4);
const strip = on(rectangle({ x: [0, 1], y: [0, 1.5], cells: [1, 2] }));
const square = rectangle({ x: [-1, 1], y: [-1, 1], cells: [2, 2] });
const SIDES = ["west", "east", "south", "north"];
const walls = [soundSoft("south"), soundHard("north")];
const bumpy = perturbedCircle({ radius: (angle) => 1.4 + 0.05 * Math.cos(2 * angle) });
const bumpyRing = mapMesh(annulus({ inner: 1, outer: 1.4, cells: [1, 8] }), ([x, y]) =>
  [x, y].map((coordinate) => coordinate * (1 + (0.05 / 1.4) * Math.cos(2 * Math.atan2(y, x)))),
);

const twoLevels = [
  [0.5, 1, 0.1],
  [-0.25, -0.05, -0.02],
  [0.01, 0.004, 0.001],
];
const radial = [
  { coefficient: 1, radial: 2 },
  { coefficient: 2, radial: 1, time: 1 },
  { coefficient: 1, time: 2 },
  { coefficient: 3, radial: 1 },
];
const coefficients = [complex(0.3, -1), -0.2, 0.01, complex(-0.001, 0.001)];

const inFrequency = [
  ["dtn on a circle", ring, dtn("outer")],
  ["dtn cut short, with B₂", ring, dtn("outer", { modes: 1, modifier: "second-order" })],
  ["dtn modified by L₁", ring, dtn("outer", { modes: 1, modifier: groteKeller("outer", { order: 1 }) })],
  ["the interior dtn", ring, dtn("inner")],
  ["dtn on an ellipse", on(squeezed(ringAt([0, 0]), 0.6)), dtn("outer")],
  ["dtn on a sphere", revolved(meridian, 1), dtn("outer"), { modes: 4 }],
  ["dtn on a prolate spheroid", revolved(squeezed(meridian, 0.6), 0), dtn("outer")],
  ["dtn on an oblate spheroid", revolved(squeezed(meridian, 1.4), 2), dtn("outer")],
  ["multipleDtn", on(combine([ringAt([0, 0]), ringAt([4, 1])])), multipleDtn("outer")],
  ["perturbedDtn", on(bumpyRing), perturbedDtn("outer", bumpy)],
  ["a port", strip, async () => (await ports(strip, [helmholtz({ wavenumber: 2 }), ...walls], ["east"]))[0], { walls }],
  ["ahoc", ring, ahoc("outer")],
  ["ahoc as a polynomial", ring, ahoc("outer", { order: 4, form: "balanced" })],
  ["ahoc on a sphere", sphere, ahoc("outer", { order: 3 })],
  ["ahoc on a meridian", revolved(meridian, 1), ahoc("outer")],
  ["sommerfeld", ring, sommerfeld("outer")],
  ["engquistMajda on a circle", ring, engquistMajda("outer")],
  ["engquistMajda on a line", strip, engquistMajda("east", { order: 6 }), { walls }],
  ["feng", ring, feng("outer", { order: 6 })],
  ["baylissTurkel", ring, baylissTurkel("outer", { order: 12 })],
  ["groteKeller", ring, groteKeller("outer", { order: 3 })],
  ["localCondition", ring, localCondition("outer", { symbol: ({ eigenvalue }) => complex(eigenvalue - 4, -1).sqrt() })],
  ["tangentialCondition", ring, tangentialCondition("outer", coefficients)],
  ["the same, unsymmetric", ring, tangentialCondition("outer", coefficients, { form: "unsymmetric" })],
  ["the same, of odd orders", ring, tangentialCondition("outer", coefficients, { derivative: "first" })],
  ["twoLevelCondition", ring, twoLevelCondition("outer", twoLevels)],
  ["mixedCondition that grows fast", ring, mixedCondition("outer", [...radial, { coefficient: 0.1, angular: 6 }])],
  [
    "mixedCondition of odd orders",
    ring,
    mixedCondition("outer", [...radial, { coefficient: 0.1, radial: 1, angular: 1 }]),
  ],
  ["a radial pml", on(addLayer(ringAt([0, 0]), "outer", { cells: 2 })), pml("layer")],
  ["a pml at both ends of a guide", on(addLayer(strip.mesh, ["west", "east"], { cells: 2 })), pml("layer"), { walls }],
  ["a pml round a box", on(addLayer(square, SIDES, { cells: 3 })), pml("layer", { tolerance: 1e-7 })],
];

const inTime = [
  ["sommerfeld, in a flow", strip, sommerfeld("east"), { medium: { flow: [0.3, 0] } }],
  ["hagstromHariharan", ring, hagstromHariharan("outer", { order: 9 })],
  ["hagstromHariharan on a sphere", sphere, hagstromHariharan("outer", { order: 2 })],
  ["guideLadder", strip, guideLadder("east", { order: 7 })],
  ["guideLadder, with dispersion", strip, guideLadder("east", { order: 4 }), { walls, medium: { dispersion: 1 } }],
  ["twoLevelCondition", ring, twoLevelCondition("outer", twoLevels)],
  ["the same, of odd orders", ring, twoLevelCondition("outer", twoLevels.slice(0, 2), { derivative: "first" })],
  ["mixedCondition", ring, mixedCondition("outer", radial), { medium: { dispersion: 0.5 } }],
  ["crbc", strip, crbc("east", { order: 4 }), { walls, medium: { dispersion: 1, flow: [0.3, 0] } }],
  ["crbc of order 0", strip, crbc("east", { order: 0 })],
  ...["balanced", "augmented"].map((form) => [`higdon, ${form}`, strip, higdon("east", { order: 4, form }), { walls }]),
  ["guideDtn", strip, guideDtn("east", { order: 6 }), { walls, medium: { dispersion: 1 } }],
  ["a radial pml", on(addLayer(ringAt([0, 0]), "outer", { cells: 1 }), 6), pml("layer"), { medium: { dispersion: 1 } }],
  [
    "a pml round a box",
    on(addLayer(square, SIDES, { cells: 3 }), 7),
    pml("layer", { strength: 8, power: 2 }),
    { tolerance: 1e-5 },
  ],
  [
    "a pml on a sphere",
    on(addLayer(sphere.mesh, "outer", { cells: 1 }), 4),
    pml("layer"),
    { modes: 4, tolerance: 1e-4, medium: { dispersion: 1 } },
  ],
];

test.each(inFrequency)("in frequency, %s keeps its claims", async (_, space, term, options) => {
  const report = await checkBoundary(space, term.call ? await term() : term, { wavenumber: 2, ...options });
  expect(report.faults).toEqual([]);
});

test.each(inTime)("in time, %s keeps its claims", async (_, space, term, options) => {
  const report = await checkBoundary(space, term, {
    frequency: 3,
    ...options,
    medium: { speed: 1.3, ...options?.medium },
  });
  expect(report.faults).toEqual([]);
});

test.each([
  ["dtn", dtn("outer"), { wavenumber: 2 }],
  ["ahoc", ahoc("outer"), { wavenumber: 2 }],
  ["hagstromHariharan", hagstromHariharan("outer", { order: 3 }), { frequency: 3 }],
])("%s fails once a sign in it is flipped", async (_, term, setting) => {
  /** Turns what the term adds at the first node of its boundary into its opposite. */
  const flip = (matrix, { unknowns: [node] }) =>
    matrix.toSparse().forEach((row, column, re, im) => {
      if (row === node && column === node) matrix.addEntry(row, column, -2 * re, -2 * im);
    });
  const flipped = {
    name: "flipped",
    harmonic(assembly) {
      term.harmonic(assembly);
      flip(assembly.system.matrix, assembly.claims[0].trace);
    },
    transient(assembly) {
      term.transient(assembly);
      flip(assembly.system.damping, assembly.claims[0].trace);
    },
  };
  expect((await checkBoundary(ring, flipped, setting)).faults[0]).toMatch(/departs from its stated symbol/);
});
