import { InputError, requireInteger } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { incidentWave } from "@anechoic/fem";
import { type Complex, complex, complexArray, polar, type Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { Band, type Expansion } from "./band.ts";
import { fieldExpansion, operatorExpansion } from "./expansions.ts";
import { padeSum, taylorSum } from "./pade.ts";
import { fourierCoefficient, type PerturbedCircle } from "./shape.ts";
import { transformedExpansion } from "./transformed.ts";

/** How the DtN map of a perturbed circle is found. */
export interface PerturbationOptions {
  /** The highest power of the perturbation, N_DNO: 16 by default. */
  readonly order?: number;
  /** The highest Fourier mode kept, N_ξ. Higher ones see a hard wall. The default is well past k times the radius. */
  readonly modes?: number;
  /** The default is `"transformed"`. The other two are cheaper, but lose digits to cancellation at high orders. */
  readonly expansion?: "transformed" | "field" | "operator";
  /** The default is `"pade"`, which also converges for large perturbations, where the Taylor sum does not. */
  readonly sum?: "pade" | "taylor";
}

const expansions = { transformed: transformedExpansion, field: fieldExpansion, operator: operatorExpansion };
const sums = { pade: padeSum, taylor: taylorSum };

const [MOST_ORDER, MOST_MODES] = [48, 400];

function chosen<Value>(what: string, table: Record<string, Value>, name: string): Value {
  if (Object.hasOwn(table, name)) return table[name];
  throw new InputError("bad-value", `There is no ${what} "${name}". ${suggestName(name, Object.keys(table))}`);
}

/**
 * The operator G of Nicholls and Nigam (2004): Gξ = −(ds/dθ) ∂u/∂n for the outgoing wave u whose trace on a perturbed
 * circle is ξ(θ). Functions of θ are lists of the factors of exp(ipθ), for p from −`modes` to `modes`.
 */
export class PerturbedOperator {
  readonly shape: PerturbedCircle;
  readonly wavenumber: Complex;
  readonly order: number;
  readonly modes: number;
  readonly #expand: Expansion;
  readonly #sum: (terms: readonly Complex[]) => Complex;
  #matrix: Complex[][] | undefined;

  constructor(shape: PerturbedCircle, wavenumber: Scalar, options: PerturbationOptions = {}) {
    const k = complex(wavenumber);
    if (!(k.abs() > 0)) throw new InputError("bad-wavenumber", "A perturbed circle needs a wavenumber above zero.");
    const phase = k.abs() * (shape.mean + shape.height);
    const { order = 16, modes = Math.ceil(phase + 6 * Math.cbrt(phase) + 24), expansion = "transformed" } = options;
    this.shape = shape;
    this.wavenumber = k;
    this.order = requireInteger("The order of the expansion", order, 0, MOST_ORDER);
    this.modes = requireInteger("modes", modes, 0, MOST_MODES);
    this.#expand = chosen("expansion", expansions, expansion)(shape, k, order, modes);
    this.#sum = chosen("sum", sums, options.sum ?? "pade");
  }

  /** Gξ, with the series of each of its modes summed apart. */
  apply(trace: readonly Complex[]): Complex[] {
    const given = trace.flatMap((value, index) => (value.abs() > 0 ? index - this.modes : []));
    if (given.length === 0) return [...trace];
    const band = new Band(this.shape, given, this.modes, this.order);
    const values = complexArray(band.modes.length);
    band.modes.forEach((p, row) => {
      ({ re: values.re[row], im: values.im[row] } = trace[p + this.modes] ?? complex(0));
    });
    const terms = this.#expand(band, values);
    return trace.map((_, index) => {
      const row = band.modes.indexOf(index - this.modes);
      return row < 0 ? complex(0) : this.#sum(terms.map(({ re, im }) => complex(re[row], im[row])));
    });
  }

  /** Entry [p][q] is mode p of G exp(iqθ). Reciprocity makes it equal to entry [−q][−p], so their mean is taken. */
  get matrix(): readonly (readonly Complex[])[] {
    if (this.#matrix) return this.#matrix;
    const last = 2 * this.modes;
    const indices = Array.from({ length: last + 1 }, (_, index) => index);
    const columns = indices.map((q) => this.apply(indices.map((p) => complex(Number(p === q)))));
    this.#matrix = indices.map((p) => indices.map((q) => columns[q][p].add(columns[last - p][last - q]).div(2)));
    return this.#matrix;
  }

  /**
   * The greatest error of Gξ over its greatest value, for the field of a point source inside the curve. Convergence
   * of the series is no promise of accuracy, and this is the test of it. It costs one column of the matrix.
   */
  errorFor(source: Point): number {
    const { shape, modes } = this;
    const wave = incidentWave({ type: "point", position: source }, this.wavenumber, 2);
    const count = Math.max(256, 4 * modes);
    const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
    const samples = angles.map((angle) => wave.at(shape.pointAt(angle)));
    const trace = Array.from({ length: 2 * modes + 1 }, (_, index) => fourierCoefficient(samples, index - modes));
    // The rounding errors in the high modes would be amplified.
    const noise = 4 * Number.EPSILON * Math.max(...samples.map((sample) => sample.abs()));
    const flux = this.apply(trace.map((value) => (value.abs() > noise ? value : complex(0))));
    let [error, largest] = [0, 0];
    for (const angle of angles) {
      const [radius, slope, cos, sin] = [shape.radiusAt(angle), shape.slopeAt(angle), Math.cos(angle), Math.sin(angle)];
      const [alongX, alongY] = wave.gradientAt(shape.pointAt(angle));
      const exact = alongX.mul(-radius * cos - slope * sin).add(alongY.mul(slope * cos - radius * sin));
      const miss = flux.reduce((rest, value, index) => rest.sub(value.mul(polar(1, (index - modes) * angle))), exact);
      [error, largest] = [Math.max(error, miss.abs()), Math.max(largest, exact.abs())];
    }
    return error / largest;
  }
}
