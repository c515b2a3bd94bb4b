import { InputError } from "@anechoic/core";
import { type Facet, referenceCells } from "@anechoic/mesh";
import type { Space } from "./space.ts";
import { Trace } from "./trace.ts";

/** The trace on which the rest of a mesh meets a region. Its normal points into the region. */
export function interfaceOf(space: Space, region: string): Trace {
  const { mesh } = space;
  const cells = new Set(mesh.region(region));
  const facets = [...cells].flatMap((cell) =>
    referenceCells[mesh.shapes[cell]].sides.flatMap((_, side): Facet[] => {
      const other = mesh.across({ cell, side });
      return other && !cells.has(other.cell) ? [other] : [];
    }),
  );
  if (facets.length > 0) return new Trace(space, region, facets);
  throw new InputError("bad-layer", `Region "${region}" cannot be a layer: it borders on no other cells of the mesh.`);
}
