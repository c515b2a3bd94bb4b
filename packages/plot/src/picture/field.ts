import { requireInteger, requirePositive, type TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import type { Facet, Mesh, Sampler } from "@anechoic/mesh";
import { INK, PAPER } from "../colours.ts";
import { closeCracks, paintTriangles, subdivisionFor } from "./cells.ts";
import type { Outlines } from "./outlines.ts";
import { fillOutside } from "./outside.ts";
import type { Lines, Scene } from "./scene.ts";
import { type ComplexPart, combine, components, emptyPlanes, type FieldValues } from "./values.ts";
import type { Viewport } from "./viewport.ts";

/** A field on a plane mesh. */
export interface MeshField {
  readonly mesh: Mesh;
  readonly sample: Sampler;
  /** The polynomial order of the field, which sets how finely cells are cut. */
  readonly order: number;
  /** The field at points beyond the mesh, given as x and y of one after another. NaN means inside an obstacle. */
  readonly outside?: (points: Float64Array) => FieldValues;
  /** The shortest wavelength beyond the mesh. Knowing it saves most calls of `outside`. */
  readonly wavelength?: number;
  /** Whether to draw the sides of the cells. */
  readonly showMesh?: boolean;
}

/** The thickness of a wall, as a multiple of a plain line. */
const WALL = 1.8;

/** Finds the value of each pixel, and the lines to draw over them. */
export async function meshScene(
  field: MeshField,
  outlines: Outlines,
  viewport: Viewport,
  part: ComplexPart,
  task: TaskOptions,
): Promise<Scene> {
  const { mesh, sample, outside, wavelength } = field;
  const order = requireInteger("The order of a field", field.order, 0);
  if (wavelength !== undefined) requirePositive("The wavelength", wavelength);
  const planes = emptyPlanes(part, viewport.width * viewport.height);
  const pacer = new Pacer("Drawing the field", task);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const cut = subdivisionFor(mesh, cell, order, viewport);
    if (!cut) continue;
    const values = components("A sample of the field", sample(cell, cut.reference), part, cut.reference.length / 2);
    paintTriangles(viewport, viewport.toPixels(mesh.place(cell, cut.reference)), cut.triangles, values, planes);
    if (pacer.due()) await pacer.pause(cell / mesh.cellCount);
  }
  closeCracks(viewport, planes);
  const toPixels = (path: Float64Array): Float64Array => viewport.toPixels(path);
  const loops = outlines.loops.map(toPixels);
  const pathsOf = (facets: Iterable<Facet>): Float64Array[] =>
    Array.from(facets, (facet) => toPixels(outlines.of(facet)));
  // The colours of a modulus are mostly dark, and those of a signed field mostly light.
  const colour = part === "modulus" ? PAPER : INK;
  const lines: Lines[] = [{ paths: pathsOf(outlines.interfaces()), thickness: 1.4, opacity: 0.9, colour }];
  if (field.showMesh) lines.push({ paths: pathsOf(outlines.innerFacets()), thickness: 1, opacity: 0.45, colour });
  if (!outside) {
    lines.push({ paths: loops, thickness: WALL, opacity: 1 });
    return { values: combine(planes), backdrop: { holes: outlines.holes().map(toPixels), lines } };
  }
  const outlined = new Uint8Array(planes[0].length).map((_, pixel) => Number(!Number.isNaN(planes[0][pixel])));
  await fillOutside(
    viewport,
    planes,
    { evaluate: outside, part, wavelength },
    new Pacer("Drawing the field outside", task),
  );
  const values = combine(planes);
  lines.push({ paths: loops, thickness: 1, opacity: 0.35, colour });
  lines.push({ paths: wallsAmong(loops, viewport, values), thickness: WALL, opacity: 1 });
  return { values, backdrop: { outlined, lines } };
}

/** The pieces of the rim that touch an obstacle. Elsewhere the field goes on beyond it. */
function wallsAmong(loops: readonly Float64Array[], { width, height }: Viewport, values: Float64Array): Float64Array[] {
  const isInObstacle = (x: number, y: number): boolean =>
    Number.isNaN(
      values[
        Math.floor(Math.min(Math.max(y, 0), height - 1)) * width + Math.floor(Math.min(Math.max(x, 0), width - 1))
      ],
    );
  const walls: Float64Array[] = [];
  for (const loop of loops) {
    for (let at = 0; at + 3 < loop.length; at += 2) {
      const piece = loop.subarray(at, at + 4);
      const [x, y] = [(piece[0] + piece[2]) / 2, (piece[1] + piece[3]) / 2];
      const reach = [-2, -1, 0, 1, 2];
      if (reach.some((i) => reach.some((j) => isInObstacle(x + i, y + j)))) walls.push(piece);
    }
  }
  return walls;
}
