import { requireInteger } from "@anechoic/core";
import type { Interval } from "@anechoic/math";
import { requireRange } from "../checks.ts";
import { type Colour, colourScale, INK, PAPER } from "../colours.ts";
import { type Box, Canvas } from "../raster/canvas.ts";
import type { Font } from "../raster/font.ts";
import { commonExponent, linearTicks, powerOfTen, type Tick } from "../ticks.ts";
import { type View, Viewport } from "./viewport.ts";

/** What every picture accepts. */
export interface FigureOptions {
  readonly title?: string;
  /** The ranges of x and y to show. By default everything is in view. */
  readonly view?: View;
  /** In pixels, from 200 to 4000. The height follows from the view. */
  readonly width?: number;
  /** The names of the axes: x and y by default. */
  readonly axes?: readonly [string, string];
}

/** What a colour bar shows. */
export interface ColourBar {
  readonly range: Interval;
  readonly label: string;
  /** Whether there are values below and above the range. Such an end is pointed. */
  readonly exceeded: readonly [boolean, boolean];
}

/** One line of a legend. */
export interface LegendEntry {
  readonly name: string;
  readonly colour: Colour;
  readonly isArea: boolean;
}

/** x and y have one scale unless that would make the plot more slender than this. */
const MOST_SLENDER = 20;
/** A plot that is this much wider than high has its colour bar below. */
const WIDE = 2.2;

/** The layout of a picture and everything round its plot. Lengths without a unit are in ems of the tick labels. */
export class Figure {
  readonly canvas: Canvas;
  readonly box: Box;
  readonly viewport: Viewport;
  /** The thickness of a plain line, in pixels. */
  readonly line: number;
  readonly #font: Font;
  readonly #em: number;
  readonly #isWide: boolean;
  readonly #hasTitle: boolean;
  readonly #axes: readonly [string, string];
  readonly #yLabelWidth: number;

  /** The key is a colour bar, or a legend with so many lines. */
  constructor(font: Font, options: FigureOptions & { view: View; width: number }, key: "bar" | number) {
    const width = requireInteger("The width of a picture", options.width, 200, 4000);
    const view = { x: requireRange("The view's x", options.view.x), y: requireRange("The view's y", options.view.y) };
    const em = Math.max(width / 52, 8);
    const aspect = Math.min(
      Math.max((view.x[1] - view.x[0]) / (view.y[1] - view.y[0]), 1 / MOST_SLENDER),
      MOST_SLENDER,
    );
    this.#font = font;
    this.#em = em;
    this.#hasTitle = options.title !== undefined;
    this.#axes = options.axes ?? ["x", "y"];
    this.#isWide = key === "bar" && aspect > WIDE;
    this.line = Math.max(1, Math.round(em / 16));
    this.#yLabelWidth = Math.max(...[2, 6].map((count) => this.#widest(linearTicks(view.y, count))));
    const left = Math.min(this.#yLabelWidth + 3.3 * em, width / 3);
    const top = (this.#hasTitle ? 3.2 : 1.4) * em;
    const keyWidth = key === "bar" ? 9 : 11;
    const room = width - left - (this.#isWide || key === 0 ? 2 : keyWidth) * em;
    const plotWidth = Math.round(Math.min(room, width * aspect));
    const plotHeight = Math.max(Math.round(plotWidth / aspect), 4);
    this.box = {
      left: Math.round(left + (room - plotWidth) / 2),
      top: Math.round(top),
      width: plotWidth,
      height: plotHeight,
    };
    this.viewport = new Viewport(view, plotWidth, plotHeight);
    const below = (this.#isWide ? 9.4 : 4.2) * em;
    this.canvas = new Canvas(
      width,
      Math.round(top + Math.max(plotHeight + below, key === "bar" ? 0 : (1.6 * key + 1) * em)),
    );
  }

  /** Draws the title in place of any earlier one, if the figure was laid out with a title. */
  drawTitle(title: string): void {
    const { left, width, top } = this.box;
    if (!this.#hasTitle) return;
    this.canvas.rectangle(
      { left: 0, top: 0, width: this.canvas.width, height: Math.floor(top - 0.6 * this.#em) },
      PAPER,
    );
    const x = left + width / 2;
    const room = 2 * Math.min(x, this.canvas.width - x) - this.#em;
    this.#font.write(this.canvas, title, { x, y: top - 1.6 * this.#em, size: 1.2 * this.#em, align: 0.5, room });
  }

  /** Draws the frame, its ticks and the names of the axes. */
  drawAxes(): void {
    const { box, canvas } = this;
    const em = this.#em;
    const { view } = this.viewport;
    this.#frame(box);
    this.#ticksBelow(box, view.x, this.#axes[0]);
    for (const { at, label } of this.#ticksUp(box, view.y, -1)) {
      this.#font.write(canvas, label, { x: box.left - 0.7 * em, y: at, size: em, align: 1 });
    }
    this.#nameUpright(box, box.left - this.#yLabelWidth - 2 * em, this.#axes[1]);
  }

  drawColourBar({ range, label, exceeded }: ColourBar): void {
    const { canvas } = this;
    const em = this.#em;
    const bar = this.#barBox(exceeded);
    const colourOf = colourScale(...range);
    const length = this.#isWide ? bar.width : bar.height;
    for (let step = 0; step < length; step++) {
      const strip = this.#isWide
        ? { left: bar.left + step, width: 1 }
        : { top: bar.top + length - 1 - step, height: 1 };
      canvas.rectangle({ ...bar, ...strip }, colourOf(range[0] + ((step + 0.5) / length) * (range[1] - range[0])));
    }
    this.#frame(bar);
    for (const end of [0, 1]) if (exceeded[end]) this.#point(bar, end, colourOf(range[end]));
    const exponent = commonExponent(range);
    const shown: Interval = [range[0] / 10 ** exponent, range[1] / 10 ** exponent];
    const name = exponent === 0 ? label : `${label}  (×${powerOfTen(exponent)})`.trimStart();
    if (this.#isWide) {
      this.#ticksBelow(bar, shown, name);
      return;
    }
    const ticks = this.#ticksUp(bar, shown, 1);
    const widest = Math.min(this.#widest(ticks), 4.2 * em);
    const x = bar.left + bar.width + 0.7 * em + widest;
    for (const tick of ticks) this.#font.write(canvas, tick.label, { x, y: tick.at, size: em, align: 1, room: widest });
    this.#nameUpright(bar, x + 1.1 * em, name);
  }

  drawLegend(entries: readonly LegendEntry[]): void {
    const em = this.#em;
    const left = Math.round(this.box.left + this.box.width + 1.2 * em);
    entries.forEach(({ name, colour, isArea }, index) => {
      const y = this.box.top + (1.6 * index + 0.6) * em;
      const height = Math.round((isArea ? 0.9 : 0.2) * em);
      const swatch = { left, top: Math.round(y - height / 2), width: Math.round(1.4 * em), height };
      this.canvas.rectangle(swatch, colour);
      if (isArea) this.#frame(swatch);
      this.#font.write(this.canvas, name, { x: left + 2 * em, y, size: em, align: 0, room: 7.4 * em });
    });
  }

  #barBox(exceeded: readonly [boolean, boolean]): Box {
    const { left, top, width, height } = this.box;
    const em = this.#em;
    const thickness = Math.round(1.1 * em);
    if (this.#isWide) {
      const inset = Math.round(width / 5);
      return {
        left: left + inset,
        top: Math.round(top + height + 4.3 * em),
        width: width - 2 * inset,
        height: thickness,
      };
    }
    const [below, above] = exceeded.map((isPointed) => (isPointed ? thickness : 0));
    return {
      left: Math.round(left + width + 1.2 * em),
      top: top + above,
      width: thickness,
      height: height - below - above,
    };
  }

  /** Draws a triangle on the low (0) or high (1) end of a colour bar. */
  #point({ left, top, width, height }: Box, end: number, colour: Colour): void {
    const half = this.line / 2;
    const outwards = 2 * end - 1;
    const [x, y] = [left + end * width, top + (1 - end) * height];
    const path = this.#isWide
      ? [x, top - half, x + outwards * height, top + height / 2, x, top + height + half]
      : [left - half, y, left + width / 2, y - outwards * width, left + width + half, y];
    this.canvas.fill([path], colour);
    this.canvas.stroke([path], this.line, INK);
  }

  #frame({ left, top, width, height }: Box): void {
    const { line, canvas } = this;
    for (const x of [left - line, left + width]) canvas.rectangle({ left: x, top, width: line, height }, INK);
    for (const y of [top - line, top + height]) {
      canvas.rectangle({ left: left - line, top: y, width: width + 2 * line, height: line }, INK);
    }
  }

  #ticksBelow(box: Box, range: Interval, name: string): void {
    const { canvas, line } = this;
    const em = this.#em;
    const bottom = box.top + box.height;
    const pitch = Math.max(6.5 * em, 1.7 * this.#widest(linearTicks(range, 7)));
    for (const { value, label } of linearTicks(range, Math.min(Math.max(box.width / pitch, 1), 6))) {
      const x = box.left + along(value, range, box.width, line);
      canvas.rectangle({ left: x, top: bottom, width: line, height: Math.round(0.4 * em) }, INK);
      this.#font.write(canvas, label, { x: x + line / 2, y: bottom + 1.25 * em, size: em, align: 0.5 });
    }
    const room = Math.max(box.width, 10 * em);
    this.#font.write(canvas, name, {
      x: box.left + box.width / 2,
      y: bottom + 2.8 * em,
      size: 1.1 * em,
      align: 0.5,
      room,
    });
  }

  /** Draws ticks on the left (−1) or right (1) of a box, and returns their heights and labels. */
  #ticksUp(box: Box, range: Interval, side: number): (Tick & { at: number })[] {
    const { line } = this;
    const width = Math.round(0.4 * this.#em);
    return linearTicks(range, Math.min(Math.max(box.height / (4 * this.#em), 1), 6)).map((tick) => {
      const top = box.top + box.height - line - along(tick.value, range, box.height, line);
      this.canvas.rectangle(
        { left: side < 0 ? box.left - width : box.left + box.width, top, width, height: line },
        INK,
      );
      return { ...tick, at: top + line / 2 };
    });
  }

  #nameUpright(box: Box, x: number, name: string): void {
    const room = box.height + 2 * this.#em;
    this.#font.write(this.canvas, name, {
      x,
      y: box.top + box.height / 2,
      size: 1.1 * this.#em,
      align: 0.5,
      upright: true,
      room,
    });
  }

  #widest(ticks: readonly Tick[]): number {
    return Math.max(0, ...ticks.map(({ label }) => this.#font.measure(label, this.#em)));
  }
}

/** Where the tick of a value starts, in pixels from the low end. At the ends it is in line with the frame. */
function along(value: number, [low, high]: Interval, length: number, line: number): number {
  return Math.round(((value - low) / (high - low)) * (length + line)) - line;
}
