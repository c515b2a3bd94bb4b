import { InputError, type Warning } from "@anechoic/core";
import type { Point } from "@anechoic/mesh";
import { formatPoint } from "@anechoic/mesh";
import type { Interior } from "./interior.ts";
import type { Lattice } from "./lattice.ts";
import type { LatticeScheme } from "./leapfrog.ts";

/** A number in a fluid, and three in a solid. */
export type FieldValue = number | readonly number[];

/** What sets off the waves, and what they meet, inside a grid. */
export interface BoxData {
  readonly initial?: { readonly u?: (point: Point) => FieldValue; readonly velocity?: (point: Point) => FieldValue };
  /** What is added to ü. In a fluid it may depend on u, which makes the equation nonlinear. */
  readonly source?: (point: Point, time: number, u: number) => FieldValue;
  /** The nodes at which the field is prescribed, by default as zero. */
  readonly obstacle?: { contains(point: Point): boolean; value?(point: Point, time: number): FieldValue };
}

/** The share of its peak above which some data is said to reach the surface. */
const REACHES = 1e-5;

/** Adds an amount to the components of a node, or refuses it. */
function add(
  out: Float64Array,
  node: number,
  components: number,
  amount: FieldValue,
  what: string,
  point: Point,
): void {
  for (let part = 0; part < components; part++) {
    const value = typeof amount === "number" ? amount : amount?.[part];
    if (!Number.isFinite(value) || (typeof amount === "number" ? 1 : amount.length) !== components) {
      const needed = components === 1 ? "a finite number" : "three finite numbers";
      throw new InputError("not-finite", `${what} must be ${needed}, but is ${amount} at ${formatPoint(point)}.`);
    }
    out[components * node + part] += value;
  }
}

function reachWarning(what: string): Warning {
  const message = `${what} reaches the faces of the grid, beyond which it is taken to vanish. Enlarge the grid.`;
  return { code: "data-at-boundary", message };
}

/** A function at the nodes of the grid, and zero in the margin. */
export function sampleField(
  lattice: Lattice,
  components: number,
  what: string,
  shape: ((point: Point) => FieldValue) | undefined,
  warnings: Warning[],
): Float64Array {
  const values = new Float64Array(components * lattice.size);
  if (!shape) return values;
  for (const node of lattice.within(lattice.margin)) {
    const point = lattice.point(node);
    add(values, node, components, shape(point), what, point);
  }
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isLarge = (node: number): boolean =>
    values.subarray(components * node, components * (node + 1)).some((value) => Math.abs(value) > REACHES * peak);
  if (lattice.rim(lattice.margin).some(({ node }) => isLarge(node))) warnings.push(reachWarning(what));
  return values;
}

/** An equation with its source and obstacle. Warns, while it runs, of a source that reaches the surface. */
export function equationOf(
  lattice: Lattice,
  interior: Interior,
  { source, obstacle }: BoxData,
  warnings: Warning[],
): Pick<LatticeScheme, "accelerate" | "constrain"> {
  const { components } = interior;
  const located = (node: number): { node: number; point: Point } => ({ node, point: lattice.point(node) });
  const moving = lattice.within(1);
  const enclosed = Array.from(lattice.within(lattice.margin + 1), located);
  const surface = lattice.rim(lattice.margin).map(({ node }) => lattice.point(node));
  const held = enclosed.filter(({ point }) => obstacle?.contains(point));
  const touched = surface.find((point) => obstacle?.contains(point));
  if (touched) {
    throw new InputError(
      "too-near",
      `The obstacle reaches the grid's face at ${formatPoint(touched)}. Enlarge the grid.`,
    );
  }
  const sizeOf = (amount: FieldValue): number =>
    typeof amount === "number" ? Math.abs(amount) : Math.hypot(...amount);
  let [peak, isWarned] = [0, false];
  return {
    accelerate(time, u, out) {
      interior.accelerate(u, moving, out);
      if (!source) return;
      for (const { node, point } of enclosed) {
        const amount = source(point, time, u[components * node]);
        add(out, node, components, amount, "The source", point);
        peak = Math.max(peak, sizeOf(amount));
      }
      if (isWarned || surface.every((point) => sizeOf(source(point, time, 0)) <= REACHES * peak)) return;
      isWarned = true;
      warnings.push(reachWarning("The source"));
    },
    constrain(time, u) {
      for (const { node, point } of held) {
        u.fill(0, components * node, components * (node + 1));
        if (obstacle?.value) add(u, node, components, obstacle.value(point, time), "The obstacle's value", point);
      }
    },
  };
}
