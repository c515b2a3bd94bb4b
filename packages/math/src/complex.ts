/** A real number, or anything with real and imaginary parts. */
export type Scalar = number | { readonly re: number; readonly im: number };

/** Many complex numbers, as two flat arrays of one length. */
export interface ComplexArray {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** An immutable complex number, for formulas. Bulk data goes in a {@link ComplexArray}. */
export class Complex {
  readonly re: number;
  readonly im: number;

  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }

  add(other: Scalar): Complex {
    const { re, im } = complex(other);
    return new Complex(this.re + re, this.im + im);
  }

  sub(other: Scalar): Complex {
    const { re, im } = complex(other);
    return new Complex(this.re - re, this.im - im);
  }

  mul(other: Scalar): Complex {
    if (typeof other === "number") return new Complex(this.re * other, this.im * other);
    return new Complex(this.re * other.re - this.im * other.im, this.re * other.im + this.im * other.re);
  }

  /** By Smith's rule, which does not overflow before the quotient does. */
  div(other: Scalar): Complex {
    if (typeof other === "number") return new Complex(this.re / other, this.im / other);
    const { re, im } = other;
    if (Math.abs(re) >= Math.abs(im)) {
      const slope = im / re;
      const scale = re + im * slope;
      return new Complex((this.re + this.im * slope) / scale, (this.im - this.re * slope) / scale);
    }
    const slope = re / im;
    const scale = re * slope + im;
    return new Complex((this.re * slope + this.im) / scale, (this.im * slope - this.re) / scale);
  }

  neg(): Complex {
    return new Complex(-this.re, -this.im);
  }

  conj(): Complex {
    return new Complex(this.re, -this.im);
  }

  abs(): number {
    return Math.hypot(this.re, this.im);
  }

  /** The phase, from −π to π. */
  arg(): number {
    return Math.atan2(this.im, this.re);
  }

  exp(): Complex {
    return polar(Math.exp(this.re), this.im);
  }

  /** The principal logarithm. */
  log(): Complex {
    return new Complex(Math.log(this.abs()), this.arg());
  }

  /** The principal root: its real part is not negative, and the root of a negative number is above the axis. */
  sqrt(): Complex {
    const larger = Math.sqrt((this.abs() + Math.abs(this.re)) / 2);
    if (larger === 0) return new Complex(0, 0);
    if (this.re >= 0) return new Complex(larger, this.im / (2 * larger));
    return new Complex(Math.abs(this.im) / (2 * larger), this.im < 0 ? -larger : larger);
  }

  /** Such as `1.5 - 2i`, to so many significant digits if they are given. */
  toString(digits?: number): string {
    const part = (value: number): string => (digits ? value.toPrecision(digits) : String(value));
    return `${part(this.re)} ${this.im < 0 ? "-" : "+"} ${part(Math.abs(this.im))}i`;
  }
}

/** A complex number from its parts, or from any {@link Scalar}. */
export function complex(value: Scalar, im = 0): Complex {
  if (typeof value === "number") return new Complex(value, im);
  return value instanceof Complex ? value : new Complex(value.re, value.im);
}

/** modulus · exp(i phase). */
export function polar(modulus: number, phase: number): Complex {
  return new Complex(modulus * Math.cos(phase), modulus * Math.sin(phase));
}

/** So many complex zeros. */
export function complexArray(length: number): ComplexArray {
  return { re: new Float64Array(length), im: new Float64Array(length) };
}
