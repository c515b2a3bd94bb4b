import { InputError, NumericalError } from "@anechoic/core";
import type { BlockMatrix } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complexArray, hankelLogDerivatives } from "@anechoic/math";
import { couplingMatrix, type ModalCircle, regularTraces } from "./circle-coupling.ts";
import type { HarmonicSystem } from "./harmonic-system.ts";
import type { Projection } from "./modal-block.ts";

/** A circle, with the integrals ∫ ψ v dθ of its modes ψ = 1/√2π, cos θ/√π, sin θ/√π, cos 2θ/√π, … */
export interface ProjectedCircle extends ModalCircle {
  readonly projection: Projection;
}

/** The most modes of all circles together. They make one dense matrix. */
const MOST_MODES = 7000;

function requireApart(circles: readonly ModalCircle[]): void {
  const describe = ({ center, radius }: ModalCircle): string =>
    `of radius ${Number(radius.toPrecision(6))} about (${center.map((x) => Number(x.toFixed(9))).join(", ")})`;
  for (const [index, circle] of circles.entries()) {
    const [x, y] = circle.center;
    const other = circles
      .slice(0, index)
      .find(({ center, radius }) => Math.hypot(center[0] - x, center[1] - y) <= radius + circle.radius);
    if (!other) continue;
    throw new InputError(
      "circles-overlap",
      `The circles ${describe(other)} and ${describe(circle)} are not apart. Shrink them, or put both bodies in one.`,
    );
  }
}

/** Adds a circle's own map, and what ties its trace to its two sets of auxiliary unknowns. */
function addCircle(
  matrix: BlockMatrix,
  circle: ProjectedCircle,
  k: Complex,
  fluxes: Int32Array,
  waves: Int32Array,
): void {
  const { unknowns, vectors, modes } = circle.projection;
  const x = k.mul(circle.radius);
  const slopes = hankelLogDerivatives(circle.highest, x);
  const traces = regularTraces(circle.highest, x);
  const weights = complexArray(modes);
  const width = unknowns.length + modes;
  const widened = new Float64Array(modes * width);
  fluxes.forEach((flux, mode) => {
    const n = Math.ceil(mode / 2);
    const z = x.mul({ re: slopes.re[n], im: slopes.im[n] });
    const diagonal = z.sub(z.mul(z).mul(traces[n]));
    weights.re[mode] = -z.re;
    weights.im[mode] = -z.im;
    widened.set(vectors.subarray(mode * unknowns.length, (mode + 1) * unknowns.length), mode * width);
    widened[mode * width + unknowns.length + mode] = 1;
    matrix.addEntry(flux, flux, diagonal.re, diagonal.im);
    matrix.addEntry(flux, waves[mode], z.re, z.im);
    matrix.addEntry(waves[mode], flux, z.re, z.im);
  });
  matrix.addLowRank({ unknowns: Int32Array.from([...unknowns, ...fluxes]), vectors: widened, weights });
}

/**
 * Adds −∫ v R ∂u/∂r dθ on several circles, where u outside is a sum of one outgoing wave from each: the multiple DtN
 * map of Acosta and Villamizar (2010), (29) and (30). With P the projections, Z the circles' own maps, c the traces of
 * their own waves and Zq the flux that the other waves add, it is the symmetric system
 *
 * ```text
 * ⎡ −PᵀZP  −PᵀZ   0 ⎤ ⎡u⎤
 * ⎢ −ZP    −γZ²   Z ⎥ ⎢q⎥
 * ⎣  0      Z    −C ⎦ ⎣c⎦
 * ```
 *
 * whose part on u and q is diagonal but for the low-rank −[P I]ᵀ Z [P I].
 * Only C joins different circles, so a sparse solver reduces each mesh to its scattering matrix first. Returns a
 * function that reads c, circle by circle, from a solution.
 */
export function addMultipleDtn(
  system: Pick<HarmonicSystem<unknown>, "matrix" | "addField">,
  name: string,
  circles: readonly ProjectedCircle[],
  k: Complex,
): (values: ComplexArray) => ComplexArray[] {
  requireApart(circles);
  const starts = [0];
  for (const [index, { projection }] of circles.entries()) starts.push(starts[index] + projection.modes);
  const total = starts[circles.length];
  if (total > MOST_MODES) {
    const counts = `${circles.length} circles have ${total} modes in all, and the limit is ${MOST_MODES}`;
    throw new NumericalError("too-large", `${counts}. Put near bodies in one circle, or keep fewer modes.`);
  }
  const fluxes = system.addField(`${name} fluxes`, total);
  const waves = system.addField(`${name} waves`, total);
  const own = (all: Int32Array, index: number): Int32Array => all.subarray(starts[index], starts[index + 1]);
  circles.forEach((circle, index) => {
    addCircle(system.matrix, circle, k, own(fluxes, index), own(waves, index));
  });
  const coupling = couplingMatrix(circles, k);
  for (const part of [coupling.re, coupling.im]) for (let at = 0; at < part.length; at++) part[at] = -part[at];
  system.matrix.addBlock({ rows: waves, ...coupling });
  return ({ re, im }) =>
    circles.map((_, index) => ({
      re: Float64Array.from(own(waves, index), (unknown) => re[unknown]),
      im: Float64Array.from(own(waves, index), (unknown) => im[unknown]),
    }));
}
