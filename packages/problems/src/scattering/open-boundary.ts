import { dtn, type Modifier } from "@anechoic/dtn";
import type { Term } from "@anechoic/fem";
import { besselJs, type Complex, hankelQuotients } from "@anechoic/math";
import type { Mesh } from "@anechoic/mesh";
import { type Domain, TRUNCATION } from "./domain.ts";
import type { Level } from "./level.ts";

/** How the unbounded outside is stood for. Whatever is left out is chosen from the tolerance. */
export type OpenBoundary =
  | { readonly type: "open" }
  | { readonly type: "dtn"; readonly radius?: number; readonly modes?: number; readonly modifier?: Modifier };

export const OPEN_TYPES: readonly string[] = ["open", "dtn"] satisfies OpenBoundary["type"][];

export function isOpen(condition: { readonly type: string }): condition is OpenBoundary {
  return OPEN_TYPES.includes(condition.type);
}

/** Whether the user's settings put a floor under the error, which no refinement lowers and so none reveals. */
export function isCapped(open: OpenBoundary): boolean {
  return open.type === "dtn" && open.modes !== undefined;
}

/** A mesh with its open boundary. */
export interface Truncation {
  readonly mesh: Mesh;
  readonly terms: readonly Term[];
  /** For the summary. */
  readonly description: string;
}

/**
 * The highest angular order that matters on the circle. The incident wave excites order n by Jₙ(k·reach), and a
 * singularity of the scattered field excites all orders alike, which then decay like Hₙ on their way to the circle.
 */
export function highestOrder({ radius, reach, singularReach }: Domain, k: Complex, level: Level): number {
  const phase = k.abs() * reach;
  const excited = besselJs(Math.ceil(phase + 12 * Math.cbrt(phase) + 20), phase).findLastIndex(
    (value) => Math.abs(value) > level.accuracy / 10,
  );
  const inner = Math.max(singularReach, 0.05 * reach);
  const farthest = Math.ceil(k.abs() * radius - (2 * Math.log(level.pointAccuracy)) / Math.log(radius / inner));
  const { re, im } = hankelQuotients(Math.min(farthest, 10_000), k.mul(radius), k.mul(inner));
  const surviving = re.findLastIndex((real, n) => Math.hypot(real, im[n]) > level.pointAccuracy);
  return Math.max(excited, surviving, Math.ceil(k.re * radius)) + 2;
}

export function truncate(domain: Domain, open: OpenBoundary, mesh: Mesh, k: Complex, level: Level): Truncation {
  const { modes = highestOrder(domain, k, level), modifier } = open.type === "dtn" ? open : {};
  return {
    mesh,
    terms: [dtn(TRUNCATION, { modes, modifier })],
    description: `DtN map on a circle of radius ${Number(domain.radius.toPrecision(4))}, orders up to ${modes}`,
  };
}
