import type { Exterior } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { GuideModes } from "./modes.ts";

/** The value of each mode at a point of its cross-section, and then its derivative along each axis. */
export function modesAt({ section: { trace, normal }, shapes, eigenvalues }: GuideModes, point: Point): number[][] {
  const { unknowns, value, gradient } = trace.space.probe(point);
  const nodes = Array.from(unknowns, (unknown) => trace.unknowns.indexOf(unknown));
  return Array.from(eigenvalues, (_, mode) => {
    const [height, ...slopes] = [value, ...gradient].map((weights) =>
      nodes.reduce((sum, node, at) => (node < 0 ? sum : sum + weights[at] * shapes[mode * trace.size + node]), 0),
    );
    const across = slopes.reduce((sum, slope, axis) => sum + slope * normal[axis], 0);
    return [height, ...slopes.map((slope, axis) => slope - across * normal[axis])];
  });
}

/** The field in the guide beyond a port: Σ (outgoing · exp(iβs) + incoming · exp(−iβs)) Y, at a distance s. */
export function guideExterior(
  modes: GuideModes,
  wavenumbers: readonly Complex[],
  outgoing: readonly Complex[],
  incoming: readonly Complex[],
): Exterior {
  const { section } = modes;
  const { space, facets } = section.trace;
  const evaluate = (point: Point): Complex[] => {
    const distance = Math.max(0, section.distanceTo(point));
    let sums = [0, ...point].map(() => complex(0));
    modesAt(modes, section.footOf(point)).forEach(([height, ...slopes], mode) => {
      const rate = wavenumbers[mode].mul(complex(0, 1));
      const leaving = outgoing[mode].mul(rate.mul(distance).exp());
      const arriving = incoming[mode]?.abs() ? incoming[mode].mul(rate.mul(-distance).exp()) : complex(0);
      const [both, along] = [leaving.add(arriving), leaving.sub(arriving).mul(rate).mul(height)];
      const terms = slopes.map((slope, axis) => both.mul(slope).add(along.mul(section.normal[axis])));
      sums = [both.mul(height), ...terms].map((term, part) => term.add(sums[part]));
    });
    return sums;
  };
  const corners = new Set(facets.flatMap((facet) => space.mesh.cornersOfFacet(facet)));
  return {
    contains(point) {
      const foot = section.distanceTo(point) >= 0 ? space.locate(section.footOf(point)) : undefined;
      return foot !== undefined && space.mesh.cornersOf(foot.cell).some((vertex) => corners.has(vertex));
    },
    at: (point) => evaluate(point)[0],
    gradientAt: (point) => evaluate(point).slice(1),
  };
}
