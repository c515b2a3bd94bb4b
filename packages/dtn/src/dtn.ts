import { InputError, requireInteger, type Warning } from "@anechoic/core";
import type { HarmonicAssembly, Term, Trace } from "@anechoic/fem";
import { type Complex, complex, complexArray } from "@anechoic/math";
import { addLocalBlock } from "@anechoic/system";
import { CircularBoundary } from "./circle.ts";
import { fourierExterior } from "./fourier-exterior.ts";
import { type LocalOperator, localOperator, type Modifier } from "./modifier.ts";
import { harmonic, outgoing, type RadialFunctions, regular } from "./radial.ts";

/** Settings of {@link dtn}. */
export interface DtnOptions {
  /** The highest angular order kept; −1 leaves the modifier alone. The default is some way past kR. */
  readonly modes?: number;
  /** The default is `"first-order"` where waves leave, and `"none"` for the interior and Laplace maps. */
  readonly modifier?: Modifier;
  /**
   * For Laplace's equation with Neumann data only: picks the solution whose mean on the circle is zero, by Keller and
   * Givoli (1989), (44). The sources and fluxes must then sum to zero, (42).
   */
  readonly zeroMean?: boolean;
}

const MAX_MODES = 20_000;

/** The share of the trace in its last orders past which the series is taken to be cut short. */
const LARGE_TAIL = 1e-3;

function radialFunctions(circle: CircularBoundary, k: Complex, highest: number, name: string): RadialFunctions {
  if (k.abs() === 0) return harmonic(circle.radius, highest, circle.isOuter);
  return circle.isOuter ? outgoing(k, circle.radius, highest) : regular(k, circle.radius, highest, name);
}

/** −R ∫ w BU dθ. It shares the projections' rule, so that the kept modes lose exactly what it gives them. */
function addModifier(
  assembly: HarmonicAssembly,
  trace: Trace,
  circle: CircularBoundary,
  local: LocalOperator,
  highest: number,
): void {
  const { matrix } = assembly.system;
  const gaussPoints = circle.gaussPoints(highest);
  if (local.constant.abs() > 0) {
    const mass = trace.mass((point, normal) => circle.angleRate(point, normal), gaussPoints);
    addLocalBlock(matrix, [trace.unknowns], [[local.constant.mul(-circle.radius)]], mass);
  }
  if (local.curvature.abs() > 0) {
    const stiffness = trace.stiffness((point, normal) => 1 / circle.angleRate(point, normal), gaussPoints);
    addLocalBlock(matrix, [trace.unknowns], [[local.curvature.mul(circle.radius)]], stiffness);
  }
}

function spectrumWarnings(name: string, spectrum: Float64Array, kR: number, zeroMean: boolean): Warning[] {
  const warnings: Warning[] = [];
  const largest = Math.max(...spectrum);
  const highest = spectrum.length - 1;
  const tail = Math.max(...spectrum.slice(-2)) / largest;
  if (highest < kR || tail > LARGE_TAIL) {
    const message =
      `The DtN map on "${name}" stops at order ${highest}, where kR is ${kR.toPrecision(3)}, and the last orders ` +
      `hold ${tail.toPrecision(2)} of the trace. Keep more modes, or move the boundary away from the obstacle.`;
    warnings.push({ code: "too-few-modes", message });
  }
  if (zeroMean && spectrum[0] > 1e-6 * largest) {
    const message =
      `With zeroMean on "${name}" the sources and fluxes must sum to zero, and no side may be Dirichlet, ` +
      `but the mean on the circle is ${(spectrum[0] / Math.SQRT2).toPrecision(2)}.`;
    warnings.push({ code: "incompatible-data", message });
  }
  return warnings;
}

function addCircularMap(assembly: HarmonicAssembly, name: string, options: DtnOptions): void {
  const trace = assembly.openBoundary(name);
  const circle = new CircularBoundary(trace);
  const { radius, isOuter } = circle;
  const k = assembly.wavenumber;
  const kR = k.re * radius;
  const radiates = isOuter && k.abs() > 0;
  const { modifier = radiates ? "first-order" : "none", zeroMean = false } = options;
  if ((modifier !== "none" && !radiates) || (zeroMean && k.abs() > 0)) {
    throw new InputError(
      "bad-value",
      `On "${name}", a modifier is for outgoing waves, and zeroMean for a wavenumber of zero.`,
    );
  }
  const highest = requireInteger("modes", options.modes ?? Math.ceil(kR + 6 * Math.cbrt(kR) + 20), -1, MAX_MODES);
  const local = localOperator(modifier, k, radius);
  addModifier(assembly, trace, circle, local, Math.max(highest, 0));
  assembly.warnings.push(...circle.warnings());
  if (highest < 0) return;

  const radial = radialFunctions(circle, k, highest, name);
  const slopes = radial.logDerivatives(radius);
  const projection = trace.project(circle.modes(highest), trace.quadrature(circle.gaussPoints(highest)));
  const weights = complexArray(projection.modes);
  for (let mode = 0; mode < projection.modes; mode++) {
    const n = Math.ceil(mode / 2);
    // zₙ is along the normal out of the mesh, which on an inner circle is −r.
    const exact =
      zeroMean && n === 0 ? complex(-2 / radius) : complex(slopes.re[n], slopes.im[n]).mul(isOuter ? 1 : -1);
    // −R (zₙ − bₙ): Grote and Keller (1995), (3.2).
    const weight = exact.sub(local.constant.sub(local.curvature.mul(n * n))).mul(-radius);
    weights.re[mode] = weight.re;
    weights.im[mode] = weight.im;
  }
  projection.addBlock(assembly.system.matrix, weights);
  assembly.warnings.push(...(radial.warnings ?? []));
  assembly.onSolved((values) => {
    const exterior = fourierExterior(circle, k, radial, projection.amplitudes(values));
    return { exterior, warnings: spectrumWarnings(name, exterior.spectrum as Float64Array, kR, zeroMean) };
  });
}

/**
 * The exact Dirichlet-to-Neumann map on a circle (Keller and Givoli 1989). On a circle round the mesh it stands for
 * the unbounded outside; on a circular hole, for the disc that was left out. With a wavenumber of zero it is the
 * Laplace map. The solution continues into the removed region, and has a far field.
 */
export function dtn(boundary: string, options: DtnOptions = {}): Term {
  return { name: `dtn("${boundary}")`, harmonic: (assembly) => addCircularMap(assembly, boundary, options) };
}
