import { InputError, requirePositive } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import type { Interval } from "@anechoic/math";
import { deflateSync, inflateSync } from "fflate";
import { requireRange } from "../checks.ts";
import { colourScale, PAPER } from "../colours.ts";
import { Font } from "../raster/font.ts";
import { AnimatedPng, encodePng } from "../raster/png.ts";
import type { MeshField } from "./field.ts";
import { Figure } from "./figure.ts";
import type { GridField } from "./grid.ts";
import { type PictureOptions, subjectOf } from "./pictures.ts";
import { colourBarFor, type Spread, spreadOf } from "./range.ts";
import { type Backdrop, drawScene } from "./scene.ts";

/** Options of {@link animation}. */
export interface AnimationOptions extends PictureOptions {
  /** 20 by default. */
  readonly framesPerSecond?: number;
}

/** A field at one moment. Its title, such as the time, replaces that of the animation. */
export type AnimationFrame = (MeshField | GridField) & { readonly title?: string };

/** A film in the making. */
export interface Animation {
  /** Samples a frame. Once the promise is settled, the field's data may change. */
  add(frame: AnimationFrame): Promise<void>;
  /** The frames so far as an animated PNG file, which browsers play in a loop. Other viewers show the first frame. */
  finish(): Promise<Uint8Array>;
}

/** A frame's values, packed until the colour range is known. */
interface PackedFrame {
  readonly title: string;
  readonly spread: Spread;
  readonly packed: Uint8Array;
  /** The values of the lowest and the highest level. */
  readonly span: Interval;
  readonly backdrop: Backdrop;
}

const WIDTH = 800;
/** Packed values are whole numbers up to this. The next means NaN. */
const TOP_LEVEL = 4094;

/** Starts an animation. All frames share the view of the first, and one colour range, which by default suits them all. */
export function animation(options: AnimationOptions = {}): Animation {
  const rate = requirePositive("The number of frames per second", options.framesPerSecond ?? 20);
  if (options.range) requireRange("The colour range", options.range);
  const frames: PackedFrame[] = [];
  let figure: Figure | undefined;
  let last: AnimationFrame | undefined;
  return {
    async add(frame) {
      options.signal?.throwIfAborted();
      const subject = subjectOf(frame);
      const { view = subject.view, width = WIDTH } = options;
      const title = frame.title ?? options.title;
      const font = await Font.load();
      figure ??= new Figure(font, { ...options, title, view, width }, "bar");
      const scene = await subject.scene(figure.viewport, { part: options.part, signal: options.signal });
      const spread = spreadOf(scene.values);
      const span = options.range ?? spread.extent;
      const backdrop = last && looksAlike(last, frame) ? frames[frames.length - 1].backdrop : scene.backdrop;
      frames.push({ title: title ?? "", spread, span, backdrop, packed: pack(scene.values, span) });
      last = frame;
    },
    async finish() {
      if (!figure || frames.length === 0) throw new InputError("bad-value", "An animation needs at least one frame.");
      return play(figure, frames, Math.min(Math.max(Math.round(1000 / rate), 1), 0xffff), options);
    },
  };
}

/** Whether two frames have the same lines, which are then kept once. */
function looksAlike(first: AnimationFrame, second: AnimationFrame): boolean {
  if (!("mesh" in first && "mesh" in second)) return false;
  return first.mesh === second.mesh && first.showMesh === second.showMesh && !first.outside === !second.outside;
}

async function play(
  figure: Figure,
  frames: readonly PackedFrame[],
  delay: number,
  options: AnimationOptions,
): Promise<Uint8Array> {
  const { canvas, box } = figure;
  const bar = colourBarFor(
    frames.map(({ spread }) => spread),
    options,
  );
  const colourOf = colourScale(...bar.range);
  const film = new AnimatedPng(frames.length, delay);
  const pacer = new Pacer("Writing the animation", options);
  const whole = { left: 0, top: 0, width: canvas.width, height: canvas.height };
  canvas.rectangle(whole, PAPER);
  figure.drawAxes();
  figure.drawColourBar(bar);
  for (const [index, { title, packed, span, backdrop }] of frames.entries()) {
    drawScene(figure, { values: unpack(packed, span), backdrop }, colourOf);
    figure.drawTitle(title);
    const changed = index === 0 ? whole : { ...whole, height: box.top + box.height };
    film.add(await encodePng(canvas, changed), changed);
    if (pacer.due()) await pacer.pause(index / frames.length);
  }
  return film.finish();
}

/** Rounds values to levels, and compresses the differences between neighbours. */
function pack(values: Float64Array, [low, high]: Interval): Uint8Array {
  const rate = high - low > 1e-300 ? TOP_LEVEL / (high - low) : 0;
  const steps = new Int16Array(values.length);
  for (let pixel = 0, previous = 0; pixel < values.length; pixel++) {
    const clipped = Math.min(Math.max(values[pixel], low), high);
    const level = Number.isNaN(clipped) ? TOP_LEVEL + 1 : Math.round((clipped - low) * rate);
    steps[pixel] = level - previous;
    previous = level;
  }
  return deflateSync(new Uint8Array(steps.buffer), { level: 1 });
}

function unpack(packed: Uint8Array, [low, high]: Interval): Float64Array {
  const steps = new Int16Array(inflateSync(packed).buffer);
  const values = new Float64Array(steps.length);
  for (let pixel = 0, level = 0; pixel < steps.length; pixel++) {
    level += steps[pixel];
    values[pixel] = level > TOP_LEVEL ? Number.NaN : low + ((high - low) * level) / TOP_LEVEL;
  }
  return values;
}
