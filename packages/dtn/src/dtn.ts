import { InputError, requireInteger, type Warning } from "@anechoic/core";
import type { HarmonicAssembly, Modes, Term } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { mapClaims } from "./map-claims.ts";
import { foldModes, type Mirror } from "./mirror.ts";
import { addModifier, type Modifier } from "./modifier.ts";
import { QuadricBoundary } from "./quadric.ts";
import { type Mode, separate } from "./separation.ts";

/** Settings of {@link dtn}. */
export interface DtnOptions {
  /** The highest angular order or degree kept; −1 leaves the modifier alone. The default is some way past kR. */
  readonly modes?: number;
  /** The default is `"first-order"` where waves leave, and `"none"` for the interior and Laplace maps. */
  readonly modifier?: Modifier;
  /**
   * The boundary is only the half on one side of a line or plane of symmetry, which is a wall of this kind. Give the
   * mesh's sides on that wall their condition too. An incident wave must include its own reflection.
   */
  readonly mirror?: Mirror;
  /**
   * For Laplace's equation in the plane with Neumann data only: picks the solution whose mean on the circle is zero, by
   * Keller and Givoli (1989), (44). The sources and fluxes must then sum to zero, (42).
   */
  readonly zeroMean?: boolean;
}

/** The highest degree on a circle or an ellipse, on a meridian, and on a surface. */
const MOST_MODES = { plane: 20_000, meridian: 1_500, surface: 150 };

/** The share of the trace in its last orders past which the series is taken to be cut short. */
const LARGE_TAIL = 1e-3;

/** The highest degree that is kept, or −1 if no mode is. */
function highestDegree({ trace, center, dimension }: QuadricBoundary, kR: number, modes: number | undefined): number {
  const { azimuthalOrder = 0 } = trace.space;
  const kind = dimension === 2 ? "plane" : center.length === 2 ? "meridian" : "surface";
  // On a surface the number of modes is the square of the degree, so there is less to spare.
  const usual = kind === "surface" ? kR + 4 * Math.cbrt(kR) + 8 : Math.max(kR, azimuthalOrder) + 6 * Math.cbrt(kR) + 20;
  const highest = requireInteger("modes", modes ?? Math.ceil(usual), -1, MOST_MODES[kind]);
  return highest < azimuthalOrder ? -1 : highest;
}

export function spectrumWarnings(name: string, spectrum: Float64Array, kR: number, zeroMean: boolean): Warning[] {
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

function checkedModifier(boundary: QuadricBoundary, k: Complex, { modifier, zeroMean }: DtnOptions): Modifier {
  const radiates = boundary.isOuter && k.abs() > 0;
  const chosen = modifier ?? (radiates ? "first-order" : "none");
  if ((chosen === "none" || radiates) && !(zeroMean && (k.abs() > 0 || boundary.dimension === 3))) return chosen;
  throw new InputError(
    "bad-value",
    `On "${boundary.trace.name}", a modifier is for outgoing waves, and zeroMean for a wavenumber of zero in the plane.`,
  );
}

/** A mode with its zₙ, which is along the normal out of the mesh: on an inner boundary that is −ρ. */
function outward(boundary: QuadricBoundary, mode: Mode, zeroMean: boolean): Mode {
  if (zeroMean && mode.degree === 0) return { ...mode, slope: complex(-2 / boundary.along) };
  return boundary.isOuter ? mode : { ...mode, slope: mode.slope.neg() };
}

function addMap(assembly: HarmonicAssembly, name: string, options: DtnOptions): void {
  const { mirror, zeroMean = false } = options;
  const trace = assembly.openBoundary(name);
  const boundary = new QuadricBoundary(trace, { isHalf: mirror !== undefined });
  const k = assembly.wavenumber;
  const kR = k.re * Math.max(boundary.along, boundary.across);
  const highest = highestDegree(boundary, kR, options.modes);
  // Mathieu and spheroidal functions vary faster than their degree says.
  const resolved = Math.hypot(Math.max(highest, 0), k.re * Math.sqrt(Math.abs(boundary.focalSquare)));
  const local = addModifier(assembly, boundary, checkedModifier(boundary, k, options), resolved);
  const folded = (shapes: Modes): Modes => (mirror ? foldModes(assembly, boundary, mirror, shapes) : shapes);
  assembly.warnings.push(...boundary.warnings());
  const separation = highest < 0 ? undefined : separate(boundary, k, highest);
  const kept = separation?.modes.map((mode) => outward(boundary, mode, zeroMean)) ?? [];
  assembly.claims.push(
    mapClaims(boundary, local, kept, () => {
      const { shapes, modes } = separation ?? separate(boundary, k, (trace.space.azimuthalOrder ?? 0) + 2);
      return { shapes, modes: separation ? kept : modes.map((mode) => ({ ...mode, slope: local.slope(mode) })) };
    }),
  );
  if (!separation) return;

  const projection = trace.project(folded(separation.shapes), trace.quadrature(boundary.gaussPoints(resolved)));
  // −g (zₙ − bₙ): Grote and Keller (1995), (3.2). Half a boundary has half the integral.
  const scale = -(boundary.across ** (boundary.dimension - 1)) / (mirror ? 2 : 1);
  const weights = kept.map((mode) => mode.slope.sub(local.slope(mode)).mul(scale));
  projection.addBlock(assembly.system.matrix, {
    re: Float64Array.from(weights, ({ re }) => re),
    im: Float64Array.from(weights, ({ im }) => im),
  });
  assembly.warnings.push(...(separation.warnings ?? []));
  assembly.onSolved((values) => {
    const exterior = separation.exterior(projection.amplitudes(values));
    return { exterior, warnings: spectrumWarnings(name, exterior.spectrum as Float64Array, kR, zeroMean) };
  });
}

/**
 * The exact Dirichlet-to-Neumann map on a circle or sphere (Keller and Givoli 1989), or on an ellipse or a prolate or
 * oblate spheroid in any position (Grote and Keller 1995). The shape is read from the mesh, which may be a meridian.
 * Round the mesh the map stands for the unbounded outside; on a round hole, for the disc or ball that was left out.
 * With a wavenumber of zero it is the Laplace map. The solution continues into the removed region, and has a far field.
 */
export function dtn(boundary: string, options: DtnOptions = {}): Term {
  return { name: `dtn("${boundary}")`, harmonic: (assembly) => addMap(assembly, boundary, options) };
}
