// The user's functions on the grid: checked, and turned into the variables of the state.
import { InputError } from "@anechoic/core";
import type { Point, Varying } from "@anechoic/mesh";
import { entryOf, forEachNode, type IndexBox, volumeOf } from "./algebra/box.ts";
import type { Model } from "./model.ts";
import type { Dynamics } from "./terms.ts";

/** The fields at the start. Those that are left out are undisturbed. */
export type InitialFields = Readonly<Record<string, Varying<number>>>;

/** Data that are smaller than this share of their peak do not count as reaching an open side. */
const NEGLIGIBLE = 1e-5;

const brief = (value: number): number => Number(value.toPrecision(6));

/** Returns a value of some data, or refuses it by place and time if it is no finite number. */
export function requireSound(what: string, value: number, point: Point, time?: number): number {
  if (Number.isFinite(value)) return value;
  const place = point.length > 0 ? ` at (${point.map(brief).join(", ")})` : "";
  const when = time === undefined ? "" : ` when t = ${brief(time)}`;
  throw new InputError(
    "not-finite",
    `The ${what} is ${value}${place}${when}. It must be a finite number everywhere, also in the layers.`,
  );
}

/** A shape at the nodes of a box. */
export function sample(model: Model, what: string, shape: Varying<number>, box: IndexBox = model.box): Float64Array {
  const values = new Float64Array(volumeOf(box));
  forEachNode(box, (node, entry) => {
    const point = model.pointOf(node);
    values[entry] = requireSound(what, typeof shape === "number" ? shape : shape(point), point);
  });
  return values;
}

/** What a unit of a field is worth in the state of a linear equation, at the nodes of a box. */
export function unitsOf(model: Model, index: number, box: IndexBox = model.box): Float64Array {
  const { fields, encode, nonlinear } = model.dynamics;
  const values = new Float64Array(fields.length);
  const unit = (point: Point): number => {
    encode?.(values.fill(1), point);
    return values[index];
  };
  return sample(model, "scale of the medium", encode && !nonlinear ? unit : 1, box);
}

/** Warns if values on the whole grid differ from `ambient` at or beyond an open side. Returns whether it did. */
export function warnIfAtOpenSide(model: Model, what: string, values: Float64Array, ambient = 0): boolean {
  const peak = values.reduce((most, value) => Math.max(most, Math.abs(value - ambient)), 0);
  for (const { side, boundary, plan, clearCells } of model.edges.filter((edge) => edge.plan.isOpen)) {
    const [first, end] = model.domain[side.axis];
    const { clearance = 0 } = plan;
    let share = 0;
    forEachNode(model.box, (node, entry) => {
      const inset = side.outward < 0 ? node[side.axis] - first : end - 1 - node[side.axis];
      if (inset <= clearance - clearCells) share = Math.max(share, Math.abs(values[entry] - ambient) / peak);
    });
    if (!(share > NEGLIGIBLE)) continue;
    const where = clearance > 0 ? `within ${clearance} nodes of` : "at";
    model.warnings.push({
      code: "data-at-boundary",
      message:
        `The ${what} is ${share.toPrecision(2)} of its peak ${where} the ${side.name} side, where ${boundary.name} ` +
        "assumes that there is none. Enlarge the domain.",
    });
    return true;
  }
  return false;
}

/** The value of each field where nothing disturbs it. */
export function ambientOf({ fields, nonlinear, decode }: Dynamics): Float64Array {
  const values = Float64Array.from(fields, (_, index) => nonlinear?.ambient[index] ?? 0);
  if (nonlinear) decode?.(values, []);
  return values;
}

/** The equation's part of the state at the start. */
export function initialState(model: Model, initial: InitialFields): Float64Array {
  const { fields, encode } = model.dynamics;
  const values = ambientOf(model.dynamics);
  for (const name of Object.keys(initial)) model.indexOf(name);
  const samples = fields.map((name, index) => sample(model, `initial ${name}`, initial[name] ?? values[index]));
  fields.some(
    (name, index) => name in initial && warnIfAtOpenSide(model, `initial ${name}`, samples[index], values[index]),
  );

  const state = new Float64Array(model.size);
  forEachNode(model.box, (node, entry) => {
    for (let index = 0; index < fields.length; index++) values[index] = samples[index][entry];
    encode?.(values, model.pointOf(node));
    for (let index = 0; index < fields.length; index++) state[model.primary[index].offset + entry] = values[index];
  });
  for (const { field, side } of model.pins) {
    forEachNode(model.face(side), (node) => {
      state[field.offset + entryOf(model.box, node)] = 0;
    });
  }
  return state;
}
