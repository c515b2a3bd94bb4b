import { InputError, suggestName } from "@anechoic/core";
import { type Complex, complex } from "@anechoic/math";

/**
 * The local condition that the discarded modes get (Grote and Keller 1995). With `"none"` they see a hard wall, and
 * can resonate. `"first-order"` is Bayliss and Turkel's B₁, with which the problem is uniquely solvable for any number
 * of modes. `"second-order"` is their B₂: more accurate, but it does not absorb every mode.
 */
export type Modifier = "none" | "sommerfeld" | "first-order" | "second-order";

/** ∂u/∂r = constant · u + curvature · ∂²u/∂θ². Its symbol is bₙ = constant − curvature · n². */
export interface LocalOperator {
  readonly constant: Complex;
  readonly curvature: Complex;
}

const ZERO = complex(0);

const operators: Record<Modifier, (ik: Complex, radius: number) => LocalOperator> = {
  none: () => ({ constant: ZERO, curvature: ZERO }),
  sommerfeld: (ik) => ({ constant: ik, curvature: ZERO }),
  "first-order": (ik, radius) => ({ constant: ik.sub(0.5 / radius), curvature: ZERO }),
  // (4.7), with the second radial derivative removed through the equation.
  "second-order": (ik, radius) => {
    const denominator = ik.mul(-2).add(2 / radius);
    const numerator = ik.mul(ik.mul(-2).add(3 / radius)).sub(0.75 / radius ** 2);
    return { constant: numerator.div(denominator), curvature: complex(radius ** -2).div(denominator) };
  },
};

export function localOperator(modifier: Modifier, k: Complex, radius: number): LocalOperator {
  if (Object.hasOwn(operators, modifier)) return operators[modifier](k.mul(complex(0, 1)), radius);
  throw new InputError(
    "bad-value",
    `There is no modifier "${modifier}". ${suggestName(modifier, Object.keys(operators))}`,
  );
}
