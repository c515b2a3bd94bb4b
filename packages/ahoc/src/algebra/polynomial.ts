import { type Complex, complex, polar, type Scalar } from "@anechoic/math";

/** Coefficients by rising power. */
export type Polynomial = readonly Complex[];

export const ZERO = complex(0);

export function evaluate(polynomial: readonly Scalar[], x: Scalar): Complex {
  return polynomial.reduceRight<Complex>((sum, coefficient) => sum.mul(x).add(coefficient), ZERO);
}

/** Without the zeros at its top. */
export function trimmed(polynomial: Polynomial): Polynomial {
  return polynomial.slice(
    0,
    Math.max(
      0,
      polynomial.findLastIndex((coefficient) => coefficient.abs() > 0),
    ) + 1,
  );
}

export function sum(a: Polynomial, b: Polynomial): Polynomial {
  return Array.from({ length: Math.max(a.length, b.length) }, (_, power) => (a[power] ?? ZERO).add(b[power] ?? 0));
}

export function product(a: Polynomial, b: readonly Scalar[]): Polynomial {
  return Array.from({ length: a.length + b.length - 1 }, (_, power) =>
    a.reduce((total, coefficient, own) => total.add(coefficient.mul(b[power - own] ?? 0)), ZERO),
  );
}

/** The polynomial part of a / b. */
export function quotient(a: Polynomial, b: Polynomial): Polynomial {
  const rest = [...a];
  const result: Complex[] = [];
  for (let power = a.length - b.length; power >= 0; power--) {
    result[power] = rest[power + b.length - 1].div(b[b.length - 1]);
    b.forEach((coefficient, own) => {
      rest[power + own] = rest[power + own].sub(coefficient.mul(result[power]));
    });
  }
  return result;
}

/** p(factor · x). */
export function rescaled(polynomial: Polynomial, factor: Scalar): Polynomial {
  let power = complex(1).div(factor);
  return polynomial.map((coefficient) => {
    power = power.mul(factor);
    return coefficient.mul(power);
  });
}

/** The polynomial through some points, by Newton's divided differences. */
export function interpolant(points: readonly number[], values: readonly Complex[]): Polynomial {
  const differences = [...values];
  for (let span = 1; span < points.length; span++) {
    for (let last = points.length - 1; last >= span; last--) {
      differences[last] = differences[last].sub(differences[last - 1]).div(points[last] - points[last - span]);
    }
  }
  return differences.reduceRight<Polynomial>((tail, head, at) => sum(product(tail, [-points[at], 1]), [head]), []);
}

/** All zeros of a polynomial p at once, by Aberth's iteration, from a guess at each and the function p′/p. */
export function polishRoots(guesses: readonly Complex[], logDerivative: (z: Complex) => Complex): Complex[] {
  const roots = [...guesses];
  for (let pass = 0, isMoving = true; isMoving && pass < 100; pass++) {
    isMoving = false;
    roots.forEach((root, own) => {
      const pull = roots.reduce(
        (total, other, index) => (index === own ? total : total.sub(complex(1).div(root.sub(other)))),
        logDerivative(root),
      );
      const step = complex(1).div(pull);
      if (!(step.abs() < Infinity)) return;
      roots[own] = root.sub(step);
      // Convergence is cubic, so the step after one of this size is below rounding.
      isMoving ||= step.abs() > 1e-7 * root.abs();
    });
  }
  return roots;
}

/** The zeros of a polynomial, other than those at the origin. */
export function nonzeroRoots(polynomial: Polynomial): Complex[] {
  const core = trimmed(polynomial).slice(
    Math.max(
      0,
      polynomial.findIndex((coefficient) => coefficient.abs() > 0),
    ),
  );
  const degree = core.length - 1;
  const slope = core.slice(1).map((coefficient, power) => coefficient.mul(power + 1));
  const size = (core[0].abs() / core[degree].abs()) ** (1 / degree);
  const guesses = slope.map((_, index) => polar(size, (2 * Math.PI * index) / degree + 0.4));
  return polishRoots(guesses, (z) => evaluate(slope, z).div(evaluate(core, z)));
}
