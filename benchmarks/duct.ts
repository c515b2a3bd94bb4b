// A square duct in space to t = 100, ended by the time-dependent DtN map, beside one that is too long to reflect; and
// what the DtN maps in time add to a step.
import { guideDtn, nonlinearExterior } from "@anechoic/dtn";
import {
  type EvolveOptions,
  evolve,
  nonlinearity,
  type Space,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { crbc } from "@anechoic/higdon";
import { annulus, box } from "@anechoic/mesh";
import { shareOf, stepSeconds } from "./harness/step-cost.ts";

const END_TIME = 100;
const inside = [waveEquation({ dispersion: 1 }), soundSoft("west")];
const options: EvolveOptions = {
  endTime: END_TIME,
  timeStep: 0.04,
  times: Array.from({ length: END_TIME }, (_, index) => index + 1),
  probes: [
    [3, 0, 0],
    [1, 2, 0.5],
  ],
  initial: {
    u: ([x, y, z]) => Math.exp(-6 * (x - 1.5) ** 2) * (1 + Math.cos((Math.PI * y) / 3) * Math.cos((Math.PI * z) / 3)),
  },
};

const duct = (length: number): Space =>
  spectralSpace(box({ x: [0, length], y: [0, 3], z: [0, 3], cells: [2 * length, 2, 2] }), { order: 6 });

async function timed(length: number, open: Term[]): Promise<{ seconds: number; unknowns: number; values: number[] }> {
  const start = process.cpuUsage();
  const { probes, unknowns } = await evolve(duct(length), [...inside, ...open], options);
  const { user, system } = process.cpuUsage(start);
  return { seconds: (user + system) / 1e6, unknowns, values: probes.flat() };
}

async function compareDucts(): Promise<void> {
  const long = await timed(3 + END_TIME / 2, []);
  const rows: Record<string, object> = { "long duct": { seconds: +long.seconds.toFixed(2), unknowns: long.unknowns } };
  const ends = { "DtN map": guideDtn("east"), "DtN map, 4 modes": guideDtn("east", { modes: 3 }), crbc: crbc("east") };
  for (const [name, open] of Object.entries(ends)) {
    const { seconds, unknowns, values } = await timed(3, [open]);
    const difference = Math.max(...values.map((value, at) => Math.abs(value - long.values[at])));
    const ratio = +(long.seconds / seconds).toFixed(1);
    rows[name] = {
      seconds: +seconds.toFixed(2),
      unknowns,
      "long / ours": ratio,
      difference: difference.toExponential(1),
    };
    if (difference > 1e-3) process.exitCode = 1;
  }
  console.table(rows);
}

async function compareSteps(): Promise<void> {
  const walled = await stepSeconds(duct(3), inside, options, 100);
  const ring = spectralSpace(annulus({ inner: 0.25, outer: 1, cells: [6, 12] }), { order: 4 });
  const cubic = [waveEquation(), soundSoft("inner"), nonlinearity((u) => -10 * u ** 3)];
  const implicit: EvolveOptions = {
    ...{ endTime: 1, timeStep: 0.01, scheme: { type: "newmark" } },
    initial: { u: ([x, y]) => x * Math.exp(-100 * (Math.hypot(x, y) - 0.6) ** 2) },
  };
  console.table({
    "duct, DtN map": shareOf(await stepSeconds(duct(3), [...inside, guideDtn("east")], options, 100), walled),
    "duct, DtN map, 4 modes": shareOf(
      await stepSeconds(duct(3), [...inside, guideDtn("east", { modes: 3 })], options, 100),
      walled,
    ),
    "ring, nonlinear exterior": shareOf(
      await stepSeconds(ring, [...cubic, nonlinearExterior("outer")], implicit, 50),
      await stepSeconds(ring, cubic, implicit, 50),
    ),
  });
}

export async function run(): Promise<void> {
  await compareDucts();
  await compareSteps();
}
