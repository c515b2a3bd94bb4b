// Domains of several circles, each round one body or one cluster of them, under the multiple DtN map.

import { multipleDtn } from "@anechoic/dtn";
import { besselJs, type Complex, hankelQuotients } from "@anechoic/math";
import { distance } from "@anechoic/math/internal";
import { type Circle, combine, enclosingCircle, type Mesh, type Point } from "@anechoic/mesh";
import { highestOrder } from "./circular-dtn.ts";
import { type Domain, TRUNCATION } from "./domain.ts";
import type { Level } from "./level.ts";
import { type Body, obstacleDomain } from "./obstacle-domain.ts";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";

/** Bodies share a circle if the gap between their own is below this share of the radii's sum: by choice, or by need. */
const CROWDED = { chosen: 0.25, needed: 0.04 };

/** The most modes of all circles that `open` will take on, and how many cubed cost as much to factor as one cell. */
const DENSE = { most: 5000, perCell: 4e6 };

/** The gap between two circles, over the sum of their radii. */
const roomBetween = (a: Circle, b: Circle): number => distance(a.center, b.center) / (a.radius + b.radius) - 1;

interface Cluster extends Circle {
  readonly bodies: readonly Body[];
}

function clustersOf(bodies: readonly Body[], crowded: number): Cluster[] {
  const around = (own: readonly Body[]): Cluster => ({
    ...enclosingCircle(own.map(({ curve }) => curve)),
    bodies: own,
  });
  let clusters: Cluster[] = [];
  for (const body of bodies) {
    let grown = around([body]);
    for (;;) {
      const near = clusters.filter((cluster) => roomBetween(cluster, grown) < crowded);
      if (near.length === 0) break;
      clusters = clusters.filter((cluster) => !near.includes(cluster));
      grown = around([...near, grown].flatMap((cluster) => cluster.bodies));
    }
    clusters.push(grown);
  }
  return clusters;
}

/** How far from its centre a part's wave may be singular, now that its neighbours have their images in it. */
function singularReachOf(part: Domain, parts: readonly Domain[]): number {
  const images = parts.map((other) =>
    other === part ? 0 : part.reach ** 2 / (distance(part.center, other.center) - other.reach),
  );
  return Math.min(part.reach, Math.max(part.singularReach, ...images));
}

/** The highest order that matters on each circle: in its own wave, or in those that pass through it. */
function highestOrders(parts: readonly Domain[], k: Complex, level: Level): number[] {
  const reaches = parts.map((part) => singularReachOf(part, parts));
  return parts.map((part, index) => {
    const phase = k.abs() * part.radius;
    const gaps = parts.map((other, at) =>
      at === index ? Infinity : distance(part.center, other.center) - reaches[at],
    );
    const nearest = Math.min(...gaps);
    // A source at that distance gives order n the amplitude Jₙ(kR) Hₙ(kd), which falls like a plane wave's, and then
    // like (R/d)ⁿ from the order kd on.
    const asPlane = besselJs(Math.ceil(phase + 12 * Math.cbrt(phase) + 20), phase).findLastIndex(
      (value) => Math.abs(value) > level.pointAccuracy,
    );
    const bound = Math.min(
      2000,
      Math.ceil(phase - (2 * Math.log(level.pointAccuracy)) / Math.log(nearest / part.radius)),
    );
    const { re, im } = hankelQuotients(bound, k.mul(nearest), k.mul(part.radius));
    const asSource = re.findLastIndex((real, n) => Math.hypot(real, im[n]) > level.pointAccuracy * Math.max(1, n));
    const passing = Math.max(asPlane, asSource) + (level.rung ?? 0);
    return Math.max(highestOrder({ ...part, singularReach: reaches[index] }, k, level), passing);
  });
}

/** One domain of several that lie apart. Its own circle is the largest of theirs. */
export function joinDomains(parts: readonly Domain[], open: ScatteringOpenBoundary): Domain {
  const largest = parts.reduce((most, part) => (part.radius > most.radius ? part : most));
  let last: { meshes: Mesh[]; mesh: Mesh } | undefined;
  return {
    ...largest,
    parts,
    open,
    cellSize: largest.cellSize && Math.max(...parts.map(({ cellSize = 0 }) => cellSize)),
    isThin: false,
    isSmooth: parts.every(({ isSmooth }) => isSmooth),
    walls: new Map(parts.flatMap(({ walls }) => [...walls])),
    warnings: parts.flatMap(({ warnings }) => warnings),
    cost: (level) => parts.reduce((sum, part) => sum + part.cost(level), 0),
    mesh(level) {
      const meshes = parts.map((part) => part.mesh(level));
      if (!last?.meshes.every((mesh, index) => mesh === meshes[index])) last = { meshes, mesh: combine(meshes) };
      return last.mesh;
    },
    mediumAt: (point) =>
      parts.find(({ center, radius }) => distance(point, center) < radius)?.mediumAt(point) ?? "fluid",
    exactMap(given, { mesh, wavenumber, level }) {
      const fixed = given.type === "multiple-dtn" ? given.modes : undefined;
      const orders = highestOrders(parts, wavenumber, level).map((order) => fixed ?? order);
      const modes = ({ center }: Circle): number =>
        orders[parts.findIndex((part) => distance(center, part.center) < part.radius)];
      return {
        mesh,
        terms: [multipleDtn(TRUNCATION, { modes })],
        description: `multiple DtN map on ${parts.length} circles, orders up to ${Math.max(...orders)}`,
      };
    },
  };
}

/** Whether the circles of some parts cost less than one round them all. Costs are counted in cells. */
function isCheaper(parts: readonly Domain[], whole: Domain, k: Complex, level: Level): boolean {
  const modes = highestOrders(parts, k, level).reduce((sum, order) => sum + 2 * order + 1, 0);
  const cellsOf = (domain: Domain): number => 3.5 * domain.cost(level);
  // In one mesh, cells must also grow from the size of each body to that of the whole.
  const grading = parts.reduce(
    (sum, { reach }) => sum + 12 * Math.max(0, Math.log2(Math.min(level.size, whole.reach) / reach)),
    0,
  );
  const apart = parts.reduce((sum, part) => sum + cellsOf(part), modes ** 3 / DENSE.perCell);
  return modes <= DENSE.most && apart < cellsOf(whole) + grading;
}

/**
 * A circle round each cluster of bodies, if there are several and the user asks for that or it is cheaper. Otherwise,
 * the one circle or ellipse of {@link obstacleDomain}. `levelFor` gives the first level of a domain of some extent.
 */
export function clusteredDomain(
  bodies: readonly Body[],
  open: ScatteringOpenBoundary,
  levelFor: (extent: number) => Level,
  k: Complex,
  source?: Point,
): Domain {
  const isChosen = open.type === "open";
  const clusters = clustersOf(bodies, isChosen ? CROWDED.chosen : CROWDED.needed);
  const whole = (): Domain => {
    const { radius } = enclosingCircle(bodies.map(({ curve }) => curve));
    return obstacleDomain(bodies, open, levelFor(2 * radius), k, source);
  };
  if (clusters.length === 1) return whole();
  const level = levelFor(2 * Math.max(...clusters.map(({ radius }) => radius)));
  const parts = clusters.map((cluster) => {
    const within = (radius?: number): Domain =>
      obstacleDomain(cluster.bodies, { type: "dtn", shape: "circle", radius }, level, k, source);
    const room = Math.min(...clusters.map((other) => (other === cluster ? Infinity : roomBetween(cluster, other))));
    const [usual, widest] = [within(), cluster.radius * (1 + room / 2)];
    return usual.radius <= widest ? usual : within(widest);
  });
  const single = isChosen ? whole() : undefined;
  return single && !isCheaper(parts, single, k, level) ? single : joinDomains(parts, open);
}
