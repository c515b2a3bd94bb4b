// J. M. Lindquist, F. X. Giraldo and B. Neta, "Klein-Gordon equation with advection on unbounded domains using spectral
// elements and high-order non-reflecting boundary conditions", Applied Mathematics and Computation (2010).
//
// `higdon` of @anechoic/higdon with the form "augmented" and the speeds "equal" is (12), (13) and (29); `waveEquation`
// with a flow and `soundHard` are (22). We depart from print in the pulse, which is exp(−10(x² + y²)). A stream through
// the walls is unstable, so those cases warn and stop at t = 3, as the paper's do. The long run is stable but nearly all
// wrong, since the true field decays as t^(−1/2): `crbc` follows it. The paper's errors are plots, so those expected
// here were recomputed with a separate program. Its 10⁻⁹ for U = 0.75 is not reached at its Courant number.
import {
  type EvolveResult,
  evolve,
  type Space,
  soundHard,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { higdon } from "@anechoic/higdon";
import { type Point, rectangle } from "@anechoic/mesh";
import { pulseAt } from "../../test/reference/gaussian-pulse.ts";
import { atLeast, atMost, full, heading, within } from "./report.ts";
import { nodesOf, unknownsAt } from "./support/nodes.ts";

interface Channel {
  /** The order of the elements, which always have 97 × 97 nodes on [−2, 2]². */
  readonly degree: number;
  readonly flow: Point;
  readonly dispersion?: number;
  /** Whether the west side is open too. Otherwise it is soft. */
  readonly isInfinite?: boolean;
  /** The order of the Runge-Kutta scheme. */
  readonly accuracy?: number;
}

/** The steps to t = 3 for each degree, at a Courant number of 0.25. */
const STEPS: Record<number, number> = { 1: 204, 2: 204, 4: 295, 8: 508 };

/** The schemes of these orders are stable only at a part of that step. */
const SUBSTEPS: Record<number, number> = { 2: 7, 6: 2, 10: 2 };

const initial = { u: ([x, y]: Point): number => Math.exp(-10 * (x * x + y * y)) };
const printed = (order: number, sides: string[]): Term => higdon(sides, { order, form: "augmented", speeds: "equal" });

const spaceOn = (x: number[], degree: number): Space =>
  spectralSpace(rectangle({ x, y: [-2, 2], cells: [(24 * (x[1] - x[0])) / degree, 96 / degree] }), { order: degree });

function run(
  { degree, flow, dispersion = 0.1 ** 0.5, isInfinite, accuracy = 4 }: Channel,
  space: Space,
  order: number,
): Promise<EvolveResult> {
  const ends = isInfinite ? [printed(order, ["west", "east"])] : [soundSoft("west"), printed(order, ["east"])];
  const terms = [waveEquation({ flow, dispersion }), soundHard("south"), soundHard("north"), ...ends];
  const scheme = { type: "runge-kutta", order: accuracy } as const;
  const timeStep = 3 / (STEPS[degree] * (SUBSTEPS[accuracy] ?? 1));
  return evolve(space, terms, { endTime: 3, timeStep, scheme, initial });
}

/** The field of a channel that is too long to reflect, at the nodes of the short one. */
async function longChannel(channel: Channel, nodes: Point[]): Promise<number[]> {
  const space = spaceOn([channel.isInfinite ? -4 : -2, channel.flow[0] > 0.5 ? 6 : 4], channel.degree);
  const { final } = await run(channel, space, 1);
  return unknownsAt(space, nodes).map((unknown) => final.u[unknown]);
}

function relativeError(values: Float64Array, reference: number[]): number {
  return Math.hypot(...reference.map((value, node) => value - values[node])) / Math.hypot(...reference);
}

/** Up to J = 6 the errors are the condition's own. Beyond, they are a floor, and may be thrice the one expected. */
async function row(
  title: string,
  channel: Channel,
  expected: Record<number, number>,
  exact?: (point: Point) => number,
): Promise<void> {
  const space = spaceOn([-2, 2], channel.degree);
  const nodes = nodesOf(space);
  const reference = exact ? nodes.map(exact) : await longChannel(channel, nodes);
  heading(title);
  for (const [order, value] of Object.entries(expected)) {
    if (!full && !["2", "6", "10"].includes(order)) continue;
    const error = relativeError((await run(channel, space, Number(order))).final.u, reference);
    if (Number(order) <= 6) within(`J = ${order}`, error, value, 0.05);
    else atMost(`J = ${order}`, error, 3 * value);
  }
}

const along = { degree: 4, flow: [0.1, 0] };
const diagonal = { degree: 4, flow: [0.1, 0.1] };
const exact = pulseAt(
  { center: [0, 0], width: 0.1 ** 0.5, dispersion: 0.1 ** 0.5, flow: 0.1, walls: [-2, 2], reach: 2 },
  3,
);

await row(
  "Semi-infinite, U = 0.1, p = 1",
  { ...along, degree: 1 },
  { 1: 5.2e-2, 2: 1.28e-2, 4: 1.65e-3, 6: 1.67e-3, 10: 1.67e-3, 20: 1.67e-3 },
);
await row("The same, p = 4", along, { 1: 5.17e-2, 2: 1.25e-2, 4: 5.2e-4, 6: 2.55e-5, 10: 2.08e-6, 20: 2.08e-6 });
await row("Semi-infinite, U = V = 0.1, p = 4", diagonal, {
  1: 4.47e-2,
  2: 9.29e-3,
  4: 4.06e-4,
  6: 2.32e-5,
  10: 1.5e-5,
});
await row(
  "Infinite, U = 0.1, p = 4, against the exact field",
  { ...along, isInfinite: true },
  { 1: 9.39e-2, 2: 1.62e-2, 4: 6.66e-4, 6: 3.24e-5, 10: 1e-5, 20: 1e-5 },
  exact,
);
if (full) {
  await row(
    "Semi-infinite, U = 0.1, p = 2",
    { ...along, degree: 2 },
    { 1: 5.16e-2, 2: 1.25e-2, 4: 5.22e-4, 6: 5.54e-5, 10: 5.13e-5, 20: 5.13e-5 },
  );
  await row("The same, p = 8", { ...along, degree: 8 }, { 6: 2.74e-5, 10: 8.9e-8, 20: 4.7e-9 });
  await row(
    "Semi-infinite, V = 0.1, p = 4",
    { degree: 4, flow: [0, 0.1] },
    { 1: 5.17e-2, 2: 8.71e-3, 4: 3.91e-4, 6: 2.05e-5, 10: 6.9e-7, 20: 6.9e-7 },
  );
  await row(
    "Infinite, U = V = 0.1, p = 4",
    { ...diagonal, isInfinite: true },
    { 1: 7.54e-2, 2: 1.35e-2, 4: 5.37e-4, 6: 2.92e-5, 10: 3.1e-5 },
  );
  await row(
    "Semi-infinite, U = 0.75, f = 1, p = 8",
    { degree: 8, flow: [0.75, 0], dispersion: 1 },
    { 2: 3.77e-3, 4: 9.76e-5, 6: 2.98e-6, 10: 4.5e-7, 20: 4.5e-7 },
  );

  heading("Against the order of the Runge-Kutta scheme: infinite, p = 8, J = 14, exact field");
  const space = spaceOn([-2, 2], 8);
  const reference = nodesOf(space).map(exact);
  for (const accuracy of [2, 3, 6, 10]) {
    const { final } = await run({ ...along, degree: 8, isInfinite: true, accuracy }, space, 14);
    const error = relativeError(final.u, reference);
    if (accuracy < 4) atLeast(`order ${accuracy} wastes the boundary's accuracy`, error, 1e-5);
    else atMost(`order ${accuracy} reaches the floor of the mesh`, error, 1e-7);
  }
}

heading("The long run: infinite, U = 0.1, J = 10, on 10 × 10 elements of order 4");
const { final } = await evolve(
  spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [10, 10] }), { order: 4 }),
  [waveEquation({ flow: [0.1, 0], dispersion: 0.1 ** 0.5 }), printed(10, ["west", "east"])],
  { endTime: 1000, timeStep: 0.025, initial },
);
atMost("the greatest |η| at t = 1000", Math.max(...final.u.map(Math.abs)), 1e-2);
