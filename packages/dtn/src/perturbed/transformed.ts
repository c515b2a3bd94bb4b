// The transformed field expansion: Nicholls and Nigam (2004), (19) to (23), with the equation derived anew.
// The layer a ≤ s ≤ b is mapped by r = s + g w, with w = (b − s)/d and d = b − a. With m = 1 − g/d,
//
//   r Y_s + m X_θ + g′ (X/d − w X_s) + k² r² m² u = 0,    Y = r u_s,    X = m u_θ − g′ w u_s,
//
// and u_s = m T u at s = b. Each order in g is a two-point problem for each mode, driven by the orders before it.
import { multiplyDense, solveDenseComplex } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complexArray, lagrangeBasis, lobattoRule } from "@anechoic/math";
import { type Band, blend, type Expansion } from "./band.ts";
import { radialSlope } from "./expansions.ts";
import type { PerturbedCircle } from "./shape.ts";

/** The layer round the circle, by collocation at Lobatto points. */
class Layer {
  readonly a: number;
  readonly depth: number;
  readonly k: Complex;
  /** s and w at each point. */
  readonly radii: Float64Array;
  readonly shares: Float64Array;
  /** The factor of each power of g in r² m². */
  readonly squares: Float64Array[];
  readonly #derivatives: Float64Array;
  readonly #inverses: ComplexArray[] = [];
  readonly #outerSlopes: Complex[] = [];

  /** Its points resolve the waves, and the decay of modes up to `highest`. */
  constructor({ mean: a, height }: PerturbedCircle, k: Complex, highest: number) {
    const depth = Math.min(a, Math.max(6 * height, 0.1 * a));
    const count = Math.ceil(12 + Math.max(0.8 * k.abs() * depth + 4, 3.5 * Math.sqrt((highest * depth) / a)));
    const radii = lobattoRule(count, [a, a + depth]).points;
    [this.a, this.depth, this.k, this.radii] = [a, depth, k, radii];
    this.shares = radii.map((s) => (a + depth - s) / depth);
    const product = [radii, radii.map((s, i) => this.shares[i] - s / depth), this.shares.map((w) => -w / depth)];
    this.squares = [0, 1, 2, 3, 4].map((power) =>
      radii.map((_, i) => product.reduce((sum, part, j) => sum + part[i] * (product[power - j]?.[i] ?? 0), 0)),
    );
    this.#derivatives = lagrangeBasis(radii, radii).derivatives;
  }

  /** ∂u/∂s. */
  derivative(u: ComplexArray): ComplexArray {
    const size = this.radii.length;
    const [re, im] = [u.re, u.im].map((a) =>
      multiplyDense({ rows: a.length / size, columns: size, depth: size, a, b: this.#derivatives, transposeB: true }),
    );
    return { re, im };
  }

  /** The values of each mode at the first or the last point. */
  edge(u: ComplexArray, side: "inner" | "outer"): ComplexArray {
    const size = this.radii.length;
    const [re, im] = [u.re, u.im].map((part) =>
      new Float64Array(part.length / size).map((_, row) => part[row * size + (side === "inner" ? 0 : size - 1)]),
    );
    return { re, im };
  }

  /** T: the DtN map of the layer's outer circle. */
  readonly outerSlope = (p: number): Complex => {
    this.#outerSlopes[Math.abs(p)] ??= radialSlope(p, this.k, this.a + this.depth);
    return this.#outerSlopes[Math.abs(p)];
  };

  /** Solves s (s u_s)_s + u_θθ + k² s² u = source, with u = inner at a, and u_s − T u = outer at b. */
  solve({ modes }: Band, source: ComplexArray, inner: ComplexArray, outer: ComplexArray): ComplexArray {
    const size = this.radii.length;
    const u = complexArray(source.re.length);
    modes.forEach((p, row) => {
      const [re, im] = [source.re, source.im].map((part) => part.subarray(row * size, (row + 1) * size));
      [re[0], im[0], re[size - 1], im[size - 1]] = [inner.re[row], inner.im[row], outer.re[row], outer.im[row]];
      if (re.every((value, i) => value === 0 && im[i] === 0)) return;
      this.#inverses[Math.abs(p)] ??= this.#invert(p);
      const inverse = this.#inverses[Math.abs(p)];
      for (let i = 0, at = 0; i < size; i++) {
        let [sumRe, sumIm] = [0, 0];
        for (let j = 0; j < size; j++, at++) {
          sumRe += inverse.re[at] * re[j] - inverse.im[at] * im[j];
          sumIm += inverse.re[at] * im[j] + inverse.im[at] * re[j];
        }
        u.re[row * size + i] = sumRe;
        u.im[row * size + i] = sumIm;
      }
    });
    return u;
  }

  #invert(p: number): ComplexArray {
    const size = this.radii.length;
    const stretched = this.#derivatives.map((entry, at) => entry * this.radii[Math.floor(at / size)]);
    const re = multiplyDense({ rows: size, columns: size, depth: size, a: stretched, b: stretched });
    const [matrix, identity] = [{ re, im: new Float64Array(size * size) }, complexArray(size * size)];
    re.fill(0, 0, size).set(this.#derivatives.subarray(-size), size * (size - 1));
    this.radii.forEach((s, i) => {
      const interior = this.k
        .mul(this.k)
        .mul(s * s)
        .sub(p * p);
      const diagonal = i === 0 ? { re: 1, im: 0 } : i === size - 1 ? this.outerSlope(p).neg() : interior;
      matrix.re[i * size + i] += diagonal.re;
      matrix.im[i * size + i] += diagonal.im;
      identity.re[i * size + i] = 1;
    });
    return solveDenseComplex(size, matrix, identity);
  }
}

/** What one order leaves for the next: u, gu of the order before, g²u of the one before that, …; X; and Y_s. */
interface Order {
  readonly powers: readonly ComplexArray[];
  readonly angular: ComplexArray;
  readonly radialRate: ComplexArray;
  /** u_s. */
  readonly slope: ComplexArray;
}

function nextOrder(layer: Layer, band: Band, last: Order, trace: ComplexArray): Order {
  const { radii: s, shares: w, depth: d, k } = layer;
  const minusW = w.map((share) => -share);
  const powers = last.powers.slice(0, 4).map((power) => band.timesHeight(power));
  const sloped = band.timesSlope(last.powers[0]);
  // The parts of X and of Y_s that the earlier orders fix.
  const angular = blend([-1 / d, band.derivative(powers[0])], [1 / d, sloped], [minusW, layer.derivative(sloped)]);
  const radialRate = layer.derivative(blend([w, layer.derivative(powers[0])]));
  const square = k.mul(k);
  const source = blend(
    [s, radialRate],
    [1, band.derivative(angular)],
    [1, band.timesHeight(blend([w, last.radialRate], [-1 / d, band.derivative(last.angular)]))],
    [1, band.timesSlope(blend([1 / d, last.angular], [minusW, layer.derivative(last.angular)]))],
    [1, band.filter(() => square, blend(...powers.map((power, j) => [layer.squares[j + 1], power] as const)))],
  );
  const outer = blend([-1 / d, band.timesHeight(band.filter(layer.outerSlope, layer.edge(last.powers[0], "outer")))]);
  const u = layer.solve(band, blend([-1, source]), trace, outer);
  const slope = layer.derivative(u);
  return {
    powers: [u, ...powers],
    angular: blend([1, angular], [1, band.derivative(u)]),
    radialRate: blend([1, radialRate], [1, layer.derivative(blend([s, slope]))]),
    slope,
  };
}

/** The stable expansion, for traces with modes up to `highest`. */
export function transformedExpansion(shape: PerturbedCircle, k: Complex, order: number, highest: number): Expansion {
  const layer = new Layer(shape, k, highest + (order * Math.max(0, ...shape.harmonics.keys())) / 2);
  const { a, depth: d } = layer;
  return (band, trace) => {
    const [zero, nothing] = [1, layer.radii.length].map((width) => complexArray(width * trace.re.length));
    const [g, gPrime] = [band.timesHeight.bind(band), band.timesSlope.bind(band)];
    let last: Order = { powers: [nothing], angular: nothing, radialRate: nothing, slope: nothing };
    const [terms, slopes]: ComplexArray[][] = [[], []];
    for (let n = 0; n <= order; n++) {
      last = nextOrder(layer, band, last, n === 0 ? trace : zero);
      slopes.push(layer.edge(last.slope, "inner"));
      // (23): ρ m Gξ = −(ρ² + g′²) u_s + m g′ ξ_θ, with ρ = a + g.
      const back = (values: ComplexArray[], steps: number): ComplexArray => values[n - steps] ?? zero;
      const along = [band.derivative(trace)];
      const second = g(blend([-1, back(slopes, 2)], [1 / d, back(terms, 2)]));
      const byHeight = g(blend([-2 * a, back(slopes, 1)], [a / d - 1, back(terms, 1)], [1, second]));
      const bySlope = gPrime(blend([1, back(along, 1)], [-1 / d, g(back(along, 2))], [-1, gPrime(back(slopes, 2))]));
      terms.push(blend([-a, slopes[n]], [1 / a, byHeight], [1 / a, bySlope]));
    }
    return terms;
  };
}
