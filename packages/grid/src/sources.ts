import { InputError } from "@anechoic/core";
import type { Point, Unsteady, Varying } from "@anechoic/mesh";
import { entryOf, forEachNode, type IndexBox, volumeOf } from "./algebra/box.ts";
import type { Expression } from "./algebra/expression.ts";
import { pointwise } from "./algebra/pointwise.ts";
import { requireSound, sample, unitsOf, warnIfAtOpenSide } from "./data.ts";
import type { Model } from "./model.ts";
import type { GridSource } from "./terms.ts";

/** The times, as shares of the run, at which a source is looked for near the open sides. */
const LOOKS = [0, 0.0137, 0.071, 0.29, 0.61, 1];

/** A function of place and time, in the units of a field, as values on a box. */
export function sampled(
  model: Model,
  field: string,
  box: IndexBox,
  value: (point: Point, time: number) => number,
): Expression {
  const units = unitsOf(model, model.indexOf(field), box);
  const points: Point[] = [];
  forEachNode(box, (node) => points.push(model.pointOf(node)));
  const what = `value given for ${field}`;
  let filledAt = Number.NaN;
  model.isForced = true;
  return pointwise(box, [], 1, (_, [out], time) => {
    if (time === filledAt) return;
    filledAt = time;
    for (let at = 0; at < out.length; at++)
      out[at] = units[at] * requireSound(what, value(points[at], time), points[at], time);
  })[0];
}

/** The smallest box outside which values on the whole grid are lost in rounding. */
function supportOf(model: Model, values: Float64Array): IndexBox {
  const floor = 1e-17 * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const box = model.box.map(([first, end]): [number, number] => [end, first]);
  forEachNode(model.box, (node, entry) => {
    if (Math.abs(values[entry]) < floor) return;
    for (const [axis, [first, end]] of box.entries())
      box[axis] = [Math.min(first, node[axis]), Math.max(end, node[axis] + 1)];
  });
  return box;
}

/** Values on the whole grid, times a signal. */
export function pulsating(
  model: Model,
  values: Float64Array,
  signal: (time: number) => number = () => 1,
  what = "source",
): Expression {
  const box = supportOf(model, values);
  const shape = new Float64Array(volumeOf(box));
  forEachNode(box, (node, entry) => {
    shape[entry] = values[entryOf(model.box, node)];
  });
  let filledWith = Number.NaN;
  model.isForced = true;
  return pointwise(box, [], 1, (_, [out], time) => {
    const strength = requireSound(what, signal(time), [], time);
    if (strength !== filledWith) for (let at = 0; at < out.length; at++) out[at] = strength * shape[at];
    filledWith = strength;
  })[0];
}

/** A shape in the units of the state, with a warning if it reaches an open side. */
function shapeOf(model: Model, field: string, what: string, shape: Varying<number>): Float64Array {
  const values = sample(model, what, shape);
  const units = unitsOf(model, model.indexOf(field));
  warnIfAtOpenSide(model, what, values);
  return values.map((value, at) => value * units[at]);
}

/** The right-hand side of a field's equation: of its second derivative in time, if the equation is of second order. */
export function source(field: string, value: Unsteady): GridSource {
  const what = `source of ${field}`;
  return {
    role: "source",
    write(model) {
      const index = model.indexOf(field);
      const half = model.dynamics.isSecondOrder ? model.primary.length / 2 : 0;
      const target = model.primary[index < half ? index + half : index];
      if (typeof value !== "function") {
        const { shape, signal } = typeof value === "number" ? { shape: value, signal: undefined } : value;
        model.addRates([target], [pulsating(model, shapeOf(model, field, what, shape), signal, what)]);
        return;
      }
      LOOKS.some((share) =>
        warnIfAtOpenSide(
          model,
          what,
          sample(model, what, (at) => value(at, share * model.endTime)),
        ),
      );
      model.addRates([target], [sampled(model, field, model.box, value)]);
    },
  };
}

/** Adds a shape to a field at once, at the end of the first step that reaches a time after the start. */
export function disturbance(
  field: string,
  { time, shape }: { readonly time: number; readonly shape: Varying<number> },
): GridSource {
  return {
    role: "source",
    write(model) {
      if (!(time > 0 && time <= model.endTime)) {
        throw new InputError("bad-time", `A disturbance must come after 0 and by the end time, but comes at ${time}.`);
      }
      const values = shapeOf(model, field, `disturbance of ${field}`, shape);
      model.jumps.push({ time, field: model.primary[model.indexOf(field)], values });
    },
  };
}
