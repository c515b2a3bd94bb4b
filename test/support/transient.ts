// Transient problem files with exact solutions.
import { type GaussianPulse, pulseAt } from "../reference/gaussian-pulse.ts";

/** The values of a problem file, and a function that gives the greatest error of a result of it. */
export interface TransientCase {
  readonly problem: Record<string, unknown>;
  errorOf(result: { readonly probes: readonly (readonly number[])[] }): number;
}

/** A Gaussian pulse in a guide between its walls, or else in a box that is open all round. */
export function pulseCase(
  pulse: Omit<GaussianPulse, "reach">,
  { x, y = pulse.walls }: { readonly x: readonly number[]; readonly y?: readonly number[] },
  probes: readonly number[][],
  times: readonly number[],
): TransientCase {
  const { center, width, speed = 1, dispersion = 0, flow = 0, walls, wall = "hard" } = pulse;
  const reach = Math.max(...probes.map(([px, py]) => Math.hypot(px - center[0], py - center[1])));
  const side = walls ? wall : "open";
  return {
    problem: {
      kind: "transient",
      domain: { type: "rectangle", x, y },
      medium: { speed, dispersion, flow: [flow, 0] },
      initial: { u: `exp(-((x - (${center[0]}))^2 + (y - (${center[1]}))^2) / ${width}^2)` },
      boundaries: { west: "open", east: "open", south: side, north: side },
      endTime: times.at(-1),
      output: { probes, times },
    },
    errorOf: (result) =>
      Math.max(
        ...times.flatMap((time, row) =>
          probes
            .map(pulseAt({ ...pulse, reach }, time))
            .map((exact, column) => Math.abs(exact - result.probes[row][column])),
        ),
      ),
  };
}
