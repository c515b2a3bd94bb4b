// C. W. Rowley and T. Colonius, "Discretely nonreflecting boundary conditions for linear hyperbolic systems",
// J. Comput. Phys. 157 (2000) 500-538.
//
// `characteristic` of @anechoic/characteristic is the boundary, `closureWeights` generates Table I at any order, and
// `closureReflection` and `characteristicReflection` give the reflection coefficients. `wellPosedness` is the test of
// section 2.1, for any system. The paper plots its errors, so the expected ones are from an independent program.
// Equation 2.14 lacks a minus sign in print. The third row of 2.16 is called ill-posed: it breaks Kreiss's condition at
// z = 0, but its reflection is bounded there, as γ − r cancels the pole. The "ad hoc" closure, which the paper only
// sketches, is taken as order 4 for outgoing waves and order 0 for incoming ones.
import {
  type CharacteristicOptions,
  characteristic,
  characteristicReflection,
  closureReflection,
  closureWeights,
  type FreeMode,
  type SideConditionOptions,
  wellPosedness,
} from "@anechoic/characteristic";
import { boxGrid, type GridFrame, gridSpectrum, linearizedEuler, simulate, simulateEnlarged } from "@anechoic/grid";
import { solveDense } from "@anechoic/linalg";
import type { Point } from "@anechoic/mesh";
import { atMost, full, heading, holds, near, within } from "./report.ts";
import { ends, errorOf, rms } from "./support/frames.ts";

heading("Table I: greatest difference from the published integers");
const TABLE: [number, number[], number[]][] = [
  [1, [1, -1, 1], [-1, 3, 3]],
  [2, [2, -3, 4, -1], [-2, 9, 12, 3]],
  [4, [12, -25, 48, -36, 16, -3], [-4, 45, 120, 132, 72, 15]],
  [6, [72, -175, 424, -521, 456, -253, 80, -11], [-8, 189, 792, 1539, 1704, 1095, 384, 57]],
  [
    8,
    [432, -1143, 3236, -5366, 6852, -6208, 3868, -1578, 380, -41],
    [-16, 747, 4380, 12318, 20796, 22560, 15972, 7170, 1860, 213],
  ],
];
for (const [order, [a1, ...b], [c1, ...d]] of TABLE) {
  const misses = [
    ...closureWeights("outgoing", order).map((weight, at) => a1 * weight - b[at]),
    ...closureWeights("incoming", order).map((weight, at) => -c1 * weight - d[at]),
  ];
  atMost(`bc${order}`, Math.max(...misses.map(Math.abs)), 1e-10);
}

heading("Spurious reflection of one mode at φ = 0.5");
for (const [order, outgoing, incoming] of [
  [1, 6.1696e-2, 7.6673e-3],
  [2, 1.0441e-2, 1.2976e-3],
  [4, 5.6692e-4, 8.7557e-6],
  [6, 3.4657e-5, 6.652e-8],
  [8, 2.1368e-6, 5.0969e-10],
]) {
  within(`bc${order}, outgoing`, closureReflection("outgoing", order, 0.5), outgoing, 1e-4);
  within(`bc${order}, incoming`, closureReflection("incoming", order, 0.5), incoming, 1e-4);
}

const gas = (mach = 0.5) => linearizedEuler({ flow: [mach, 0], isentropic: true });

heading("Reflected pressure of sound at z = 0.8 and Mach 0.5, with the (2,0) approximant");
const gamma = Math.sqrt(1 - 0.8 ** 2 * 0.75);
const miss = (gamma - 1) ** 2 / (gamma + 1) ** 2;
const inPressure = (1 - gamma / 2) / (1 + gamma / 2);
for (const [label, side, rows, expected] of [
  ["outflow, equation 2.14", "east", "well-posed", miss],
  ["inflow, equation 2.19", "west", "well-posed", (inPressure * miss * (1 - gamma)) / (1 + gamma)],
  ["inflow, equation 2.21", "west", "squared", inPressure * miss ** 2],
  ["inflow, Giles's modified condition", "west", "giles", inPressure * miss],
] as const) {
  const { matrix } = characteristicReflection(gas(), { side, rows, approximant: [2, 0], z: 0.8 });
  within(label, Math.max(...matrix.flat().map((entry) => entry.abs())), expected, 1e-9);
}

heading("Well-posedness at Mach 0.5 (sections 2.2.3 and 2.2.4)");
const freeModes = (options: SideConditionOptions): readonly FreeMode[] => wellPosedness(gas(), options).freeModes;
for (const [label, options] of [
  ["equation 2.18, (0,0)", { approximant: [0, 0] }],
  ["equation 2.18, (2,0)", { approximant: [2, 0] }],
  ["equation 2.18, (8,8)", {}],
  ["equation 2.18, interpolating", { approximant: { exactAt: [0, 0.25, 0.5, 0.75, 1] } }],
  ["equation 2.22, (4,4)", { approximant: [4, 4], rows: "squared" }],
  ["Giles's modified condition", { rows: "giles" }],
] as const) {
  const found = (["west", "east"] as const).flatMap((side) => freeModes({ side, ...options }));
  holds(`${label}: Kreiss's condition`, found.length === 0);
}
for (const [label, degree] of [
  ["Giles's standard inflow", 0],
  ["equation 2.11, (4,4)", 4],
] as const) {
  const [{ z }] = freeModes({ side: "west", rows: "eigenvector", approximant: [degree, degree] });
  near(`${label}: grows at z² = −1/U²`, z.mul(z).re, -4, 1e-6);
}
const [pole] = freeModes({ side: "west", rows: [0, 1, 1], approximant: [2, 2] });
near("equation 2.20, a = (0, 1, 1): its pole, where γ = U", pole.kind === "resonant" ? pole.z.abs() : 0, 1, 1e-6);
// The vorticity's row and the third of equation 2.16 over z, with r = 1 − z²(1 − U²)/2, on (u, v, p).
const third = [
  [
    [0, 2, 0],
    [0, 1.5, 0],
  ],
  [
    [1, 0, 2],
    [-0.375, 0, 0.375],
  ],
];
const [lapse] = freeModes({ side: "west", matrices: third });
holds("a = (0, 0, 1) breaks Kreiss's condition at z = 0", lapse.kind === "neutral" && lapse.z.abs() === 0);

const strip = boxGrid({ x: [-10, 10], y: [-10, 10], size: 0.2, periodic: ["y"] });
const bell = ([x, y]: Point): number => Math.exp(-x * x - y * y);
const adHoc = { outgoing: 4, incoming: 0 };
const CLOSURES: Record<string, CharacteristicOptions["closure"]> = {
  "ad hoc": { west: adHoc, east: adHoc },
  bc2: 2,
  bc4: 4,
  bc6: 6,
  bc8: 8,
  "bc8.0": undefined,
};
const termsOf = (degree: number, closure: string, mach?: number) => [
  gas(mach),
  characteristic(ends, { approximant: [degree, degree], closure: CLOSURES[closure] }),
];

heading("A pressure pulse (section 4.2): RMS error against an enlarged domain");
const times = [8, 12, 16, 24, 32];
const pulse = { initial: { pressure: bell }, timeStep: 2 / 15, times, endTime: 32 };
const reference = await simulateEnlarged(strip, termsOf(0, "bc8"), pulse);
for (const [degree, closure, ...expected] of [
  [0, "bc8.0", 1.07e-4, 3.14e-4, 4.63e-4, 6.15e-4, 9.35e-4],
  [0, "bc8", 5.25e-3, 7.72e-3, 6.31e-3, 6.1e-3, 6.71e-3],
  [2, "bc8.0", 3.19e-7, 8.29e-6, 2.57e-5, 8.89e-5, 2.09e-4],
  [4, "ad hoc", 8.58e-6, 6.48e-6, 5.38e-6, 1.76e-5, 4.23e-5],
  [4, "bc2", 1.28e-4, 8.68e-5, 1.49e-5, 1.25e-4, 1.96e-4],
  [4, "bc8", 2.32e-7, 4.46e-6, 2.07e-5, 1.05e-4, 2.29e-4],
  [4, "bc8.0", 1.29e-7, 1.88e-7, 1.8e-6, 1.5e-5, 4.17e-5],
  [8, "bc8.0", 1.29e-7, 7.22e-8, 3.21e-8, 3.46e-7, 2.13e-6],
] as const) {
  const { frames } = await simulate(strip, termsOf(degree, closure), pulse);
  for (const [at, frame] of frames.entries()) {
    within(
      `(${degree},${degree}), ${closure}, t = ${times[at]}`,
      rms(errorOf("pressure", frame, reference.frames[at])),
      expected[at],
      0.2,
    );
  }
}
const interpolating = characteristic(ends, { approximant: { exactAt: [0, 0.25, 0.5, 0.75, 1] } });
const { final } = await simulate(strip, [gas(), interpolating], pulse);
within("(4,4) interpolating, bc8.0, t = 32", rms(errorOf("pressure", final, reference.final)), 3.1e-5, 0.2);

/** Padé's derivative on a line of nodes, as a dense matrix, with explicit rows at the ends unless it is periodic. */
function padeMatrix(size: number, isPeriodic: boolean): Float64Array {
  const [left, right] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (let row = 0; row < size; row++) {
    left[row * size + row] = 1;
    const inward = isPeriodic ? 0 : Number(row === 0) - Number(row === size - 1);
    for (const [at, weight] of closureWeights("outgoing", 4).entries())
      right[row * size + row + inward * at] += inward * 5 * weight;
    for (const step of inward === 0 ? [-1, 1] : []) {
      left[row * size + ((row + step + size) % size)] = 1 / 4;
      right[row * size + ((row + step + size) % size)] = (15 / 4) * step;
    }
  }
  return solveDense(size, left, right);
}

const [alongX, alongY] = [padeMatrix(101, false), padeMatrix(100, true)];

function vorticity(frame: GridFrame): number {
  const [u, v] = [frame.values("u"), frame.values("v")];
  return rms(
    u.map((_, node) => {
      const [i, j] = [node % 101, Math.floor(node / 101)];
      let sum = 0;
      for (let at = 0; at < 101; at++) sum += alongX[i * 101 + at] * v[j * 101 + at];
      for (let at = 0; at < 100; at++) sum -= alongY[j * 100 + at] * u[at * 101 + i];
      return sum;
    }),
  );
}

heading("A vortex (section 4.1), with (4,4): RMS of the vorticity that is left");
const vortex = {
  initial: { u: (at: Point) => -at[1] * bell(at), v: (at: Point) => at[0] * bell(at) },
  timeStep: 2 / 15,
};
for (const [closure, ...expected] of [
  ["ad hoc", 1.14e-4, 7.14e-5, 7.13e-5],
  ["bc2", 1.29e-3, 4.05e-6, 3.25e-6],
  ["bc4", 1.14e-4, 1.04e-6, 5.44e-8],
  ["bc6", 2.53e-5, 1.94e-7, 1.84e-8],
  ["bc8", 6.13e-6, 8.95e-8, 5.21e-9],
] as const) {
  const { frames } = await simulate(strip, termsOf(4, closure), { ...vortex, times: [32, 48, 60], endTime: 60 });
  for (const [at, frame] of frames.entries())
    within(`${closure}, t = ${frame.time}`, vorticity(frame), expected[at], 1 / 3);
}
if (full)
  atMost(
    "bc8.0, t = 1000",
    vorticity((await simulate(strip, termsOf(4, "bc8.0"), { ...vortex, endTime: 1000 })).final),
    1e-8,
  );

heading("Greatest real part of an eigenvalue, on 41 nodes with one mode along the sides");
function growth(terms: ReturnType<typeof termsOf>, wavenumber: number): number {
  // On three nodes, Padé's derivative of the first mode is √3/h.
  const grid = boxGrid({ x: [0, 8], y: [0, (3 * Math.sqrt(3)) / wavenumber], cells: [40, 3], periodic: ["y"] });
  return Math.max(...gridSpectrum(grid, terms, { mode: 1 }).re);
}
for (const [degree, closure, mach] of [
  [4, "bc4", 0.5],
  [4, "bc8", 0.5],
  [4, "bc8.0", 0.5],
  [8, "bc8.0", 0.5],
  [4, "bc8.0", 0.1],
  [4, "bc8.0", 0.9],
] as const) {
  const rates = (full ? [0.3, 1, 3, 6, 8.66] : [1, 8.66]).map((wavenumber) =>
    growth(termsOf(degree, closure, mach), wavenumber),
  );
  atMost(`(${degree},${degree}), ${closure}, Mach ${mach}`, Math.max(...rates), 1e-6);
}
near(
  "the left eigenvector at the inflow, k = 1",
  growth([gas(), characteristic(ends, { approximant: [4, 4], rows: "eigenvector" })], 1),
  0.5,
  1e-3,
);
