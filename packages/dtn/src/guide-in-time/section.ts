// The medium and the modes on the end of a guide, in time.
import { InputError } from "@anechoic/core";
import type { Trace, TransientAssembly } from "@anechoic/fem";
import { formatPoint, type Point } from "@anechoic/mesh";
import { CrossSection } from "../guide/cross-section.ts";
import { guideModes } from "../guide/modes.ts";

/** A mode of a cross-section in closed form. */
export interface AnalyticMode {
  /** Y, at any scale. */
  shape(point: Point): number;
  /** The lowest frequency at which it travels in still air: cμ. */
  readonly cutOff: number;
}

/** The medium on the end of a guide. Only its dispersion may vary there. */
export interface SectionMedium {
  readonly speed: number;
  /** The flow, which is along the normal out of the mesh. */
  readonly outflow: number;
  /** The least and the greatest dispersion. */
  readonly dispersion: readonly [number, number];
}

/** A mode, by its eigenvalue of −c²Δ + f² and by ∫ Y v dS for each node, where ∫ Y² dS = 1. */
export interface SectionMode {
  readonly eigenvalue: number;
  readonly projection: Float64Array;
}

/** The greatest relative difference that counts as none. */
const SAME = 1e-8;

/** A mesh carries no wave whose wavenumber times the mean distance between nodes is above this. */
const RESOLVED = 2.2;

/** Reads the medium on the end of a guide, which must be flat. */
export function sectionMedium(assembly: TransientAssembly, trace: Trace): SectionMedium {
  const normal = trace.space.mesh.dimension === 1 ? trace.quadrature()[0].normal(0) : new CrossSection(trace).normal;
  const media = Array.from(trace.unknowns, (_, node) => assembly.mediumAt(trace.point(node)));
  const [{ speed, flow }] = media;
  const outflow = flow.reduce((sum, part, axis) => sum + part * normal[axis], 0);
  const odd = media.findIndex(
    (medium) =>
      Math.hypot(medium.speed - speed, ...medium.flow.map((part, axis) => part - outflow * normal[axis])) >
      SAME * speed,
  );
  if (odd >= 0) {
    throw new InputError(
      "medium-at-boundary",
      `The end "${trace.name}" of a guide needs one speed all across, and one flow along its normal, but that is not ` +
        `so at ${formatPoint(trace.point(odd))}. Only the dispersion may vary there. Move the boundary outward.`,
    );
  }
  const dispersions = Float64Array.from(media, ({ dispersion }) => dispersion).sort();
  return { speed, outflow, dispersion: [dispersions[0], dispersions[media.length - 1]] };
}

/** The highest wavenumber across the guide that the mesh carries. */
export function resolvedWavenumber(trace: Trace): number {
  const { mesh, order } = trace.space;
  if (mesh.dimension === 1) return 0;
  const sides = trace.facets.map((facet) => {
    const [first, second] = mesh.cornersOfFacet(facet).map((vertex) => mesh.vertices.subarray(mesh.dimension * vertex));
    return Math.hypot(...first.subarray(0, mesh.dimension).map((x, axis) => x - second[axis]));
  });
  return (RESOLVED * order * sides.length) / sides.reduce((sum, side) => sum + side);
}

/** The lowest modes on the mesh's own elements, with the walls that the other terms have set. */
export async function discreteModes(
  assembly: TransientAssembly,
  trace: Trace,
  medium: SectionMedium,
  wanted: { readonly count: number } | { readonly below: number },
): Promise<SectionMode[]> {
  const { fixed, ties } = assembly.system;
  if (trace.unknowns.some((unknown) => ties.has(unknown))) {
    throw new InputError(
      "periodic-guide",
      `The modes of "${trace.name}" are found only between walls, but its sides are periodic. Give it the condition crbc.`,
    );
  }
  const reaction = (point: Point): number => assembly.mediumAt(point).dispersion ** 2;
  if (trace.space.mesh.dimension === 1) {
    return Array.from(trace.unknowns, (_, end) => ({
      eigenvalue: reaction(trace.point(end)),
      projection: new Float64Array(trace.size).fill(1, end, end + 1),
    }));
  }
  const lining = assembly.liningOn(trace, "stiffness");
  if (assembly.liningOn(trace, "damping").some((weight) => weight !== 0) || lining.some((weight) => weight < 0)) {
    throw new InputError(
      "lined-guide",
      `A wall that absorbs or gives off energy meets "${trace.name}", so the guide has no real modes. Give that end the condition crbc.`,
    );
  }
  const { eigenvalues, projection } = await guideModes(trace, {
    diffusion: medium.speed ** 2,
    reaction,
    fixed,
    lining,
    ...wanted,
  });
  const noise = 1e-12 * (medium.speed * resolvedWavenumber(trace)) ** 2;
  return Array.from(eigenvalues, (eigenvalue, mode) => ({
    eigenvalue: eigenvalue > noise ? eigenvalue : 0,
    projection: projection.vectors.subarray(mode * trace.size, (mode + 1) * trace.size),
  }));
}

/** Modes that are given in closed form, and are orthogonal. */
export function analyticModes(trace: Trace, modes: readonly AnalyticMode[]): SectionMode[] {
  const mass = trace.mass();
  return modes.map(({ shape, cutOff }, mode) => {
    const values = trace.interpolate(shape).re;
    const weighed = mass.multiply(values);
    const norm = Math.sqrt(weighed.reduce((sum, value, node) => sum + value * values[node], 0));
    if (norm > 0 && cutOff >= 0) return { eigenvalue: cutOff ** 2, projection: weighed.map((value) => value / norm) };
    throw new InputError("bad-value", `Mode ${mode} of "${trace.name}" is zero there, or its cut-off is negative.`);
  });
}
