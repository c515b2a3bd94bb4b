import { interpolateViridis, schemeRdBu } from "d3-scale-chromatic";

/** Red, green and blue as 0xRRGGBB. */
export type Colour = number;

export const INK: Colour = 0x1f2328;
export const PAPER: Colour = 0xffffff;
export const OBSTACLE: Colour = 0xb4b4b4;

/** Okabe and Ito's colours, which colour-blind readers can tell apart, without their yellow. */
const DISTINCT: readonly Colour[] = [0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x333333];

/** The colour of one of several curves or boundaries. */
export function distinctColour(index: number): Colour {
  return DISTINCT[index % DISTINCT.length];
}

/** A colour that is `share` of the way from `from` to `to`. */
export function mix(from: Colour, to: Colour, share: number): Colour {
  const channel = (shift: number): number =>
    Math.round(((from >> shift) & 255) * (1 - share) + ((to >> shift) & 255) * share) << shift;
  return channel(16) | channel(8) | channel(0);
}

/** Such as `#0072b2`. */
export function css(colour: Colour): string {
  return `#${colour.toString(16).padStart(6, "0")}`;
}

const LEVELS = 255;

/**
 * The colour of each value. A range that has both signs runs from blue through white at zero to red (Brewer's RdBu),
 * at the same rate both ways. Any other is viridis (Smith and van der Walt).
 */
export function colourScale(low: number, high: number): (value: number) => Colour {
  const isSigned = low < 0 && high > 0;
  const end = isSigned ? Math.max(-low, high) : high;
  const start = isSigned ? -end : low;
  const table = Int32Array.from({ length: LEVELS }, (_, level) => {
    const share = level / (LEVELS - 1);
    return isSigned ? blueToRed(share) : fromHex(interpolateViridis(share));
  });
  const rate = (LEVELS - 1) / (end - start);
  return (value) => table[Math.round((Math.min(Math.max(value, low), high) - start) * rate)];
}

function fromHex(text: string): Colour {
  return Number.parseInt(text.slice(1), 16);
}

/** Straight lines between Brewer's eleven colours. A spline would round off the neutral one, and tint zero. */
function blueToRed(share: number): Colour {
  const place = 10 * (1 - share);
  const stop = Math.min(Math.floor(place), 9);
  return mix(fromHex(schemeRdBu[11][stop]), fromHex(schemeRdBu[11][stop + 1]), place - stop);
}
