// A pulse spreads in a guide that is open at both ends. We run it twice, once in a single call and once term by term,
// and check both against the exact solution. Run it with `npx tsx examples/tutorials/pulse-in-a-guide.ts`.
//
// Between hard walls at y = 0 and y = 1, the field obeys the Klein-Gordon equation
//
//     ∂²u/∂t² − ∇²u + u = 0,     u = exp(−16x²) cos πy and ∂u/∂t = 0 at first.
//
// It stays in the mode cos πy, whose waves of wavenumber k have the frequency √(k² + π² + 1). Those near the cut-off
// crawl and meet an end at a grazing angle, which is what makes a guide hard to truncate.
import assert from "node:assert/strict";
import { evolve, spectralSpace, waveEquation } from "@anechoic/fem";
import { crbc } from "@anechoic/higdon";
import { gaussRule } from "@anechoic/math";
import { type Point, rectangle } from "@anechoic/mesh";
import { propagate } from "@anechoic/problems";

const medium = { dispersion: 1 };
const initial = { u: ([x, y]: Point) => Math.exp(-16 * x * x) * Math.cos(Math.PI * y) };
const [probe, endTime] = [[1, 0], 10];

// The exact value at the probe is a Fourier integral.
const { points, weights } = gaussRule(300, [0, 45]);
const wave = (k: number): number => Math.cos(k * probe[0]) * Math.cos(endTime * Math.hypot(k, Math.PI, 1));
const exact =
  points.reduce((sum, k, at) => sum + weights[at] * Math.exp(-(k * k) / 64) * wave(k), 0) / (4 * Math.sqrt(Math.PI));

// 1. State the accuracy, and leave the boundary, the mesh and the time step to the library.
const result = await propagate({
  domain: { type: "rectangle", x: [-1.5, 1.5], y: [0, 1] },
  boundaries: { west: "open", east: "open", south: "hard", north: "hard" },
  ...{ medium, initial, endTime },
  tolerance: 1e-6,
  output: { probes: [probe] },
});
const error = Math.abs(result.probes[0][0] - exact);
console.log(result.discretization);
console.log(`error ${error.toExponential(1)}, estimate ${result.errorEstimate.toExponential(1)}`);
assert(error < result.errorEstimate && result.errorEstimate < 1e-6);

// 2. Choose them yourself. An open boundary is one more term; a side that no term names is a hard wall. The complete
// radiation condition with no auxiliary field is Sommerfeld's, and each pair of fields gains about a digit.
const space = spectralSpace(rectangle({ x: [-1.5, 1.5], y: [0, 1], cells: [6, 1] }), { order: 10 });
const errors: number[] = [];
for (const order of [0, 2, 4, 8]) {
  const terms = [waveEquation(medium), crbc(["west", "east"], { order })];
  const { final } = await evolve(space, terms, { initial, endTime, scheme: { type: "runge-kutta", order: 8 } });
  errors.push(Math.abs(final.at(probe) - exact));
  console.log(`${order} auxiliary fields: error ${errors.at(-1)?.toExponential(1)}`);
}
assert(errors[0] > 1e-3 && errors[3] < 1e-5);

// Things to try: give the medium a `flow` of [0.3, 0]; take `scheme: { type: "newmark" }` with a `timeStep`; or put
// `higdon(["west", "east"], { order: 9 })` in the place of `crbc`, and run to t = 200.
