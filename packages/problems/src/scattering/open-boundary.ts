import type { Modifier, PerturbationOptions } from "@anechoic/dtn";
import type { Term } from "@anechoic/fem";
import type { Complex } from "@anechoic/math";
import type { Mesh } from "@anechoic/mesh";
import { type CustomBoundary, customTerms } from "../custom-boundary.ts";
import type { LayerSettings } from "../layer.ts";
import { circularDtn } from "./circular-dtn.ts";
import { type Domain, TRUNCATION } from "./domain.ts";
import type { Level } from "./level.ts";

/** How the unbounded outside is stood for. Whatever is left out is chosen from the tolerance. */
export type ScatteringOpenBoundary =
  | { readonly type: "open" }
  | { readonly type: "ahoc"; readonly radius?: number; readonly order?: number }
  | { readonly type: "bayliss-turkel"; readonly radius?: number; readonly order?: number }
  | { readonly type: "sommerfeld"; readonly radius?: number }
  | ({ readonly type: "pml"; readonly radius?: number } & LayerSettings)
  | CustomBoundary
  | { readonly type: "multiple-dtn"; readonly modes?: number }
  | ({ readonly type: "perturbed-dtn"; readonly harmonics?: number } & PerturbationOptions)
  | {
      readonly type: "dtn";
      readonly shape?: "circle" | "ellipse" | "sphere" | "spheroid";
      readonly radius?: number;
      readonly modes?: number;
      readonly modifier?: Modifier;
    };

/** The mesh of one level, which still lacks its open boundary. */
export interface Site {
  readonly domain: Domain;
  readonly mesh: Mesh;
  readonly wavenumber: Complex;
  readonly level: Level;
}

/** What a local condition or a layer needs to know of its circle or sphere. */
export interface RoundSite extends Omit<Site, "domain"> {
  readonly domain: Pick<Domain, "radius" | "reach" | "singularReach">;
  readonly shape?: "circle" | "sphere";
}

/** A mesh with its open boundary. */
export interface Truncation {
  readonly mesh: Mesh;
  readonly terms: readonly Term[];
  /** For the summary. */
  readonly description: string;
  /** The error that the boundary is allowed, if two levels may choose it alike, so that their difference hides it. */
  readonly allowance?: number;
}

const EXACT_TYPES = ["open", "dtn", "multiple-dtn", "perturbed-dtn"] as const;

type LocalBoundary = Exclude<ScatteringOpenBoundary, { type: (typeof EXACT_TYPES)[number] }>;

type Truncator<Type> = (open: LocalBoundary & { type: Type }, site: RoundSite) => Truncation | Promise<Truncation>;

/** How each boundary that is no exact map is set up. They load their code only when they are used. */
const truncators: { readonly [Type in LocalBoundary["type"]]: Truncator<Type> } = {
  ahoc: async (open, site) => (await import("./local-conditions.ts")).localizedDtn(open, site),
  "bayliss-turkel": async (open, site) => (await import("./local-conditions.ts")).baylissTurkelCircle(open, site),
  sommerfeld: async (_, site) => (await import("./local-conditions.ts")).sommerfeldCircle(site),
  pml: async (open, site) => (await import("./radial-layer.ts")).radialLayer(open, site),
  custom: (open, { mesh, level }) => ({ mesh, ...customTerms(open, [TRUNCATION], level.accuracy / 10) }),
};

export const OPEN_TYPES: readonly string[] = [...EXACT_TYPES, ...Object.keys(truncators)];

export function isLocal(open: ScatteringOpenBoundary): open is LocalBoundary {
  return open.type in truncators;
}

export function isOpen(condition: { readonly type: string }): condition is ScatteringOpenBoundary {
  return OPEN_TYPES.includes(condition.type);
}

/** Whether the user's settings put a floor under the error, which no refinement lowers and so none reveals. */
export function isCapped(open: ScatteringOpenBoundary): boolean {
  if (open.type === "perturbed-dtn") return (open.order ?? open.modes ?? open.expansion ?? open.sum) !== undefined;
  if (["sommerfeld", "bayliss-turkel", "custom"].includes(open.type)) return true;
  if (open.type === "pml") return (open.cells ?? open.thickness ?? open.strength ?? open.power) !== undefined;
  if (open.type === "ahoc") return open.order !== undefined;
  if (open.type === "multiple-dtn") return open.modes !== undefined;
  return open.type === "dtn" && open.modes !== undefined;
}

export async function truncateLocally(open: LocalBoundary, site: RoundSite): Promise<Truncation> {
  return (truncators[open.type] as Truncator<string>)(open, site);
}

export async function truncate(open: ScatteringOpenBoundary, site: Site): Promise<Truncation> {
  return isLocal(open) ? truncateLocally(open, site) : (site.domain.exactMap ?? circularDtn)(open, site);
}
