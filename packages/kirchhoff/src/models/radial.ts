import { InputError, requireChoice, requireInteger, requirePositive } from "@anechoic/core";
import { dissipateAlong } from "../dissipation.ts";
import { laxWendroffLine, leapfrogLine } from "./line.ts";
import { type RadialGrid, type RadialModelEnd, radialEnd, sphereIntegral } from "./radial-ends.ts";

/** A pulsating sphere in a fluid of speed 1, in which v = ρu obeys the wave equation of a line. */
export interface RadialModelOptions {
  /** The radii of the obstacle and of the open end. */
  readonly inner: number;
  readonly outer: number;
  /** The number of nodes. */
  readonly points: number;
  readonly timeStep: number;
  readonly endTime: number;
  /** u on the obstacle. It must start from zero. */
  signal(time: number): number;
  readonly condition: RadialModelEnd;
  /** By default leapfrog. The other is Givoli and Cohen's cure, and takes the local condition or theirs as printed. */
  readonly scheme?: "leapfrog" | "lax-wendroff";
  /** μ, the strength of a fourth-order damping of the leapfrog; by default 0. */
  readonly dissipation?: number;
}

/** A run of the model, with an entry for each step. */
export interface RadialModelResult {
  readonly times: Float64Array;
  /** The root mean square of the error in v, over that of the exact v; zero while that vanishes. */
  readonly errors: Float64Array;
  /** u at the open end. */
  readonly end: Float64Array;
  /** The first time, from `after` on, at which the error reaches a size; or infinity. */
  timeToReach(error: number, after?: number): number;
}

/** Gives v one step after a time. */
type Advance = (time: number) => Float64Array;

function leapfrogSteps(grid: RadialGrid, { signal, condition, dissipation = 0 }: RadialModelOptions): Advance {
  const { inner, last, spacing, timeStep } = grid;
  const end = radialEnd(grid, condition);
  let [before, now]: Float64Array[] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  return (time) => {
    const next = leapfrogLine(now, before, timeStep / spacing);
    if (dissipation > 0)
      dissipateAlong(
        1,
        last + 1,
        dissipation,
        now.map((value, j) => value - before[j]),
        next,
      );
    next[0] = inner * signal(time + timeStep);
    next[last] = end.close(time, now, next);
    [before, now] = [now, next];
    return now;
  };
}

/** Eq. 43 to 49. The paper does not say how Y₂ is closed at the end. It is −Y₁ here, since one-sided steps grow. */
function laxWendroffSteps(grid: RadialGrid, { signal, condition }: RadialModelOptions): Advance {
  if (condition.type === "one-surface" || (condition.type === "two-surface" && condition.form !== "printed")) {
    throw new InputError("bad-value", "Lax-Wendroff steps take the local condition, or two surfaces as printed.");
  }
  const { inner, last, spacing, timeStep } = grid;
  const courant = timeStep / spacing;
  const integrate = condition.type === "two-surface" ? sphereIntegral(grid, condition) : undefined;
  const rateAt = (time: number): number =>
    (inner * (signal(time + 1e-3 * timeStep) - signal(time))) / (1e-3 * timeStep);
  let [v, rate, slope]: Float64Array[] = [0, 1, 2].map(() => new Float64Array(last + 1));
  rate[0] = rateAt(0);
  return (time) => {
    const next = laxWendroffLine(rate, slope, courant);
    next[0][0] = rateAt(time + timeStep);
    next[0][last] = integrate?.(time, rate)[1] ?? rate[last] - courant * (rate[last] - rate[last - 1]);
    next[1][last] = -next[0][last];
    v = v.map((value, j) => value + (timeStep / 2) * (rate[j] + next[0][j]));
    [rate, slope] = next;
    return v;
  };
}

/** Runs the spherically symmetric model of Givoli and Cohen (1995), eq. 22 to 28, and of Teng (2003), section 3. */
export function radialModel(model: RadialModelOptions): RadialModelResult {
  const { inner, outer, signal, timeStep, scheme = "leapfrog" } = model;
  requireChoice("The condition", model.condition.type, ["local", "two-surface", "one-surface"]);
  const last = requireInteger("The number of points", model.points, 3) - 1;
  const spacing =
    requirePositive("The gap between the radii", outer - requirePositive("The inner radius", inner)) / last;
  if (requirePositive("The time step", timeStep) > spacing) {
    throw new InputError("time-step", `The time step ${timeStep} is past the stable limit, ${spacing}.`);
  }
  const isLeapfrog = requireChoice("The scheme", scheme, ["leapfrog", "lax-wendroff"]) === "leapfrog";
  const advance = (isLeapfrog ? leapfrogSteps : laxWendroffSteps)({ inner, spacing, last, timeStep }, model);
  const length = Math.floor(requirePositive("The end time", model.endTime) / timeStep + 1e-9);
  const times = Float64Array.from({ length }, (_, step) => (step + 1) * timeStep);
  const [errors, end] = [new Float64Array(length), new Float64Array(length)];
  times.forEach((time, step) => {
    const v = advance(step * timeStep);
    let [wrong, right] = [0, 0];
    for (let j = 0; j <= last; j++) {
      const exact = time > j * spacing ? inner * signal(time - j * spacing) : 0;
      wrong += (v[j] - exact) ** 2;
      right += exact ** 2;
    }
    errors[step] = right > 0 ? Math.sqrt(wrong / right) : 0;
    end[step] = v[last] / outer;
  });
  const timeToReach = (error: number, after = 0): number =>
    times.find((time, step) => time >= after && !(errors[step] < error)) ?? Infinity;
  return { times, errors, end, timeToReach };
}
