import { Complex, complex, lagrangeBasis, lobattoRule, type Rule } from "@anechoic/math";

/** How a layer absorbs: its σ grows as a power of the depth, and has the integral `strength` across it. */
export interface Profile {
  readonly strength: number;
  readonly power: number;
}

/** A layer as a wave that crosses it sees it. */
export interface Slab {
  readonly thickness: number;
  /** The cells across it. */
  readonly cells: number;
  /** That of its face: infinite if it is flat. */
  readonly radius: number;
  readonly dimension: number;
}

/** One mode along a layer's face, at one frequency. */
export interface LayerWave {
  /** That of −Δ along the face. */
  readonly eigenvalue: number;
  /** The q of ∇²u = q u: −k², or (s² + f²)/c² for the rate s. */
  readonly reaction: Complex;
  /** Lengths are stretched by 1 + gain · σ. */
  readonly gain: Complex;
}

/** σ at a depth, and its integral up to there. Beyond the thickness, σ stays as it is. */
export function absorption(
  { strength, power }: Profile,
  thickness: number,
  depth: number,
): { rate: number; total: number } {
  const share = Math.min(1, depth / thickness);
  const rate = ((power + 1) * strength * share ** power) / thickness;
  return { rate, total: strength * share ** (power + 1) + rate * (depth - share * thickness) };
}

/** Line elements across a layer. They give the symbol that the mesh will have, so a profile can be tried before it is used. */
export class LayerModel {
  readonly order: number;
  readonly #rule: Rule;
  readonly #basis: { readonly values: Float64Array; readonly derivatives: Float64Array };
  readonly #re: Float64Array;
  readonly #im: Float64Array;

  /** The rule is on the unit interval. By default it is that of spectral elements. */
  constructor(order: number, rule: Rule = lobattoRule(order + 1, [0, 1])) {
    this.order = order;
    this.#rule = rule;
    this.#basis = lagrangeBasis(lobattoRule(order + 1, [0, 1]).points, rule.points);
    [this.#re, this.#im] = [0, 1].map(() => new Float64Array((order + 1) ** 2));
  }

  /** −(∂u/∂n) / u on the face, where u vanishes on the far side. */
  symbol(slab: Slab, profile: Profile, wave: LayerWave): Complex {
    const size = this.order + 1;
    let beyond: Complex | undefined;
    for (let cell = slab.cells - 1; cell >= 0; cell--) {
      this.#assemble(slab, profile, wave, cell);
      this.#re[size * size - 1] += beyond?.re ?? 0;
      this.#im[size * size - 1] += beyond?.im ?? 0;
      for (let node = beyond ? size - 1 : size - 2; node > 0; node--) this.#eliminate(node);
      beyond = new Complex(this.#re[0], this.#im[0]);
    }
    return beyond as Complex;
  }

  /** ∫ (r̃/R)ᵈ⁻¹ (u′v′/stretch + stretch · (q + eigenvalue · R²/r̃²) u v) dr on one cell: its lower triangle. */
  #assemble({ thickness, cells, radius, dimension }: Slab, profile: Profile, wave: LayerWave, cell: number): void {
    const [re, im, size, width] = [this.#re.fill(0), this.#im.fill(0), this.order + 1, thickness / cells];
    const { values, derivatives } = this.#basis;
    this.#rule.weights.forEach((weight, point) => {
      const depth = (cell + this.#rule.points[point]) * width;
      const { rate, total } = absorption(profile, thickness, depth);
      const stretch = wave.gain.mul(rate).add(1);
      const spread = wave.gain.mul(total).add(depth).div(radius).add(1);
      const measure = (dimension === 3 ? spread.mul(spread) : spread).mul(weight);
      const diffusion = measure.div(stretch.mul(width));
      const reaction = complex(wave.eigenvalue)
        .div(spread.mul(spread))
        .add(wave.reaction)
        .mul(measure)
        .mul(stretch)
        .mul(width);
      for (let row = 0, at = point * size; row < size; row++) {
        for (let column = 0; column <= row; column++) {
          const slopes = derivatives[at + row] * derivatives[at + column];
          const product = values[at + row] * values[at + column];
          re[row * size + column] += diffusion.re * slopes + reaction.re * product;
          im[row * size + column] += diffusion.im * slopes + reaction.im * product;
        }
      }
    });
  }

  #eliminate(node: number): void {
    const [re, im, size] = [this.#re, this.#im, this.order + 1];
    const last = node * size;
    const pivot = new Complex(re[last + node], im[last + node]);
    for (let row = 0; row < node; row++) {
      const factor = new Complex(re[last + row], im[last + row]).div(pivot);
      for (let column = 0; column <= row; column++) {
        re[row * size + column] -= factor.re * re[last + column] - factor.im * im[last + column];
        im[row * size + column] -= factor.re * im[last + column] + factor.im * re[last + column];
      }
    }
  }
}
