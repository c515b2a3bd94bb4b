import { InputError, requireChoice, requireInteger } from "@anechoic/core";
import type { Interval } from "@anechoic/math";
import { requireLength, requireRange } from "../checks.ts";
import { css, INK } from "../colours.ts";
import { extent, linearTicks, logTicks, roundOut, type Tick, widen } from "../ticks.ts";
import {
  curve,
  EM,
  element,
  GRID,
  heading,
  legend,
  page,
  rules,
  type SeriesStyle,
  type Trace,
  text,
  textWidth,
} from "./svg.ts";

/** One curve of a {@link lineChart}. */
export interface LineSeries extends SeriesStyle {
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
}

/** One axis of a {@link lineChart}. */
export interface ChartAxis {
  readonly label?: string;
  /** Linear by default. */
  readonly scale?: "linear" | "log";
  /** By default it holds all the data. */
  readonly range?: Interval;
}

/** Options of {@link lineChart}. */
export interface LineChartOptions {
  readonly series: readonly LineSeries[];
  readonly x?: ChartAxis;
  readonly y?: ChartAxis;
  readonly title?: string;
  /** The width of the frame in pixels: 540 by default. Text keeps its size. */
  readonly width?: number;
}

const ASPECT = 340 / 540;
const MOST_MARKERS = 30;
/** The room at each end of an axis, as a share of the data's range. */
const MARGIN = 0.04;

interface Scale {
  readonly ticks: readonly Tick[];
  /** How far along the axis a value is, from 0 to 1. It is not finite for a value that has no place. */
  share(value: number): number;
}

function scaleOf(
  name: string,
  axis: ChartAxis,
  data: readonly ArrayLike<number>[],
  isTight: boolean,
  length: number,
): Scale {
  const isLog = requireChoice(`The scale of ${name}`, axis.scale ?? "linear", ["linear", "log"]) === "log";
  const forward = isLog ? Math.log10 : (value: number): number => value;
  if (axis.range && requireRange(`The range of ${name}`, axis.range)[0] <= 0 && isLog) {
    throw new InputError(
      "bad-value",
      `The range of ${name} starts at ${axis.range[0]}, but a log scale must be above 0.`,
    );
  }
  const found = extent(data.map((values) => Float64Array.from(values, forward)));
  let [low, high] =
    isLog && found[1] - found[0] < 1e-9 && found[0] <= found[1] ? [found[0] - 1, found[1] + 1] : widen(found);
  const margin = isTight ? 0 : MARGIN * (high - low);
  [low, high] =
    axis.range?.map(forward) ?? (isTight && !isLog ? roundOut([low, high], 100) : [low - margin, high + margin]);
  const ticksAt = (count: number): Tick[] =>
    isLog ? logTicks([10 ** Math.max(low, -323), 10 ** Math.min(high, 308)], count) : linearTicks([low, high], count);
  const isCrowded = name === "x" && ticksAt(7).reduce((sum, { label }) => sum + 1.3 * textWidth(label), 0) > length;
  return { ticks: ticksAt(isCrowded ? 3 : 7), share: (value) => (forward(value) - low) / (high - low) };
}

/**
 * Curves on linear or logarithmic axes, as an SVG file. A point that is not finite, or not positive on a logarithmic
 * axis, leaves a gap in its curve.
 */
export function lineChart({ series, x = {}, y = {}, title, width = 540 }: LineChartOptions): string {
  const height = Math.round(ASPECT * requireInteger("The width of a chart", width, 100, 10_000));
  for (const [index, own] of series.entries())
    requireLength(`The y of series "${own.name ?? index}"`, own.y, own.x.length);
  const styled = series.map((own) => ({ ...own, markers: own.markers ?? own.x.length <= MOST_MARKERS }));
  const across = scaleOf(
    "x",
    x,
    series.map((own) => own.x),
    styled.every(({ markers, line }) => !markers && line !== "none"),
    width,
  );
  const up = scaleOf(
    "y",
    y,
    series.map((own) => own.y),
    false,
    height,
  );
  const left = Math.ceil(Math.max(EM, ...up.ticks.map(({ label }) => textWidth(label)))) + (y.label ? 44.5 : 20.5);
  const top = title ? 44.5 : 16.5;
  const [right, bottom] = [left + width, top + height];
  const toX = (value: number): number => left + width * across.share(value);
  const toY = (value: number): number => bottom - height * up.share(value);
  const key = legend(styled, right + 16, top);
  const frame = { x: left, y: top, width, height };
  const [columns, rows] = [across, up].map(({ ticks }) => ticks.filter(({ label }) => label !== ""));
  const curves = styled.map((own, index) => curve(thin(traceOf(own, toX, toY), width), own, index));
  const clip = `plot-${left}-${top}`.replaceAll(".", "-");
  return page(right + Math.max(30, key.width + 16), Math.max(bottom + (x.label ? 56 : 34), key.bottom), title, [
    heading(title, left + width / 2, width + 40),
    rules(
      columns.map(({ value }) => [toX(value), top, toX(value), bottom]),
      GRID,
    ),
    rules(
      rows.map(({ value }) => [left, toY(value), right, toY(value)]),
      GRID,
    ),
    element("clipPath", { id: clip }, element("rect", frame)),
    element("g", { "clip-path": `url(#${clip})` }, curves.join("\n")),
    element("rect", { ...frame, fill: "none", stroke: css(INK) }),
    rules(
      across.ticks.map(({ value, label }) => [toX(value), bottom, toX(value), bottom + (label ? 5 : 3)]),
      css(INK),
    ),
    rules(
      up.ticks.map(({ value, label }) => [left, toY(value), left - (label ? 5 : 3), toY(value)]),
      css(INK),
    ),
    ...columns.map(({ value, label }) => text(label, toX(value), bottom + 17, "middle")),
    ...rows.map(({ value, label }) => text(label, left - 9, toY(value), "end")),
    x.label ? text(x.label, left + width / 2, bottom + 39, "middle", 1.07 * EM) : "",
    y.label
      ? element("g", { transform: "rotate(-90)" }, text(y.label, -top - height / 2, 18, "middle", 1.07 * EM))
      : "",
    key.markup,
  ]);
}

function traceOf({ x, y }: LineSeries, toX: (value: number) => number, toY: (value: number) => number): Trace {
  // Viewers draw nothing of a path that has an enormous coordinate.
  const bound = (place: number): number => Math.min(Math.max(place, -1e6), 1e6);
  return Array.from(x, (value, at) => {
    const [across, down] = [toX(value), toY(y[at])];
    return Number.isFinite(across + down) ? [bound(across), bound(down)] : undefined;
  });
}

/** Of each run of points within one thin column, keeps the first, lowest, highest and last, which look the same. */
function thin(trace: Trace, width: number): Trace {
  if (trace.length < 8 * width) return trace;
  const columnOf = (at: number): number => Math.floor(2 * (trace[at]?.[0] ?? Number.NaN));
  const heightOf = (at: number): number => trace[at]?.[1] ?? 0;
  const kept: number[] = [];
  for (let first = 0, last = 0; first < trace.length; first = ++last) {
    let [lowest, highest] = [first, first];
    while (columnOf(last + 1) === columnOf(first)) {
      last++;
      if (heightOf(last) < heightOf(lowest)) lowest = last;
      if (heightOf(last) > heightOf(highest)) highest = last;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), last]));
  }
  return kept.map((at) => trace[at]);
}
