// D. Givoli, B. Neta and I. Patlashenko, "Finite element analysis of time-dependent semi-infinite wave-guides with
// high-order boundary treatment", Int. J. Numer. Meth. Engng 58 (2003) 1955-1983.
//
// `higdon` of @anechoic/higdon implements it: the form "augmented" is (49)-(59), and "split" with `cycles` is (81)-(90).
// `automaticSpeeds` gives Table I. We depart from print in three places. The default form is "balanced", which has the
// same u but no fields that rounding makes grow. The split form eliminates its fields exactly unless `cycles` is given,
// since the cycles diverge at the paper's own J = 4. And C₀ comes first, as Table I lists it, though the α and β there
// have it last: in that order rounding overwhelms J = 8 before t = 10.
// The paper's errors are plots, so those expected here were recomputed with a separate program.
import {
  assembleTransient,
  drivenWall,
  evolve,
  lagrangeSpace,
  type Medium,
  soundSoft,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { automaticSpeeds, type HigdonOptions, higdon } from "@anechoic/higdon";
import { type Point, rectangle } from "@anechoic/mesh";
import { atLeast, atMost, full, heading, holds, near, within } from "./report.ts";
import { unknownsAt } from "./support/nodes.ts";

interface Guide {
  readonly width: number;
  readonly cells: number;
  readonly medium?: Medium;
  readonly u?: (point: Point) => number;
  readonly west?: Term;
  readonly timeStep?: number;
  readonly endTime?: number;
  /** The nodes that are watched: those of the artificial boundary, or all up to it. */
  readonly watches?: "boundary" | "all";
}

/** The watched values at each step, in a guide that is so many widths long, on bilinear squares. */
async function history(guide: Guide, widths: number, east: Term[]): Promise<Float64Array[]> {
  const { width, cells, medium, u, west = soundSoft("west"), timeStep = 0.01, endTime = 10 } = guide;
  const mesh = rectangle({ x: [0, widths * width], y: [0, width], cells: [widths * cells, cells] });
  const space = lagrangeSpace(mesh, { order: 1 });
  const columns = guide.watches === "all" ? [...Array(cells + 1).keys()] : [cells];
  const size = width / cells;
  const places = columns.flatMap((i) => Array.from({ length: cells + 1 }, (_, j) => [i * size, j * size]));
  const watched = unknownsAt(space, places);
  const rows: Float64Array[] = [];
  await evolve(space, [waveEquation(medium), west, ...east], {
    ...{ endTime, timeStep, scheme: { type: "newmark" }, initial: { u }, ceiling: 1e200 },
    onStep: ({ state }) => rows.push(Float64Array.from(watched, (unknown) => state[unknown])),
  });
  return rows;
}

/** The Euclidean norm of the error at each step: E_B of (93). */
const errors = (rows: Float64Array[], reference: Float64Array[]): number[] =>
  rows.map((row, step) => Math.hypot(...row.map((value, node) => value - reference[step][node])));

/** Ē of (98). */
async function accumulated(guide: Guide, reference: Float64Array[], options: HigdonOptions): Promise<number> {
  return Math.sqrt(0.01) * Math.hypot(...errors(await history(guide, 1, [higdon("east", options)]), reference));
}

const hat = (x: number): number => Math.max(0, 1 - Math.abs(2 * x - 1));

heading("Table I: the automatic speeds");
for (const speeds of [
  [1.7321, 1],
  [1.4736, 2.7979, 1],
  [1.4394, 1.7321, 3.991, 1],
]) {
  const computed = automaticSpeeds(speeds.length, { speed: 1, spacing: [0.05, 0.05] });
  for (const [j, speed] of speeds.entries()) near(`J = ${speeds.length}, C${j + 1}`, computed[j], speed, 1e-4);
}

const caseA: Guide = { width: 3, cells: 60, u: ([x, y]) => hat(x) * Math.cos((4 * Math.PI * y) / 3) };
const isFast = (point: Point): boolean => point.every((x) => Math.abs(x - 1.5) < 0.1);
const caseB: Guide = { ...caseA, medium: { dispersion: 1 } };
const caseC: Guide = {
  ...caseA,
  medium: { dispersion: 1, speed: (point) => (isFast(point) ? 3 : 1) },
  u: ([x]) => hat(x),
};

async function table(
  title: string,
  guide: Guide,
  reference: Float64Array[],
  expected: Partial<Record<number, number>>,
  speeds?: "equal",
): Promise<void> {
  heading(title);
  for (const [key, value = 0] of Object.entries(expected)) {
    const order = Number(key);
    const form = order > 8 ? "balanced" : "augmented";
    within(`Ē, J = ${order}, ${form}`, await accumulated(guide, reference, { order, form, speeds }), value, 0.02);
  }
}

const referenceA = await history(caseA, 3, []);
heading("The long guide of case A at (3, 0)");
for (const [time, value] of [
  [4, 0.198011],
  [6, 0.147218],
  [8, -0.094357],
])
  near(`t = ${time}`, referenceA[100 * time][0], value, 1e-5);
await table("A: no dispersion", caseA, referenceA, {
  1: 1.009,
  2: 0.2095,
  3: 0.0656,
  4: 0.042,
  8: 0.0207,
  20: 0.02,
  ...(full && { 0: 3.09, 5: 0.0284 }),
});
await table(
  "A with all Cⱼ = 1",
  caseA,
  referenceA,
  { 4: 0.1003, ...(full && { 2: 0.4206, 3: 0.1978, 5: 0.0549, 8: 0.0221, 20: 0.02 }) },
  "equal",
);

heading("A in the split form, J = 4");
within("Ē, eliminated exactly", await accumulated(caseA, referenceA, { order: 4, form: "split" }), 0.042, 0.02);
within(
  "Ē, two cycles, all Cⱼ = 1",
  await accumulated(caseA, referenceA, { order: 4, form: "split", cycles: 2, speeds: "equal" }),
  0.1003,
  0.002,
);
const refusal = await accumulated(caseA, referenceA, { order: 4, form: "split", cycles: 2 }).catch(({ code }) => code);
holds("cycles with automatic speeds are seen to diverge", refusal === "split-diverges");

if (full) {
  await table("B: f = 1", caseB, await history(caseB, 3, []), {
    0: 3.12,
    1: 1.023,
    2: 0.2089,
    3: 0.0677,
    4: 0.041,
    5: 0.0285,
    8: 0.0207,
  });
  await table("C: a fast square", caseC, await history(caseC, 3, []), {
    1: 0.323,
    2: 0.1027,
    3: 0.0684,
    4: 0.0528,
    5: 0.0376,
  });
}

heading("D: a source on the west side. The greatest E_Ω of (100)");
const pulse = ([, y]: Point, time: number): number =>
  Math.abs(y - 2.5) <= 1.5 && time > 0 && time < 0.505 ? Math.cos((Math.PI * (y - 2.5)) / 3) : 0;
/** The paper's load, (59), leaves out the inertia of the driven nodes. This wall takes it out of the mass again. */
const printedWall: Term = {
  name: "printedWall",
  transient(assembly) {
    drivenWall("west", pulse).transient?.(assembly);
    assembly.afterTerms(async () => {
      const { system } = await assembleTransient(assembly.space, [waveEquation()], assembly);
      const driven = new Set(assembly.system.fixed);
      system.mass.toSparse().forEach((row, column, value) => {
        if (driven.has(column) && !driven.has(row)) assembly.system.mass.addEntry(row, column, -value);
      });
    });
  },
};
const caseD: Guide = { width: 5, cells: 20, west: printedWall, watches: "all" };
const referenceD = await history(caseD, 3, []);
const worst = async (options: HigdonOptions): Promise<number> =>
  Math.max(...errors(await history(caseD, 1, [higdon("east", options)]), referenceD)) / 21;
const [first, fourth] = [await worst({ speeds: [2.5] }), await worst({ order: 4, form: "augmented" })];
within("J = 1, C₁ = 2.5", first, 5.7e-2, 0.1);
within("J = 4", fourth, 5.81e-3, 0.1);
within("their ratio (published: up to 10)", first / fourth, 9.8, 0.1);
within("J = 1, C₁ = 1", await worst({ speeds: [1] }), 9.4e-3, 0.1);

heading("E: the greatest |u| after a long time");
async function left(options: HigdonOptions, endTime: number): Promise<number> {
  const space = lagrangeSpace(rectangle({ x: [0, 5], y: [0, 5], cells: [20, 20] }), { order: 1 });
  const { final } = await evolve(space, [waveEquation(), soundSoft("west"), higdon("east", options)], {
    ...{ endTime, timeStep: 0.05, scheme: { type: "newmark" }, ceiling: 1e200 },
    initial: { u: ([x, y]) => hat(x) * Math.exp(-2 * (y - 2) ** 2) },
  });
  return Math.max(...final.u.map(Math.abs));
}
atMost("J = 20, the default form, t = 500", await left({ order: 20 }, 500), 1e-3);
if (full) atMost("the same with all Cⱼ = 1", await left({ order: 20, speeds: "equal" }, 500), 1e-3);
atLeast("J = 8 as printed, t = 200", await left({ order: 8, form: "augmented" }, 200), 1);

heading("The angle at which the mode-4 wave (96) meets the boundary at (3, 1.6), by (94) and (95)");
const [k, l] = [Math.PI, (4 * Math.PI) / 3];
const angles = Array.from({ length: 1000 }, (_, step) => {
  const phase = 3 * k - Math.hypot(k, l, 1) * (step / 100);
  return (180 / Math.PI) * Math.atan(Math.abs((l * Math.tan(1.6 * l)) / (k * Math.tan(phase))));
});
near("least, in degrees", Math.min(...angles), 0, 1);
near("greatest", Math.max(...angles), 90, 1);
