// F. Q. Hu, "A stable, perfectly matched layer for linearized Euler equations in unsplit physical variables",
// J. Comput. Phys. 173 (2001) 455-480.
//
// `gridPml` of @anechoic/layers is the layer, with the older and the split layers as options, and `pmlFrequencies`
// gives its growth rates. The paper plots its errors, so the expected ones are from an independent program. We depart
// from print in three places. The symmetrizer ε is 0 by default, as any other value gives weak growth. A run with a
// source takes classical Runge-Kutta steps, because nested ones fall to order 2. An outer edge that is not periodic is
// a penalty on a summation-by-parts closure.
import {
  atNodes,
  boxGrid,
  central,
  drp,
  type GridFrame,
  linearizedEuler,
  type SimulateOptions,
  simulate,
  simulateEnlarged,
  source,
} from "@anechoic/grid";
import { type GridPmlOptions, gridPml, pmlFrequencies, type UniformPml } from "@anechoic/layers";
import type { Point } from "@anechoic/mesh";
import { BlowUpError } from "@anechoic/time";
import { atMost, full, heading, holds, near, within } from "./report.ts";
import { around, errorOf, every, minus, peak } from "./support/frames.ts";
import { soundPulse } from "./support/sound-pulse.ts";

const FIELDS = ["density", "u", "v", "pressure"];
const square = boxGrid({ x: [-50, 50], y: [-50, 50], size: 1 });
const bell = (x: number, y: number, width: number): number => 2 ** (-(x * x + y * y) / width ** 2);
const initial = {
  density: ([x, y]: Point) => bell(x + 20, y, 4) + bell(x - 20, y, 4),
  u: ([x, y]: Point) => y * bell(x - 20, y, 4),
  v: ([x, y]: Point) => -(x - 20) * bell(x - 20, y, 4),
  pressure: ([x, y]: Point) => bell(x + 20, y, 4),
};
const pulses = (layer: GridPmlOptions, options: SimulateOptions, run = simulate) =>
  run(square, [linearizedEuler({ flow: [0.9, 0] }), gridPml(around, layer)], { initial, timeStep: 0.55, ...options });

/** The fields on the rim of the square, every four steps. The largest errors come before t = 150. */
async function rimHistory(layer: GridPmlOptions, run = simulate, differences = drp()): Promise<Float64Array[]> {
  const isOnRim = atNodes(square, ([x, y]) => Number(Math.max(Math.abs(x), Math.abs(y)) === 50));
  const history: number[][] = FIELDS.map(() => []);
  const onOutput = (frame: GridFrame): void => {
    for (const [at, field] of FIELDS.entries())
      history[at].push(...frame.values(field).filter((_, node) => isOnRim[node]));
  };
  const times = every(2.2, full ? 136 : 68);
  await pulses(layer, { times, endTime: times[times.length - 1], onOutput, differences }, run);
  return history.map((values) => Float64Array.from(values));
}

heading("Three pulses at Mach 0.9 (section 7.1): largest error on the rim, against an enlarged domain");
const reference = await rimHistory({}, simulateEnlarged);
const rimErrors = async (layer: GridPmlOptions): Promise<number[]> =>
  (await rimHistory(layer)).map((values, at) => peak(minus(values, reference[at])));
const table = {
  6: [1.3e-3, 2.7e-3, 8.8e-3, 4.5e-4],
  10: [4.2e-4, 8.6e-4, 2e-3, 1.1e-4],
  16: [1.6e-4, 3.3e-4, 7.5e-4, 3.2e-5],
};
for (const [cells, expected] of Object.entries(table)) {
  const errors = await rimErrors({ cells: Number(cells) });
  for (const [at, field] of FIELDS.entries()) atMost(`${cells} cells, ${field}`, errors[at], 1.5 * expected[at]);
}
for (const variant of [{ form: "split" }, { symmetrizer: 0.005 }, { joined: false }] as const) {
  atMost(
    `10 cells, v, ${JSON.stringify(variant)}`,
    (await rimErrors({ cells: 10, ...variant }))[2],
    1.5 * table[10][2],
  );
}

heading("The same for a long time, with 10 cells and no filter");
for (const joined of full ? [true, false] : [true]) {
  const { final } = await pulses({ cells: 10, joined }, { endTime: 2200 });
  atMost(
    `largest field at t = 2200, ${joined ? "periodic" : "open"} edge`,
    Math.max(...FIELDS.map((field) => peak(final.values(field)))),
    5e-4,
  );
}
for (const form of full ? (["unsplit", "split"] as const) : (["unsplit"] as const)) {
  const older = await pulses({ cells: 10, timeShift: false, form }, { endTime: 1000, ceiling: 1e5 }).catch(
    (error) => error,
  );
  holds(`the older ${form} layer passes 10⁵ by t = 1000`, older instanceof BlowUpError);
}

heading("Greatest growth rate of a uniform layer at Mach 0.9, for |kx|, |ky| ≤ 5 (figures 2 and 5)");
function growth(layer: Omit<UniformPml, "mach">): number {
  const wavenumbers = every(1 / 6, 61).map((k) => k - 31 / 6);
  const rates = wavenumbers.flatMap((kx) =>
    wavenumbers.map((ky) => Math.max(...pmlFrequencies({ mach: 0.9, ...layer }, [kx, ky]).map(({ im }) => im))),
  );
  return Math.max(...rates);
}
near("older layer, σx = 1.5", growth({ damping: [1.5, 0], timeShift: false }), 0.5165, 0.005);
atMost("stable layer, σx = 1.5", growth({ damping: [1.5, 0] }), 1e-7);
near("stable layer, σx = 1.5, σy = 0.7", growth({ damping: [1.5, 0.7] }), -0.612, 0.005);

heading("Decay of sound at 40° to a flow of Mach 0.5, where σx = 0.1");
const [mach, angle, frequency] = [0.5, (2 * Math.PI) / 9, 0.5];
const along = (frequency * Math.sin(angle)) / (1 + mach * Math.cos(angle));
for (const [label, timeShift, rate] of [
  ["the stable layer, equation 37", true, (mach + Math.cos(angle)) / (1 - mach ** 2)],
  ["the older layer, equation 17", false, Math.cos(angle)],
] as const) {
  const strip = boxGrid({ x: [-15, 15], y: [0, (2 * Math.PI) / along], cells: [30, 24], periodic: ["y"] });
  const tone = source("pressure", {
    shape: ([x, y]) => bell(x, 0, 3) * Math.cos(along * y),
    signal: (time) => Math.sin(frequency * time) / (1 + Math.exp(8 - time / 10)),
  });
  // The damping is level from x = 27 to 45.
  const damping = (depth: number): number => 0.1 * Math.min(1, 5 * depth) ** 2 + 4 * Math.max(0, depth - 0.5) ** 2;
  const terms = [
    linearizedEuler({ flow: [mach, 0] }),
    gridPml(["west", "east"], { cells: 60, damping, timeShift }),
    tone,
  ];
  const times = [200, 200 + Math.PI / (2 * frequency)];
  const { frames } = await simulate(strip, terms, { times, endTime: times[1], withLayers: true });
  const size = (x: number): number => Math.hypot(...frames.map((frame) => frame.at("pressure", [x, 0])));
  within(label, Math.log(size(31) / size(41)) / 10, (0.1 * rate) / (1 + mach * Math.cos(angle)), 0.01);
}

heading("A periodic source at Mach 0.8 (section 7.2), at t = 600");
const wide = boxGrid({ x: [-100, 100], y: [-100, 100], size: 1 });
const hum = source("pressure", {
  shape: ([x, y]) => bell(x + 20, y, 3),
  signal: (time) => Math.sin(0.03 * Math.PI * time),
});
const humming = [linearizedEuler({ flow: [0.8, 0] }), gridPml(around, { cells: 10 }), hum];
const { final } = await simulate(wide, humming, { endTime: 600, timeStep: 0.5 });
near("p(100, 10)", final.at("pressure", [100, 10]), 0.091307, 2e-6);
near("p(−100, 10)", final.at("pressure", [-100, 10]), 0.457636, 2e-6);
near("largest |p|", peak(final.values("pressure")), 3.018, 1e-3);
if (full) {
  const enlarged = await simulateEnlarged(wide, humming, { endTime: 600, timeStep: 0.5 });
  atMost("largest error against an enlarged domain", peak(errorOf("pressure", final, enlarged.final)), 2e-3);
}

heading("A pulse at Mach 0.5 against the free-space solution, at t = 6");
const exact = soundPulse(0.5, 6);
async function pulseError(size: number): Promise<number> {
  const grid = boxGrid({ x: [-5, 5], y: [-5, 5], size });
  const { final } = await simulate(grid, [linearizedEuler({ flow: [0.5, 0] }), gridPml(around)], {
    initial: { pressure: ([x, y]) => Math.exp(-x * x - y * y) },
    differences: central(4),
    endTime: 6,
  });
  return peak(
    minus(
      final.values("pressure"),
      atNodes(grid, (point) => exact(point).pressure),
    ),
  );
}
near(
  "the layer keeps the order of the differences",
  Math.log2((await pulseError(0.25)) / (await pulseError(0.125))),
  4,
  0.25,
);
