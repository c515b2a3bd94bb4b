// Teng (2003), eq. 6 and 8, add Poisson's mean of the initial data that lie outside the surface. The same is had, with
// no sphere to cut at the surface, from the wave P that all the data give in free space: outside, u − P starts from
// rest, and so is its own retarded integral.
import { NumericalError, requirePositive } from "@anechoic/core";
import { gaussRule } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { Edge } from "./closure.ts";
import type { Lattice } from "./lattice.ts";

type Datum = (point: Point) => number;
type Wave = (point: Point, time: number) => number;

/** Initial data that vanish outside a ball. */
export interface BoundedData {
  readonly u?: Datum;
  readonly velocity?: Datum;
  readonly center: Point;
  readonly radius: number;
}

/** Three unit vectors at right angles, of which the first lies along an offset. */
function frameAlong(offset: Point, length: number): Point[] {
  const [x, y, z] = length > 0 ? offset.map((part) => part / length) : [0, 0, 1];
  const sign = z < 0 ? -1 : 1;
  const scale = -1 / (sign + z);
  return [
    [x, y, z],
    [1 + sign * x * x * scale, sign * x * y * scale, -sign * x],
    [x * y * scale, sign + y * y * scale, -y],
  ];
}

/** Poisson's formula, ∂ₜ(t M[u]) + t M[velocity] with M the mean over a sphere of radius ct, on points some way apart. */
function poissonWave(data: BoundedData, speed: number, spacing: number): Wave {
  const { u, velocity, center, radius } = data;
  const rules = new Map<number, ReturnType<typeof gaussRule>>();
  const shift = 1e-5 * spacing;
  return (point, time) => {
    const offset = center.map((x, axis) => x - point[axis]);
    const [distance, reach] = [Math.hypot(...offset), speed * time];
    if (Math.abs(distance - reach) >= radius) return 0;
    // Only a cap of the sphere lies in the ball.
    const isWhole = distance + reach <= radius;
    const cap = isWhole ? Math.PI : Math.acos((distance ** 2 + reach ** 2 - radius ** 2) / (2 * distance * reach));
    const count = 5 + Math.ceil((1.3 * reach * cap) / spacing);
    const rule = rules.get(count) ?? gaussRule(count, [0, 1]);
    rules.set(count, rule);
    const [pole, first, second] = frameAlong(offset, distance);
    const along = (x: number, y: number, z: number, r: number): Point => [
      point[0] + r * x,
      point[1] + r * y,
      point[2] + r * z,
    ];
    let sum = 0;
    for (let ring = 0; ring < count; ring++) {
      const [height, width] = [Math.cos(cap * rule.points[ring]), Math.sin(cap * rule.points[ring])];
      const turns = 4 + Math.ceil((2 * Math.PI * reach * width) / spacing);
      const weight = (cap * rule.weights[ring] * width) / (2 * turns);
      for (let turn = 0; turn < turns; turn++) {
        const a = width * Math.cos((2 * Math.PI * turn) / turns);
        const b = width * Math.sin((2 * Math.PI * turn) / turns);
        const x = height * pole[0] + a * first[0] + b * second[0];
        const y = height * pole[1] + a * first[1] + b * second[1];
        const z = height * pole[2] + a * first[2] + b * second[2];
        if (velocity) sum += weight * time * velocity(along(x, y, z, reach));
        if (!u) continue;
        const rise =
          (reach + shift) * u(along(x, y, z, reach + shift)) - (reach - shift) * u(along(x, y, z, reach - shift));
        sum += (weight * rise) / (2 * shift);
      }
    }
    return sum;
  };
}

/** The points and times at which two rules are compared. */
const TRIALS = 60;
const MOST_CELLS = 300;

/**
 * The wave of some data in free space, as accurately as a lattice of some cells can use it. Points three cells apart
 * integrate all that the lattice resolves. Smoother data get the widest rule that agrees with that one.
 */
export function freeWave(data: BoundedData, speed: number, cell: number): Wave {
  const { center, radius } = data;
  const cells = requirePositive("The radius of the support", radius) / cell;
  if (cells > MOST_CELLS) {
    throw new NumericalError(
      "too-large",
      `The support's radius is ${Math.round(cells)} cells, but ${MOST_CELLS} is the most.`,
    );
  }
  const sample = (wave: Wave): number[] =>
    Array.from({ length: TRIALS }, (_, at) => {
      const offset = [1.1, 2.3, 3.7].map((rate) => radius * Math.sin(rate * at + 1));
      const reach = Math.abs(Math.hypot(...offset) + radius * ((2 * at + 1) / TRIALS - 1));
      return wave(
        center.map((x, axis) => x + offset[axis]),
        reach / speed,
      );
    });
  const finest = poissonWave(data, speed, 3 * cell);
  const expected = sample(finest);
  const allowed = (0.1 * Math.max(...expected.map(Math.abs))) / cells ** 2;
  for (let spacing = radius / 2; spacing > 3 * cell; spacing /= 1.25) {
    const wave = poissonWave(data, speed, spacing);
    if (sample(wave).every((value, at) => Math.abs(value - expected[at]) < allowed)) return wave;
  }
  return finest;
}

/** An edge that lets a free wave pass, and holds only the rest of the field to its condition. */
export function passing(
  edge: Edge,
  wave: Wave,
  { lattice, timeStep, probes }: { lattice: Lattice; timeStep: number; probes: readonly Point[] },
): Edge {
  const band = lattice.within(0).filter((node) => lattice.inset(node) <= lattice.margin + 1);
  const points = Array.from(band, (node) => lattice.point(node));
  const [free, rest] = [new Float64Array(band.length), new Float64Array(lattice.size)];
  let freeStep = -1;
  const withoutWave = (time: number, u: Float64Array): Float64Array => {
    const step = Math.round(time / timeStep);
    if (step !== freeStep) free.set(points.map((point) => wave(point, step * timeStep)));
    freeStep = step;
    for (const [at, node] of band.entries()) rest[node] = u[node] - free[at];
    return rest;
  };
  return {
    saved: edge.saved,
    record: (time, u) => edge.record(time, withoutWave(time, u)),
    close(time, u, isTrial) {
      edge.close(time, withoutWave(time + timeStep, u), isTrial);
      for (const [at, node] of band.entries()) if (lattice.inset(node) === 0) u[node] = rest[node] + free[at];
    },
    listen: (time) => edge.listen(time).map((value, at) => value + wave(probes[at], time)),
  };
}
