import { requireFinite, requireInteger } from "@anechoic/core";
import { jacobiRecurrence, runRecurrence } from "./jacobi.ts";
import { tridiagonalEigenvalues } from "./tridiagonal.ts";

/** A quadrature rule on an interval: ∫ f ≈ Σ weights[i] f(points[i]). The arrays are the caller's to keep or change. */
export interface Rule {
  points: Float64Array;
  weights: Float64Array;
}

/** The two ends of an interval. */
export type Interval = readonly [number, number];

const LARGEST_CACHED = 512;
const gaussRules = new Map<number, Rule>();
const lobattoRules = new Map<number, Rule>();

/** The Gauss-Legendre rule of `count` ascending points, exact to degree 2·count − 1. */
export function gaussRule(count: number, interval: Interval = [-1, 1]): Rule {
  requireInteger("The number of Gauss points", count, 1);
  return mapRule(symmetricRule(count, gaussNode, gaussRules), interval, 1);
}

/** The Gauss-Lobatto-Legendre rule of `count` ascending points, ends included, exact to degree 2·count − 3. */
export function lobattoRule(count: number, interval: Interval = [-1, 1]): Rule {
  requireInteger("The number of Lobatto points", count, 2);
  const rule = mapRule(symmetricRule(count, lobattoNode, lobattoRules), interval, 1);
  rule.points[0] = interval[0];
  rule.points[count - 1] = interval[1];
  return rule;
}

/** The Gauss rule on [a, b] for the weight (b − x)^alpha (x − a)^beta, exact to degree 2·count − 1. */
export function gaussJacobiRule(count: number, alpha: number, beta: number, interval: Interval = [-1, 1]): Rule {
  if (alpha === 0 && beta === 0) return gaussRule(count, interval);
  requireInteger("The number of Gauss-Jacobi points", count, 1);
  const recurrence = jacobiRecurrence(count, alpha, beta);
  const points = tridiagonalEigenvalues(recurrence);
  const weights = new Float64Array(count);
  const basis = { values: new Float64Array(count + 1), derivatives: new Float64Array(count + 1) };
  for (let i = 0; i < count; i++) {
    runRecurrence(recurrence, points[i], basis);
    // Christoffel's sum, carried to first order over the last Newton step.
    const step = -basis.values[count] / basis.derivatives[count];
    let sum = 0;
    for (let n = 0; n < count; n++) sum += (basis.values[n] + step * basis.derivatives[n]) ** 2;
    points[i] += step;
    weights[i] = 1 / sum;
  }
  return mapRule({ points, weights }, interval, alpha + beta + 1);
}

/** Gives the point of a rule that is `index` places below the largest, and its weight. */
type NodeFinder = (count: number, index: number) => [point: number, weight: number];

function symmetricRule(count: number, findNode: NodeFinder, cache: Map<number, Rule>): Rule {
  const known = cache.get(count);
  if (known) return known;
  const rule = { points: new Float64Array(count), weights: new Float64Array(count) };
  for (let index = 0; 2 * index < count; index++) {
    const [point, weight] = findNode(count, index);
    const mirror = count - 1 - index;
    rule.points[index] = -point;
    rule.points[mirror] = index === mirror ? 0 : point;
    rule.weights[index] = weight;
    rule.weights[mirror] = weight;
  }
  if (count <= LARGEST_CACHED) cache.set(count, rule);
  return rule;
}

/** Newton's method on Pₙ, from Tricomi's estimate. */
function gaussNode(count: number, index: number): [number, number] {
  let x = (1 - (count - 1) / (8 * count ** 3)) * Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
  if (2 * index + 1 === count) x = 0;
  for (;;) {
    const [value, lower] = legendrePair(count, x);
    const sineSquared = (1 - x) * (1 + x);
    const slope = (count * (lower - x * value)) / sineSquared;
    const step = -value / slope;
    // (1 − x²) Pₙ′² changes at the rate 2x Pₙ′² at a zero, which matters near the ends.
    if (Math.abs(step) < 1e-15) return [x + step, 2 / ((sineSquared + 2 * x * step) * slope * slope)];
    x += step;
  }
}

/** Newton's method on Pₙ₋₁ − x Pₙ, a multiple of (1 − x²) Pₙ′ whose derivative is −(n + 1) Pₙ. */
function lobattoNode(count: number, index: number): [number, number] {
  const degree = count - 1;
  if (index === 0) return [1, 2 / (degree * count)];
  let x = Math.cos((Math.PI * (index + 0.25)) / (degree + 0.5));
  for (;;) {
    const [value, lower] = legendrePair(degree, x);
    const step = (lower - x * value) / (count * value);
    x += step;
    if (Math.abs(step) < 1e-15) return [x, 2 / (degree * count * value * value)];
  }
}

/** Pₙ(x) and Pₙ₋₁(x), for x ≥ 0. Recurring on differences keeps them accurate near x = 1. */
function legendrePair(degree: number, x: number): [number, number] {
  let value = 1;
  let difference = 0;
  for (let n = 0; n < degree; n++) {
    difference = (n * difference + (2 * n + 1) * (x - 1) * value) / (n + 1);
    value += difference;
  }
  return [value, value - difference];
}

function mapRule({ points, weights }: Rule, [start, end]: Interval, power: number): Rule {
  requireFinite("The start of the interval", start);
  requireFinite("The end of the interval", end);
  const middle = (start + end) / 2;
  const half = (end - start) / 2;
  const scale = Math.sign(half) * Math.abs(half) ** power;
  return { points: points.map((x) => middle + half * x), weights: weights.map((weight) => scale * weight) };
}
