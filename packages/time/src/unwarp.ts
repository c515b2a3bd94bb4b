// Leapfrog steps give a linear system's exact response, but at the wrong frequencies: where z = exp(sΔt) should stand,
// they have s = (√z − 1/√z)/Δt. That is undone as the run goes, by a weighted sum of its states, since z^(−ν/2) is the
// Laplace transform of (ν/t) J_ν(2t/Δt).

/** A wave that turns by θ in a step arrives early, at the share cos(θ/2) of the steps. Those past θ = 0.9 are noise. */
const KEPT_SHARE = 0.9;

/** The most steps over which the weights fade by a factor e, and how many such lengths that takes on either side. */
const FADE = 12;
const FADES = 5;

/** The sum for an earlier time would reach back to the first steps, which are not yet a free motion. */
export const FEWEST_STEPS = 100;

/** The steps whose results are summed for the solution at one time, which is counted in steps too. */
export class StepWindow {
  readonly first: number;
  readonly last: number;
  readonly #time: number;
  readonly #fade: number;
  #weights: Float64Array | undefined;

  constructor(time: number) {
    this.#time = time;
    this.#fade = Math.min(FADE, 0.08 * time);
    this.first = Math.floor(KEPT_SHARE * time - 2 * FADES * this.#fade);
    // Beyond its turning point J_ν falls as Airy's function does, and is 10⁻¹³ here.
    this.last = Math.ceil(time + 5 * Math.cbrt(2 * time));
  }

  /** The weight of u at a step, or of the velocity half a step before it. */
  weightAt(step: number): number {
    this.#weights ??= this.#computeWeights();
    return this.#weights[2 * (step - this.first) + 1];
  }

  /** ν J_ν(2t/Δt) at each half step, by Miller's recurrence. The weights add up to 1, which gives their scale. */
  #computeWeights(): Float64Array {
    const weights = new Float64Array(2 * (this.last - this.first + 1));
    for (let at = weights.length - 1, above = 0, value = 1; at >= 0; at--) {
      const order = 2 * this.first + at - 1;
      weights[at] = order * value;
      const below = (order / this.#time) * value - above;
      above = value;
      value = below;
    }
    let [rise, total] = [0, 0];
    for (let at = 0; at < weights.length; at++) {
      if (at < 4 * FADES * this.#fade) rise += Math.exp(-((at / (2 * this.#fade) - FADES) ** 2));
      weights[at] *= rise;
      total += weights[at] / 2;
    }
    return weights.map((weight) => weight / total);
  }
}
