// Free motions that nobody observes take leapfrog steps, whose error in time is then removed.
import {
  type EvolveOptions,
  evolve,
  impedance,
  periodic,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { crbc, higdon } from "@anechoic/higdon";
import { type Point, rectangle } from "@anechoic/mesh";
import { propagate } from "@anechoic/problems";
import type { Snapshot } from "@anechoic/time";
import { expect, test } from "vitest";

const ENDS = ["west", "east"];
const lines = (cells: number): number[] => Array.from({ length: cells + 1 }, (_, line) => line / cells);
const space = spectralSpace(rectangle({ x: lines(3), y: lines(3) }), { order: 8 });
const probes = [
  [0.3, 0.6],
  [1, 0.9],
];
const bump = ([x, y]: Point): number => Math.exp(-((x - 0.5) ** 2 + (y - 0.45) ** 2) / 0.025) * (4 * x * (1 - x)) ** 4;

const gapBetween = (one: ArrayLike<number>, other: ArrayLike<number>): number =>
  Math.max(...Array.from(one, (value, at) => Math.abs(value - other[at])));

const BOUNDARIES: Record<string, Term[]> = {
  "an open box": [crbc([...ENDS, "south", "north"], { order: 4 })],
  "a guide with a soft and a lined wall": [crbc(ENDS, { order: 5 }), soundSoft("north"), impedance("south", 0.7)],
  "a periodic guide": [crbc(ENDS, { tolerance: 1e-8, gap: 0.02 }), periodic("south", "north")],
  "Higdon's condition": [higdon(ENDS, { order: 6 })],
};

test("a standing wave keeps its phase to 1e-9 over 100 periods, at the longest stable step", async () => {
  const shape = ([x, y]: Point): number => Math.cos(Math.PI * x) * Math.cos(Math.PI * y);
  const frequency = Math.sqrt(2 * Math.PI ** 2 + 4);
  // Sums take over from Runge-Kutta at the hundredth step.
  const times = [0, ...Array.from({ length: 30 }, (_, index) => 0.8 + index / 100), 77.7, 130];
  const run = await evolve(space, [waveEquation({ dispersion: 2 })], {
    ...{ endTime: 130, times, probes, accuracy: { frequency, error: 1e-9 } },
    initial: { u: shape, velocity: (point) => frequency * shape(point) },
  });
  const swing = (time: number): number => Math.cos(frequency * time) + Math.sin(frequency * time);
  const exact = times.flatMap((time) => probes.map((point) => swing(time) * shape(point)));
  expect(run.timeStep).toBeGreaterThan(0.008);
  expect(run.timeStep).toBeLessThan(0.01);
  expect(gapBetween(run.probes.flat(), exact)).toBeLessThan(1e-9);
  expect(run.final.u[0]).toBeCloseTo(swing(130), 8);
  expect(run.final.velocity[0]).toBeCloseTo(frequency * swing(-130), 8);
});

test.each(Object.keys(BOUNDARIES))("%s gives what short Runge-Kutta steps do", async (name) => {
  const terms = [waveEquation({ dispersion: 1 }), ...BOUNDARIES[name]];
  const options = { endTime: 3, times: [0.2, 1, 2.5], probes, initial: { u: bump, velocity: bump } };
  const run = await evolve(space, terms, { ...options, accuracy: { frequency: 14, error: 1e-7 } });
  const reference = await evolve(space, terms, {
    ...options,
    scheme: { type: "runge-kutta", order: 8 },
    timeStep: 0.004,
  });
  expect(run.steps * run.timeStep).toBeGreaterThan(3.1);
  expect(gapBetween(run.probes.flat(), reference.probes.flat())).toBeLessThan(2e-6);
  expect(gapBetween(run.final.u, reference.final.u)).toBeLessThan(2e-5);
});

test.each(Object.keys(BOUNDARIES))("%s lets no noise grow", async (name) => {
  const coarse = spectralSpace(rectangle({ x: lines(2), y: lines(5) }), { order: 4 });
  const u = new Float64Array(coarse.size).map((_, at) => Math.sin(at * at));
  const options = { endTime: 300, initial: { u }, accuracy: { frequency: 1, error: 1e-3 }, ceiling: 1e5 };
  const run = await evolve(coarse, [waveEquation(), ...BOUNDARIES[name]], options);
  expect(run.steps).toBeGreaterThan(10_000);
  expect(Math.max(...run.final.u.map(Math.abs))).toBeLessThan(2);
});

test("a run resumes bit for bit", async () => {
  const terms = [waveEquation(), ...BOUNDARIES["an open box"]];
  const options: EvolveOptions = {
    ...{ endTime: 2, times: [0.1, 1.5, 2], probes, initial: { u: bump } },
    accuracy: { frequency: 14, error: 1e-4 },
  };
  const kept: Snapshot[] = [];
  const save = ({ step, arrays }: Snapshot): void => {
    if (step % 160 === 0) kept.push({ step, arrays: arrays.map((array) => array.slice()) });
  };
  const whole = await evolve(space, terms, { ...options, snapshots: { seconds: 0, save } });
  expect(kept).toHaveLength(2);
  for (const from of kept) {
    const resumed = await evolve(space, terms, { ...options, snapshots: { from } });
    expect(resumed.probes).toEqual(whole.probes);
    expect(resumed.final.state).toEqual(whole.final.state);
  }
});

test("frames and histories change no digit of a result, and agree with it", async () => {
  const problem = {
    domain: { type: "rectangle", x: [0, 1], y: [0, 1] },
    boundaries: { west: "open", east: "open", south: "hard", north: "hard" },
    ...{ initial: { u: bump }, endTime: 4, tolerance: 1e-3 },
  } as const;
  const output = { probes, times: [0.1, 4] };
  const plain = await propagate({ ...problem, output });
  const recorded = await propagate({ ...problem, output: { ...output, history: true, frames: 17 } });
  expect([recorded.probes, recorded.steps]).toEqual([plain.probes, plain.steps]);
  expect(recorded.traces?.series[0].at(-1)).toBeCloseTo(plain.probes[1][0], 4);
  expect(gapBetween(recorded.frames[16].field.values.re, plain.field.values.re)).toBeLessThan(1e-3);
});
