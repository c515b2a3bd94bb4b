import { drivenWall, impedance, penetrable, periodic, soundHard, soundSoft, type Term } from "@anechoic/fem";
import type { Mesh } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { groupCalled, matchGroups, requireCover } from "../scattering/groups.ts";
import { checked } from "../scattering/problem.ts";
import { isOpen, OPEN_TYPES, type TransientOpenBoundary } from "./open-boundary.ts";
import type { TransientProblem, TransientWall } from "./problem.ts";

export const WALL_TYPES: readonly string[] = ["soft", "hard", "dirichlet", "impedance", "penetrable", "periodic"];

const OPPOSITE_SIDES = [
  ["west", "east"],
  ["south", "north"],
  ["bottom", "top"],
];

/** The condition of every side of a mesh. */
export interface Conditions {
  /** Both sides of a periodic pair are here, and each names the other. */
  readonly walls: ReadonlyMap<string, TransientWall>;
  /** Each open condition, with all the sides that have it. */
  readonly opens: readonly { readonly open: TransientOpenBoundary; readonly sides: readonly string[] }[];
}

type Condition = TransientWall | TransientOpenBoundary;

function pairPeriodicSides(mesh: Mesh, conditions: Map<string, Condition>): void {
  for (const [name, condition] of [...conditions]) {
    if (condition.type !== "periodic") continue;
    const opposite = OPPOSITE_SIDES.find((pair) => pair.includes(name))?.find((side) => side !== name);
    const twin = groupCalled(mesh, condition.with ?? opposite ?? name) ?? name;
    if (twin === name || (conditions.get(twin)?.type ?? "periodic") !== "periodic") {
      const remedy = "Name with the key `with` the side that it repeats, and give that no other condition.";
      throw new KeyError(["boundaries", name], "not-periodic", `"${name}" is periodic, but has no twin. ${remedy}`);
    }
    conditions.set(name, { type: "periodic", with: twin }).set(twin, { type: "periodic", with: name });
  }
}

/** Matches the conditions of a problem and of its obstacles to a mesh. A side called "outer" is open by default. */
export function conditionsOn(
  mesh: Mesh,
  { boundaries = {} }: TransientProblem,
  obstacles: readonly (readonly [string, TransientWall])[] = [],
): Conditions {
  const stated = Object.entries(boundaries).map(
    ([name, condition]) =>
      [name, checked<Condition>(condition, [...WALL_TYPES, ...OPEN_TYPES], ["boundaries", name])] as const,
  );
  const matched = matchGroups(mesh, new Map([...stated, ...obstacles]));
  const outer = groupCalled(mesh, "outer");
  if (outer && mesh.boundaries.has(outer) && !matched.has(outer) && ![...matched.values()].some(isOpen)) {
    matched.set(outer, { type: "open" });
  }
  pairPeriodicSides(mesh, matched);
  requireCover(
    mesh,
    [...matched].flatMap(([name, { type }]) => (type === "penetrable" ? [] : name)),
  );
  const walls = new Map<string, TransientWall>();
  const opens = new Map<string, { open: TransientOpenBoundary; sides: string[] }>();
  for (const [name, condition] of matched) {
    const key = JSON.stringify(condition);
    if (isOpen(condition)) opens.set(key, { open: condition, sides: [...(opens.get(key)?.sides ?? []), name] });
    else walls.set(name, condition);
  }
  return { walls, opens: [...opens.values()] };
}

export function wallTerms({ walls }: Conditions): Term[] {
  return [...walls].flatMap(([name, wall]): Term | Term[] => {
    switch (wall.type) {
      case "soft":
        return soundSoft(name);
      case "hard":
        return soundHard(name);
      case "dirichlet":
        return drivenWall(name, wall.value);
      case "impedance":
        return impedance(name, wall.value);
      case "penetrable":
        return penetrable(name, wall);
      default:
        return wall.with !== undefined && name < wall.with ? periodic(name, wall.with) : [];
    }
  });
}
