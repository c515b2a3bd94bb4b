// J. R. Dea, "High-Order Non-Reflecting Boundary Conditions for the Linearized Euler Equations", PhD dissertation,
// Naval Postgraduate School, Monterey, 2008.
//
// `gridHigdon`, `givoliNeta` and `hagstromWarburton` of @anechoic/higdon are its three conditions. The tables of
// chapters V and VI were computed with speeds of 1 m/s, and so show no gain with the order: we reproduce them with
// those speeds, and by default take the speed of sound. Waves that stand still on a side need no false advection.
// Under gravity the conditions act on fields that are scaled by exp(±αz/2), which makes the coefficients constant;
// equation V.23 is false. Walls are summation-by-parts closures, where the dissertation copies the neighbouring node.
// The wave form VI.19 is printed without its differences, which set its error, and the published 0.060 is not met. We
// take a one-sided ∂ₜ with ∂ₙφ at the new time, for 0.082. In an independent program a centered ∂ₜ comes nearer, with
// 0.069, but passes 1,000 times the initial pressure by 100 s, where ours has not yet grown. Tables XX and XXI, of
// Givoli-Neta under gravity and with corners, are missed too: our errors at J = 10 are 12% and 15% larger.
import {
  boxGrid,
  central,
  type Grid,
  type GridFrame,
  type GridTerm,
  gridSpectrum,
  type LinearizedEulerOptions,
  linearizedEuler,
  type SimulateOptions,
  simulate,
  simulateEnlarged,
  wall,
} from "@anechoic/grid";
import { givoliNeta, gridHigdon, hagstromWarburton } from "@anechoic/higdon";
import type { Point } from "@anechoic/mesh";
import { BlowUpError } from "@anechoic/time";
import { atLeast, atMost, full, heading, holds, near, within } from "./report.ts";
import { around, ends, errorOf, peak, relativeError, rms } from "./support/frames.ts";

const [density, pressure, heatRatio, gravity] = [1.2, 1.01e5, 1004.67 / 717.5, 9.798];
const speed = Math.sqrt((heatRatio * pressure) / density);
const air = (options: LinearizedEulerOptions): GridTerm => linearizedEuler({ speed, density, heatRatio, ...options });
const square = boxGrid({ x: [-5000, 5000], y: [0, 10000], size: 100 });
const DOMAINS: Record<string, string[]> = {
  bucket: ["north"],
  channel: ends,
  "half-plane": [...ends, "north"],
  square: around,
};

/** The cosine bubble in a domain, under the dissertation's scheme. */
function bubble(
  domain: string,
  medium: LinearizedEulerOptions,
  boundary: (sides: string[]) => GridTerm,
): [GridTerm[], SimulateOptions] {
  const rise = ([x, y]: Point): number => Math.cos((Math.PI / 2) * Math.min(1, Math.hypot(x, y - 5000) / 1000)) / 100;
  const thinning = ([, y]: Point): number => Math.exp((-(medium.gravity ?? 0) * density * y) / pressure);
  const timeStep = (0.9 * 100) / (Math.SQRT2 * (speed + Math.hypot(...(medium.flow ?? []))));
  const walls = around.filter((side) => !DOMAINS[domain].includes(side));
  const initial = {
    pressure: (at: Point) => pressure * thinning(at) * rise(at),
    density: (at: Point) => density * thinning(at) * ((1 + rise(at)) ** (1 / heatRatio) - 1),
  };
  const chosen = { differences: central(2), scheme: { type: "leapfrog", start: "copy" }, timeStep } as const;
  return [
    [air(medium), boundary(DOMAINS[domain]), wall(walls)],
    { ...chosen, initial, endTime: Math.ceil(24 / timeStep) * timeStep },
  ];
}

/** The error norm IV.14 of a field, as a function of the boundary. */
async function errorsIn(domain: string, medium: LinearizedEulerOptions, field = "pressure") {
  const [terms, options] = bubble(domain, medium, gridHigdon);
  const reference = (await simulateEnlarged(square, terms, options)).final;
  return async (boundary: (sides: string[]) => GridTerm): Promise<number> =>
    relativeError(field, (await simulate(square, ...bubble(domain, medium, boundary))).final, reference);
}

const windy = { flow: [100, 0] };
const TABLES: [string, string, LinearizedEulerOptions, string, number[]][] = [
  ["I", "bucket", {}, "v", [0.1674, 0.0473, 0.0102, 0.00388]],
  ["II", "square", {}, "pressure", [1.556, 0.459, 0.1134, 0.0467]],
  ["II", "square", {}, "u", [2.092, 0.618, 0.1459, 0.0625]],
  ["V", "square", { rotation: 0.07292116 }, "pressure", [1.403, 0.407, 0.1001, 0.0413]],
  ["VI", "channel", { gravity }, "pressure", [0.2317, 0.0653, 0.0158, 0.00687]],
  ["VIII", "half-plane", { gravity }, "pressure", [0.3087, 0.0879, 0.021, 0.0091]],
  ["IX", "channel", windy, "pressure", [0.2245, 0.0622, 0.0126, 0.00537]],
  ["X", "square", { flow: [90, 90] }, "pressure", [0.3382, 0.0911, 0.0214]],
  ["XIV", "half-plane", { gravity, ...windy }, "pressure", [0.2564, 0.0717, 0.0153, 0.00657]],
];
heading("Higdon's condition: published error at 24 s");
for (const [table, domain, medium, field, published] of TABLES) {
  const error = await errorsIn(domain, medium, field);
  for (const [at, expected] of published.entries()) {
    const order = [1, 2, 5, 10][at];
    within(
      `Table ${table}, ${domain}, ${field}, J = ${order}`,
      await error((sides) => gridHigdon(sides, { order })),
      expected,
      0.15,
    );
  }
}
const inWind = await errorsIn("channel", windy);
const eighth = (sides: string[]): GridTerm => gridHigdon(sides, { order: 8 });
for (const unbalanced of [false, true]) {
  const turning = await errorsIn("channel", { ...windy, rotation: 7.292116e-5, unbalanced });
  if (unbalanced) atMost("Table XI with its inertial force does not blow up", await turning(eighth), 0.5);
  else within("wind and the Earth's rotation, J = 8", await turning(eighth), await inWind(eighth), 1e-3);
}

heading("Auxiliary fields in the channel, with the dissertation's speeds of 1 m/s: published error");
const inCalm = await errorsIn("channel", {});
const slow = (count: number): number[] => new Array(count).fill(1);
for (const [at, order] of [1, 10].entries()) {
  within(
    `Table XVI, Givoli-Neta, wind, J = ${order}`,
    await inWind((sides) => givoliNeta(sides, { speeds: slow(order) })),
    [0.1556, 0.1509][at],
    0.1,
  );
  within(
    `Table XV, false advection, J = ${order}`,
    await inCalm((sides) => givoliNeta(sides, { speeds: slow(order), falseFlow: 1.3889 })),
    [0.1599, 0.1535][at],
    0.1,
  );
  within(
    `Table XXVI, Hagstrom-Warburton, wind, J = ${order}`,
    await inWind((sides) => hagstromWarburton(sides, { speeds: slow(order + 1) })),
    [0.1379, 0.1277][at],
    0.2,
  );
}

for (const [table, domain, medium, published] of [
  ["XXX, gravity, wind", "channel", { gravity, ...windy }, 0.1282],
  ["XXXII, corners, wind", "half-plane", windy, 0.1543],
] as const) {
  const error = await errorsIn(domain, medium);
  const computed = await error((sides) => hagstromWarburton(sides, { speeds: slow(11) }));
  within(`Table ${table}, J = 10`, computed, published, 0.2);
}

heading("The same with the speed of sound: the error of the step V.11, from an independent program");
for (const [at, order] of [1, 3, 10].entries()) {
  within(
    `Givoli-Neta, calm, J = ${order}`,
    await inCalm((sides) => givoliNeta(sides, { order })),
    [0.0993, 0.0938, 0.0937][at],
    0.1,
  );
  within(
    `Givoli-Neta, wind, J = ${order}`,
    await inWind((sides) => givoliNeta(sides, { order })),
    [0.0826, 0.0733, 0.0782][at],
    0.1,
  );
  within(
    `Hagstrom-Warburton, wind, J = ${order}`,
    await inWind((sides) => hagstromWarburton(sides, { order })),
    [0.074, 0.0737, 0.0737][at],
    0.1,
  );
}

heading("The wave form VI.19 in the channel, whose differences the dissertation does not give");
for (const [table, error, published, expected] of [
  ["XXXV", inCalm, [0.0599, 0.0592], [0.0815, 0.0814]],
  ["XXXVI", inWind, [0.054, 0.0535], [0.0706, 0.0692]],
] as const) {
  for (const [at, order] of [1, 10].entries()) {
    const computed = await error((sides) => hagstromWarburton(sides, { order, form: "wave" }));
    within(`Table ${table}, J = ${order}: published ${published[at]}; independent`, computed, expected[at], 0.1);
  }
}

heading("Hagstrom-Warburton converging with its order, on differences of order 4: error at 60 s");
const ORDERS = [0, 1, 2, 3, 5, 10, ...(full ? [20] : [])];
const STRIPS: [string, LinearizedEulerOptions, number[]][] = [
  ["calm", {}, [0.444, 0.107, 0.0397, 0.0128, 0.00508, 0.00484, 0.00484]],
  ["wind", { flow: [0, 100] }, [0.245, 0.0658, 0.0211, 0.00537, 0.00285, 0.0028, 0.0028]],
  [
    "wind, rotation",
    { flow: [0, 100], rotation: 0.07292116 },
    [0.269, 0.0755, 0.0236, 0.00647, 0.00307, 0.00293, 0.00293],
  ],
  ["gravity", { gravity }, [0.446, 0.11, 0.0404, 0.0129, 0.00512, 0.00487, 0.00487]],
];
const strip = boxGrid({ x: [-5000, 5000], y: [-5000, 5000], size: 100, periodic: ["x"] });
for (const [label, medium, expected] of STRIPS) {
  const envelope = (y: number): number => Math.exp((-(medium.gravity ?? 0) * density * y) / (2 * pressure));
  const pulse = ([x, y]: Point): number => envelope(y) * Math.exp(-(x * x + y * y) / 1e6);
  const options = {
    initial: { pressure: pulse, density: (at: Point) => pulse(at) / speed ** 2 },
    differences: central(4),
    timeStep: 60 / 412,
    endTime: 60,
  };
  const termsOf = (order: number, form?: "wave"): GridTerm[] => [
    air(medium),
    hagstromWarburton(["south", "north"], { order, form }),
  ];
  const reference = (await simulateEnlarged(strip, termsOf(0), options)).final;
  const scaled = (values: Float64Array): number =>
    rms(values.map((value, at) => value / envelope(strip.axes[1].nodes[Math.floor(at / 100)])));
  for (const [at, order] of ORDERS.entries()) {
    const error =
      scaled(errorOf("pressure", (await simulate(strip, termsOf(order), options)).final, reference)) /
      scaled(reference.values("pressure"));
    if (order <= 2) within(`${label}, J = ${order}`, error, expected[at], 0.15);
    else atMost(`${label}, J = ${order}`, error, 1.5 * expected[at]);
  }
  if (label !== "calm") continue;
  const coarse = boxGrid({ x: [-5000, 5000], y: [-5000, 5000], size: 200, periodic: ["x"] });
  const waveError = async (grid: Grid, unbounded: GridFrame): Promise<number> =>
    relativeError("pressure", (await simulate(grid, termsOf(10, "wave"), options)).final, unbounded);
  const coarseError = await waveError(coarse, (await simulateEnlarged(coarse, termsOf(0), options)).final);
  const order = Math.log2(coarseError / (await waveError(strip, reference)));
  near("calm, wave form VI.19: the order of the closure", order, 2, 0.5);
}
const column = boxGrid({ x: [0, 3000], y: [0, 2000], cells: [30, 5], periodic: ["y"] });
for (const order of [1, 5]) {
  const { re } = gridSpectrum(column, [air(windy), hagstromWarburton(ends, { order })], {
    mode: 1,
    differences: central(4),
  });
  atMost(`growth rate in a wind, J = ${order}`, Math.max(...re), 1e-6);
}

heading("Higdon's condition in the open square: share of the initial pressure that is left at 1000 s");
async function leftOver(order: number, damping = 0): Promise<number> {
  const [terms, options] = bubble("square", {}, (sides) => gridHigdon(sides, { order, damping }));
  return (
    peak((await simulate(square, terms, { ...options, endTime: 1000 })).final.values("pressure")) / (pressure / 100)
  );
}
atMost("J = 3", await leftOver(3), 0.01);
atMost("J = 5, with a damping of 0.05/s", await leftOver(5, 0.05), 0.01);
atLeast("J = 5 without it (Table XXXVII)", await leftOver(5), 100);

/** Whether the pressure at a time is still below that at 24 s. */
async function isStable(endTime: number, ...setUp: Parameters<typeof bubble>): Promise<boolean> {
  const [terms, options] = bubble(...setUp);
  try {
    const { frames } = await simulate(square, terms, { ...options, endTime, times: [24, endTime] });
    const [early, late] = frames.map((frame) => peak(frame.values("pressure")));
    return late < early;
  } catch (error) {
    if (error instanceof BlowUpError) return false;
    throw error;
  }
}

heading("The highest order of Higdon's condition at which the pressure does not rise (Table XXXVII)");
for (const [domain, medium, ...published] of [
  ["bucket", {}, 8, 4],
  ["square", {}, 5, 2],
  ["channel", windy, 4, 0],
] as const) {
  for (const [at, endTime] of (full ? [100, 10_000] : [100]).entries()) {
    let order = 1;
    while (await isStable(endTime, domain, medium, (sides) => gridHigdon(sides, { order }))) order++;
    // The dissertation does not say what it counts as unstable. In the shorter runs, that is worth an order.
    near(`${domain}, ${endTime} s`, order - 1, published[at], 1 - at);
  }
}
if (full) {
  heading("Auxiliary fields in the windy channel, with speeds of 1 m/s (Tables XXXVIII and XXXIX)");
  for (const [label, boundary, count, endTime] of [
    ["Givoli-Neta, J = 7", givoliNeta, 7, 100],
    ["Givoli-Neta, J = 4", givoliNeta, 4, 10_000],
    ["Hagstrom-Warburton, J = 40", hagstromWarburton, 41, 10_000],
  ] as const) {
    holds(
      `${label}, is stable for ${endTime} s`,
      await isStable(endTime, "channel", windy, (sides) => boundary(sides, { speeds: slow(count) })),
    );
  }
}
