import type { Term } from "@anechoic/fem";
import type { HigdonOptions } from "@anechoic/higdon";
import type { Mesh } from "@anechoic/mesh";
import type { Scheme } from "@anechoic/time";
import { type CustomBoundary, customTerms } from "../custom-boundary.ts";
import type { LayerSettings } from "../layer.ts";
import type { Level } from "../scattering/level.ts";
import type { TransientDtn } from "./exact-maps.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";
import { beyondSpheres, hasNonlinearExterior, isLayered, mediumBy, shapesOf, spheresOf } from "./side-shapes.ts";
import { completeRadiation, crossFlowReference, higdonSides } from "./straight-sides.ts";

/** How the unbounded outside is stood for. Whatever is left out is chosen from the tolerance and the end time. */
export type TransientOpenBoundary =
  | { readonly type: "open" }
  | { readonly type: "ahoc"; readonly radius?: number; readonly order?: number }
  | { readonly type: "sommerfeld"; readonly radius?: number }
  | ({ readonly type: "pml"; readonly radius?: number } & LayerSettings)
  | { readonly type: "kirchhoff" }
  | CustomBoundary
  | { readonly type: "crbc"; readonly order?: number }
  | ({ readonly type: "higdon" } & HigdonOptions)
  | ({ readonly type: "dtn" } & TransientDtn);

/** The sides of one level's mesh that share an open condition, and still lack it. */
export interface Site {
  readonly problem: TransientProblem;
  readonly region: Region;
  readonly mesh: Mesh;
  readonly sides: readonly string[];
  readonly level: Level;
  /** The share of an arriving wave that may come back. */
  readonly reflection: number;
  /** How far from these sides the nearest data, source, obstacle or change of medium lies, at least. */
  readonly gap: number;
}

/** Some sides with their open boundary. */
export interface Truncation {
  /** A larger mesh, if the boundary needs one. */
  readonly mesh?: Mesh;
  readonly terms: readonly Term[];
  /** Set if the boundary needs a scheme of its own, such as an implicit one. */
  readonly scheme?: Scheme;
  /** For the summary. */
  readonly description: string;
}

type Truncator<Type> = (open: TransientOpenBoundary & { type: Type }, site: Site) => Truncation | Promise<Truncation>;

/** A run that lasts more than so many crossings of a circle's radius needs too many fields on it for a pulse's tail. */
const LONG_RUN = 40;

/** On a sphere with more nodes, the dense sums over its harmonics cost more than a local condition. */
const LARGE_SPHERE = 4000;

/** Whether only the DtN map will do on some sides: they are several spheres, or one with a probe beyond it. */
export function needsSphereMap(problem: TransientProblem, region: Region, sides: readonly string[]): boolean {
  const { length } = spheresOf(region.rough, sides);
  return length > 1 || (length === 1 && Boolean(problem.output?.probes?.some(beyondSpheres(problem, region))));
}

function suitsSphereMap(site: Site): boolean {
  const { problem, region, mesh, sides, level } = site;
  if (spheresOf(region.rough, sides).length === 0) return false;
  if (needsSphereMap(problem, region, sides)) return true;
  const nodes = sides.reduce((sum, side) => sum + mesh.boundary(side).length * level.order ** 2, 0);
  return nodes <= LARGE_SPHERE && mediumBy(site, sides[0]).dispersion === 0;
}

/** What `open` stands for. */
function suitedTo(site: Site): "ahoc" | "crbc" | "dtn" | "pml" {
  const { problem, region, mesh, sides } = site;
  if (hasNonlinearExterior(problem, region) || suitsSphereMap(site)) return "dtn";
  if (isLayered(problem, region.rough, sides)) return "pml";
  const [shape] = shapesOf(region.rough, sides);
  if (shape?.type !== "round") return "crbc";
  const { speed, dispersion } = mediumBy(site, sides[0]);
  const isLong = mesh.dimension === 2 && speed * problem.endTime > LONG_RUN * shape.radius;
  return dispersion !== 0 || isLong ? "pml" : "ahoc";
}

/** How each type of boundary is set up. All but the usual one load their code only when they are used. */
const truncators: { readonly [Type in TransientOpenBoundary["type"]]: Truncator<Type> } = {
  open: (_, site) => truncate({ type: suitedTo(site) }, site),
  ahoc: async (open, site) => (await import("./local-conditions.ts")).highOrderSides(open, site),
  sommerfeld: async (_, site) => (await import("./local-conditions.ts")).sommerfeldSides(site),
  pml: async (open, site) => (await import("./layers.ts")).layeredSides(open, site),
  custom: (open, { sides, reflection }) => customTerms(open, sides, reflection),
  kirchhoff: async (_, site) => (await import("./retarded.ts")).kirchhoffSides(site),
  crbc: completeRadiation,
  higdon: higdonSides,
  dtn: async (open, site) => (await import("./exact-maps.ts")).exactMap(open, site),
};

export const OPEN_TYPES: readonly string[] = Object.keys(truncators);

export function isOpen(condition: { readonly type: string }): condition is TransientOpenBoundary {
  return OPEN_TYPES.includes(condition.type);
}

/** Whether the user's settings put a floor under the error, which no refinement lowers and so none reveals. */
export function isCapped(open: TransientOpenBoundary): boolean {
  if (open.type === "sommerfeld" || open.type === "custom") return true;
  if (open.type === "pml") return (open.cells ?? open.thickness ?? open.strength ?? open.power) !== undefined;
  if (open.type === "ahoc") return open.order !== undefined;
  if (open.type === "dtn") return (open.modes ?? open.order ?? open.cycles) !== undefined;
  return open.type === "higdon" || (open.type === "crbc" && open.order !== undefined);
}

/** The condition that a capped one is measured against. */
export function referenceFor(open: TransientOpenBoundary, site: Site): TransientOpenBoundary {
  const other = open.type === "higdon" ? crossFlowReference(open, site) : undefined;
  return other ? { ...other, type: "higdon" } : { type: open.type === "dtn" ? "dtn" : "open" };
}

export async function truncate(open: TransientOpenBoundary, site: Site): Promise<Truncation> {
  return (truncators[open.type] as Truncator<string>)(open, site);
}
