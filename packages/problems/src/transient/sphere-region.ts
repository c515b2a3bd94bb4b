import { distance } from "@anechoic/math/internal";
import { ball, combine, type Mesh, shell } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { spelledOut } from "../scattering/problem.ts";
import { conditionsOn } from "./conditions.ts";
import type { MeshedSphere, TransientProblem, TransientWall } from "./problem.ts";
import type { Region } from "./region.ts";
import { requireOnlyScattering, statedCondition } from "./round-obstacles.ts";

/** The share of a ball's radius that lies outside its central cube. */
const MANTLE = 0.64;

/** The depth of the shell round an obstacle: this share of its radius, or of the gap to the next if that is less. */
const DEPTH = { radius: 0.5, gap: 0.35 };

function checkSpheres(spheres: readonly MeshedSphere[]): void {
  if (spheres.length === 0) throw new KeyError(["domain", "spheres"], "bad-value", "It needs at least one sphere.");
  spheres.forEach(({ center = [0, 0, 0], radius, inner }, index) => {
    const path = ["domain", "spheres", index];
    if (inner !== undefined && !(inner < radius)) {
      throw new KeyError(
        [...path, "inner"],
        "bad-value",
        `It must be less than the radius, ${radius}, but is ${inner}.`,
      );
    }
    const other = spheres.findIndex((one) => distance(one.center ?? [0, 0, 0], center) <= one.radius + radius);
    if (other < 0 || other >= index) return;
    throw new KeyError(
      path,
      "overlap",
      `It touches or overlaps sphere ${other + 1}. Shrink them, or put one round both.`,
    );
  });
}

/** The layers of a ball or a shell, and the cells along each edge of its cube. */
function cellsOf({ radius, inner }: MeshedSphere, size: number, fineness: number): [number, number] {
  const around = Math.ceil(Math.max(2 / fineness, (Math.PI * radius) / (2 * size)) - 1e-9);
  const layers = Math.max(1, Math.ceil((inner === undefined ? MANTLE * radius : radius - inner) / size));
  return [layers, around];
}

function meshOf(sphere: MeshedSphere, size: number, fineness: number): Mesh {
  const { center, radius, inner } = sphere;
  const cells = cellsOf(sphere, size, fineness);
  return inner === undefined ? ball({ radius, center, cells }) : shell({ inner, outer: radius, center, cells });
}

/** Balls and shells that lie apart. Their surfaces are called outer, and the walls within them inner. */
export function sphereRegion(spheres: readonly MeshedSphere[], problem: TransientProblem): Region {
  checkSpheres(spheres);
  if (problem.obstacles?.length) {
    throw new KeyError(["obstacles"], "bad-value", "Give a sphere its obstacle by the key `inner`, or give a mesh.");
  }
  const build = (size: number, fineness: number): Mesh =>
    combine(spheres.map((sphere) => meshOf(sphere, size, fineness)));
  const rough = build(Infinity, 1);
  // No cell spans more than an eighth of an equator, so long waves need only a low order.
  const cellSize = (Math.PI / 4) * Math.max(...spheres.map(({ radius }) => radius));
  const cellsAt: Region["cellsAt"] = ({ size, fineness }) =>
    spheres.reduce((sum, sphere) => {
      const [layers, around] = cellsOf(sphere, size, fineness);
      return sum + around ** 2 * (6 * layers + (sphere.inner === undefined ? around : 0));
    }, 0);
  return {
    ...conditionsOn(rough, problem),
    rough,
    cellSize,
    cellsAt,
    mesh: ({ size, fineness }) => build(size, fineness),
  };
}

/** Spherical obstacles in open space, each in a shell of its own. */
export function roundSpheres(problem: TransientProblem): Region {
  const { obstacles = [], boundaries } = problem;
  const walls = obstacles.map(({ condition = "soft" }) => spelledOut<TransientWall>(condition));
  const textOf = (wall: TransientWall): string => JSON.stringify(wall, (_, value) => value?.text ?? value);
  const balls = obstacles.map(({ shape }, index) => {
    const isAlike = textOf(walls[index]) === textOf(walls[0]) && walls[0].type !== "penetrable";
    if ("type" in shape && shape.type === "sphere" && isAlike)
      return { center: shape.center ?? [0, 0, 0], radius: shape.radius };
    const message = "In time, obstacles in space are spheres with the same impenetrable wall. Mesh others with Gmsh.";
    throw new KeyError(["obstacles", index], "no-mesh", message);
  });
  const stated = statedCondition(problem)?.radius;
  if (stated === undefined) requireOnlyScattering(problem, "one of type spheres");
  const spheres = balls.map(({ center, radius: inner }, index) => {
    const gaps = balls.map((other, at) =>
      at === index ? Infinity : distance(other.center, center) - other.radius - inner,
    );
    const radius = stated ?? inner + Math.min(DEPTH.radius * inner, DEPTH.gap * Math.min(...gaps));
    if (radius > inner) return { center, inner, radius };
    const message = "It touches another sphere or the open boundary, and leaves no room for cells.";
    throw new KeyError(["obstacles", index], "overlap", message);
  });
  return sphereRegion(spheres, { ...problem, obstacles: [], boundaries: { ...boundaries, inner: walls[0] } });
}
