import { InputError } from "@anechoic/core";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import { formatPoint, type Point, type Varying } from "@anechoic/mesh";

/** A real or complex number that may vary with position. */
export type Coefficient = Varying<Scalar>;

export function isConstant<Value>(varying: Varying<Value>): varying is Value {
  return typeof varying !== "function";
}

export function valueAt<Value>(varying: Varying<Value>, point: Point): Value {
  return isConstant(varying) ? varying : varying(point);
}

/** A coefficient's value at a point. One that is not finite is refused under the name `what`. */
export function coefficientAt(what: string, coefficient: Coefficient, point: Point): Complex {
  const value = complex(valueAt(coefficient, point) ?? Number.NaN);
  if (Number.isFinite(value.re + value.im)) return value;
  const shown = value.im === 0 ? value.re : value;
  throw new InputError("not-finite", `${what} is ${shown} at ${formatPoint(point)}, but must be finite.`);
}
