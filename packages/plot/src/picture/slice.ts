import { InputError, Pacer, requirePositive, type TaskOptions } from "@anechoic/core";
import type { Point } from "@anechoic/mesh";
import { fillOutside } from "./outside.ts";
import type { Scene } from "./scene.ts";
import { combine, emptyPlanes, type Part, type Values } from "./values.ts";
import type { View, Viewport } from "./viewport.ts";

/** A field in space, on one plane. */
export interface SliceField {
  /** The field at points given as x, y and z of one after another. NaN means inside an obstacle. */
  readonly evaluate: (points: Float64Array) => Values;
  /** The point (x, y) of the picture lies at origin + x · right + y · up. By default the plane is z = 0. */
  readonly plane?: { readonly origin?: Point; readonly right?: Point; readonly up?: Point };
  /** The part of the plane that is shown. */
  readonly view: View;
  /** The shortest wavelength. Knowing it saves most of the evaluations. */
  readonly wavelength?: number;
}

/** Samples the field as finely as its waves and the outlines of its obstacles need. */
export async function sliceScene(field: SliceField, viewport: Viewport, part: Part, task: TaskOptions): Promise<Scene> {
  const { origin = [0, 0, 0], right = [1, 0, 0], up = [0, 1, 0] } = field.plane ?? {};
  const stray = [origin, right, up].find((vector) => vector.length !== 3 || !vector.every(Number.isFinite));
  if (stray)
    throw new InputError("bad-value", `The plane of a slice needs vectors of 3 finite numbers, not [${stray}].`);
  const wavelength = field.wavelength === undefined ? undefined : requirePositive("The wavelength", field.wavelength);
  const evaluate = (flat: Float64Array): Values =>
    field.evaluate(
      new Float64Array(1.5 * flat.length).map((_, entry) => {
        const [axis, at] = [entry % 3, 2 * Math.floor(entry / 3)];
        return origin[axis] + flat[at] * right[axis] + flat[at + 1] * up[axis];
      }),
    );
  const planes = emptyPlanes(part, viewport.width * viewport.height);
  await fillOutside(viewport, planes, { evaluate, part, wavelength }, new Pacer("Drawing the slice", task));
  return { values: combine(planes), backdrop: { lines: [] } };
}
