// Samples solutions for drawing. All that depends on the mesh alone is done once, so that turning the wave is quick.
import type { Solution } from "@anechoic/fem";
import { type Complex, complex, polar } from "@anechoic/math";
import { type Circle, enclosingCircle, type Mesh, type Point, segment } from "@anechoic/mesh";
import { CellLattice, polarLattice } from "./lattice.ts";
import type { Patch, Picture } from "./messages.ts";

/** The half-width of the view, and the reach of the drawn field, over the radius of the mesh. */
const VIEW = 1.7;
const REACH = 6;

/** The smallest circle round a mesh. On rings about its centre, a DtN map evaluates each Hankel function once. */
function circleRound(mesh: Mesh): Circle {
  const sides = mesh.rim().map((facet) => mesh.cornersOfFacet(facet).map((vertex) => mesh.vertex(vertex)));
  return enclosingCircle(sides.map(([from, to]) => segment(from, to)));
}

function cellPainter({ space: { mesh, order } }: Solution): (field: Solution) => Patch {
  const cells = new CellLattice(mesh, Math.min(2 * order, Math.ceil(Math.sqrt(4e5 / mesh.cellCount))));
  return (field) => {
    const values = new Float32Array(2 * cells.lattice.points.length);
    cells.visit((cell, reference, first) => {
      const { re, im } = field.sample(cell, reference);
      for (let at = 0; at < re.length; at++) {
        values[4 * (first + at)] = re[at];
        values[4 * (first + at) + 1] = im[at];
      }
    });
    return { ...cells.lattice, values, carrier: 0 };
  };
}

/** Reads fields at a point without searching the mesh for it again. In an obstacle it reads zero. */
function readerAt({ space, exteriors }: Solution, point: Point): (field: Solution) => Complex {
  const beyond = exteriors.findIndex((exterior) => exterior.contains(point));
  if (!space.locate(point)) return (field) => field.exteriors[beyond]?.at(point) ?? complex(0);
  if (beyond >= 0) return (field) => field.at(point);
  const { unknowns, value } = space.probe(point);
  const sum = (part: Float64Array): number => value.reduce((total, own, node) => total + own * part[unknowns[node]], 0);
  return ({ values }) => complex(sum(values.re), sum(values.im));
}

/** The field beyond the mesh, on a polar grid that also dips under its rim. */
function outerPainter(first: Solution, { center, radius }: Circle, k: number): (field: Solution) => Patch {
  const isBeyond = (point: Point): boolean => first.exteriors.some((exterior) => exterior.contains(point));
  const spokes = Math.min(1200, Math.ceil(160 + 9 * k * radius));
  const { lattice, points } = polarLattice({ center, radius: REACH * radius }, spokes, isBeyond);
  const readers = points.map((point) => readerAt(first, point));
  const carriers = points.map(([x, y]) => polar(1, -k * Math.hypot(x - center[0], y - center[1])));
  return (field) => {
    const values = new Float32Array(4 * points.length);
    readers.forEach((read, vertex) => {
      const { re, im } = read(field).mul(carriers[vertex]);
      values[4 * vertex] = re;
      values[4 * vertex + 1] = im;
    });
    return { ...lattice, values, carrier: k };
  };
}

function addSource({ points, values }: Patch, { incident }: Solution): void {
  for (let vertex = 0; incident && 2 * vertex < points.length; vertex++) {
    const { re, im } = incident.at([points[2 * vertex], points[2 * vertex + 1]]);
    values.set([re, im], 4 * vertex + 2);
  }
}

/** Returns a function that samples any solution of the same system as the first. A plane wave is left to the shader. */
export function painter(first: Solution, k: Complex): (field: Solution, angle?: number) => Picture {
  const circle = circleRound(first.space.mesh);
  const painters = [outerPainter(first, circle, k.re), cellPainter(first)];
  return (field, angle) => {
    const patches = painters.map((paint) => paint(field));
    const picture = { patches, center: circle.center, radius: VIEW * circle.radius };
    if (angle !== undefined) {
      return { ...picture, plane: [k.re, k.im].flatMap((part) => [part * Math.cos(angle), part * Math.sin(angle)]) };
    }
    for (const patch of patches) addSource(patch, field);
    return picture;
  };
}
