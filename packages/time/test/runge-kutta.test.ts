import { expect, test } from "vitest";
import {
  BlowUpError,
  type Evolution,
  march,
  orderOf,
  RungeKutta,
  rungeKuttaTableau,
  type Snapshot,
} from "../src/index.ts";
import { fitStep } from "../src/schedule.ts";
import { spectralRadius, stableStep } from "../src/stability.ts";

const oscillator = (frequency: number): Evolution => ({
  size: 2,
  rate(_, [u, v], out) {
    out[0] = v;
    out[1] = -frequency * frequency * u;
  },
});

function released(frequency: number, order: number, timeStep: number): RungeKutta {
  const stepper = new RungeKutta(oscillator(frequency), rungeKuttaTableau(order), timeStep);
  stepper.state[0] = 1;
  return stepper;
}

test.each([2, 3, 4, 5, 6, 7, 8, 9, 10])(
  "the method of order %i meets its order conditions and converges",
  async (order) => {
    const tableau = rungeKuttaTableau(order);
    expect(orderOf(tableau)).toBe(order);
    // ẏ = y cos t, whose solution is exp(sin t).
    const errorWith = async (steps: number): Promise<number> => {
      const evolution: Evolution = { size: 1, rate: async (time, [y], out) => out.set([y * Math.cos(time)]) };
      const stepper = new RungeKutta(evolution, tableau, 8 / steps);
      stepper.state[0] = 1;
      let worst = 0;
      const onStep = (time: number, [y]: Float64Array): void => {
        worst = Math.max(worst, Math.abs(y - Math.exp(Math.sin(time))));
      };
      await march(stepper, { endTime: 8, onStep });
      return worst;
    };
    const steps = order > 7 ? 12 : 40;
    expect(Math.log2((await errorWith(steps)) / (await errorWith(2 * steps)))).toBeGreaterThan(order - 0.7);
  },
);

test("a malformed tableau is refused", () => {
  expect(() => orderOf({ a: [[0], [1]], b: [0.5, 0.5] })).toThrow(/i numbers in row i/);
  expect(() => orderOf({ a: [[], [1]], b: [0.5, 0.6] })).toThrow(/add up to 1/);
  expect(() => rungeKuttaTableau(11)).toThrow(/from 2 to 10/);
});

test("outputs come at their exact times, between steps too", async () => {
  const times = [0, 0.013, 0.014, 1, Math.E, 3.33];
  const seen: number[] = [];
  const { state } = await march(released(2, 8, 0.1), { endTime: 3.33, times, onOutput: (_, [u]) => void seen.push(u) });
  expect(seen).toEqual(times.map((time) => expect.closeTo(Math.cos(2 * time), 11)));
  expect(state[0]).toBeCloseTo(Math.cos(6.66), 11);
  await expect(march(released(2, 4, 0.1), { endTime: 1, times: [2] })).rejects.toThrow(/not between 0 and/);
});

test("a step is shortened to meet the output times only if that is cheaper", () => {
  expect(fitStep(0.3, 4, [1, 2, 3, 4])).toBe(0.25);
  expect(fitStep(0.3, 4, [Math.PI])).toBe(4 / 14);
});

test("the stable step follows from the operator, and a longer one is reported", async () => {
  const radius = await spectralRadius(oscillator(50));
  expect(radius).toBeCloseTo(50, 8);
  const limit = stableStep(rungeKuttaTableau(4), radius, 100);
  expect(limit * 50).toBeCloseTo(2.61, 1);
  expect(Math.abs((await march(released(50, 4, limit), { endTime: 100 })).state[0])).toBeLessThan(1);
  const failure = march(released(50, 4, 1.2 * limit), { endTime: 100 });
  await expect(failure).rejects.toThrow(BlowUpError);
  await expect(failure).rejects.toThrow(/between t = .* past the stable limit/);
});

test.each([0.05, 0.2, 0.6])(
  "the spectral radius is found where the fastest mode has a damping ratio of %f",
  async (ratio) => {
    const rate = (_: number, [u, velocity]: Float64Array, out: Float64Array): void =>
      out.set([velocity, -2500 * u - 100 * ratio * velocity]);
    expect(Math.abs((await spectralRadius({ size: 2, rate })) / 50 - 1)).toBeLessThan(0.06);
  },
);

test("a cancelled run is saved, and resumes bit for bit", async () => {
  const run = async (from?: Snapshot, stopAt = -1): Promise<Snapshot> => {
    const readings = new Float64Array(3);
    const controller = new AbortController();
    let saved: Snapshot = { step: 0, arrays: [readings] };
    await march(released(3, 5, 0.01), {
      endTime: 1,
      times: [0.105, 0.5, 1],
      readings: [readings],
      signal: controller.signal,
      onOutput: (_, [u], index) => readings.set([u], index),
      onStep: (_, __, step) => step === stopAt && controller.abort(),
      snapshots: {
        from,
        save({ step, arrays }) {
          saved = { step, arrays: arrays.map((array) => array.slice()) };
        },
      },
    }).catch((error) => expect(error).toBe(controller.signal.reason));
    return saved;
  };
  const halfway = await run(undefined, 49);
  expect(halfway.step).toBe(50);
  expect(await run(halfway)).toEqual(await run());
});
