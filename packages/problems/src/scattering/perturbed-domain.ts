// A domain that ends on a perturbed circle, which follows the obstacles more closely than a circle can.
import {
  type PerturbationOptions,
  type PerturbedCircle,
  PerturbedOperator,
  perturbedCircle,
  perturbedDtn,
} from "@anechoic/dtn";
import type { Complex } from "@anechoic/math";
import { enclosingCircle, type Point } from "@anechoic/mesh";
import { type Domain, TRUNCATION } from "./domain.ts";
import type { Level } from "./level.ts";
import { type Body, obstacleDomain } from "./obstacle-domain.ts";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";

/** The number of sectors in which the obstacles' reach is measured. */
const SECTORS = 96;

/** The most slope, and the most phase over its height, with which a perturbation's series still converges fast. */
const GENTLE = { slope: 0.35, phase: 0.7 };

const MOST = { order: 28, modes: 200 };

/** Points on the walls, close enough to stand for them. */
function outlineOf(bodies: readonly Body[]): Point[] {
  return bodies.flatMap(({ curve }) =>
    curve.pieces.flatMap(({ at, knots }) => {
      const steps = Math.ceil(400 / knots.length);
      return knots
        .slice(1)
        .flatMap((end, index) =>
          Array.from({ length: steps }, (_, step) => at(knots[index] + ((end - knots[index]) * step) / steps)),
        );
    }),
  );
}

/** The first harmonics of the obstacles' outline, flattened until they are gentle, and then moved out to leave a gap. */
function fittedCurve(
  points: readonly Point[],
  center: Point,
  gap: number,
  harmonics: number,
  k: Complex,
): PerturbedCircle {
  const polar = points.map(([x, y]) => [
    Math.hypot(x - center[0], y - center[1]),
    Math.atan2(y - center[1], x - center[0]),
  ]);
  const sectorOf = (angle: number): number => (Math.round((SECTORS * angle) / (2 * Math.PI)) + SECTORS) % SECTORS;
  const reaches = new Float64Array(SECTORS).fill(gap);
  for (const [r, angle] of polar) reaches[sectorOf(angle)] = Math.max(reaches[sectorOf(angle)], r);
  const floor = Math.max(...reaches) / 2;
  const rough = perturbedCircle({ center, harmonics, radius: (angle) => Math.max(floor, reaches[sectorOf(angle)]) });
  const steepest = Math.max(...reaches.map((_, sector) => Math.abs(rough.slopeAt((2 * Math.PI * sector) / SECTORS))));
  const share = Math.min(1, (GENTLE.slope * (rough.mean + gap)) / steepest, GENTLE.phase / (k.abs() * rough.height));
  // Faint harmonics save no cells, and would hide a symmetry that makes the map cheaper.
  const kept = [...rough.harmonics].filter(([, value]) => share * value.abs() > gap / 40);
  const heightAt = (angle: number): number =>
    kept.reduce((sum, [p, { re, im }]) => sum + 2 * share * (re * Math.cos(p * angle) - im * Math.sin(p * angle)), 0);
  const mean = gap + polar.reduce((most, [r, angle]) => Math.max(most, r - heightAt(angle)), 0);
  return perturbedCircle({ center, harmonics, radius: (angle) => mean + heightAt(angle) });
}

/** Where the scattered field may be singular nearest to the curve: a little inside the wall that comes closest. */
function testSource(shape: PerturbedCircle, points: readonly Point[]): Point {
  const { center } = shape;
  const shareOf = ([x, y]: Point): number =>
    Math.hypot(x - center[0], y - center[1]) / shape.radiusAt(Math.atan2(y - center[1], x - center[0]));
  const nearest = points.reduce((best, point) => (shareOf(point) > shareOf(best) ? point : best));
  return nearest.map((x, axis) => center[axis] + 0.85 * (x - center[axis]));
}

/** Raises the order or the modes, whichever helps more, until the map is right for a source near the curve. */
function tuned(
  start: { readonly order: number; readonly modes: number },
  errorOf: (options: PerturbationOptions) => number,
  accuracy: number,
): typeof start {
  let best = { ...start, error: errorOf(start) };
  while (best.error > accuracy) {
    const [order, modes] = [
      Math.min(MOST.order, best.order + 4),
      Math.max(best.modes, Math.min(MOST.modes, Math.ceil(1.15 * best.modes))),
    ];
    const [next] = [
      { order, modes: best.modes },
      { order: best.order, modes },
    ]
      .map((options) => ({ ...options, error: errorOf(options) }))
      .sort((a, b) => a.error - b.error);
    const both = next.error < best.error / 1.5 ? next : { order, modes, error: errorOf({ order, modes }) };
    if (!(both.error < best.error / 1.2)) break;
    best = both;
  }
  return best;
}

export function perturbedDomain(
  bodies: readonly Body[],
  open: ScatteringOpenBoundary & { type: "perturbed-dtn" },
  first: Level,
  k: Complex,
  source?: Point,
): Domain {
  const { center, radius: reach } = enclosingCircle(bodies.map(({ curve }) => curve));
  const points = outlineOf(bodies);
  const shape = fittedCurve(points, center, Math.min(0.35 * reach, 1.5 * first.size), open.harmonics ?? 6, k);
  const radius = shape.mean + shape.height;
  const tester = testSource(shape, points);
  const errorOf = (options: PerturbationOptions): number => new PerturbedOperator(shape, k, options).errorFor(tester);
  let last = { order: 2, modes: 0 };
  return {
    ...obstacleDomain(bodies, open, first, k, source, shape.curve),
    radius,
    exactMap(given, { mesh, level }) {
      const fixed = given.type === "perturbed-dtn" ? given : undefined;
      const phase = k.abs() * radius;
      // Each level's map differs from the last in both, so that what the test misses still shows in the estimate.
      const start = {
        order: last.order < MOST.order ? last.order + 2 : last.order - 2,
        modes: Math.ceil(Math.max(phase + 3 * Math.cbrt(phase) + level.order, 1.1 * last.modes + 2)),
      };
      // The test measures the flux, which is more sensitive than the field.
      const chosen = tuned(start, errorOf, 30 * level.pointAccuracy);
      last = chosen;
      const { order = chosen.order, modes = chosen.modes, expansion, sum } = fixed ?? {};
      return {
        mesh,
        terms: [perturbedDtn(TRUNCATION, shape, { order, modes, expansion, sum })],
        description:
          `DtN map on a circle of radius ${Number(shape.mean.toPrecision(4))} that is perturbed by ` +
          `${Number(shape.height.toPrecision(2))}, to power ${order}, orders up to ${modes}`,
      };
    },
  };
}
