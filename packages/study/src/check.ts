import { requireInteger, requirePositive } from "@anechoic/core";
import type { BoundaryClaims, Space, Term } from "@anechoic/fem";
import { symmetricEigenpairs } from "@anechoic/linalg";
import { type ComplexArray, complex, complexArray } from "@anechoic/math";
import { innerProduct } from "@anechoic/math/internal";
import { freeNodes, lowestModes, reactions } from "./operator.ts";
import { type BoundarySetting, type Specimen, specimensOf } from "./specimen.ts";

/** Settings of {@link checkBoundary}. */
export type CheckBoundaryOptions = BoundarySetting & {
  /** How many of the boundary's lowest modes the symbol is checked on: 9 by default. The mesh must resolve them. */
  readonly modes?: number;
  /** The relative error allowed in the symbol. The default is 10⁻⁶. */
  readonly tolerance?: number;
};

/** How a boundary stands up to its claims. Each figure is the worst over all frequencies and sides. */
export interface BoundaryReport {
  readonly passed: boolean;
  /** A sentence for each claim that is false. */
  readonly faults: readonly string[];
  /** How far the assembled symbol, or flux, is from the stated one, as a share of that. */
  readonly symbolError: number;
  /** The greatest difference between an entry and its transpose, over the greatest entry. */
  readonly asymmetry: number;
  /** The most energy that a field draws from the boundary, over the size of its matrix. Zero if it is passive. */
  readonly gain: number;
}

/** Asymmetry and gain below these are rounding. */
const ROUNDING = { asymmetry: 1e-12, gain: 1e-8 };

/** A field on a trace, and the integrals of its stated flux against the shape functions. */
interface Trial {
  readonly field: ComplexArray;
  readonly load: ComplexArray;
}

async function trialsOf(specimen: Specimen, claims: BoundaryClaims, count: number): Promise<Trial[]> {
  const { trace, symbol, responses } = claims;
  const frequency = specimen.frequency.re;
  const mass = trace.mass();
  const modal = (symbol ? await lowestModes(specimen, trace, count) : []).map(({ eigenvalue, shape }) => {
    const { re, im } = complex(symbol?.({ eigenvalue, frequency }) ?? Number.NaN);
    const moments = mass.multiply(shape.re);
    return { field: shape, load: { re: moments.map((x) => x * re), im: moments.map((x) => x * im) } };
  });
  const given = (responses?.(frequency) ?? []).map(({ value, flux }) => {
    const all = complexArray(trace.space.size);
    trace.addLoad(flux, all);
    const [re, im] = [all.re, all.im].map((part) => Float64Array.from(trace.unknowns, (unknown) => part[unknown]));
    return { field: trace.interpolate(value), load: { re, im } };
  });
  return [...modal, ...given];
}

/** Each trial's flux is tested against every trial's field, so a boundary that mixes its modes fails too. */
async function symbolErrorOf(specimen: Specimen, claims: BoundaryClaims, trials: readonly Trial[]): Promise<number> {
  const mass = claims.trace.mass();
  const fields = trials.map(({ field }) => field);
  const norms = fields.map((field) => Math.sqrt(innerProduct(field, mass.multiply(field)).re));
  const sizeOf = (load: ComplexArray, own: number): number =>
    Math.max(...fields.map((field, test) => innerProduct(field, load).abs() / norms[test])) / norms[own];
  const stated = trials.map(({ load }, own) => sizeOf(load, own));
  const errors = (await reactions(specimen, claims, fields)).map(({ re, im }, own) => {
    const { load } = trials[own];
    const error = sizeOf({ re: re.map((x, at) => x - load.re[at]), im: im.map((x, at) => x - load.im[at]) }, own);
    // A symbol may vanish on one mode.
    return error / (Math.max(stated[own], 1e-3 * Math.max(...stated)) || 1);
  });
  return Math.max(...errors);
}

function asymmetryOf({ matrix, fixed }: Specimen): number {
  const entries = new Map<number, readonly [number, number]>();
  matrix.forEach((row, column, re, im) => {
    if (!fixed.has(row) && !fixed.has(column)) entries.set(row * matrix.rows + column, [re, im]);
  });
  let [worst, largest] = [0, Number.MIN_VALUE];
  for (const [place, [re, im]] of entries) {
    const [otherRe, otherIm] = entries.get((place % matrix.rows) * matrix.rows + Math.floor(place / matrix.rows)) ?? [
      0, 0,
    ];
    worst = Math.max(worst, Math.hypot(re - otherRe, im - otherIm));
    largest = Math.max(largest, Math.hypot(re, im));
  }
  return worst / largest;
}

/** The greatest eigenvalue of (B − Bᴴ)/2i, for the boundary's matrix B on its trace, over the greatest entry of B. */
async function gainOf(specimen: Specimen, claims: BoundaryClaims, isSymmetric: boolean): Promise<number> {
  const nodes = freeNodes(specimen, claims.trace);
  const units = nodes.map((node) => {
    const unit = complexArray(claims.trace.size);
    unit.re[node] = 1;
    return unit;
  });
  const columns = await reactions(specimen, claims, units);
  const { length } = nodes;
  // A Hermitian matrix acts on real and imaginary parts as a real one of twice the size. That of a symmetric B is real.
  const size = isSymmetric ? length : 2 * length;
  let largest = Number.MIN_VALUE;
  const hermitian = new Float64Array(size * size).map((_, at) => {
    const [row, column] = [Math.floor(at / size), at % size];
    const [i, j] = [row % length, column % length];
    const [own, mirrored] = [columns[j], columns[i]];
    largest = Math.max(largest, Math.hypot(own.re[nodes[i]], own.im[nodes[i]]));
    if (row < length === column < length) return (own.im[nodes[i]] + mirrored.im[nodes[j]]) / 2;
    return ((row < length ? 1 : -1) * (own.re[nodes[i]] - mirrored.re[nodes[j]])) / 2;
  });
  return Math.max(0, symmetricEigenpairs(size, hermitian).values[size - 1] / largest);
}

/**
 * Holds an open boundary to what it says of itself. It is assembled on a space, its auxiliary fields are eliminated,
 * and the result is compared with its stated symbol. Symmetry and passivity are faults only where they are claimed.
 * The cost grows as the cube of the nodes on the boundary, so take a mesh with a few hundred.
 */
export async function checkBoundary(space: Space, term: Term, options: CheckBoundaryOptions): Promise<BoundaryReport> {
  const tolerance = requirePositive("The tolerance", options.tolerance ?? 1e-6);
  const modes = requireInteger("The number of modes", options.modes ?? 9, 1);
  const faults = new Set<string>();
  const worst = { symbolError: 0, asymmetry: 0, gain: 0 };
  for await (const specimen of specimensOf(space, term, options)) {
    const asymmetry = asymmetryOf(specimen);
    const at = `at ${"wavenumber" in options ? "k" : "ω"} = ${specimen.frequency.re}`;
    if (specimen.claims.length === 0) faults.add(`${term.name} claims nothing. It must add to assembly.claims.`);
    for (const claims of specimen.claims) {
      const trials = await trialsOf(specimen, claims, modes);
      const found = {
        symbolError: trials.length > 0 ? await symbolErrorOf(specimen, claims, trials) : 0,
        asymmetry,
        gain: await gainOf(specimen, claims, asymmetry <= ROUNDING.asymmetry),
      };
      const judge = (figure: keyof typeof found, limit: number, fault: string): void => {
        worst[figure] = Math.max(worst[figure], found[figure]);
        if (!(found[figure] <= limit)) faults.add(`${term.name} ${fault} ${found[figure].toPrecision(2)} ${at}.`);
      };
      if (trials.length === 0) faults.add(`${term.name} states neither a symbol nor responses.`);
      judge("symbolError", tolerance, "departs from its stated symbol by");
      judge("asymmetry", claims.symmetric ? ROUNDING.asymmetry : Infinity, "claims symmetry, but departs from it by");
      judge("gain", claims.passive ? ROUNDING.gain : Infinity, "claims to be passive, but has a gain of");
    }
  }
  return { passed: faults.size === 0, faults: [...faults], ...worst };
}
