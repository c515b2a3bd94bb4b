import type { Coefficient } from "@anechoic/fem";
import { type Curve, circle, curve, ellipse, polygon } from "@anechoic/mesh";
import * as z from "zod";
import type { SolidShape } from "../scattering/solid/problem.ts";
import { angle, converting, formula, integer, list, numbers, positive, real, text, variants } from "./schema.ts";

const curves = {
  circle: { center: numbers(2).optional(), radius: positive },
  ellipse: { center: numbers(2).optional(), semiAxes: numbers(2, 2, positive), angle: angle.optional() },
  polygon: { points: list(numbers(2)) },
  curve: { x: formula("t"), y: formula("t") },
};

const solids = {
  sphere: { center: numbers(3).optional(), radius: positive },
  spheroid: { center: numbers(3).optional(), semiAxes: numbers(2, 2, positive), axis: numbers(3).optional() },
};

const planarKeys = variants(curves);

function curveOf(shape: z.output<typeof planarKeys>): Curve {
  if (shape.type === "curve") return curve((t) => [shape.x(0, 0, 0, t), shape.y(0, 0, 0, t)]);
  if (shape.type === "polygon") return polygon(shape.points);
  return shape.type === "circle" ? circle(shape) : ellipse(shape);
}

/** A closed curve in the plane. */
export const planarShape: z.ZodType<Curve> = planarKeys.transform(converting(curveOf));

/** The same, or a body in space. */
export const anyShape: z.ZodType<Curve | SolidShape> = variants({ ...curves, ...solids }).transform(
  converting((shape) => (shape.type === "sphere" || shape.type === "spheroid" ? shape : curveOf(shape))),
);

const wall = formula("x").transform((y) => Object.assign((x: number) => y(x, 0, 0, 0), { text: y.text }));

/** The keys of each type of `domain` in the plane. */
export const planeDomains = {
  rectangle: { x: numbers(2), y: numbers(2) },
  disc: { center: numbers(2).optional(), radius: positive },
  guide: { x: numbers(2), south: wall, north: wall },
  bend: { radius: positive, width: positive, angle, legs: numbers(2, 2, positive) },
  steps: { x: list(real), y: list(numbers(2)) },
  polygon: { points: list(numbers(2)), sides: list(text) },
};

/** What may be fixed of a perfectly matched layer. */
export const layer = {
  radius: positive.optional(),
  cells: integer(1, 1000).optional(),
  thickness: positive.optional(),
  strength: positive.optional(),
  power: positive.optional(),
};

const part = formula("x", "y", "z");

/** A formula in x, y and z, or `[re, im]` of two. One without variables is a constant. */
export const coefficient: z.ZodType<Coefficient> = z
  .preprocess(
    (value) => (Array.isArray(value) ? value : [value, 0]),
    z.tuple([part, part], { error: "It must be a number, a formula, or [re, im]." }),
  )
  .transform(([re, im]): Coefficient => {
    const at = ([x, y, z = 0]: readonly number[]): { re: number; im: number } => ({
      re: re(x, y, z, 0),
      im: im(x, y, z, 0),
    });
    return re.variables.size + im.variables.size > 0
      ? Object.assign(at, { text: `[${re.text}, ${im.text}]` })
      : at([0, 0]);
  });
