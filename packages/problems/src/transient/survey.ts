// A first look at a problem's data: how large and how fine they are, and where they lie.

import { InputError } from "@anechoic/core";
import { type Space, spectralSpace, Trace } from "@anechoic/fem";
import { distance } from "@anechoic/math/internal";
import type { Point, Unsteady, Varying } from "@anechoic/mesh";
import type { Level } from "../scattering/level.ts";
import { type Course, courseOf } from "./course.ts";
import { imagesInWalls } from "./images.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";
import { hasKink, type Profile, resolvingWidth } from "./resolution.ts";

/** The points at which a function of space is sampled, at least; and the moments for one of time. */
const POINTS = 3000;
const MOMENTS = 4000;
/** The moments at which a function of both is sampled everywhere. */
const SNAPSHOTS = 48;

type Datum = (point: Point, time: number) => number;

/** Where a datum is largest. */
interface Peak {
  readonly size: number;
  readonly point: Point;
  readonly time: number;
}

/** Some data that sets the field going. */
interface Excitation extends Peak {
  readonly valueAt: Datum;
  /** The points at which it was sampled, and its greatest modulus at each. */
  readonly points: readonly Point[];
  readonly sizes: Float64Array;
  /** How it goes on in time at its peak, unless it is initial data. */
  readonly course?: Course;
  /** How many times it is integrated in time to give u. */
  readonly lag: 0 | 1 | 2;
}

const steady = (data: Varying<number>): Datum => (typeof data === "function" ? data : () => data);

function unsteady(data: Unsteady): Datum {
  if (typeof data !== "object") return typeof data === "function" ? data : () => data;
  const shape = steady(data.shape);
  return (point, time) => shape(point, time) * data.signal(time);
}

/** Walks uphill along the axes from a sample, to the top of a peak that the samples only grazed. */
function climb(valueAt: Datum, start: Peak, stride: number, isInside: (point: Point) => boolean): Peak {
  let best = start;
  for (let step = stride, moves = 0; step > stride / 200 && moves < 200; moves++) {
    const from = best;
    for (let move = 0; move < 2 * from.point.length; move++) {
      const point = from.point.map((x, axis) => (axis === move >> 1 ? x + (move % 2 ? step : -step) : x));
      const size = Math.abs(valueAt(point, from.time));
      if (size > 1.01 * best.size && size < Infinity && isInside(point)) best = { size, point, time: from.time };
    }
    if (best === from) step /= 2;
  }
  return best;
}

/** What is known of a problem's data before it is solved. */
export class Survey {
  /** The points at which the data were sampled, which fill the region. */
  readonly points: readonly Point[];
  /** The longest side of the box round the region. */
  readonly extent: number;
  /** The speed at each point, and the least at which waves travel against the flow. */
  readonly #speedAt: Datum;
  readonly #slowest: number;
  /** The greatest dispersion. */
  readonly #cutOff: number;
  readonly #problem: TransientProblem;
  readonly #region: Region;
  readonly #space: Space;
  readonly #ranges: (readonly [number, number])[];
  readonly #spacing: number;
  readonly #excitations: Excitation[];

  constructor(problem: TransientProblem, region: Region) {
    const { rough } = region;
    const { dimension, cellCount } = rough;
    const order = Math.max(
      2,
      Math.min(16, Math.ceil(((POINTS * 8 ** (dimension - 2)) / cellCount) ** (1 / dimension))),
    );
    this.#problem = problem;
    this.#region = region;
    this.#space = spectralSpace(rough, { order });
    const flat = this.#space.points;
    const points: Point[] = [];
    const ranges = Array.from({ length: dimension }, (): [number, number] => [Infinity, -Infinity]);
    for (let at = 0; at < flat.length; at += dimension) {
      points.push(dimension === 2 ? [flat[at], flat[at + 1]] : Array.from(flat.subarray(at, at + dimension)));
      for (let axis = 0; axis < dimension; axis++) {
        ranges[axis][0] = Math.min(ranges[axis][0], flat[at + axis]);
        ranges[axis][1] = Math.max(ranges[axis][1], flat[at + axis]);
      }
    }
    this.points = points;
    this.#ranges = ranges;
    this.extent = Math.max(...ranges.map(([from, to]) => to - from));
    this.#spacing = (ranges.reduce((volume, [from, to]) => volume * (to - from), 1) / points.length) ** (1 / dimension);
    const { speed = 1, dispersion = 0, flow = [] } = problem.medium ?? {};
    this.#speedAt = steady(speed);
    const isUniform = typeof speed !== "function" && typeof flow !== "function";
    this.#slowest = (isUniform ? points.slice(0, 1) : points).reduce((least, point) => {
      const against = this.#speedAt(point, 0) - Math.hypot(...(typeof flow === "function" ? flow(point) : flow));
      // A medium that is unsound is refused when it is assembled.
      return against > 0 ? Math.min(least, against) : least;
    }, Infinity);
    this.#cutOff = this.#sample(
      steady(dispersion),
      typeof dispersion === "function" ? points : [points[0]],
      0,
      [0],
    ).size;
    this.#excitations = this.#findExcitations().filter(({ size }) => size > 0);
  }

  /** About how large the field gets. */
  get amplitude(): number {
    const sizeOf = (excitation: Excitation): number =>
      excitation.size * this.#gain(excitation, this.#breadth(excitation));
    return Math.max(0, ...this.#excitations.map(sizeOf));
  }

  /** The times at which the source jumps or has a kink, and more between close ones, lest one step span a burst. */
  breaksAt({ size, order }: Level): number[] {
    const breaks = this.#source?.course?.breaks ?? [];
    return breaks.flatMap((time, index) => {
      const gap = time - (breaks[index - 1] ?? 0);
      const parts = gap > 0 && gap < size / this.#slowest ? order : 1;
      return Array.from({ length: parts }, (_, part) => time - (gap * (parts - 1 - part)) / parts);
    });
  }

  /** The angular frequency of a wave whose phase turns by a radian over a length, where the dispersion is greatest. */
  frequency(length: number): number {
    return Math.hypot(Math.min(this.#slowest, Number.MAX_VALUE) / length, this.#cutOff);
  }

  /** Numbers that change with the data, by which a checkpoint is matched to its problem. */
  get fingerprint(): number[] {
    const mix = (sum: number, value: number, index: number): number => sum + value * Math.sin(index + 1);
    const media = this.points.map((point) => this.#mediumAt(point).reduce(mix, 0));
    const data = this.#excitations.flatMap(({ sizes, valueAt, point }) => [
      sizes.reduce(mix, 0),
      this.#moments(SNAPSHOTS)
        .map((time) => valueAt(point, time))
        .reduce(mix, 0),
    ]);
    return [media.reduce(mix, 0), ...data];
  }

  /** The widest cells of an order that follow the data, and the waves that they give off, to within an error. */
  cellWidth(order: number, error: number): number {
    let width = Infinity;
    for (const excitation of this.#excitations) {
      const { valueAt, point, time } = excitation;
      const shortening = Math.min(1, this.#slowest / this.#speedAt(point, 0));
      for (const profile of this.#profilesThrough(point, (at) => valueAt(at, time))) {
        const own = resolvingWidth(profile, order, (trial) => error / this.#gain(excitation, trial / 4));
        width = Math.min(width, own * (typeof this.#problem.medium?.speed === "function" ? shortening : 1));
      }
      if (!this.#isBandLimited(excitation, error)) width = Math.min(width, this.#pulseWidth(excitation, order, error));
    }
    return width > 0 ? width : Infinity;
  }

  /** Whether the data send out a jump in u or in its slope, which cells of half a level's width miss by over `error`. */
  hasFronts({ order, size }: Level, error: number): boolean {
    const width = Math.min(size, this.extent) / 2;
    return this.#excitations.some((excitation) => {
      const { valueAt, point, course } = excitation;
      // A source is integrated twice, which smooths its jumps.
      if (excitation === this.#source) return false;
      const span = width / this.#slowest;
      if (course) return hasKink(this.#drive(excitation, span), order, span, () => error);
      const shape = (at: Point): number => valueAt(at, 0);
      return [...this.#profilesThrough(point, shape), ...imagesInWalls(this.#region, shape, width)].some((profile) =>
        hasKink(profile, order, width, (trial) => error / this.#gain(excitation, trial / 4)),
      );
    });
  }

  /** The frequency that the steps of a level must follow. */
  frequencyAt({ size, order, accuracy }: Level): number {
    const pulse = this.#source ? this.#pulseWidth(this.#source, order, accuracy * this.amplitude) : Infinity;
    // Most of the field is in waves of about a third of the highest frequency that the cells follow.
    return this.frequency(Math.min(size, pulse) / (0.4 * order));
  }

  /** The distance from some open sides to the nearest thing that gives off or scatters more than `error`. */
  gapTo(sides: readonly string[], error: number): number {
    const data = this.#excitations.flatMap((excitation) => {
      const least = error / this.#gain(excitation, this.#breadth(excitation));
      return [excitation.point, ...excitation.points.filter((_, at) => excitation.sizes[at] > least)];
    });
    let gap = this.extent;
    for (const side of sides) {
      const rules = new Trace(this.#space, side).quadrature(3);
      const rim = rules.flatMap((rule) => Array.from(rule.weights, (_, index) => rule.point(index)));
      for (const point of [...data, ...this.#scatterers(rim[0], rules[0].normal(0))]) {
        for (const place of rim) gap = Math.min(gap, distance(point, place));
      }
    }
    return Math.max(0.7 * gap - this.#spacing, gap / 4, this.#spacing / 4);
  }

  /** The greatest field that the data would give if they went on across some open sides as they arrive there. */
  spillOver(sides: readonly string[]): number {
    const rim = sides.flatMap((side) => this.#nodesOf(side));
    const inside = this.#excitations.filter(({ points }) => points === this.points);
    return Math.max(0, ...inside.map((excitation) => this.#fieldFrom(excitation, rim)));
  }

  get #source(): Excitation | undefined {
    return this.#excitations.find(({ lag }) => lag === 2);
  }

  /** The field that some data would give if they were everywhere as large as they get on a rim. */
  #fieldFrom(excitation: Excitation, rim: readonly Point[]): number {
    const { valueAt, time } = excitation;
    const peak = rim.reduce((most, point) => Math.max(most, Math.abs(valueAt(point, time)) || 0), 0);
    return peak * this.#gain(excitation, this.#breadth(excitation));
  }

  /** In a uniform medium and clear of the walls, a source sends out no waves shorter than its shape holds. */
  #isBandLimited(excitation: Excitation, error: number): boolean {
    if (excitation !== this.#source || this.#isVarying || this.#problem.nonlinearity) return false;
    return (
      this.#fieldFrom(
        excitation,
        [...this.#region.walls.keys()].flatMap((name) => this.#nodesOf(name)),
      ) < error
    );
  }

  /** The widest cells of an order that follow the signal of some data, were it to travel as a wave. */
  #pulseWidth(excitation: Excitation, order: number, error: number): number {
    const { valueAt, point, time, course } = excitation;
    if (!course) return Infinity;
    const breadth = this.#breadth(excitation);
    const allowed = (span: number): number =>
      error / this.#gain(excitation, Math.min(breadth, (span * this.#slowest) / 4));
    const whole = { from: 0, to: this.#problem.endTime, focus: time, valueAt: (t: number) => valueAt(point, t) };
    // A wall sends its breaks out as fronts, which a source smooths away.
    const histories =
      excitation === this.#source && course.breaks.length > 0 ? course.pieces : [whole, ...course.pieces];
    return this.#slowest * Math.min(...histories.map((history) => resolvingWidth(history, order, allowed)));
  }

  /** The motion of a driven wall where it is largest, after a lead in which it moves as the initial data say. */
  #drive({ valueAt, point }: Excitation, lead: number): Profile {
    const { initial = {}, endTime } = this.#problem;
    const [u, velocity] = [initial.u, initial.velocity].map((data) => steady(data ?? 0)(point, 0));
    return { from: -lead, to: endTime, focus: 0, valueAt: (t) => (t < 0 ? u + velocity * t : valueAt(point, t)) };
  }

  get #isVarying(): boolean {
    return Object.values(this.#problem.medium ?? {}).some((part) => typeof part === "function");
  }

  #isInside = (point: Point): boolean =>
    point.every((x, axis) => x >= this.#ranges[axis][0] && x <= this.#ranges[axis][1]) &&
    (this.#region.isSmooth === true || this.#space.locate(point) !== undefined);

  #nodesOf(side: string): Point[] {
    return Array.from(new Trace(this.#space, side).unknowns, (unknown) => this.points[unknown]);
  }

  /** Moments over the run, closer near its start. */
  #moments(count: number): number[] {
    return Array.from({ length: count + 1 }, (_, index) => this.#problem.endTime * (index / count) ** 2);
  }

  #mediumAt(point: Point): number[] {
    return Object.values(this.#problem.medium ?? {}).flatMap((part) =>
      typeof part === "function" ? part(point) : part,
    );
  }

  /** The u that a unit of some data gives, where they vary over a length. */
  #gain({ lag }: Excitation, length: number): number {
    return Math.min(this.#problem.endTime, length / this.#slowest) ** lag;
  }

  /** About the radius of the part of space that some data fill. */
  #breadth({ sizes, size }: Excitation): number {
    const count = sizes.reduce((sum, value) => sum + value / size, 0);
    return (this.#spacing * Math.max(1, count) ** (1 / this.#ranges.length)) / 2;
  }

  #profilesThrough(point: Point, valueAt: (point: Point) => number): Profile[] {
    return this.#ranges.map(([from, to], axis) => {
      const moving = [...point];
      const isInside = (x: number): boolean => this.#isInside(point.with(axis, x));
      // The profile ends where its line leaves the region.
      const endToward = (end: number): number => {
        const step = Math.sign(end - point[axis]) * this.#spacing;
        let x = point[axis];
        while (!this.#region.isSmooth && Math.abs(end - x) > this.#spacing && isInside(x + step)) x += step;
        return this.#region.isSmooth || Math.abs(end - x) <= this.#spacing ? end : x;
      };
      return {
        from: endToward(from),
        to: endToward(to),
        focus: point[axis],
        valueAt(x) {
          moving[axis] = x;
          return valueAt(moving);
        },
      };
    });
  }

  /** Points where the medium is not that at a side, or where a wall does not run along the side's normal. */
  #scatterers(onSide: Point, normal: Point): Point[] {
    const beyond = this.#mediumAt(onSide);
    const differs = (point: Point): boolean =>
      this.#mediumAt(point).some((value, part) => Math.abs(value - beyond[part]) > 1e-6 * Math.abs(beyond[0]));
    const walls = [...this.#region.walls.keys()].flatMap((name) =>
      new Trace(this.#space, name).quadrature(1).flatMap((rule) => {
        const along = rule.normal(0).reduce((sum, x, axis) => sum + x * normal[axis], 0);
        return Math.abs(along) > 1e-4 ? [rule.point(0)] : [];
      }),
    );
    const { nonlinearity } = this.#problem;
    const nonlinear = nonlinearity ? this.points.filter((point) => Math.abs(nonlinearity(0.7, point)) > 1e-6) : [];
    return [...walls, ...nonlinear, ...(this.#isVarying ? this.points.filter(differs) : [])];
  }

  #findExcitations(): Excitation[] {
    const { initial = {}, source, incident } = this.#problem;
    const found: Excitation[] = [];
    if (initial.u) found.push(this.#sample(steady(initial.u), this.points, 0, [0]));
    if (initial.velocity) found.push(this.#sample(steady(initial.velocity), this.points, 1, [0]));
    if (source) found.push(this.#sampleInTime(source, this.points, 2));
    for (const [name, wall] of this.#region.walls) {
      if (wall.type === "dirichlet") found.push(this.#sampleInTime(wall.value, this.#nodesOf(name), 0));
      if (incident) found.push(this.#sampleInTime(this.#incidentDatum(incident), this.#nodesOf(name), 0));
    }
    return found;
  }

  #incidentDatum(incident: NonNullable<TransientProblem["incident"]>): Datum {
    if (!("type" in incident)) return (point, time) => incident.at(point, time);
    const { angle = 0, direction = [Math.cos(angle), Math.sin(angle), 0], signal } = incident;
    const slowness = 1 / (Math.hypot(...direction) * this.#slowest);
    if (!Number.isFinite(slowness)) throw new InputError("bad-incident", "The direction of a pulse must not be zero.");
    return (point, time) =>
      signal(time - slowness * point.reduce((sum, x, axis) => sum + x * (direction[axis] ?? 0), 0));
  }

  #sample(valueAt: Datum, points: readonly Point[], lag: Excitation["lag"], times: readonly number[]): Excitation {
    const sizes = new Float64Array(points.length);
    let peak: Peak = { size: 0, point: points[0], time: 0 };
    for (const time of times) {
      for (let at = 0; at < points.length; at++) {
        const size = Math.abs(valueAt(points[at], time));
        if (size > sizes[at] && size < Infinity) sizes[at] = size;
        if (sizes[at] > peak.size) peak = { size, point: points[at], time };
      }
    }
    if (points === this.points) peak = climb(valueAt, peak, this.#spacing, this.#isInside);
    return { ...peak, valueAt, points, sizes, lag };
  }

  /** Finds the place first, then the moment at which the data peak there, and then samples that moment. */
  #sampleInTime(data: Unsteady, points: readonly Point[], lag: Excitation["lag"]): Excitation {
    const valueAt = unsteady(data);
    const isSeparable = typeof data === "object";
    const first = this.#sample(
      isSeparable ? steady(data.shape) : valueAt,
      points,
      lag,
      isSeparable ? [0] : this.#moments(SNAPSHOTS),
    );
    const history = this.#moments(MOMENTS).map((time) => ({ time, size: Math.abs(valueAt(first.point, time)) || 0 }));
    const { time } = history.reduce((best, moment) =>
      moment.size > best.size && moment.size < Infinity ? moment : best,
    );
    const atPeak = this.#sample(valueAt, points, lag, [time]);
    const sizes = isSeparable ? atPeak.sizes : atPeak.sizes.map((size, at) => Math.max(size, first.sizes[at]));
    return {
      ...atPeak,
      sizes,
      course: courseOf((moment) => valueAt(atPeak.point, moment), this.#problem.endTime, atPeak.size),
    };
  }
}
