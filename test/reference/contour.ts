import { type ComplexArray, complexArray } from "@anechoic/math";
import { analyse, bandwidth, differentiate, powerOfTwo, synthesise } from "./fourier.ts";

/** A point of the plane. */
export type Point = readonly [number, number];

/** A smooth closed curve for t from 0 to 2π, or the corners of a polygon. Either may run either way round. */
export type Shape = { readonly curve: (t: number) => Point } | { readonly polygon: readonly Point[] };

/** A contour at t = 2πj/count, anticlockwise. */
export interface Samples {
  readonly count: number;
  /** Each point is a corner plus an offset, so that points crowded into a corner keep their distances. */
  readonly cornerX: Float64Array;
  readonly cornerY: Float64Array;
  readonly offsetX: Float64Array;
  readonly offsetY: Float64Array;
  /** The outward normal times the speed. */
  readonly normalX: Float64Array;
  readonly normalY: Float64Array;
  readonly speed: Float64Array;
}

/** A closed contour, which can be sampled as finely as wanted. */
export interface Contour {
  readonly corners: number;
  /** Fourier modes that a field on the contour needs for the shape alone. */
  readonly shapeModes: number;
  /** `count` is a power of two. */
  sample(count: number): Samples;
}

/** The contour of a shape. */
export function contourOf(shape: Shape): Contour {
  const contour = "curve" in shape ? smoothContour(shape.curve) : gradedContour(shape.polygon);
  const known = new Map<number, Samples>();
  const sample = (count: number): Samples => {
    const samples = known.get(count) ?? contour.sample(count);
    known.set(count, samples);
    return samples;
  };
  return { ...contour, sample };
}

function smoothContour(curve: (t: number) => Point): Contour {
  const position = fourierSeriesOf(curve);
  const velocity = differentiate(position);
  const sample = (count: number): Samples => {
    const [z, first] = [position, velocity].map((series) => synthesise(series, count));
    const speed = first.re.map((dx, j) => Math.hypot(dx, first.im[j]));
    const zeros = new Float64Array(count);
    return {
      count,
      cornerX: zeros,
      cornerY: zeros,
      offsetX: z.re,
      offsetY: z.im,
      normalX: first.im,
      normalY: first.re.map((dx) => -dx),
      speed,
    };
  };
  // The fields are singular where the speed, continued to complex t, is zero.
  const logSpeed = analyse({ re: sample(4096).speed.map(Math.log), im: new Float64Array(4096) }, 2047);
  return { corners: 0, shapeModes: position.re.length / 2 + bandwidth(logSpeed, 1e-10), sample };
}

/** The series of x + iy, anticlockwise, without the terms that are only rounding. */
function fourierSeriesOf(curve: (t: number) => Point): ComplexArray {
  const [count, most] = [4096, 2047];
  const values = complexArray(count);
  for (let j = 0; j < count; j++) [values.re[j], values.im[j]] = curve((2 * Math.PI * j) / count);
  const size = values.re.reduce((largest, x, j) => Math.max(largest, Math.hypot(x, values.im[j])), 0);
  const all = analyse(values, most);
  const modes = bandwidth(all, 4e-16 * size);
  if (modes === 0 || modes > most / 2)
    throw new Error("The curve is not smooth and closed. Give corners as a polygon.");
  const [re, im] = [all.re, all.im].map((part) => part.slice(most - modes, most + modes + 1));
  const area = re.reduce((sum, x, i) => sum + (i - modes) * (x ** 2 + im[i] ** 2), 0);
  return area > 0 ? { re, im } : { re: re.reverse(), im: im.reverse() };
}

/** The distance from a corner grows as this power of the parameter. */
const GRADING = 10;

function gradedContour(given: readonly Point[]): Contour {
  const next = (points: readonly Point[], i: number): Point => points[(i + 1) % points.length];
  const area = given.reduce((sum, [x, y], i) => sum + x * next(given, i)[1] - y * next(given, i)[0], 0);
  const points = area > 0 ? given : given.toReversed();
  const sides = points.map(([x, y], i): Point => [next(points, i)[0] - x, next(points, i)[1] - y]);
  const breaks = shareParameter(sides.map(([dx, dy]) => Math.hypot(dx, dy)));
  const sample = (count: number): Samples => {
    const [cornerX, cornerY, offsetX, offsetY, normalX, normalY, speed] = Array.from(
      { length: 7 },
      () => new Float64Array(count),
    );
    for (let j = 0; j < count; j++) {
      const turn = j / count + (j / count < breaks[0] ? 1 : 0);
      const side = breaks.findLastIndex((start) => start < turn);
      const width = breaks[side + 1] - breaks[side];
      const isEarly = turn - breaks[side] < width / 2;
      const [fraction, rate] = grade((isEarly ? turn - breaks[side] : breaks[side + 1] - turn) / width);
      const [dx, dy] = sides[side];
      [cornerX[j], cornerY[j]] = isEarly ? points[side] : next(points, side);
      offsetX[j] = (isEarly ? dx : -dx) * fraction;
      offsetY[j] = (isEarly ? dy : -dy) * fraction;
      normalX[j] = (dy * rate) / (2 * Math.PI * width);
      normalY[j] = (-dx * rate) / (2 * Math.PI * width);
      speed[j] = Math.hypot(normalX[j], normalY[j]);
    }
    return { count, cornerX, cornerY, offsetX, offsetY, normalX, normalY, speed };
  };
  const shapeModes = sides.reduce((sum, side, i) => sum + cornerModes(side, next(sides, i)), 0);
  return { corners: points.length, shapeModes, sample };
}

/** A corner sharper than a right angle takes more, because its sides are nearer each other. */
function cornerModes([ax, ay]: Point, [bx, by]: Point): number {
  const opening = Math.atan2(Math.abs(ax * by - ay * bx), -ax * bx - ay * by);
  return 32 * Math.max(1, Math.PI / 2 / opening);
}

/** Where each side starts, in turns. Corners sit at a third of a dyadic cell, so no grid ever has a point on one. */
function shareParameter(lengths: number[]): number[] {
  if (lengths.length < 3 || !lengths.every((length) => length > 0)) {
    throw new Error("A polygon needs three or more corners, none of them repeated.");
  }
  const cells = powerOfTwo(16 * lengths.length);
  const perimeter = lengths.reduce((a, b) => a + b);
  const shares = [0];
  for (const length of lengths) shares.push(shares[shares.length - 1] + (length / perimeter + 1 / lengths.length) / 2);
  return shares.map((share) => (Math.round(share * cells) + 1 / 3) / cells);
}

/** Kress's (1990) sigmoid from [0, 1] to itself, and its derivative. */
function grade(s: number): [number, number] {
  const cubic = 0.5 - 1 / GRADING;
  const centred = 2 * s - 1;
  const v = cubic * centred ** 3 + centred / GRADING + 0.5;
  const slope = 6 * cubic * centred ** 2 + 2 / GRADING;
  const sum = v ** GRADING + (1 - v) ** GRADING;
  return [v ** GRADING / sum, (GRADING * slope * (v * (1 - v)) ** (GRADING - 1)) / sum ** 2];
}

/** Sample j as a point. */
export function pointOf(samples: Samples, j: number): Point {
  return [samples.cornerX[j] + samples.offsetX[j], samples.cornerY[j] + samples.offsetY[j]];
}

/** Whether the polygon through the samples holds a point. */
export function encloses(samples: Samples, [x, y]: Point): boolean {
  let isInside = false;
  for (let j = 0; j < samples.count; j++) {
    const [[ax, ay], [bx, by]] = [pointOf(samples, j), pointOf(samples, (j + 1) % samples.count)];
    if (ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay)) isInside = !isInside;
  }
  return isInside;
}

/** How many more points the trapezoidal rule needs to integrate to rounding past a singularity at `point`. */
export function pointsToPass(
  samples: Samples,
  [x, y]: Point,
  counts: (j: number, distance: number) => boolean = () => true,
): number {
  let most = 0;
  for (let j = 0; j < samples.count; j++) {
    const dx = samples.cornerX[j] + samples.offsetX[j] - x;
    const dy = samples.cornerY[j] + samples.offsetY[j] - y;
    const distance = Math.sqrt(dx * dx + dy * dy);
    if (samples.speed[j] > most * distance && counts(j, distance)) most = samples.speed[j] / distance;
  }
  return 40 * most;
}
