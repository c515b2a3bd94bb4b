import { type GaussianPulse, pulseAt } from "../reference/gaussian-pulse.ts";
import { type Case, Dice } from "./trial.ts";

/** A Gaussian pulse in a guide or in an open box, of any size, speed and dispersion, and in a guide with a flow. */
export function transientCase(seed: number): Case {
  const dice = new Dice(1e6 + seed);
  const isGuide = dice.between(0, 1) < 0.6;
  const size = dice.pick(1, 1, dice.scale(0.01, 100));
  const speed = dice.pick(1, dice.scale(0.1, 1000));
  const [left, bottom] = [size * dice.between(-2, 2), size * dice.between(-2, 2)];
  const [length, height] = [size * dice.between(1, isGuide ? 3 : 1.6), size];
  const within = (low: number, high: number): number[] => [
    left + length * dice.between(low, high),
    bottom + height * dice.between(low, high),
  ];
  const wall = dice.pick<"hard" | "soft">("hard", "soft");
  const pulse: GaussianPulse = {
    center: within(0.45, 0.55),
    width: size * dice.between(0.06, 0.095),
    speed,
    dispersion: dice.pick(0, (speed / size) * dice.scale(0.3, 10)),
    flow: isGuide ? dice.pick(0, speed * dice.between(-0.6, 0.6)) : 0,
    ...(isGuide && { walls: [bottom, bottom + height], wall }),
    reach: length,
  };
  const { center, width, dispersion, flow } = pulse;
  const endTime = (size / speed) * dice.scale(0.5, 8);
  const probes = Array.from({ length: dice.pick(1, 3) }, () => within(0, 1));
  const times = [...Array.from({ length: dice.pick(0, 4) }, () => dice.between(0, endTime)), endTime].sort(
    (a, b) => a - b,
  );
  const sides = isGuide ? wall : "open";
  return {
    label: `transient ${seed}: ${isGuide ? `${wall} guide` : "box"}${flow ? ", flow" : ""}${dispersion ? ", dispersion" : ""}`,
    file: {
      kind: "transient",
      domain: { type: "rectangle", x: [left, left + length], y: [bottom, bottom + height] },
      medium: { speed, dispersion, flow: [flow, 0] },
      initial: { u: `exp(-((x - (${center[0]}))^2 + (y - (${center[1]}))^2) / ${width ** 2})` },
      boundaries: { west: "open", east: "open", south: sides, north: sides },
      endTime,
      tolerance: dice.scale(1e-7, 1e-2),
      output: { probes, times },
    },
    errorOf(result) {
      const errors = times.flatMap((time, row) => {
        const exact = pulseAt(pulse, time);
        return probes.map((probe, column) => Math.abs((result.probes as number[][])[row][column] - exact(probe)));
      });
      return Math.max(...errors);
    },
  };
}
