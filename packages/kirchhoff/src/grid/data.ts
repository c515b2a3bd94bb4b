import { InputError, type Warning } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Interior } from "./interior.ts";
import type { Lattice } from "./lattice.ts";
import type { FieldValue } from "./obstacles.ts";

/** u and ∂u/∂t at time 0. */
export interface BoxInitialData {
  readonly u?: (point: Point) => FieldValue;
  readonly velocity?: (point: Point) => FieldValue;
  /** A ball outside which both vanish. With it they may lie anywhere in a fluid, and without it only in the grid. */
  readonly support?: { readonly center?: Point; readonly radius: number };
}

/** What is added to ü. In a fluid it may depend on u, which makes the equation nonlinear. */
export type BoxSource = (point: Point, time: number, u: number) => FieldValue;

/** The share of its peak above which some data is said to reach the surface. */
const REACHES = 1e-5;
/** The points of a support's sphere at which the data are looked at. */
const LOOKS = 500;

/** Returns a value if it has so many finite components. */
export function checked(value: FieldValue, components: number, what: string, point: Point): FieldValue {
  const isSound =
    components === 1
      ? Number.isFinite(value)
      : Array.isArray(value) && value.length === 3 && value.every(Number.isFinite);
  if (isSound) return value;
  const needed = components === 1 ? "a finite number" : "three finite numbers";
  throw new InputError("not-finite", `${what} must be ${needed}, but is ${value} at ${formatPoint(point)}.`);
}

/** Adds a multiple of a value to the components of a node. */
export function addTo(out: Float64Array, node: number, value: FieldValue, factor = 1): void {
  if (typeof value === "number") out[node] += factor * value;
  else for (let part = 0; part < 3; part++) out[3 * node + part] += factor * value[part];
}

const sizeOf = (value: FieldValue): number => (typeof value === "number" ? Math.abs(value) : Math.hypot(...value));

function reachWarning(what: string, place = "the faces of the grid"): Warning {
  const message = `${what} reaches ${place}, beyond which it is taken to vanish. Move that outward.`;
  return { code: "data-at-boundary", message };
}

function pointsOnSphere({ center = [0, 0, 0], radius }: NonNullable<BoxInitialData["support"]>): Point[] {
  return Array.from({ length: LOOKS }, (_, at) => {
    const [z, angle] = [(2 * at + 1) / LOOKS - 1, Math.PI * (3 - Math.sqrt(5)) * at];
    const direction = [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
    return center.map((x, axis) => x + radius * direction[axis]);
  });
}

/** One of the initial data at the nodes. Warns if it does not vanish where it must. */
export function sampleField(
  lattice: Lattice,
  { components, shares }: Interior,
  initial: BoxInitialData,
  name: "u" | "velocity",
  warnings: Warning[],
): Float64Array {
  const { support, [name]: shape } = initial;
  const values = new Float64Array(components * lattice.size);
  if (!shape) return values;
  const what = `The initial ${name}`;
  const valueAt = (point: Point): FieldValue => checked(shape(point), components, what, point);
  const { center = [0, 0, 0], radius = Infinity } = support ?? {};
  for (const node of lattice.within(support ? 0 : lattice.margin)) {
    const point = lattice.point(node);
    const isHeld = Math.hypot(...point.map((x, axis) => x - center[axis])) < radius;
    if (isHeld && shares[node] > 0) addTo(values, node, valueAt(point));
  }
  const within = support ? [0, 0.3, 0.6].flatMap((share) => pointsOnSphere({ center, radius: share * radius })) : [];
  const peak = [...values, ...within.map(valueAt)].reduce((most: number, value) => Math.max(most, sizeOf(value)), 0);
  const rim = support ? pointsOnSphere(support) : lattice.rim(lattice.margin).map(({ node }) => lattice.point(node));
  if (rim.some((point) => sizeOf(valueAt(point)) > REACHES * peak)) {
    warnings.push(reachWarning(what, support && "the sphere of its support"));
  }
  return values;
}

/** A source at work on a lattice. */
export class Forcing {
  /** Its greatest size so far, inside the faces and on them. */
  readonly peaks = new Float64Array(2);
  readonly #source: BoxSource | undefined;
  readonly #interior: Interior;
  readonly #sites: readonly { node: number; point: Point; isOnFace: boolean }[];

  constructor(lattice: Lattice, interior: Interior, source: BoxSource | undefined) {
    this.#source = source;
    this.#interior = interior;
    const nodes = source ? lattice.within(lattice.margin).filter((node) => interior.shares[node] > 0) : [];
    this.#sites = Array.from(nodes, (node) => ({
      node,
      point: lattice.point(node),
      isOnFace: lattice.inset(node) === lattice.margin,
    }));
  }

  get warnings(): Warning[] {
    return this.peaks[1] > REACHES * this.peaks[0] ? [reachWarning("The source")] : [];
  }

  add(time: number, u: Float64Array, out: Float64Array): void {
    const { components, shares } = this.#interior;
    for (const { node, point, isOnFace } of this.#sites) {
      const value = checked(
        this.#source?.(point, time, u[components * node]) as FieldValue,
        components,
        "The source",
        point,
      );
      if (!isOnFace) addTo(out, node, value, shares[node]);
      this.peaks[+isOnFace] = Math.max(this.peaks[+isOnFace], sizeOf(value));
    }
  }
}
