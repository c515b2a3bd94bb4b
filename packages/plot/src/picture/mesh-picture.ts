import type { TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import type { Facet, Mesh } from "@anechoic/mesh";
import { distinctColour, mix, PAPER } from "../colours.ts";
import { Font } from "../raster/font.ts";
import { encodePng } from "../raster/png.ts";
import { paintTriangles, subdivisionFor } from "./cells.ts";
import { Figure, type FigureOptions, type LegendEntry } from "./figure.ts";
import { Outlines, smallestRegions } from "./outlines.ts";
import { STILL_WIDTH } from "./pictures.ts";
import { drawScene, type Lines } from "./scene.ts";

/** Options of {@link meshPicture}. */
export interface MeshPictureOptions extends FigureOptions, TaskOptions {
  readonly mesh: Mesh;
}

const MOST_ENTRIES = 20;

/** A plane mesh as a PNG file, with its regions tinted, its boundaries coloured, and a legend of their names. */
export async function meshPicture(options: MeshPictureOptions): Promise<Uint8Array> {
  const outlines = new Outlines(options.mesh);
  const { mesh, view = outlines.view(0.03), width = STILL_WIDTH } = options;
  const legend = legendOf(mesh);
  const figure = new Figure(await Font.load(), { ...options, view, width }, legend.length);
  const { viewport } = figure;
  const toPixels = (path: Float64Array): Float64Array => viewport.toPixels(path);
  const values = new Float64Array(viewport.width * viewport.height).fill(Number.NaN);
  const regions = smallestRegions(mesh);
  const pacer = new Pacer("Drawing the mesh", options);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const cut = subdivisionFor(mesh, cell, 0, viewport);
    if (!cut) continue;
    const colours = new Float64Array(cut.reference.length / 2).fill(tint(regions[cell]));
    paintTriangles(viewport, toPixels(mesh.place(cell, cut.reference)), cut.triangles, [colours], [values]);
    if (pacer.due()) await pacer.pause(cell / mesh.cellCount);
  }
  const pathsOf = (facets: Iterable<Facet>): Float64Array[] =>
    Array.from(facets, (facet) => toPixels(outlines.of(facet)));
  // Shorter boundaries are drawn later, so that one which is part of another still shows.
  const boundaries = [...mesh.boundaries.values()]
    .map((facets, index) => ({ paths: pathsOf(facets), thickness: 3.5, opacity: 1, colour: distinctColour(index) }))
    .sort((first, second) => second.paths.length - first.paths.length);
  const lines: Lines[] = [
    { paths: pathsOf(outlines.innerFacets()), thickness: 1, opacity: 0.7 },
    { paths: outlines.loops.map(toPixels), thickness: 1.5, opacity: 1 },
    ...boundaries,
  ];
  drawScene(figure, { values, backdrop: { holes: [], lines } }, (colour) => colour);
  figure.drawAxes();
  figure.drawLegend(legend);
  figure.drawTitle(options.title ?? "");
  return encodePng(figure.canvas);
}

function tint(region: number): number {
  return region < 0 ? 0xf3f4f6 : mix(PAPER, distinctColour(region), 0.16);
}

function legendOf({ regions, boundaries }: Mesh): LegendEntry[] {
  const entries = [
    ...[...boundaries.keys()].map((name, index) => ({ name, colour: distinctColour(index), isArea: false })),
    ...[...regions.keys()].map((name, index) => ({ name, colour: tint(index), isArea: true })),
  ];
  if (entries.length <= MOST_ENTRIES) return entries;
  const rest = { name: `and ${entries.length - MOST_ENTRIES + 1} more`, colour: PAPER, isArea: false };
  return [...entries.slice(0, MOST_ENTRIES - 1), rest];
}
