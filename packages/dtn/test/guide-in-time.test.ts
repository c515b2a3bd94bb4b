import {
  assembleTransient,
  type EvolveOptions,
  evolve,
  impedance,
  type Medium,
  periodic,
  robin,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { besselJs } from "@anechoic/math";
import { annulus, disc, duct, Mesh, type Point, rectangle } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { pulseAt } from "../../../test/reference/gaussian-pulse.ts";
import { rungsFor } from "../src/guide-in-time/ladder.ts";
import { type GuideDtnOptions, guideDtn } from "../src/index.ts";

const times = [1, 2, 3, 4, 5, 6];
const run = { endTime: 6, times, timeStep: 0.01 };
const ends = (options: GuideDtnOptions = {}): Term[] => [guideDtn("west", options), guideDtn("east", options)];
const strip = (half: number): Mesh => rectangle({ x: [-half, half], y: [0, 1], cells: [3 * half, 1] });
const slab = ([x, y = 0, z = 0]: Point): number => Math.exp(-5 * x * x) * (1 + y - z * z);

const largest = (rows: number[][], others: number[][]): number =>
  Math.max(...rows.flatMap((row, i) => row.map((value, j) => Math.abs(value - others[i][j]))));

/** How a guide that ends at x = ±2 differs from one that is too long to reflect. */
async function reflected(
  guide: (half: number) => Mesh,
  order: number,
  terms: Term[],
  probe: Point,
  options?: GuideDtnOptions,
): Promise<number> {
  const valuesIn = async (half: number, open: Term[]): Promise<number[][]> =>
    (
      await evolve(spectralSpace(guide(half), { order }), [...terms, ...open], {
        ...run,
        probes: [probe],
        initial: { u: slab },
      })
    ).probes;
  return largest(await valuesIn(2, ends(options)), await valuesIn(5, []));
}

test.each([3, 40, 500])("the ladder for a phase of %i meets its tolerance, with little to spare", (phase) => {
  const rungs = rungsFor(phase, 1e-7);
  const echo = besselJs(2 * rungs + 2, phase);
  expect(echo[2 * rungs + 2]).toBeLessThan(1e-7);
  expect(echo[2 * rungs - 10]).toBeGreaterThan(1e-7);
});

test("a pulse leaves a guide with a flow", async () => {
  const pulse = {
    center: [0, 0.1],
    width: 0.45,
    speed: 1.3,
    dispersion: 1,
    flow: 0.4,
    walls: [-2, 2],
    reach: 3,
  } as const;
  const space = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [5, 5] }), { order: 8 });
  const probes = [
    [2, 0.3],
    [-2, 2],
    [0, 0],
  ];
  const terms = [waveEquation({ ...pulse, flow: [0.4, 0] }), ...ends({ tolerance: 1e-5 })];
  const result = await evolve(space, terms, { ...run, probes, initial: { u: pulseAt(pulse, 0) } });
  expect(
    largest(
      result.probes,
      times.map((time) => probes.map(pulseAt(pulse, time))),
    ),
  ).toBeLessThan(1e-5);
});

test("fewer modes are kept for long waves far from the end, and more for a finer tolerance", async () => {
  const ladders = async (options: GuideDtnOptions): Promise<number> =>
    (await assembleTransient(spectralSpace(strip(1), { order: 12 }), [waveEquation(), guideDtn("east", options)], run))
      .system.fields.size;
  const data = { wavenumber: 4, gap: 1 };
  // The cut-offs are the multiples of π below hypot(4, ln tolerance).
  expect([await ladders({ data, tolerance: 1e-2 }), await ladders({ data, tolerance: 1e-6 })]).toEqual([2, 5]);
});

test("the dispersion may vary across the guide, and its walls may be soft or yield", async () => {
  const terms = [waveEquation({ dispersion: ([, y]) => 1 + 3 * y }), robin("south", 2), soundSoft("north")];
  expect(await reflected(strip, 7, terms, [2, 0.3], { modes: 7 })).toBeLessThan(1e-4);
});

function line(half: number): Mesh {
  const cells = 3 * half;
  return new Mesh({
    dimension: 1,
    vertices: Float64Array.from({ length: cells + 1 }, (_, at) => (2 * at) / 3 - half),
    shapes: new Array(cells).fill("line"),
    corners: Int32Array.from({ length: 2 * cells }, (_, at) => Math.ceil(at / 2)),
    boundaries: Object.entries({ west: [[0]], east: [[cells]] }),
  });
}

test("a line has one mode", async () => {
  expect(await reflected(line, 10, [waveEquation({ dispersion: 2 })], [2])).toBeLessThan(1e-6);
});

test("a Bessel mode leaves a round duct as it leaves a line with its cut-off", async () => {
  const cutOff = 3.8317059702;
  const u = ([x, y = 0, z = 0]: Point): number => slab([x]) * besselJs(0, cutOff * Math.hypot(y, z))[0];
  const values = async (mesh: Mesh, dispersion: number, probe: Point): Promise<number[][]> => {
    const terms = [waveEquation({ dispersion }), ...ends({ modes: 8 })];
    return (
      await evolve(spectralSpace(mesh, { order: 5 }), terms, {
        endTime: 6,
        times,
        timeStep: 0.02,
        probes: [probe],
        initial: { u },
      })
    ).probes;
  };
  const pipe = duct(disc({ radius: 1, cells: [1, 4] }), { x: [-2, 2], cells: 6 });
  expect(largest(await values(pipe, 0, [2, 0, 0]), await values(line(2), cutOff, [2]))).toBeLessThan(5e-4);
});

test("the paper's split steps and closed modes come to the same", async () => {
  const newmark: EvolveOptions = {
    ...run,
    scheme: { type: "newmark" },
    timeStep: 0.02,
    probes: [[2, 0.2]],
    initial: { u: slab },
  };
  const values = async (options: GuideDtnOptions): Promise<number[][]> =>
    (await evolve(spectralSpace(strip(2), { order: 8 }), [waveEquation(), ...ends({ order: 8, ...options })], newmark))
      .probes;
  const implicit = await values({ modes: 1 });
  expect(largest(await values({ modes: 1, cycles: 1 }), implicit)).toBeGreaterThan(1e-7);
  expect(largest(await values({ modes: 1, cycles: 6 }), implicit)).toBeLessThan(1e-11);
  const modes = [{ shape: ([, y]: Point) => Math.cos(Math.PI * y), cutOff: Math.PI }];
  expect(largest(await values({ modes }), implicit)).toBeLessThan(1e-7);
});

test.each<[string, Mesh, Medium, Term[], number]>([
  ["not-flat", annulus({ inner: 1, outer: 2, cells: [1, 6] }), {}, [guideDtn("outer")], 1],
  ["medium-at-boundary", strip(1), { speed: ([, y]) => 1 + y }, ends(), 1],
  ["medium-at-boundary", strip(1), { flow: [0, 0.1] }, ends(), 1],
  ["not-a-guide", strip(1), {}, [...ends(), guideDtn("north")], 1],
  ["periodic-guide", strip(1), {}, [...ends(), periodic("south", "north")], 1],
  ["lined-guide", strip(1), {}, [...ends(), impedance("south", 1)], 1],
  ["too-large", strip(1), {}, ends(), 1e8],
])("a guide is refused as %s", async (code, mesh, medium, terms, endTime) => {
  const assembly = assembleTransient(spectralSpace(mesh, { order: 3 }), [waveEquation(medium), ...terms], { endTime });
  await expect(assembly).rejects.toMatchObject({ code });
});
