import { InputError } from "@anechoic/core";
import { type Facet, referenceCells } from "@anechoic/mesh";
import type { Space } from "./space.ts";
import { Trace } from "./trace.ts";

function facetsOf({ mesh }: Space, region: string): Facet[] {
  return [...mesh.region(region)].flatMap((cell) =>
    referenceCells[mesh.shapes[cell]].sides.map((_, side) => ({ cell, side })),
  );
}

/** The trace on every side of every cell of a region: a net that catches whatever lies in it. */
export function sidesOf(space: Space, region: string): Trace {
  return new Trace(space, region, facetsOf(space, region));
}

/** The trace on which the rest of a mesh meets a region. Its normal points into the region. */
export function interfaceOf(space: Space, region: string): Trace {
  const cells = new Set(space.mesh.region(region));
  const facets = facetsOf(space, region)
    .flatMap((facet) => space.mesh.across(facet) ?? [])
    .filter(({ cell }) => !cells.has(cell));
  if (facets.length > 0) return new Trace(space, region, facets);
  throw new InputError("bad-layer", `Region "${region}" cannot be a layer: it borders on no other cells of the mesh.`);
}
