import { INK, mix, OBSTACLE } from "../colours.ts";
import { Canvas, type Path } from "../raster/canvas.ts";
import type { Figure } from "./figure.ts";
import type { Viewport } from "./viewport.ts";

/** Lines over a field. */
export interface Lines {
  /** In the pixels of the viewport. */
  readonly paths: readonly Path[];
  /** As a multiple of the figure's plain line. */
  readonly thickness: number;
  readonly opacity: number;
  readonly colour?: number;
}

/** What a plot shows besides the values of its field. */
export interface Backdrop {
  /** The loops round obstacles, in the pixels of the viewport. Without them, every pixel with no value is in one. */
  readonly holes?: readonly Path[];
  /** Pixels with no value next to these have their outline among the lines already. */
  readonly outlined?: Uint8Array;
  readonly lines: readonly Lines[];
}

/** A field, ready to be coloured. */
export interface Scene {
  /** For each pixel of the viewport; NaN where there is no field. */
  readonly values: Float64Array;
  readonly backdrop: Backdrop;
}

/** Draws the inside of a figure's plot. */
export function drawScene(
  { canvas, box, viewport, line }: Figure,
  scene: Scene,
  colourOf: (value: number) => number,
): void {
  const { holes, outlined, lines } = scene.backdrop;
  const plot = new Canvas(box.width, box.height);
  if (holes) plot.fill(holes, OBSTACLE);
  else plot.pixels.fill(OBSTACLE);
  const { values } = scene;
  for (let pixel = 0; pixel < values.length; pixel++)
    if (!Number.isNaN(values[pixel])) plot.pixels[pixel] = colourOf(values[pixel]);
  if (!holes) traceObstacles(viewport, values, outlined, plot.pixels);
  for (const { paths, thickness, opacity, colour = INK } of lines)
    plot.stroke(paths, thickness * line, colour, opacity);
  canvas.paste(plot, box);
}

/** Darkens the pixels on both sides of the edge of the field, by how evenly their neighbours fall on the two sides. */
function traceObstacles(
  { width, height }: Viewport,
  values: Float64Array,
  outlined: Uint8Array | undefined,
  pixels: Int32Array,
): void {
  for (let row = 0, pixel = 0; row < height; row++) {
    for (let column = 0; column < width; column++, pixel++) {
      if (!isNearEdge(values, pixel, width)) continue;
      let inside = 0;
      let isOutlined = false;
      for (let j = -1; j <= 1; j++) {
        for (let i = -1; i <= 1; i++) {
          const near =
            Math.min(Math.max(row + j, 0), height - 1) * width + Math.min(Math.max(column + i, 0), width - 1);
          if (Number.isNaN(values[near])) inside += ((2 - i * i) * (2 - j * j)) / 16;
          else isOutlined ||= outlined?.[near] === 1;
        }
      }
      if (inside > 0 && inside < 1 && !isOutlined) pixels[pixel] = mix(pixels[pixel], INK, 4 * inside * (1 - inside));
    }
  }
}

/** Whether a pixel differs from one of its diagonal neighbours in having a value. */
function isNearEdge(values: Float64Array, pixel: number, width: number): boolean {
  const own = Number.isNaN(values[pixel]);
  const above = Math.max(pixel - width, 1);
  const below = Math.min(pixel + width, values.length - 2);
  return (
    own !== Number.isNaN(values[above - 1]) ||
    own !== Number.isNaN(values[above + 1]) ||
    own !== Number.isNaN(values[below - 1]) ||
    own !== Number.isNaN(values[below + 1])
  );
}
