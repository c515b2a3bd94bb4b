import type { Interval } from "@anechoic/math";
import { requireRange } from "../checks.ts";
import { extent, roundOut } from "../ticks.ts";
import type { ColourBar } from "./figure.ts";
import type { ComplexPart } from "./values.ts";

/** How the values of a field become colours. */
export interface ColorOptions {
  /** The real part by default. */
  readonly part?: ComplexPart;
  /** The name of the colour bar. */
  readonly label?: string;
  /** The values at the ends of the colour bar. By default it starts at zero for a modulus, and is otherwise symmetric. */
  readonly range?: Interval;
}

/** What the choice of a colour range needs to know of one frame. */
export interface Spread {
  readonly extent: Interval;
  /** The size that the range should reach. */
  readonly reach: number;
}

/** A peak, such as that of a point source, is cut off if it stands far above all but this share of the pixels. */
const PEAK_SHARE = 0.004;

/** Measures the values of a frame. */
export function spreadOf(values: Float64Array): Spread {
  const [low, high] = extent([values]);
  const largest = Math.max(-low, high, 0);
  let [finite, aboveHalf, aboveThird] = [0, 0, 0];
  for (let pixel = 0; pixel < values.length; pixel++) {
    const size = Math.abs(values[pixel]);
    if (size < Infinity) finite++;
    if (size > largest / 2) aboveHalf++;
    if (size > largest / 3) aboveThird++;
  }
  const cut = 1 + Number(aboveHalf < PEAK_SHARE * finite) + Number(aboveThird < PEAK_SHARE * finite);
  return { extent: [low, high], reach: largest / cut };
}

/** One colour bar for all the frames. */
export function colourBarFor(spreads: readonly Spread[], { part, label = "", range }: ColorOptions): ColourBar {
  const reach = spreads.reduce((most, spread) => Math.max(most, spread.reach), 0);
  const top = reach < 1e-280 ? 1 : roundOut([0, Math.min(reach, 1e307)], 20)[1];
  const ends: Interval = range ? requireRange("The colour range", range) : [part === "modulus" ? 0 : -top, top];
  const [low, high] = extent(spreads.map((spread) => spread.extent));
  const slack = (ends[1] - ends[0]) / 500;
  return { range: ends, label, exceeded: [low < ends[0] - slack, high > ends[1] + slack] };
}
