import { complex } from "@anechoic/math";
import { distance } from "@anechoic/math/internal";
import { findCorners, gradeToward, type Mesh, type Point } from "@anechoic/mesh";
import type { Level } from "./level.ts";
import type { ScatteringWall } from "./problem.ts";

/** How much smaller each layer of cells is than the one round it, and the most layers. */
const RATIO = 0.2;
const MOST_LAYERS = 16;

/** A point near which the field behaves like strength · r^exponent. */
interface Singularity {
  readonly point: Point;
  readonly exponent: number;
  readonly strength: number;
}

/** A slight kink has an exponent near 1, and is about as weak as it is slight. */
const weakness = (angle: number): number => Math.min(1, (3 * Math.abs(angle - Math.PI)) / Math.PI);

/** Where walls of different types meet, and where a wall ends inside the fluid as a screen does. */
function junctions(mesh: Mesh, walls: readonly (readonly [string, ScatteringWall])[]): Singularity[] {
  const meeting = new Map<number, ScatteringWall[]>();
  for (const [name, wall] of walls) {
    for (const vertex of mesh.boundary(name).flatMap((facet) => mesh.cornersOfFacet(facet))) {
      meeting.set(vertex, [...(meeting.get(vertex) ?? []), wall]);
    }
  }
  return [...meeting].flatMap(([vertex, [first, second]]) => {
    if (second && (first === second || (first.type === second.type && first.type !== "impedance"))) return [];
    const exponent = !second ? 0.5 : [first.type, second.type].includes("soft") ? 1 / 3 : 1;
    return { point: mesh.vertex(vertex), exponent, strength: 1 };
  });
}

function singularities(mesh: Mesh, walls: ReadonlyMap<string, ScatteringWall>): Singularity[] {
  const named = [...walls].filter(([name]) => mesh.boundaries.has(name));
  const solid = named.filter(([, wall]) => wall.type !== "penetrable");
  const wedges = findCorners(
    mesh,
    solid.map(([name]) => name),
  ).map(({ point, angle }) => ({
    point,
    exponent: Math.PI / angle,
    strength: weakness(angle),
  }));
  // A jump in the index alone leaves r² log r. One in the density is at worst like a wall.
  const interfaces = named.flatMap(([name, wall]) => {
    if (wall.type !== "penetrable") return [];
    const { density = 1 } = wall;
    const isUniform = typeof density !== "function" && complex(density).sub(1).abs() === 0;
    return findCorners(mesh, [name]).map(({ point, angle }) => ({
      point,
      exponent: isUniform ? 2 : Math.PI / Math.max(angle, 2 * Math.PI - angle),
      strength: weakness(angle),
    }));
  });
  return [...wedges, ...interfaces, ...junctions(mesh, solid)];
}

/**
 * The layers after which a singularity spoils no output. Cells resolve it down to a length ℓ, which shrinks with the
 * square of the order. That leaves an error ℓ^λ at the point itself, and ℓ^2λ / d^λ at a distance d.
 */
function layersFor({ exponent, strength }: Singularity, gap: number, { order, accuracy }: Level): number {
  for (let layers = 0; layers < MOST_LAYERS; layers++) {
    const unresolved = (strength * (RATIO ** layers / order ** 2) ** exponent) / 2;
    if (unresolved * Math.min(1, unresolved / (strength * Math.min(1, gap)) ** exponent) < accuracy) return layers;
  }
  return MOST_LAYERS;
}

/** Grades a mesh toward the corners of its walls, as deeply as each needs for the outputs at `watched` and far away. */
export function gradeCorners(
  mesh: Mesh,
  walls: ReadonlyMap<string, ScatteringWall>,
  level: Level,
  watched: readonly Point[],
  scale: number,
  isSmooth?: (point: Point) => boolean,
): Mesh {
  const needs = new Map<string, { point: Point; layers: number }>();
  for (const singularity of singularities(mesh, walls)) {
    const { point } = singularity;
    if (isSmooth?.(point)) continue;
    const gap =
      watched.reduce((least, probe) => Math.min(least, distance(probe, point)), Infinity) / Math.min(scale, level.size);
    const layers = Math.max(layersFor(singularity, gap, level), needs.get(point.join())?.layers ?? 0);
    needs.set(point.join(), { point, layers });
  }
  let graded = mesh;
  for (const layers of new Set([...needs.values()].map((need) => need.layers))) {
    const points = [...needs.values()].filter((need) => need.layers === layers).map(({ point }) => point);
    if (layers > 0) graded = gradeToward(graded, points, { layers, ratio: RATIO });
  }
  return graded;
}
