import { type Term, Trace } from "@anechoic/fem";
import type { Facet } from "@anechoic/mesh";
import { QuadricBoundary } from "./quadric.ts";
import { separate } from "./separation.ts";

/**
 * Sets no condition, but continues the field from some facets on a circle or sphere by outgoing modes up to a degree.
 * It gives a far field to a condition that has none of its own.
 */
export function outgoingSeries(name: string, facets: readonly Facet[], highest: number): Term {
  return {
    name: `outgoingSeries("${name}")`,
    harmonic(assembly) {
      if (highest < (assembly.space.azimuthalOrder ?? 0)) return;
      const trace = new Trace(assembly.space, name, facets);
      const boundary = new QuadricBoundary(trace, { isHalf: false });
      const { shapes, exterior } = separate(boundary, assembly.wavenumber, highest);
      const projection = trace.project(shapes, trace.quadrature(boundary.gaussPoints(highest)));
      assembly.onSolved((values) => ({ exterior: exterior(projection.amplitudes(values)) }));
    },
  };
}
