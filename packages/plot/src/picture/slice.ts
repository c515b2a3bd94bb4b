import { InputError, requireFinite, requireInteger, requirePositive, type TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { type CellShape, type Mesh, type Point, referenceCells, type Sampler } from "@anechoic/mesh";
import { closeCracks, paintTriangles } from "./cells.ts";
import { fillOutside } from "./outside.ts";
import type { Scene } from "./scene.ts";
import { type ComplexPart, combine, components, emptyPlanes, type FieldValues } from "./values.ts";
import type { View, Viewport } from "./viewport.ts";

/** A field in space, on one plane. It is given on solid cells, or by a function, or by each where the other is not. */
export interface SliceField {
  /** `order` is that of the field, which sets how finely cells are cut. */
  readonly cells?: { readonly mesh: Mesh; readonly sample: Sampler; readonly order: number };
  /** The field at points that no cell holds, given as x, y and z of one after another. NaN means inside an obstacle. */
  readonly outside?: (points: Float64Array) => FieldValues;
  /** The plane on which the coordinate `across` has the value `at`: z = 0 by default. */
  readonly plane: { readonly across?: "x" | "y" | "z"; readonly at?: number };
  /** The ranges of the other two coordinates, in their order. */
  readonly view: View;
  /** The shortest wavelength. Knowing it saves most calls of `outside`. */
  readonly wavelength?: number;
}

/** In pixels. A series in space costs many times one in the plane. */
const WIDEST_SPACING = 24;

/** Cells are drawn so much too large. Else a plane that runs along their sides would slip between them. */
const OVERLAP = 0.01;

/** The six tetrahedra of a cube whose corner c is at the bits of c. */
const CUBE_PARTS = ["0137", "0157", "0237", "0267", "0457", "0467"].map((part) => [...part].map(Number));

/** A cubic lattice of some steps, collapsed onto a unit cell. */
function latticeOn(shape: CellShape, steps: number): Float64Array {
  const points: number[] = [];
  for (let index = 0; index < (steps + 1) ** 3; index++) {
    let digits = index;
    for (const dimension of referenceCells[shape].factors) {
      for (let axis = 0, rest = 1; axis < dimension; axis++, digits = Math.floor(digits / (steps + 1))) {
        const coordinate = (rest * (digits % (steps + 1))) / steps;
        points.push(coordinate + OVERLAP * (coordinate - 1 / (dimension + 1)));
        rest -= coordinate;
      }
    }
  }
  return Float64Array.from(points);
}

/** Where a plane cuts the tetrahedra of a lattice: the two ends of the edge under each corner of each triangle. */
function cutEdges(heights: Float64Array, steps: number): number[][] {
  const side = steps + 1;
  const edges: number[][] = [];
  for (let cube = 0; cube < steps ** 3; cube++) {
    const first = (cube % steps) + side * ((Math.floor(cube / steps) % steps) + side * Math.floor(cube / steps ** 2));
    for (const part of CUBE_PARTS) {
      const corners = part.map((bits) => first + (bits & 1) + side * (((bits >> 1) & 1) + side * (bits >> 2)));
      const below = corners.filter((corner) => heights[corner] < 0);
      const cut = below.flatMap((low) => corners.flatMap((high) => (heights[high] < 0 ? [] : [[low, high]])));
      edges.push(...cut.slice(0, 3), ...(cut.length === 4 ? cut.slice(1) : []));
    }
  }
  return edges;
}

/** Paints the triangles in which a plane cuts the cells. `axes` are the picture's two, and then the one across it. */
async function paintCells(
  { mesh, sample, order }: NonNullable<SliceField["cells"]>,
  { axes, level, viewport, part }: { axes: Point; level: number; viewport: Viewport; part: ComplexPart },
  planes: Float64Array[],
  pacer: Pacer,
): Promise<void> {
  if (mesh.dimension !== 3)
    throw new InputError("bad-value", `A slice needs a mesh of dimension 3, not ${mesh.dimension}.`);
  const steps = Math.max(4, Math.min(12, 2 * requireInteger("The order of a field", order, 0)));
  const lattices = new Map(
    [...new Set(mesh.shapes)].map((shape) => [shape, [latticeOn(shape, 3), latticeOn(shape, steps)]]),
  );
  const coordinate = (points: Float64Array, axis: number): Float64Array =>
    points.filter((_, entry) => entry % 3 === axis);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [rough, fine] = lattices.get(mesh.shapes[cell]) as Float64Array[];
    const span = coordinate(mesh.place(cell, rough), axes[2]);
    const [low, high] = [Math.min(...span), Math.max(...span)];
    if (Math.abs(level - (low + high) / 2) > 0.6 * (high - low)) continue;
    const points = mesh.place(cell, fine);
    const heights = coordinate(points, axes[2]).map((height) => height - level);
    const edges = cutEdges(heights, steps);
    const onCut = (values: Float64Array): Float64Array =>
      Float64Array.from(
        edges,
        ([a, b]) => values[a] + ((values[b] - values[a]) * heights[a]) / (heights[a] - heights[b]),
      );
    const [x, y] = [axes[0], axes[1]].map((axis) => onCut(coordinate(points, axis)));
    const pixels = viewport.toPixels(new Float64Array(2 * edges.length).map((_, at) => (at % 2 ? y : x)[at >> 1]));
    const values = components("A sample of the field", sample(cell, fine), part, fine.length / 3).map(onCut);
    paintTriangles(viewport, pixels, Int32Array.from(edges.keys()), values, planes);
    if (pacer.due()) await pacer.pause(cell / mesh.cellCount);
  }
  closeCracks(viewport, planes);
}

/** The picture's two axes, and then the one across it. */
export function sliceAxes({ across = "z" }: SliceField["plane"]): number[] {
  const normal = ["x", "y", "z"].indexOf(across);
  if (normal < 0) throw new InputError("bad-value", `A slice must be across "x", "y" or "z", not "${across}".`);
  return [0, 1, 2].toSpliced(normal, 1).concat(normal);
}

/** Cuts the cells, and samples the rest as finely as its waves and the outlines of its obstacles need. */
export async function sliceScene(
  field: SliceField,
  viewport: Viewport,
  part: ComplexPart,
  task: TaskOptions,
): Promise<Scene> {
  const { cells, outside, plane } = field;
  const axes = sliceAxes(plane);
  const level = requireFinite("The place of a slice", plane.at ?? 0);
  const wavelength = field.wavelength === undefined ? undefined : requirePositive("The wavelength", field.wavelength);
  const planes = emptyPlanes(part, viewport.width * viewport.height);
  const pacer = new Pacer("Drawing the slice", task);
  if (cells) await paintCells(cells, { axes, level, viewport, part }, planes, pacer);
  if (outside) {
    const evaluate = (flat: Float64Array): FieldValues =>
      outside(
        new Float64Array(1.5 * flat.length).map((_, entry) =>
          entry % 3 === axes[2] ? level : flat[2 * Math.floor(entry / 3) + axes.indexOf(entry % 3)],
        ),
      );
    await fillOutside(viewport, planes, { evaluate, part, wavelength, widest: WIDEST_SPACING }, pacer);
  }
  return { values: combine(planes), backdrop: { lines: [] } };
}
