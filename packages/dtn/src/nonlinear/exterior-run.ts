// One run of the field outside the circle: Givoli and Patlashenko (1998), Box 1, steps 2, 4 and 7 to 10.
import { NumericalError } from "@anechoic/core";
import { BlowUpError } from "@anechoic/time";
import { Anderson } from "./anderson.ts";
import type { PolarGrid } from "./polar-grid.ts";

/** What the exterior's steps depend on. */
export interface ExteriorSetting {
  readonly grid: PolarGrid;
  readonly timeStep: number;
  readonly beta: number;
  readonly gamma: number;
  /** The radius beyond which the field is nothing at a time. */
  front(time: number): number;
  /** Replaces u by f(u) at each angle of the first nodes, and returns the range of f′(u). There is none if f is zero. */
  readonly react?: (samples: Float64Array) => readonly [number, number];
  /** An iteration ends when u changes by less than this share of its largest value. */
  readonly tolerance: number;
  /** The printed iteration, which starts from the predictor and is neither relaxed nor accelerated. */
  readonly isPlain: boolean;
}

const MOST_ITERATIONS = 200;

/** An iteration whose change has grown by this factor is given up. */
const DIVERGED = 1e3;

/** A step that is expected to change u by more than this share starts from the old u. Its predictor would overshoot. */
const SUDDEN = 0.2;

/** Where βΔt² f′(u) is above this, an iteration that fails is taken to have met a blow-up. */
const FOCUSING = 0.25;

function largestOf(values: Float64Array): number {
  let most = 0;
  for (let at = 0; at < values.length; at++) most = Math.max(most, Math.abs(values[at]));
  return most;
}

/** The iteration of one step. Its arrays end at the front. */
interface Step {
  readonly time: number;
  /** ũ. */
  readonly predicted: Float64Array;
  readonly iterate: Float64Array;
  /** The solution for the source of that iterate: zero on the circle until the interior's values are added. */
  readonly image: Float64Array;
  readonly mixer: Anderson;
  count: number;
  firstChange?: number;
  /** The range of βΔt² f′(u) at the iterate, and the greatest value so far. */
  slopes: readonly [number, number];
  focusing: number;
}

/** The exterior under Newmark's scheme. Each step freezes the nonlinearity, and iterates with the interior. */
export class ExteriorRun {
  /** The time of the last step that is complete, and then u, u̇ and ü. */
  readonly history: readonly Float64Array[];
  readonly #setting: ExteriorSetting;
  readonly #work: readonly Float64Array[];
  #step: Step | undefined;
  #flux: Float64Array;

  constructor(setting: ExteriorSetting) {
    const { grid } = setting;
    this.#setting = setting;
    this.history = [Float64Array.of(0), grid.zero(), grid.zero(), grid.zero()];
    this.#work = [grid.zero(), grid.zero(), grid.zero()];
    this.#flux = new Float64Array(grid.width);
  }

  /** The coefficients of H in the step that ends at a time. */
  flux(time: number): Float64Array {
    if (time > 0 && !this.#step) this.#solve(this.#begin(time));
    return this.#flux;
  }

  /** Takes the interior's coefficients on the circle, and says whether the step needs another iteration. */
  revise(amplitudes: Float64Array): boolean {
    const { grid, react, tolerance, isPlain } = this.#setting;
    const step = this.#step as Step;
    const { iterate, image, slopes } = step;
    grid.addDecaying(amplitudes, image);
    if (!react) return this.#finish(step);
    const residual = image.map((value, at) => value - iterate[at]);
    const change = largestOf(residual);
    if (change <= tolerance * largestOf(image)) return this.#finish(step);
    step.firstChange ??= change;
    if (!(change <= DIVERGED * step.firstChange) || ++step.count > MOST_ITERATIONS) throw this.#failure(step);
    if (isPlain) iterate.set(image);
    // The Green's operator is at most 1, so this relaxation contracts however stiff a restoring force is.
    else step.mixer.advance(iterate, residual, 2 / (2 + Math.max(0, -slopes[0])));
    this.#solve(step);
    return true;
  }

  /** u at a point, at a time that is less than a step after the last one completed. */
  valueAt(radius: number, angle: number, time: number): number {
    const [clock, ...fields] = this.history;
    const [u, velocity, acceleration] = fields.map((field) => this.#setting.grid.valueAt(field, radius, angle));
    const ahead = time - clock[0];
    return u + ahead * (velocity + (ahead * acceleration) / 2);
  }

  #begin(time: number): Step {
    const { grid, timeStep, beta, front, isPlain } = this.#setting;
    const [, u, velocity, acceleration] = this.history;
    const [predicted, iterate, image] = this.#work.map((field) => grid.upTo(front(time), field));
    let change = 0;
    for (let at = 0; at < predicted.length; at++) {
      const gain = timeStep * (velocity[at] + (timeStep * acceleration[at]) / 2);
      iterate[at] = u[at] + gain;
      predicted[at] = iterate[at] - beta * timeStep ** 2 * acceleration[at];
      change = Math.max(change, Math.abs(gain));
    }
    if (isPlain) iterate.set(predicted);
    else if (change > SUDDEN * largestOf(u)) iterate.set(u.subarray(0, iterate.length));
    this.#step = { time, predicted, iterate, image, mixer: new Anderson(), count: 0, slopes: [0, 0], focusing: 0 };
    return this.#step;
  }

  /** Forms S = ũ + βΔt² f(u) from the iterate, and solves for it. */
  #solve(step: Step): void {
    const { grid, react, beta, timeStep } = this.#setting;
    const reach = beta * timeStep ** 2;
    step.image.set(step.predicted);
    if (react) {
      const samples = grid.sample(step.iterate);
      const [least, most] = react(samples);
      step.slopes = [reach * least, reach * most];
      step.focusing = Math.max(step.focusing, reach * most);
      grid.addSamples(samples, reach, step.image);
    }
    this.#flux = grid.solve(step.image);
    if (!this.#flux.every(Number.isFinite)) throw this.#failure(step);
  }

  /** The correctors, (17) and (18). */
  #finish({ time, image, predicted }: Step): false {
    const { timeStep, beta, gamma } = this.#setting;
    const [clock, u, velocity, acceleration] = this.history;
    for (let at = 0; at < image.length; at++) {
      const next = (image[at] - predicted[at]) / (beta * timeStep ** 2);
      velocity[at] += timeStep * ((1 - gamma) * acceleration[at] + gamma * next);
      acceleration[at] = next;
    }
    u.set(image);
    clock[0] = time;
    this.#step = undefined;
    return false;
  }

  #failure({ focusing }: Step): NumericalError {
    const [time] = this.history[0];
    const place = `The iteration outside the circle finds no solution for the step from t = ${Number(time.toPrecision(6))}`;
    if (focusing > FOCUSING) return new BlowUpError(time, `${place}: the solution blows up there.`);
    const remedy = this.#setting.isPlain ? 'Use the iteration "accelerated"' : "Shorten the step";
    return new NumericalError("no-convergence", `${place}. ${remedy}.`);
  }
}
