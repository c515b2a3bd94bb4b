// The space outside is at rest at first and has no sources, so it cannot return more energy than it was given. It does
// return that of a near field, but only as the field falls. A boundary at which the field rises while energy flows in
// is unstable. No proof says that this one never is, so each run keeps the account. It is kept at the steps, and can
// overlook waves that turn by much more than a radian in one.
import { NumericalError, type Warning } from "@anechoic/core";
import type { SurfaceRule } from "./surface.ts";

/** The condition c u̇ + c² ∂ₙu + c² u/R = load on a boundary. */
export interface Outlet {
  readonly name: string;
  readonly rule: SurfaceRule;
  readonly speed: number;
  /** R, of the sphere with the same area. */
  readonly radius: number;
}

/** The rounds in a row for which that must go on, and the factor by which the field's square must rise in them. */
const PATIENCE = 3;
const RISE = 2;

const REMEDY = "Make the outermost cells as thick as they are wide, or use crbc or a layer.";

/** The account of the energy that crosses a boundary in one run. It is made up in rounds, each a crossing of the sphere. */
export class Ledger {
  /** ∫ (c u̇ − load) u̇ so far; then over this round, the sums of the energy outside and of ∫ u² + (R u̇/c)². */
  readonly #running = new Float64Array(3);
  /** Those two sums of the last round; the rounds of growth, and the second sum before them; and its greatest. */
  readonly #rounds = new Float64Array(5);
  readonly saved = [this.#running, this.#rounds];
  readonly #outlet: Outlet;
  readonly #timeStep: number;
  readonly #warnings: Warning[];

  constructor(outlet: Outlet, timeStep: number, warnings: Warning[]) {
    this.#outlet = outlet;
    this.#timeStep = timeStep;
    this.#warnings = warnings;
  }

  /** Enters a step, from u, u̇ and the weighted load at the boundary's points. Growth is warned of, and then refused. */
  enter(time: number, values: Float64Array, rates: Float64Array, loads: Float64Array): void {
    const { rule, speed, radius } = this.#outlet;
    let [work, valueSquare, rateSquare] = [0, 0, 0];
    for (let at = 0; at < values.length; at++) {
      work += loads[at] * rates[at];
      valueSquare += rule.points[at].weight * values[at] ** 2;
      rateSquare += rule.points[at].weight * rates[at] ** 2;
    }
    const running = this.#running;
    running[0] += this.#timeStep * (speed * rateSquare - work);
    running[1] += running[0] + (speed ** 2 * valueSquare) / (2 * radius);
    running[2] += valueSquare + (radius / speed) ** 2 * rateSquare;
    const steps = Math.ceil((2 * radius) / (speed * this.#timeStep));
    if (Math.round(time / this.#timeStep + 1) % steps === 0) this.#endRound(time);
  }

  #endRound(time: number): void {
    const [, outside, size] = this.#running;
    const [outsideBefore, sizeBefore, earlier, sizeAtStart, greatest] = this.#rounds;
    const count = outside < outsideBefore && size > sizeBefore ? earlier + 1 : 0;
    this.#rounds.set([outside, size, count, count > 0 ? sizeAtStart : size, Math.max(greatest, size)]);
    this.#running.fill(0, 1);
    if (count < PATIENCE || size <= RISE * sizeAtStart) return;
    const code = "unstable-boundary";
    const start = `Kirchhoff's condition on "${this.#outlet.name}" is unstable on this mesh: by t = ${time.toPrecision(3)}`;
    if (outside < 0 && size > greatest) {
      throw new NumericalError(code, `${start} it has returned more energy than it took. ${REMEDY}`);
    }
    if (this.#warnings.some((warning) => warning.code === code)) return;
    this.#warnings.push({ code, message: `${start} an error is growing there. ${REMEDY}` });
  }
}
