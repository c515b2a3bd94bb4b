import {
  assembleTransient,
  type EvolveOptions,
  evolve,
  impedance,
  type Medium,
  periodic,
  robin,
  type Space,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { annulus, box, type Mesh, mapMesh, nameBoundary, type Point, rectangle, rotate } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { type GaussianPulse, pulseAt } from "../../../test/reference/gaussian-pulse.ts";
import { crbc, designCrbc, type HigdonOptions, higdon } from "../src/index.ts";

const SIDES = ["west", "east", "south", "north"];
const ENDS = ["west", "east"];
const square = rectangle({ x: [-2, 2], y: [-2, 2], cells: [5, 5] });
const space = spectralSpace(square, { order: 8 });
const coarse = spectralSpace(square, { order: 3 });
const pulse: GaussianPulse = { center: [0.1, -0.1], width: 0.45, reach: 3 };
const bump = ([x, y]: Point): number => Math.exp(-((x - 0.1) ** 2 + (y + 0.1) ** 2) / pulse.width ** 2);
const probes = [-2, -0.7, 2].flatMap((x) => [-2, 0.4, 2].map((y) => [x, y]));
const times = [1, 2, 3, 4, 6, 8];
const run = { endTime: 8, times, probes, initial: { u: bump }, timeStep: 0.01 };

const largest = (rows: number[][], others: number[][]): number =>
  Math.max(...rows.flatMap((row, i) => row.map((value, j) => Math.abs(value - others[i][j]))));

const exact = (setting: Partial<GaussianPulse>): number[][] =>
  times.map((time) => probes.map(pulseAt({ ...pulse, ...setting }, time)));

async function errorOf(terms: Term[], setting: Partial<GaussianPulse>): Promise<number> {
  const { speed, dispersion, flow = 0 } = setting;
  const result = await evolve(space, [waveEquation({ speed, dispersion, flow: [flow, 0] }), ...terms], run);
  expect(result.warnings.filter(({ code }) => code !== "data-at-boundary")).toEqual([]);
  return largest(result.probes, exact(setting));
}

const assembled = (mesh: Mesh, terms: Term[], medium: Medium = {}): ReturnType<typeof assembleTransient> =>
  assembleTransient(spectralSpace(mesh, { order: 2 }), [waveEquation(medium), ...terms], { endTime: 5 });

const warningsOf = async (...problem: Parameters<typeof assembled>): Promise<string[]> => [
  ...new Set((await assembled(...problem)).warnings.map(({ code }) => code)),
];

describe("the complete radiation condition meets its tolerance", () => {
  const open = { tolerance: 2e-5, gap: 0.4 };

  test("in a guide with a flow", async () => {
    expect(await errorOf([crbc(ENDS, open)], { walls: [-2, 2], speed: 1.5, dispersion: 1, flow: 0.6 })).toBeLessThan(
      2e-5,
    );
  });

  test("between soft walls", async () => {
    const terms = [crbc(ENDS, open), soundSoft("south"), soundSoft("north")];
    expect(await errorOf(terms, { walls: [-2, 2], wall: "soft", speed: 0.7 })).toBeLessThan(2e-5);
  });

  test("in a box whose sides have conditions of their own", async () => {
    const terms = SIDES.map((side, index) => crbc(side, { order: 6 + (index % 3), gap: 0.4 }));
    expect(await errorOf(terms, { speed: 1.3, dispersion: 0.8 })).toBeLessThan(2e-5);
  });

  test("in a turned box whose rim has one name", async () => {
    const turn = ([x, y]: Point, angle: number): Point => [
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
    ];
    const mesh = nameBoundary(rotate(square, 0.6), "rim", () => true);
    const options = {
      ...run,
      probes: probes.map((point) => turn(point, 0.6)),
      initial: { u: (point: Point) => bump(turn(point, -0.6)) },
    };
    const result = await evolve(spectralSpace(mesh, { order: 8 }), [waveEquation(), crbc("rim", open)], options);
    expect(largest(result.probes, exact({}))).toBeLessThan(2e-5);
  });

  test("in a duct in space, and between periodic sides", async () => {
    const wave = ([x, y]: Point): number => Math.exp(-(x ** 2) / pulse.width ** 2) * Math.sin(Math.PI * y + 1);
    const extent = { x: [-2, 2], y: [0, 2] };
    const valuesIn = async (mesh: Mesh, order: number, probe: Point): Promise<number[][]> => {
      const terms = [waveEquation(), crbc(ENDS, open), periodic("south", "north")];
      return (await evolve(spectralSpace(mesh, { order }), terms, { ...run, probes: [probe], initial: { u: wave } }))
        .probes;
    };
    const strip = rectangle({ ...extent, cells: [6, 2] });
    const expected = await valuesIn(rectangle({ ...extent, x: [-6, 10], cells: [24, 2] }), 7, [2, 0.3]);
    expect(largest(await valuesIn(strip, 7, [2, 0.3]), expected)).toBeLessThan(5e-5);
    const duct = box({ ...extent, z: [0, 2], cells: [6, 2, 1] });
    expect(largest(await valuesIn(duct, 2, [2, 0.3, 0.5]), await valuesIn(strip, 2, [2, 0.3]))).toBeLessThan(1e-10);
  });

  test("between walls that absorb and yield", async () => {
    const terms = [waveEquation(), crbc(ENDS, open), impedance("south", 0.4), robin("north", 2)];
    const valuesIn = async (x: number[], cells: number): Promise<number[][]> =>
      (await evolve(spectralSpace(rectangle({ x, y: [-2, 2], cells: [cells, 4] }), { order: 8 }), terms, run)).probes;
    expect(largest(await valuesIn([-2, 2], 5), await valuesIn([-6, 6], 15))).toBeLessThan(2e-5);
  });

  test("on triangles, and under centred differences", async () => {
    const terms = [waveEquation(), crbc(SIDES, { tolerance: 3e-3, gap: 0.4 })];
    const triangles = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [5, 5], shape: "triangle" }), {
      order: 6,
    });
    const implicit = await evolve(triangles, terms, { ...run, scheme: { type: "newmark" }, timeStep: 0.025 });
    const centred = await evolve(space, terms, { ...run, scheme: { type: "newmark", beta: 0 } });
    for (const { probes } of [implicit, centred]) expect(largest(probes, exact({}))).toBeLessThan(3e-3);
  });

  test("with parameters by hand, which without damping are Higdon's", async () => {
    const values = async (term: Term): Promise<number[][]> =>
      (await evolve(coarse, [waveEquation(), term], run)).probes;
    const byHand = await values(crbc(ENDS, { cosines: [0.8, 0.25], dampings: [0, 0] }));
    expect(largest(byHand, await values(higdon(ENDS, { speeds: [1, 4, 1.25] })))).toBeLessThan(1e-8);
  });

  test("with the bound that it reports", () => {
    const design = designCrbc({ tolerance: 1e-4, gap: 1, endTime: 50, speed: 2 });
    expect(design.order).toBe(7);
    expect(designCrbc({ order: 4, gap: 1, endTime: 50, speed: 2 }).bound).toBeCloseTo(2.079e-3, 5);
  });
});

describe("Higdon's condition", () => {
  const medium = { speed: 1.4, dispersion: 0.6, flow: [0.3, 0] };
  const newmark: Partial<EvolveOptions> = { scheme: { type: "newmark" }, timeStep: 0.05 };
  const inside = { u: (point: Point): number => bump(point) ** 4 };
  const values = async (options: HigdonOptions, on: Space = coarse): Promise<number[][]> =>
    (await evolve(on, [waveEquation(medium), higdon(ENDS, options)], { ...run, ...newmark, initial: inside })).probes;

  test.each([0, 1, 2, 3, 4])("is the same in each form at order %i", async (order) => {
    const options = { order, speeds: "automatic" } as const;
    const balanced = await values(options);
    expect(largest(await values({ ...options, form: "augmented" }), balanced)).toBeLessThan(1e-8);
    expect(largest(await values({ ...options, form: "split" }), balanced)).toBeLessThan(1e-8);
  });

  test("is approached by the cycles of the split form, unless they diverge", async () => {
    const whole = await values({ order: 4 });
    const errors = [];
    for (const cycles of [1, 3, 12]) errors.push(largest(await values({ order: 4, form: "split", cycles }), whole));
    expect(errors[1]).toBeLessThan(errors[0] / 10);
    expect(errors[2]).toBeLessThan(1e-10);
    const diverging = values({ speeds: [1.4, 1.7, 4, 3, 1], form: "split", cycles: 2 });
    await expect(diverging).rejects.toMatchObject({ code: "split-diverges" });
  });

  test("gains with each order in a box, odd or even", async () => {
    const errors = [];
    for (const order of [2, 3, 4, 6]) errors.push(await errorOf([higdon(SIDES, { order, speeds: "equal" })], {}));
    for (const [index, error] of errors.slice(1).entries()) expect(error).toBeLessThan(0.6 * errors[index]);
  });
});

describe("what does not fit", () => {
  const sheared = mapMesh(square, ([x, y]) => [x + 0.3 * y, y]);
  const halved = nameBoundary(
    rectangle({ x: [0, 1], y: [0, 2], cells: [1, 2] }),
    "upper",
    ([x, y]) => x > 0.99 && y >= 1,
  );

  test.each<[string, () => unknown]>([
    ["not-straight", () => assembled(annulus({ inner: 1, outer: 2, cells: [1, 8] }), [crbc("outer")])],
    ["not-straight", () => assembled(annulus({ inner: 1, outer: 2, cells: [1, 8], curved: false }), [higdon("outer")])],
    ["not-straight", () => assembled(annulus({ inner: 1, outer: 2, cells: [1, 4], curved: false }), [crbc("inner")])],
    ["not-straight", () => assembled(sheared, [crbc(SIDES)])],
    ["divided-side", () => assembled(halved, [crbc("east"), crbc("upper")])],
    ["open-edge", () => assembled(box({ x: [0, 1], y: [0, 1], z: [0, 1], cells: [1, 1, 1] }), [crbc(SIDES)])],
    ["medium-at-boundary", () => assembled(square, [crbc("east")], { speed: ([, y]) => 3 + y })],
    ["cross-flow", () => assembled(square, [crbc(SIDES)], { flow: [0.2, 0] })],
    ["bad-value", () => assembled(square, [higdon("west", { speeds: [1, 9] })], { flow: [0.5, 0] })],
    ["bad-value", () => higdon("east", { order: 3, speeds: [1, 2] })],
    ["bad-value", () => higdon("east", { cycles: 2 })],
    ["bad-value", () => higdon("east", { speeds: [1, 0] })],
    ["bad-value", () => crbc("east", { order: 3, tolerance: 1e-3 })],
    ["bad-value", () => crbc("east", { cosines: [0.5] })],
    ["bad-value", () => assembled(square, [crbc("east", { gap: 0 })])],
  ])("is refused as %s, case %#", async (code, attempt) => {
    await expect(Promise.resolve().then(attempt)).rejects.toMatchObject({ code });
  });

  test("is warned of where it can still run", async () => {
    expect(await warningsOf(sheared, [crbc("east")])).toEqual(["leaning-wall"]);
    expect(await warningsOf(square, [crbc("east", { endTime: 1 })])).toEqual(["past-end-time"]);
    expect(await warningsOf(square, [higdon(SIDES, { order: 3, form: "augmented" })])).toEqual(["untreated-corner"]);
    expect(await warningsOf(square, [higdon("east", { order: 5, form: "augmented" })])).toEqual(["unstable-form"]);
    expect(await warningsOf(square, [higdon("east")], { flow: [0, 0.1] })).toEqual(["cross-flow"]);
    expect(await warningsOf(halved, [crbc(["east", "upper"])])).toEqual([]);
  });

  test("a form that rounding has made singular says so", async () => {
    const terms = [waveEquation(), higdon("east", { order: 40, form: "augmented" })];
    const run = evolve(spectralSpace(square, { order: 4 }), terms, {
      endTime: 1,
      timeStep: 0.01,
      scheme: { type: "newmark" },
    });
    await expect(run).rejects.toThrow(/singular to working precision.*The form "balanced" does not/);
  });
});

test("two threads share the work of open sides, and give the bits that one does", async () => {
  const wide = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [30, 30] }), { order: 8 });
  const u = Float64Array.from({ length: wide.size }, (_, unknown) => Math.sin(unknown));
  const terms = [waveEquation(), higdon(SIDES, { order: 10 })];
  const stateOn = async (threads: number) =>
    (await evolve(wide, terms, { endTime: 0.01, timeStep: 0.002, initial: { u }, threads })).final.state;
  const [one, two] = [await stateOn(1), await stateOn(2)];
  expect(one.subarray(wide.size, one.length / 2).filter(Boolean).length).toBeGreaterThan(4000);
  expect(one.findIndex((value, at) => value !== two[at])).toBe(-1);
});
