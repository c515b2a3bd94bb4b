import type { TaskOptions } from "@anechoic/core";
import { colourScale } from "../colours.ts";
import { Font } from "../raster/font.ts";
import { encodePng } from "../raster/png.ts";
import { type MeshField, meshScene } from "./field.ts";
import { Figure, type FigureOptions } from "./figure.ts";
import { type GridField, gridScene, gridView } from "./grid.ts";
import { Outlines } from "./outlines.ts";
import { type ColorOptions, colourBarFor, spreadOf } from "./range.ts";
import { drawScene, type Scene } from "./scene.ts";
import { type SliceField, sliceAxes, sliceScene } from "./slice.ts";
import type { View, Viewport } from "./viewport.ts";

/** What every picture of a field accepts. */
export interface PictureOptions extends FigureOptions, ColorOptions, TaskOptions {}

/** The width of a still picture, in pixels. */
export const STILL_WIDTH = 1200;
/** How much of the field outside a mesh is shown, as a share of the mesh's size. */
const OUTSIDE_MARGIN = 0.35;

/** A field of any kind: its natural view, and its scene in any viewport. */
export function subjectOf(field: MeshField | GridField | SliceField): {
  view: View;
  scene: (viewport: Viewport, options: PictureOptions) => Promise<Scene>;
} {
  if ("plane" in field) {
    return {
      view: field.view,
      scene: (viewport, options) => sliceScene(field, viewport, options.part ?? "real", options),
    };
  }
  if (!("mesh" in field)) {
    return { view: gridView(field), scene: async (viewport, { part = "real" }) => gridScene(field, viewport, part) };
  }
  const outlines = new Outlines(field.mesh);
  return {
    view: outlines.view(field.outside && OUTSIDE_MARGIN),
    scene: (viewport, options) => meshScene(field, outlines, viewport, options.part ?? "real", options),
  };
}

async function still(options: (MeshField | GridField | SliceField) & PictureOptions): Promise<Uint8Array> {
  options.signal?.throwIfAborted();
  const subject = subjectOf(options);
  const { view = subject.view, width = STILL_WIDTH, title } = options;
  const figure = new Figure(await Font.load(), { ...options, view, width }, "bar");
  const scene = await subject.scene(figure.viewport, options);
  const bar = colourBarFor([spreadOf(scene.values)], options);
  drawScene(figure, scene, colourScale(...bar.range));
  figure.drawAxes();
  figure.drawColourBar(bar);
  figure.drawTitle(title ?? "");
  return encodePng(figure.canvas);
}

/** A field on a plane mesh, and beyond it if that is given, as a PNG file with axes and a colour bar. Obstacles are grey. */
export function fieldPicture(options: MeshField & PictureOptions): Promise<Uint8Array> {
  return still(options);
}

/** A field on a rectilinear grid, as a PNG file with axes and a colour bar. */
export function gridPicture(options: GridField & PictureOptions): Promise<Uint8Array> {
  return still(options);
}

/** A field in space on one plane, as a PNG file with axes and a colour bar. Obstacles are grey. */
export async function slicePicture(options: SliceField & PictureOptions): Promise<Uint8Array> {
  const [right, up] = sliceAxes(options.plane);
  return still({ axes: ["xyz"[right], "xyz"[up]], ...options });
}
