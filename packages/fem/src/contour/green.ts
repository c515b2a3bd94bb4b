import { type Complex, complex, hankel } from "@anechoic/math";

/** The panels in each doubling of the distance, and the Chebyshev terms on each: enough for 14 digits. */
const [PANELS, TERMS] = [4, 11];

/** Past this attenuation, the wave is zero in doubles. */
const EXTINCT = 600;

const chebyshevAngle = (node: number): number => (Math.PI * (node + 0.5)) / TERMS;

/**
 * The outgoing field G(r) of a unit point source, and G′(r). A picture needs millions of these, so G exp(−ikr), which
 * is smooth in log r, is interpolated on panels that are made when first needed.
 */
export class GreenFunction {
  readonly wavenumber: Complex;
  readonly dimension: number;
  /** The real and imaginary parts of G, and then of G′, at the distance last given to {@link moveTo}. */
  readonly parts: Float64Array = new Float64Array(4);
  readonly #panels = new Map<number, Float64Array>();

  constructor(wavenumber: Complex, dimension: number) {
    this.wavenumber = wavenumber;
    this.dimension = dimension;
  }

  moveTo(distance: number): void {
    const { parts, wavenumber } = this;
    const place = PANELS * Math.log2(distance);
    const panel = Math.floor(place);
    const series = this.#panels.get(panel) ?? this.#tabulate(panel);
    const twice = 4 * (place - panel) - 2;
    for (let part = 0; part < 4; part++) {
      let next = 0;
      let afterNext = 0;
      for (let term = TERMS - 1; term > 0; term--) {
        const current = series[4 * term + part] + twice * next - afterNext;
        afterNext = next;
        next = current;
      }
      parts[part] = (series[part] + twice * next) / 2 - afterNext;
    }
    const decay = wavenumber.im === 0 ? 1 : Math.exp(-wavenumber.im * distance);
    const cos = decay * Math.cos(wavenumber.re * distance);
    const sin = decay * Math.sin(wavenumber.re * distance);
    for (let part = 0; part < 4; part += 2) {
      const re = parts[part];
      parts[part] = re * cos - parts[part + 1] * sin;
      parts[part + 1] = re * sin + parts[part + 1] * cos;
    }
  }

  /** G and G′ without their factor exp(ikr). */
  #envelopes(r: number): Complex[] {
    const ik = this.wavenumber.mul(complex(0, 1));
    if (this.dimension === 3) return [complex(1), ik.sub(1 / r)].map((value) => value.div(4 * Math.PI * r));
    if (this.wavenumber.im * r > EXTINCT) return [complex(0), complex(0)];
    const phase = this.wavenumber.mul(r);
    const unwind = phase.mul(complex(0, -1)).exp();
    return [hankel(0, phase).mul(complex(0, 0.25)), hankel(1, phase).mul(ik.mul(-0.25))].map((x) => x.mul(unwind));
  }

  #tabulate(panel: number): Float64Array {
    const series = new Float64Array(4 * TERMS);
    for (let node = 0; node < TERMS; node++) {
      const angle = chebyshevAngle(node);
      const [value, slope] = this.#envelopes(2 ** ((panel + (1 + Math.cos(angle)) / 2) / PANELS));
      [value.re, value.im, slope.re, slope.im].forEach((entry, part) => {
        for (let term = 0; term < TERMS; term++)
          series[4 * term + part] += (2 * entry * Math.cos(term * angle)) / TERMS;
      });
    }
    this.#panels.set(panel, series);
    return series;
  }
}
