import { dtn, type Quadric } from "@anechoic/dtn";
import type { Term } from "@anechoic/fem";
import { besselJs, type Complex, hankelQuotients } from "@anechoic/math";
import { type Domain, TRUNCATION } from "./domain.ts";
import type { Enclosure } from "./enclosure.ts";
import type { Level } from "./level.ts";
import type { ScatteringOpenBoundary, Site, Truncation } from "./open-boundary.ts";

/**
 * The highest angular order that matters on the circle. The incident wave excites order n by Jₙ(k·reach), and a
 * singularity of the scattered field excites all orders alike, which then decay like Hₙ on their way to the circle.
 */
export function highestOrder(
  { radius, reach, singularReach }: Pick<Domain, "radius" | "reach" | "singularReach">,
  k: Complex,
  level: Level,
): number {
  const phase = k.abs() * reach;
  const excited = besselJs(Math.ceil(phase + 12 * Math.cbrt(phase) + 20), phase).findLastIndex(
    (value) => Math.abs(value) > level.accuracy / 10,
  );
  const inner = Math.max(singularReach, 0.05 * reach);
  const farthest = Math.ceil(k.abs() * radius - (2 * Math.log(level.pointAccuracy)) / Math.log(radius / inner));
  const { re, im } = hankelQuotients(Math.min(farthest, 10_000), k.mul(radius), k.mul(inner));
  const surviving = re.findLastIndex((real, n) => Math.hypot(real, im[n]) > level.pointAccuracy);
  return Math.max(excited, surviving, Math.ceil(k.re * radius)) + 2 + (level.rung ?? 0);
}

function describe({ along, across }: Quadric, dimension: number): string {
  const [first, second] = [along, across].map((length) => Number(length.toPrecision(4)));
  if (along === across) return `a ${dimension === 2 ? "circle" : "sphere"} of radius ${first}`;
  const shape = dimension === 2 ? "an ellipse" : along > across ? "a prolate spheroid" : "an oblate spheroid";
  return `${shape} with semi-axes ${first} and ${second}`;
}

/** The highest degree that matters. Far from the foci the modes are those of the circle with the mean semi-axis. */
export function highestDegree(enclosure: Enclosure, k: Complex, level: Level): number {
  const { along, across, reach } = enclosure;
  const onCircle = highestOrder({ ...enclosure, radius: (along + across) / 2 }, k, level);
  const focal = (k.abs() * (along ** 2 - across ** 2)) / (4 * reach);
  return Math.ceil(Math.max(Math.hypot(onCircle, focal), k.re * Math.max(along, across) + 2));
}

/** The exact map on an enclosure, up to a degree unless the user has set another. */
export function enclosureDtn(
  open: ScatteringOpenBoundary,
  enclosure: Quadric,
  degree: number,
  dimension: number,
): { terms: Term[]; description: string } {
  const given: Omit<ScatteringOpenBoundary & { type: "dtn" }, "type"> | undefined =
    open.type === "dtn" || open.type === "multiple-dtn" ? open : undefined;
  const modes = given?.modes ?? degree;
  // With every order that matters kept, and so all below kR, the plain map is as good, and leaves the cells' sum real.
  const modifier = given?.modifier ?? (given?.modes === undefined ? "none" : undefined);
  return {
    terms: [dtn(TRUNCATION, { modes, modifier })],
    description: `DtN map on ${describe(enclosure, dimension)}, ${dimension === 2 ? "orders" : "degrees"} up to ${modes}`,
  };
}

/** The exact map on the domain's circle or ellipse. */
export function circularDtn(open: ScatteringOpenBoundary, { domain, mesh, wavenumber, level }: Site): Truncation {
  const { center, radius, reach, singularReach, ellipse } = domain;
  const enclosure = ellipse ?? { center, axis: [1, 0], along: radius, across: radius, reach, singularReach };
  // A wall that touches the circle excites every order, but the elements feel few beyond the number of their nodes.
  const felt = 2 * mesh.boundary(TRUNCATION).length * level.order + Math.ceil(2 * wavenumber.abs() * radius);
  return { mesh, ...enclosureDtn(open, enclosure, Math.min(felt, highestDegree(enclosure, wavenumber, level)), 2) };
}
