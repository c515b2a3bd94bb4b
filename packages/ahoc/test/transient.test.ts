import {
  assembleTransient,
  axisymmetricSpace,
  drivenWall,
  evolve,
  soundSoft,
  spectralSpace,
  waveEquation,
} from "@anechoic/fem";
import { annulus, block, box, mapMesh, meridianShell, rectangle, shell } from "@anechoic/mesh";
import { expect, test } from "vitest";
import {
  baylissTurkel,
  engquistMajda,
  guideLadder,
  hagstromHariharan,
  mixedCondition,
  sommerfeld,
  twoLevelCondition,
} from "../src/index.ts";

const bump = (t) => Math.exp(-(((t - 1.5) / 0.3) ** 2));
const greatestGap = (a, b) => Math.max(...a.probes.flat().map((value, at) => Math.abs(value - b.probes.flat()[at])));
const ringTo = (outer, layers, order) => spectralSpace(annulus({ inner: 1, outer, cells: [layers, 6] }), { order });
const times = [2, 2.5, 3, 3.5, 4];
const slope = (t) => (-2 * (t - 1.5) * bump(t)) / 0.09;
const dipole = (point, t) => {
  const r = Math.hypot(...point);
  return (point[2] / r) * (slope(t + 1 - r) / r + bump(t + 1 - r) / (r * r));
};

/** Ties the two straight sides of a half ring, node for node at the same radius. */
const halfTurn = {
  name: "half turn",
  transient(assembly) {
    const [first, second] = ["south", "north"].map((side) => {
      const trace = assembly.boundary(side);
      const radiusOf = (node) => Math.hypot(...trace.point(node));
      return [...trace.unknowns.keys()].sort((a, b) => radiusOf(a) - radiusOf(b)).map((node) => trace.unknowns[node]);
    });
    for (const [at, unknown] of first.entries()) assembly.system.tie(unknown, second[at]);
  },
};

test("Hagstrom and Hariharan's circle lets out a pulse as a far wall does, with speed 1.5", async () => {
  const terms = [waveEquation({ speed: 1.5 }), drivenWall("inner", ([x, y], t) => bump(t) * (1 + x * y))];
  const options = { endTime: 4, times, probes: [[1.2, 0.7]], timeStep: 0.005 };
  const wide = await evolve(ringTo(4, 6, 7), terms, options);
  const errorOf = async (term) => greatestGap(await evolve(ringTo(1.5, 1, 7), [...terms, term], options), wide);
  expect(await errorOf(hagstromHariharan("outer"))).toBeLessThan(2e-5);
  expect(await errorOf(baylissTurkel("outer", { order: 2 }))).toBeGreaterThan(1e-3);
});

test("on a fine circle, rounding does not ruin a long chain", async () => {
  const terms = [waveEquation({ speed: 1.5 }), drivenWall("inner", ([x, y], t) => bump(t) * (1 + x * y))];
  const options = { endTime: 4, times, probes: [[1.2, 0.7]], timeStep: 0.0025 };
  const wide = await evolve(ringTo(4, 6, 10), terms, options);
  const fine = spectralSpace(annulus({ inner: 1, outer: 1.5, cells: [1, 20] }), { order: 10 });
  const near = await evolve(fine, [...terms, hagstromHariharan("outer", { order: 60 })], options);
  expect(greatestGap(near, wide)).toBeLessThan(1e-6);
});

test("nor does it on a periodic sector", async () => {
  const map = (u, v) => [(1 + u / 2) * Math.cos(Math.PI * v), (1 + u / 2) * Math.sin(Math.PI * v)];
  const driven = (wall) => [waveEquation({ speed: 1.5 }), drivenWall(wall, ([x, y], t) => bump(t) * (1 + x * y))];
  const options = { endTime: 4, times, probes: [[1.2, 0.7]], timeStep: 0.0025 };
  const wide = await evolve(ringTo(4, 6, 10), driven("inner"), options);
  const sector = spectralSpace(block({ map, cells: [1, 10] }), { order: 10 });
  const terms = [...driven("west"), halfTurn, hagstromHariharan("east", { order: 60 })];
  expect(greatestGap(await evolve(sector, terms, options), wide)).toBeLessThan(1e-6);
});

test("nor on the meridian of a sphere", async () => {
  const space = axisymmetricSpace(meridianShell({ inner: 1, outer: 1.5, cells: [1, 5] }), { order: 10 });
  const exact = ([x, y], t) => dipole([0, y, x], t);
  const terms = [waveEquation(), drivenWall("inner", exact), hagstromHariharan("outer", { order: 50 })];
  const { probes } = await evolve(space, terms, { endTime: 4, times, probes: [[1.1, 0.3]] });
  expect(greatestGap({ probes }, { probes: times.map((time) => exact([1.1, 0.3], time)) })).toBeLessThan(1e-4);
});

test.each([
  [{ order: 14 }, ["unstable-form"]],
  [{ tolerance: 1e-12 }, ["order-too-low"]],
  [{ tolerance: 1e-2 }, []],
])("on a fine sphere, a chain of %j is warned of as %j", async (options, codes) => {
  const cap = mapMesh(box({ x: [0, 1e-2], y: [0, 1e-2], z: [1, 1.01], cells: [4, 4, 1] }), ([x, y, r]) =>
    [x, y, 1].map((part) => (r * part) / Math.hypot(x, y, 1)),
  );
  const space = spectralSpace(cap, { order: 5 });
  const { warnings } = await assembleTransient(space, [waveEquation(), hagstromHariharan("top", options)], {
    endTime: 1,
  });
  expect(warnings.map(({ code }) => code)).toEqual(codes);
});

test("on a sphere its first order is exact for a dipole", async () => {
  const space = spectralSpace(shell({ inner: 1, outer: 1.2, cells: [1, 1] }), { order: 5 });
  const terms = [waveEquation(), drivenWall("inner", dipole), hagstromHariharan("outer", { order: 1 })];
  const { probes } = await evolve(space, terms, { endTime: 2.5, times: [1.5, 2, 2.5], probes: [[0, 0.3, 1.1]] });
  probes.forEach(([value], at) => {
    expect(value).toBeCloseTo(dipole([0, 0.3, 1.1], 1.5 + at / 2), 2);
  });
});

test("a mixed condition in time equals the Bayliss-Turkel condition that it spells out", async () => {
  const terms = [waveEquation({ speed: 2 }), drivenWall("inner", ([x, y], t) => bump(t) * x * y)];
  const options = { endTime: 4, times, probes: [[1.2, 0.7]], timeStep: 0.05, scheme: { type: "newmark" } };
  const spelled = mixedCondition("outer", [
    { coefficient: 1, radial: 2 },
    { coefficient: 1, radial: 1, time: 1 },
    { coefficient: 0.25, time: 2 },
    { coefficient: 2, radial: 1 },
    { coefficient: 1, time: 1 },
    { coefficient: 1 / 3 },
  ]);
  const run = (term) => evolve(ringTo(1.5, 1, 4), [...terms, term], options);
  expect(greatestGap(await run(spelled), await run(baylissTurkel("outer")))).toBeLessThan(1e-10);
});

test.each([
  ["hard walls", [], 0],
  ["a soft wall and dispersion", [soundSoft("south")], 1],
])("the ladder ends a guide with %s", async (_, walls, dispersion) => {
  const guideTo = (length) =>
    spectralSpace(rectangle({ x: [0, length], y: [0, 1], cells: [2 * length, 1] }), { order: 8 });
  const terms = [
    waveEquation({ speed: 1.2, dispersion }),
    drivenWall("west", ([, y], t) => bump(t) * y * y * (1.5 - y)),
    ...walls,
  ];
  const options = { endTime: 4, times, probes: [[0.7, 0.8]], timeStep: 0.02, scheme: { type: "newmark" } };
  const long = await evolve(guideTo(3), terms, options);
  const errorOf = async (term) => greatestGap(await evolve(guideTo(1), [...terms, term], options), long);
  expect(await errorOf(guideLadder("east", { order: 16 }))).toBeLessThan(2e-6);
  expect(await errorOf(engquistMajda("east"))).toBeGreaterThan(1e-4);
});

test("Sommerfeld's condition lets a plane wave out against a stream and with it", async () => {
  const space = spectralSpace(rectangle({ x: [0, 3], y: [0, 0.5], cells: [6, 1] }), { order: 8 });
  const terms = [waveEquation({ flow: [0.4, 0] }), sommerfeld("west"), sommerfeld("east")];
  const { probes } = await evolve(space, terms, { endTime: 5, initial: { u: ([x]) => bump(x) }, probes: [[1, 0.2]] });
  expect(Math.abs(probes[0][0])).toBeLessThan(1e-5);
});

test.each(
  [
    [
      () =>
        twoLevelCondition("outer", [
          [1, 1, 1],
          [1, 1, 0],
          [1, 0, 0],
        ]),
      "singular-boundary",
    ],
    [
      () =>
        twoLevelCondition("outer", [
          [1, 1, 1],
          [0, 0, 1],
        ]),
      "singular-boundary",
    ],
    [
      () =>
        twoLevelCondition("outer", [
          [1, 1],
          [0, 0],
          [1, -1],
        ]),
      "unstable-boundary",
    ],
    [() => twoLevelCondition("outer", [[0]]), "bad-value"],
    [
      () =>
        mixedCondition("outer", [
          { coefficient: 1, radial: 1, time: 1 },
          { coefficient: -1, radial: 1 },
        ]),
      "unstable-boundary",
    ],
    [() => guideLadder("outer", { order: 2 }), "wrong-shape"],
    [() => engquistMajda("outer"), "bad-value"],
    [() => hagstromHariharan("outer"), "bad-medium", { dispersion: 1 }],
    [() => hagstromHariharan("outer"), "bad-medium", { flow: [0.1, 0] }],
  ].map(([make, code, medium]) => ({ make, code, medium })),
)("condition %# is refused as $code", async ({ make, code, medium }) => {
  const attempt = async () => evolve(ringTo(1.5, 1, 3), [waveEquation(medium), make()], { endTime: 0.1 });
  await expect(attempt()).rejects.toMatchObject({ code });
});
