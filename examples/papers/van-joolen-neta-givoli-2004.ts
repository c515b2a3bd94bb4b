// V. J. van Joolen, B. Neta and D. Givoli, "High-order boundary conditions for linearized shallow water equations with
// stratification, dispersion and advection", Int. J. Numer. Meth. Fluids 46 (2004) 361-381.
//
// `shallowWater` of @anechoic/grid with leapfrog steps is the interior scheme, implicit in a stream, and `gridHigdon`
// of @anechoic/higdon is the boundary. The paper's disturbances are random, so we take a fixed pulse, and the expected
// values are from an independent program; its ratio (42) is set beside those of nine random draws.
// The appendix gives its auxiliary form neither differences nor corners, and
// without corners the error stays at 7%: `gridCrbc` takes the two-sided form, whose corners are known.
import {
  boxGrid,
  central,
  type Grid,
  type GridFrame,
  type GridTerm,
  type ShallowWaterOptions,
  scalarWave,
  shallowWater,
  simulate,
  simulateEnlarged,
  source,
} from "@anechoic/grid";
import { type GridHigdonOptions, gridCrbc, gridHigdon } from "@anechoic/higdon";
import type { Point } from "@anechoic/mesh";
import { atLeast, atMost, heading, near, within } from "./report.ts";
import { around, every, minus, peak, relativeError, rms } from "./support/frames.ts";

const squareOf = (reach: number): Grid => boxGrid({ x: [-reach, reach], y: [-reach, reach], size: 0.25 });
const ones = (count: number): number[] => new Array(count).fill(1);

const bump = ([x, y]: Point): number => Math.cos((Math.PI / 2) * Math.min(1, Math.hypot(x, y))) ** 4;

function surfaceOf(frame: GridFrame): Float64Array {
  const layers = frame.fields.slice(0, frame.fields.length / 2).map((name) => frame.values(name));
  return layers[0].map((_, at) => layers.reduce((sum, layer) => sum + layer[at], 0));
}

/** A pulse on the first two levels. Returns the reference, and the history of the RMS error under any options. */
async function pulseIn(
  reach: number,
  layers: ShallowWaterOptions["layers"],
  timeStep: number,
  endTime: number,
  eta1 = bump,
) {
  const options = {
    initial: { eta1 },
    scheme: { type: "leapfrog", start: "copy" },
    timeStep,
    times: every(0.1, 10 * endTime),
    endTime,
  } as const;
  const termsOf = (condition: GridHigdonOptions): GridTerm[] => [
    shallowWater({ layers, gravity: 10, rotation: 0.5 }),
    gridHigdon(around, condition),
  ];
  const reference = await simulateEnlarged(squareOf(reach), termsOf({}), options);
  const run = (condition: GridHigdonOptions) => simulate(squareOf(reach), termsOf(condition), options);
  const errors = async (condition: GridHigdonOptions): Promise<number[]> =>
    (await run(condition)).frames.map((frame, at) => rms(minus(surfaceOf(frame), surfaceOf(reference.frames[at]))));
  return { reference: reference.final, frames: reference.frames, run, errors };
}

const stream = [{ thickness: 0.1, flow: [0.5, -0.25] }];

heading("One layer in a stream (section 5.1), on 21 × 21 nodes: RMS error");
const one = await pulseIn(2.5, stream, 0.0125, 10);
near("the reference at the centre, t = 10", one.reference.at("eta1", [0, 0]), 0.007662857, 1e-8);
for (const [condition, greatest, last] of [
  [{ speeds: ones(1) }, 2.15e-2, 8.87e-3],
  [{ speeds: ones(2) }, 8.47e-3, 3.9e-3],
  [{ speeds: ones(3) }, 3.95e-3, 3.36e-3],
  [{ speeds: [0.8, 0.9, 1] }, 4.12e-3, 2.04e-3],
  [{ speeds: ones(3), carried: false }, 1.98e-2, 9.44e-3],
  [{ speeds: ones(5) }, 4.29e-2, 4.29e-2],
] as const) {
  const errors = await one.errors(condition);
  const label = `${condition.speeds}${"carried" in condition ? ", without (38)" : ""}`;
  const share = condition.speeds.length < 5 ? 0.03 : 0.1;
  within(`${label}: greatest`, Math.max(...errors), greatest, share);
  within(`${label}: at t = 10`, errors[errors.length - 1], last, share);
}
const [byX, byY] = [await one.run({ corners: "x" }), await one.run({ corners: "y" })];
atMost("the two choices for the corners differ by", peak(minus(surfaceOf(byX.final), surfaceOf(byY.final))), 1e-8);

heading("The same on 41 × 41 nodes: greatest RMS error");
for (const [label, layers, expected] of [
  ["at rest", [{ thickness: 0.1 }], [1.1e-2, 4e-3, 1.7e-3, 4.4e-4, 1.4e-4]],
  ["in the stream", stream, [1.1e-2, 5.2e-3, 2.8e-3, 1e-3, 4.6e-4]],
] as const) {
  const { errors } = await pulseIn(5, layers, 0.1, 10);
  for (const [at, order] of [1, 2, 3, 5, 7].entries())
    within(`${label}, J = ${order}`, Math.max(...(await errors({ order }))), expected[at], 0.1);
}

heading("Two layers (section 5.2): greatest RMS error of the surface");
const flow = [0.025, -0.025];
const stratified = [
  { thickness: 0.03, flow },
  { thickness: 0.07, density: 1.05, flow },
];
const two = await pulseIn(2.5, stratified, 0.1, 5);
near("the upper layer at the centre, t = 5", two.reference.at("eta1", [0, 0]), -0.58086178, 1e-7);
near("the lower layer", two.reference.at("eta2", [0, 0]), 0.55952805, 1e-7);
for (const [speeds, expected] of [
  [[1], 2.01e-2],
  [[0.8, 0.9, 1], 3.48e-3],
  [[0.6, 0.7, 0.8, 0.9, 1], 9.84e-4],
] as const) {
  within(`speeds ${speeds}`, Math.max(...(await two.errors({ speeds }))), expected, 0.03);
}

// The paper's own disturbance (41): noise in the upper layer, on the nodes of a unit square.
let seed = 1;
const random = (): number => {
  seed = (seed * 48271) % 2147483647;
  return seed / 2147483647 - 0.5;
};
const ratios: number[] = [];
while (ratios.length < 9) {
  const noise = Array.from({ length: 25 }, random);
  const shape = ([x, y]: Point): number =>
    Math.max(Math.abs(x), Math.abs(y)) < 0.6 ? noise[Math.round(4 * x + 2) + 5 * Math.round(4 * y + 2)] : 0;
  const { frames, errors } = await pulseIn(2.5, stratified, 0.1, 5, shape);
  const highest = Math.max(...frames.map((frame) => peak(surfaceOf(frame))));
  ratios.push(Math.max(...(await errors({ speeds: [0.6, 0.7, 0.8, 0.9, 1] }))) / highest);
}
atMost("ratio (42), published 1.08%: least of nine draws", Math.min(...ratios), 0.0108);
atLeast("the greatest of them", Math.max(...ratios), 0.0108);

heading("The matrix of an implicit step, on 21 × 21 nodes with J = 9");
const terms = [shallowWater({ layers: stream, gravity: 10 }), gridHigdon(around, { order: 9 })];
const { matrix } = await simulate(squareOf(2.5), terms, { timeStep: 0.1, endTime: 0.1 });
near("entries, equations 33 and 34", matrix?.entries ?? 0, 2605, 0);
near("fill, equation 35", (matrix?.entries ?? 0) / (matrix?.rows ?? 0) ** 2, 0.0134, 5e-5);

heading("A steady point source, with auxiliary fields and corners (figure 3): greatest relative error (40)");
const point = source("u", { shape: ([x, y]) => (Math.hypot(x, y) < 0.1 ? 16 : 0), signal: () => 1 });
const steady = { differences: central(2), timeStep: 0.1, times: every(0.1, 60), endTime: 6 };
const termsOf = (order: number): GridTerm[] => [scalarWave(), point, gridCrbc(around, { speeds: ones(order) })];
const reference = await simulateEnlarged(squareOf(2.5), termsOf(1), steady);
for (const order of [1, 3, 5, 9, 21]) {
  const { frames } = await simulate(squareOf(2.5), termsOf(order), steady);
  const error = Math.max(...frames.map((frame, at) => relativeError("u", frame, reference.frames[at])));
  if (order === 1) within("J = 1", error, 0.073, 0.1);
  else atMost(`J = ${order}, published 2.5%`, error, 0.025);
}
