import { InputError } from "@anechoic/core";
import { formatPoint } from "@anechoic/mesh";
import { facetKey } from "@anechoic/mesh/internal";
import type { Space } from "./space.ts";
import { Trace } from "./trace.ts";

/** Keeps account of which sides of a mesh have been given a condition. */
export class Coverage {
  readonly #space: Space;
  readonly #traces = new Map<string, Trace>();
  readonly #covered = new Set<number>();

  constructor(space: Space) {
    this.#space = space;
    for (const facet of space.axis) this.#covered.add(facetKey(facet));
  }

  /** The trace on a boundary that is to take a condition. It must have cells on one side only, unless `mayBeInner`. */
  claim(name: string, mayBeInner = false): Trace {
    const { mesh } = this.#space;
    const trace = this.#traces.get(name) ?? new Trace(this.#space, name);
    const inner = mayBeInner ? undefined : trace.facets.find((facet) => mesh.across(facet));
    if (inner) {
      throw new InputError(
        "inner-boundary",
        `Boundary "${name}" has cells on both sides (${mesh.describeCell(inner.cell)}), so it cannot take this ` +
          "condition. Leave the cells on one side out of the mesh.",
      );
    }
    this.#traces.set(name, trace);
    for (const facet of trace.facets) this.#covered.add(facetKey(facet));
    return trace;
  }

  /** Lets the sides of some cells go without a condition. */
  excuse(cells: Iterable<number>): void {
    for (const cell of cells) for (let side = 0; side < 6; side++) this.#covered.add(facetKey({ cell, side }));
  }

  /** Says where the rim of the mesh has no condition, if anywhere. */
  describeGap(): string | undefined {
    const { mesh } = this.#space;
    const bare = mesh.rim().find((facet) => !this.#covered.has(facetKey(facet)));
    if (!bare) return undefined;
    const [name] =
      [...mesh.boundaries].find(([, facets]) => facets.some((facet) => facetKey(facet) === facetKey(bare))) ?? [];
    if (name !== undefined) return `Boundary "${name}" has no condition.`;
    const vertex = mesh.cornersOfFacet(bare)[0] * mesh.dimension;
    const place = formatPoint(mesh.vertices.subarray(vertex, vertex + mesh.dimension));
    return `The mesh ends at ${place} on a side that has no name, and so no condition.`;
  }
}
