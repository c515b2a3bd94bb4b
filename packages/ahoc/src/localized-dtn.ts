import { requireChoice, requireInteger, requirePositive } from "@anechoic/core";
import type { HarmonicAssembly, Term } from "@anechoic/fem";
import type { SparseMatrix } from "@anechoic/linalg";
import { type Complex, complex, hankelLogDerivatives, sphericalHankelLogDerivatives } from "@anechoic/math";
import { interpolant, rescaled } from "./algebra/polynomial.ts";
import { fitRational, type Sample, sumFractions } from "./algebra/rational-fit.ts";
import { rationalBlock } from "./blocks.ts";
import { geometricSteps, MOST_FIELDS } from "./from-symbol.ts";
import { addBlock, outgoingWavenumber } from "./harmonic-block.ts";
import { Surface } from "./surface.ts";
import { addPolynomial, type TangentialOptions } from "./tangential.ts";

/** Settings of {@link ahoc}. */
export interface AhocOptions {
  /**
   * The most auxiliary fields. The rational form takes fewer if they meet the tolerance, or reach rounding. The others
   * are exact for the angular orders up to K = `order` + 1, and need it stated.
   */
  readonly order?: number;
  /** The relative error allowed in the symbol. Without an order, the default is 10⁻⁸. */
  readonly tolerance?: number;
  /** The highest angular order that must meet the tolerance. The default is all that the mesh carries. */
  readonly modes?: number;
  /** The default is `"rational"`. The others make the paper's polynomial, which fails near K = 9. */
  readonly form?: "rational" | TangentialOptions["form"];
  /**
   * Where the symbol takes its exact values: by default at n², or at the eigenvalues that a uniform mesh of a whole
   * circle has in their place. With those it tends to the mesh's own DtN map, even for modes that are ill resolved.
   */
  readonly eigenvalues?: "exact" | "mesh";
}

/** The relative error allowed in the orders above `modes`, which need only be kept from resonating. */
const ROUGH = 0.03;

/** Fits are no better than this. */
const ROUNDING = 1e-14;

/** −k Hₙ′(kR)/Hₙ(kR), or the same with hₙ on a sphere, as a function of n up to the highest. */
function exactSymbols({ radius, dimension }: Surface, k: Complex, highest: number): (n: number) => Complex {
  const { re, im } = (dimension === 3 ? sphericalHankelLogDerivatives : hankelLogDerivatives)(highest, k.mul(radius));
  return (n) => complex(-re[n], -im[n]).mul(k);
}

/** The Rayleigh quotient of exp(inθ) at the nodes. */
function meshEigenvalue(surface: Surface, n: number): number {
  const angles = Float64Array.from(surface.trace.unknowns, (_, node) => surface.coordinate(surface.trace.point(node)));
  const parts = [Math.cos, Math.sin].map((wave) => angles.map((angle) => wave(n * angle)));
  const energy = (matrix: SparseMatrix): number =>
    parts.reduce((sum, part) => matrix.multiply(part).reduce((total, x, node) => total + x * part[node], sum), 0);
  return n === 0 ? 0 : (surface.scale ** 2 * energy(surface.stiffness)) / energy(surface.mass);
}

function samplesOf(surface: Surface, k: Complex, orders: readonly number[], { eigenvalues }: AhocOptions): Sample[] {
  const exact = exactSymbols(surface, k, orders[orders.length - 1]);
  return orders.map((n) => ({
    x: eigenvalues === "mesh" ? meshEigenvalue(surface, n) : n * (n + surface.dimension - 2),
    value: exact(n),
    weight: 1 / exact(n).abs(),
  }));
}

const ordersUpTo = (highest: number): number[] => Array.from({ length: highest + 1 }, (_, n) => n);

/** Each order that must be met, and then a few that span the rest of what the mesh can hold. */
function fittedOrders(surface: Surface, modes: number, { eigenvalues }: AhocOptions): number[] {
  const carried = Math.floor(surface.trace.size / 2);
  if (eigenvalues === "mesh") return ordersUpTo(carried);
  // A fit needs two samples for each pole.
  const dense = Math.max(modes, (2 * MOST_FIELDS) / 3);
  const sparse = geometricSteps(dense + 1, Math.max(surface.highestOrder, 2 * dense), 24).map(Math.round);
  return [...new Set([...ordersUpTo(dense), ...sparse])];
}

function addRational(assembly: HarmonicAssembly, surface: Surface, options: AhocOptions): void {
  const { size, name, space } = surface.trace;
  const carried = Math.floor(space.mesh.dimension === 3 ? Math.sqrt(size) : size / (4 - surface.dimension));
  const { order = MOST_FIELDS, modes = carried } = options;
  const tolerance = Math.max(ROUNDING, options.tolerance ?? (options.order === undefined ? 1e-8 : 0));
  const orders = fittedOrders(surface, modes, options);
  const samples = samplesOf(surface, assembly.wavenumber, orders, options).map((sample, at) =>
    orders[at] <= modes ? sample : { ...sample, weight: sample.weight * Math.min(1, tolerance / ROUGH) },
  );
  const fit = fitRational(samples, tolerance, order);
  if (fit.error > Math.max(tolerance, 1e-11) && (options.order === undefined || options.tolerance !== undefined)) {
    const message =
      `With ${fit.fractions.length} auxiliary fields the symbol on "${name}" is off by ${fit.error.toPrecision(2)}, ` +
      `above the tolerance ${tolerance.toExponential(1)}. Allow a higher order, or use dtn().`;
    assembly.warnings.push({ code: "symbol-not-met", message });
  }
  const block = rationalBlock(fit, -1);
  addBlock(assembly, surface, { block, tangential: "second", symbol: (X) => sumFractions(fit, -X.re) });
}

/**
 * The DtN map of a circle or sphere, made local: the symmetric condition of arbitrarily high order of Givoli (2001).
 * Its symbol is a rational function, fitted to the exact one, whose error falls exponentially with the order.
 */
export function ahoc(boundary: string, options: AhocOptions = {}): Term {
  const name = `ahoc("${boundary}")`;
  const { order, tolerance, modes, form = "rational", eigenvalues = "exact" } = options;
  requireChoice("The form", form, ["rational", "balanced", "printed", "unsymmetric"]);
  requireChoice("The choice of eigenvalues", eigenvalues, ["exact", "mesh"]);
  if (order !== undefined || form !== "rational") requireInteger("The order", order as number, 0, MOST_FIELDS);
  if (modes !== undefined) requireInteger("modes", modes, 0, 20_000);
  if (tolerance !== undefined) requirePositive("The tolerance", tolerance);
  return {
    name,
    harmonic(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name).requireRound();
      const k = outgoingWavenumber(assembly, name);
      if (eigenvalues === "mesh" && surface.dimension !== 2)
        surface.refuse("is no circle, so its eigenvalues are unknown");
      if (form === "rational") return addRational(assembly, surface, options);
      const samples = samplesOf(surface, k, ordersUpTo((order as number) + 1), options);
      const symbol = interpolant(
        samples.map(({ x }) => x),
        samples.map(({ value }) => value),
      );
      addPolynomial(assembly, surface, rescaled(symbol, -1), { form });
    },
  };
}
