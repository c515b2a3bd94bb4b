import { dtn } from "@anechoic/dtn";
import { besselJs, type Complex, hankelQuotients } from "@anechoic/math";
import { type Domain, TRUNCATION } from "./domain.ts";
import type { Level } from "./level.ts";
import type { OpenBoundary, Site, Truncation } from "./open-boundary.ts";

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

/** The exact map on the domain's circle. */
export function circularDtn(open: OpenBoundary, { domain, mesh, wavenumber, level }: Site): Truncation {
  const given = open.type === "dtn" ? open : undefined;
  const modes = given?.modes ?? highestOrder(domain, wavenumber, level);
  // With every order that matters kept, and so all below kR, the plain map is as good, and leaves the cells' sum real.
  const modifier = given?.modifier ?? (given?.modes === undefined ? "none" : undefined);
  return {
    mesh,
    terms: [dtn(TRUNCATION, { modes, modifier })],
    description: `DtN map on a circle of radius ${Number(domain.radius.toPrecision(4))}, orders up to ${modes}`,
  };
}
