import { InputError, type Warning } from "@anechoic/core";
import { type Space, Trace } from "@anechoic/fem";
import { dot, greatest } from "@anechoic/math/internal";
import { type Facet, type Point, referenceCells } from "@anechoic/mesh";
import { type Design, designProfile } from "./design.ts";
import { approachTo, areSquare, cornersOf, type Face, facesOf } from "./faces.ts";
import { absorption, LayerModel, type Profile, type Slab } from "./model.ts";
import { type Signal, trialWaves } from "./waves.ts";

/** What a layer is designed for. */
export interface LayerGoal {
  /** The share of a wave that may come back. The default is 10⁻⁶. */
  readonly tolerance?: number;
  /** The distance from the layer to the nearest source or scatterer. The default is one cell. */
  readonly gap?: number;
  /**
   * In frequency, the greatest angle from the normal at which waves meet a flat side. The default suits a box. In a guide
   * whose last mode is near its cut-off, give that mode's angle.
   */
  readonly angle?: number;
}

export const DEFAULT_TOLERANCE = 1e-6;

/** The part of a layer behind one face. */
export interface Part {
  readonly face: Face;
  readonly slab: Slab;
  readonly design: Design;
}

/** σ along each of some orthogonal directions. */
export interface Absorption {
  readonly axes: readonly Point[];
  readonly rates: readonly number[];
}

/** Some orthonormal vectors, and as many more as span the space. */
function completed(axes: readonly Point[], dimension: number): readonly Point[] {
  if (axes.length === dimension) return axes;
  if (axes.length === 1 && dimension === 2) return [axes[0], [-axes[0][1], axes[0][0]]];
  const rests = Array.from({ length: dimension }, (_, own) =>
    Array.from({ length: dimension }, (_, at) =>
      axes.reduce((rest, axis) => rest - axis[own] * axis[at], Number(at === own)),
    ),
  );
  const longest = rests.reduce((best, rest) => (dot(rest, rest) > dot(best, best) ? rest : best));
  return completed([...axes, longest.map((x) => x / Math.hypot(...longest))], dimension);
}

/** A region of a mesh, with the profile that each of its parts has been given. */
export class Layer {
  readonly region: string;
  readonly model: LayerModel;
  readonly parts: readonly Part[];
  /** The side that faces the rest of the mesh, and that on which the layer ends. */
  readonly inside: Trace;
  readonly outside: Trace;
  readonly warnings: readonly Warning[];

  constructor(inside: Trace, signalAt: (face: Face) => Signal, options: LayerGoal & Partial<Profile>) {
    const { space, name } = inside;
    const { tolerance = DEFAULT_TOLERANCE, gap } = options;
    const faces = facesOf(inside);
    const ends = faces.map((face) => farFacets(space, name, face));
    this.region = name;
    this.inside = inside;
    this.outside = new Trace(space, name, ends.flat());
    this.model = new LayerModel(space.order, space.element(ends[0][0].cell).rule("line"));
    this.parts = faces.map((face, index) => {
      const slab = slabOf(space, name, face, ends[index]);
      const signal = signalAt(face);
      const waves = trialWaves(approachTo(face, faces, space.order, gap), signal, tolerance);
      return { face, slab, design: designProfile(this.model, slab, { signal, waves, tolerance }, options) };
    });
    const { slab, design } = this.parts.reduce((worst, part) =>
      part.design.reflection > worst.design.reflection ? part : worst,
    );
    const isGiven = options.strength !== undefined || options.power !== undefined;
    const message =
      `The layer "${name}" reflects about ${design.reflection.toExponential(0)}, above the tolerance ` +
      `${tolerance.toExponential(0)}: it has ${slab.cells} cell${slab.cells > 1 ? "s" : ""} of order ${space.order} across. ` +
      (isGiven ? "Leave its profile to be chosen, or make it thicker." : "Make it thicker, as addLayer() does.");
    // The estimate is good to a small factor.
    this.warnings = design.reflection > 2 * tolerance ? [{ code: "layer-too-thin", message }] : [];
  }

  /** Whether any two parts meet in a corner. */
  get hasCorners(): boolean {
    return this.parts.some((one) => this.parts.some((other) => areSquare(one.face, other.face)));
  }

  absorptionAt(point: Point): Absorption {
    const [axes, rates]: [Point[], number[]] = [[], []];
    let around = 0;
    for (const { face, slab, design } of this.parts) {
      const depth = face.depthOf(point);
      if (depth <= 1e-9 * slab.thickness) continue;
      const outward = face.outwardAt(point);
      if (axes.some((axis) => Math.abs(dot(axis, outward)) > 1e-6)) {
        throw new InputError(
          "bad-layer",
          `Two parts of the layer "${this.region}" overlap. Give each a region of its own.`,
        );
      }
      const { rate, total } = absorption(design, slab.thickness, depth);
      axes.push(outward);
      rates.push(rate);
      around = total / (face.radius + depth);
    }
    const all = completed(axes, point.length);
    return { axes: all, rates: all.map((_, axis) => rates[axis] ?? around) };
  }

  /** The unknowns of its cells, less those on its face. */
  innerUnknowns(): Set<number> {
    const { space, unknowns } = this.inside;
    const inner = new Set([...space.cellsOf(this.region)].flatMap((cell) => [...space.unknownsOf(cell)]));
    for (const unknown of unknowns) inner.delete(unknown);
    return inner;
  }
}

/** The sides on which a layer ends behind a face, as against those along which a wall runs on through it. */
function farFacets(space: Space, region: string, face: Face): Facet[] {
  const { mesh } = space;
  const rim = [...mesh.region(region)].flatMap((cell) =>
    referenceCells[mesh.shapes[cell]].sides.map((_, side) => ({ cell, side })).filter((facet) => !mesh.across(facet)),
  );
  const rules = rim.length > 0 ? new Trace(space, region, rim).quadrature(1) : [];
  const far = rules.filter((rule) => {
    const point = rule.point(0);
    return face.depthOf(point) > 0 && dot(rule.normal(0), face.outwardAt(point)) > 0.5;
  });
  if (far.length > 0) return far.map(({ facet }) => facet);
  throw new InputError("bad-layer", `The layer "${region}" must reach the rim of the mesh behind each of its faces.`);
}

function slabOf({ mesh, physicalDimension }: Space, region: string, face: Face, far: readonly Facet[]): Slab {
  const thickness = -greatest(far.flatMap((facet) => cornersOf(mesh, facet)).map((corner) => -face.depthOf(corner)));
  const widths = [...mesh.region(region)].flatMap((cell) => {
    const depths = Array.from(mesh.cornersOf(cell), (vertex) => face.depthOf(mesh.vertex(vertex)));
    const [least, most] = [Math.min(...depths), Math.max(...depths)];
    return least + most > 0 && least < thickness ? most - least : [];
  });
  const width = widths.reduce((sum, own) => sum + own, 0) / widths.length;
  if (!(thickness > 1e-6 * width))
    throw new InputError("bad-layer", `The layer "${region}" has no thickness at some point.`);
  return {
    thickness,
    cells: Math.max(1, Math.round(thickness / width)),
    radius: face.radius,
    dimension: physicalDimension,
  };
}
