// M. J. Grote and C. Kirsch, "Nonreflecting boundary condition for time-dependent multiple scattering", J. Comput.
// Phys. 221 (2007) 41-62.
//
// `sphereDtn` of @anechoic/dtn is (75) and (76), with P and T of (56) and (57). We depart from print in three places.
// The ψ of (40)-(43) are huge and cancel, so the default form has the same condition in other unknowns, and
// `form: "printed"` has the paper's. The sums over k are cut short as in (90) only if `powers` asks,
// since that can blow up. The interior has
// elements of order 4, with nodes h apart on average, in place of finite differences. The paper has only plots, so the
// expected values come from exact solutions and a separate program. Its z axis is our x axis.
import { sphereDtn } from "@anechoic/dtn";
import {
  assembleTransient,
  axisymmetricSpace,
  drivenWall,
  type EvolveOptions,
  evolve,
  type Space,
  soundSoft,
  spectralSpace,
  waveEquation,
} from "@anechoic/fem";
import {
  type Curve,
  combine,
  curve,
  meridianShell,
  type Point,
  quadrangulate,
  segment,
  shell,
  triangulate,
} from "@anechoic/mesh";
import { pointPulse } from "../../test/reference/point-pulse.ts";
import { atLeast, atMost, full, heading, near, within } from "./report.ts";

const ORDER = 4;
const SPHERES = [
  { center: [1, 0], inner: 0.5, outer: 1 },
  { center: [-1, 0], inner: 0.6, outer: 0.9 },
];

function spaceOf(h: number): Space {
  const cellsAlong = (length: number): number => Math.ceil(length / (ORDER * h) - 1e-9);
  const shells = SPHERES.map((sphere) =>
    meridianShell({ ...sphere, cells: [cellsAlong(sphere.outer - sphere.inner), cellsAlong(1.5)] }),
  );
  return axisymmetricSpace(combine(shells), { order: ORDER });
}

const every = (interval: number, endTime: number): number[] =>
  Array.from({ length: Math.round(endTime / interval) }, (_, index) => interval * (index + 1));

function pointSource([x, y]: Point, time: number): number {
  const r = Math.hypot(x + 0.6, y);
  return time > r && time < r + 1 ? Math.sin(Math.PI * (time - r)) ** 4 / r : 0;
}

/** ∫ e² dV at some times, where e is the error against the point source. */
async function squaredErrors(
  space: Space,
  modes: number,
  times: number[],
  initial?: EvolveOptions["initial"],
): Promise<number[]> {
  const endTime = times[times.length - 1];
  const { mass } = (await assembleTransient(space, [waveEquation()], { endTime })).system.matrices();
  const squares: number[] = [];
  await evolve(space, [waveEquation(), drivenWall("inner", pointSource), sphereDtn("outer", { modes })], {
    ...{ endTime, times, initial },
    onOutput({ u, time }) {
      const error = u.map((value, at) => value - pointSource([space.points[2 * at], space.points[2 * at + 1]], time));
      squares.push(mass.multiply(error).reduce((sum, moment, at) => sum + moment * error[at], 0));
    },
  });
  return squares;
}

async function errorOfSource(h: number, modes: number): Promise<number> {
  const squares = await squaredErrors(spaceOf(h), modes, every(0.1, 8));
  return Math.sqrt(0.1 * squares.reduce((sum, square) => sum + square));
}

heading("A point source in one of two spheres: the error in space and time, until t = 8");
within("h = 0.05, degree 0", await errorOfSource(0.05, 0), 0.5, 0.05);
within("h = 0.05, degree 5", await errorOfSource(0.05, 5), 2.7e-2, 0.1);
const [coarse, fine] = [await errorOfSource(0.1, 20), await errorOfSource(0.05, 20)];
atMost("h = 0.05, degree 20, against the bound for h = 0.0125", fine, 2.5e-3);
atLeast("order of convergence", Math.log2(coarse / fine), 1.9);
if (full) atMost("h = 0.025, degree 30", await errorOfSource(0.025, 30), fine / 4);

heading("A plane pulse on two soft spheres: the scattered field at radius 0.75, against multipoles");
const SCATTERED = new Map([
  [2.5, [-0.242714, -0.683599, -0.000015]],
  [3.5, [-0.008646, 0.019256, -0.630618]],
  [4.5, [-0.002621, -0.143811, -0.03142]],
  [5, [-0.054394, 0.025066, -0.01054]],
  [5.5, [-0.0022, 0.001553, 0.012855]],
]);
const PLACES = [
  [0, 90],
  [0, 135],
  [1, 45],
];
const { probes } = await evolve(
  spaceOf(0.04),
  [waveEquation(), soundSoft("inner"), sphereDtn("outer", { modes: 20 })],
  {
    incident: { type: "plane", direction: [-1, 0], signal: (time) => Math.exp(-(((time - 3) / 0.3) ** 2)) },
    endTime: 5.5,
    times: [...SCATTERED.keys()],
    probes: PLACES.map(([sphere, degrees]) => {
      const theta = (Math.PI * degrees) / 180;
      return [SPHERES[sphere].center[0] + 0.75 * Math.cos(theta), 0.75 * Math.sin(theta)];
    }),
  },
);
[...SCATTERED].forEach(([time, values], row) => {
  PLACES.forEach(([sphere, degrees], column) => {
    near(`t = ${time}, sphere ${sphere + 1}, θ = ${degrees}°`, probes[row][column], values[column], 5e-4);
  });
});

/** Section 5.2, at the time that the paper shows. */
async function compareWithOneSphere(): Promise<void> {
  heading(
    "A disturbance between two soft spheres: the difference from one sphere of radius 2 round both, over the peak",
  );
  const arc = (x: number, radius: number, range: number[]): Curve =>
    curve((angle) => [x + radius * Math.cos(angle), radius * Math.sin(angle)], { range });
  const onAxis = (from: number, to: number): Curve => segment([from, 0], [to, 0]);
  const outline = [
    { name: "outer", curve: arc(0, 2, [0, Math.PI]) },
    { name: "axis", curve: onAxis(-2, -1.6) },
    { name: "inner", curve: arc(-1, 0.6, [Math.PI, 0]) },
    { name: "axis", curve: onAxis(-0.4, 0.5) },
    { name: "inner", curve: arc(1, 0.5, [Math.PI, 0]) },
    { name: "axis", curve: onAxis(1.5, 2) },
  ];
  const disturbed = {
    initial: { velocity: ([x, y]: Point) => Math.max(0, 1 - ((x + 0.25) ** 2 + y ** 2) / 0.15 ** 2) ** 3 },
    endTime: 1,
    probes: SPHERES.flatMap(({ center: [x] }) =>
      every(0.05, 3.1).map((angle) => [x + 0.75 * Math.cos(angle), 0.75 * Math.sin(angle)]),
    ),
  };
  const [apart, together] = [
    spaceOf(0.0125),
    axisymmetricSpace(quadrangulate(triangulate({ outer: outline, size: 0.2 })), { order: 7 }),
  ];
  const [twice, once] = [
    await evolve(apart, [waveEquation(), soundSoft("inner"), sphereDtn("outer", { modes: 50 })], disturbed),
    await evolve(together, [waveEquation(), soundSoft("inner"), sphereDtn("outer", { modes: 50 })], disturbed),
  ];
  const peak = Math.max(...once.probes[0].map(Math.abs));
  once.probes.forEach((values, row) => {
    const differences = values.map((value, at) => Math.abs(value - twice.probes[row][at]));
    atMost(`t = ${once.times[row]}, against a contour interval of 2%`, Math.max(...differences) / peak, 0.02);
  });
}
if (full) await compareWithOneSphere();

heading("Three spheres that are not in line, on hexahedra: the error in the field of a source off every axis");
const CENTERS = [
  [0, 0, 0],
  [2, 0.5, 0.3],
  [0.2, -1, 2],
];
const shells = combine(CENTERS.map((center) => shell({ inner: 0.5, outer: 0.8, center, cells: [1, 2] })));

async function errorOfThree(order: number): Promise<number> {
  const exact = pointPulse([0.1, -0.12, 0.08], 0.6);
  const points = [
    [0, 0.7, 0],
    [2, 0.5, 1.05],
    [0.9, -1, 2],
    [1, 1, 1],
  ];
  const terms = [waveEquation(), drivenWall("inner", exact), sphereDtn("outer")];
  const run = await evolve(spectralSpace(shells, { order }), terms, {
    endTime: 7,
    times: every(0.5, 7),
    probes: points,
  });
  return Math.max(
    ...run.times.flatMap((time, i) => points.map((point, j) => Math.abs(run.probes[i][j] - exact(point, time)))),
  );
}

let before = await errorOfThree(2);
for (const order of full ? [3, 4, 5, 6] : [3, 4]) {
  const error = await errorOfThree(order);
  atMost(`order ${order}, against a quarter of that of order ${order - 1}`, error, before / 4);
  before = error;
}

heading("Random initial data do not grow: the greatest norm in each window, against that before");
const noisy = spaceOf(0.05);
let seed = 1;
const noise = new Float64Array(noisy.size).map(() => {
  seed = (seed * 48271) % 2147483647;
  return 0.02 * (seed / 2147483647 - 0.5);
});
const span = full ? 25 : 10;
const norms = (await squaredErrors(noisy, 15, every(1, full ? 200 : 40), { u: noise })).map(Math.sqrt);
const greatestFrom = (start: number): number => Math.max(...norms.slice(start, start + span));
for (let start = span; start < norms.length; start += span) {
  atMost(`t from ${start} to ${start + span}`, greatestFrom(start), greatestFrom(start - span));
}
