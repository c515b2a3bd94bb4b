import { requireInteger, requirePositive } from "@anechoic/core";
import type { ComplexArray, Interval } from "@anechoic/math";
import { requireLength } from "../checks.ts";
import { css, INK } from "../colours.ts";
import { extent, linearTicks, roundOut } from "../ticks.ts";
import { curve, EM, element, GRID, heading, legend, page, rules, type SeriesStyle, text, textWidth } from "./svg.ts";

/** One curve of a {@link polarChart}. */
export interface PolarSeries extends SeriesStyle {
  /** An amplitude at each angle. Its modulus is drawn. */
  readonly values: ComplexArray | ArrayLike<number>;
}

/** Options of {@link polarChart}. */
export interface PolarChartOptions {
  /** In radians, anticlockwise from the x axis. Curves are closed if the angles go all the way round. */
  readonly angles: ArrayLike<number>;
  readonly series: readonly PolarSeries[];
  readonly title?: string;
  /** Whether to draw 20 log₁₀ of the modulus. A number says how many decibels the radius spans: 40 by default. */
  readonly decibels?: boolean | number;
  /** The width of the circle in pixels: 400 by default. Text keeps its size. */
  readonly width?: number;
}

const MARGIN = 56;
const RINGS = 4;

/** Far-field patterns against angle, as an SVG file. A value that is not finite leaves a gap. */
export function polarChart({ angles, series, title, decibels = false, width = 400 }: PolarChartOptions): string {
  const rim = requireInteger("The width of a chart", width, 100, 10_000) / 2;
  const depth = typeof decibels === "number" ? requirePositive("The span in decibels", decibels) : 40;
  const levels = series.map(({ name, values }, index) => {
    const [re, im] = "re" in values ? [values.re, values.im] : [values, undefined];
    for (const part of [re, im ?? re]) requireLength(`Series "${name ?? index}"`, part, angles.length);
    const moduli = Array.from(re, (real, at) => Math.hypot(real, im?.[at] ?? 0));
    return decibels ? moduli.map((modulus) => 20 * Math.log10(modulus)) : moduli;
  });
  const [low, high] = radialRange(extent(levels)[1], decibels ? depth : undefined);
  const centre = [MARGIN + rim, (title ? 82 : 44) + rim];
  const radiusOf = (level: number): number => rim * Math.max((level - low) / (high - low), 0);
  const at = (angle: number, radius: number): [number, number] => [
    centre[0] + radius * Math.cos(angle),
    centre[1] - radius * Math.sin(angle),
  ];
  const circle = (r: number, stroke: string): string =>
    element("circle", { cx: centre[0], cy: centre[1], r, fill: "none", stroke });
  const spokes = Array.from({ length: 12 }, (_, spoke) => (spoke * Math.PI) / 6);
  const rings = linearTicks([low, high], RINGS).filter(({ value }) => radiusOf(value) > rim / 10);
  const curves = levels.map((own, index) => {
    const trace = own.map((level, step) =>
      Number.isFinite(angles[step] + radiusOf(level)) ? at(angles[step], radiusOf(level)) : undefined,
    );
    return curve(goesRound(angles) ? [...trace, trace[0]] : trace, series[index], index);
  });
  const labelAngle = emptiestGap(
    angles,
    levels.map((own) => own.map(radiusOf)),
    rings.map(({ value }) => radiusOf(value)),
  );
  const ringLabels = rings.map(({ value, label }) => {
    const shown = decibels ? `${label} dB` : label;
    const [x, y] = at(labelAngle, radiusOf(value));
    const room = textWidth(shown, 0.86 * EM) + 4;
    const backing = element("rect", {
      x: x - room / 2,
      y: y - 8,
      width: room,
      height: 16,
      rx: 3,
      fill: "#ffffff",
      opacity: 0.9,
    });
    return backing + text(shown, x, y, "middle", 0.86 * EM);
  });
  const key = legend(series, centre[0] + rim + 24, centre[1] - rim - 20);
  return page(centre[0] + rim + Math.max(MARGIN, key.width + 24), centre[1] + rim + 44, title, [
    heading(title, centre[0], 2 * (rim + MARGIN) - 20),
    rules(
      spokes.map((angle) => [...centre, ...at(angle, rim)]),
      GRID,
    ),
    ...rings.map(({ value }) => circle(radiusOf(value), GRID)),
    circle(rim, css(INK)),
    ...spokes.map((angle, spoke) =>
      text(`${30 * spoke}°`, ...at(angle, rim + 17 + 8 * Math.abs(Math.cos(angle))), "middle"),
    ),
    ...curves,
    ...ringLabels,
    key.markup,
  ]);
}

function radialRange(largest: number, depth: number | undefined): Interval {
  if (depth === undefined) return largest > 1e-290 ? roundOut([0, Math.min(largest, 1e307)], 2 * RINGS) : [0, 1];
  const top = Number.isFinite(largest) ? roundOut([largest - depth, largest], 2 * RINGS)[1] : 0;
  return [top - depth, top];
}

/** Whether the gap from the last angle round to the first is no wider than the steps between angles. */
function goesRound(angles: ArrayLike<number>): boolean {
  const span = Math.abs(angles[angles.length - 1] - angles[0]);
  return angles.length > 2 && Math.abs(2 * Math.PI - span) < (1.5 * span) / (angles.length - 1);
}

/** The steep direction between two spokes in which the labels of the rings hide the fewest points. */
function emptiestGap(angles: ArrayLike<number>, radii: readonly number[][], rings: readonly number[]): number {
  const hidden = (direction: number): number =>
    radii.flatMap((own) =>
      own.filter((radius, step) => {
        const [along, across] = [
          radius * Math.cos(angles[step] - direction),
          radius * Math.sin(angles[step] - direction),
        ];
        return Math.abs(across) < 2 * EM && rings.some((ring) => Math.abs(along - ring) < EM);
      }),
    ).length;
  const directions = [75, 105, 285, 255, 45, 135, 315, 225].map((degrees) => (degrees * Math.PI) / 180);
  const counts = directions.map(hidden);
  return directions[counts.indexOf(Math.min(...counts))];
}
