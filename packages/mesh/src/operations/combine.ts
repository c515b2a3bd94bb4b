import { InputError } from "@anechoic/core";
import { Mesh } from "../mesh.ts";

/** Where each of some runs starts, and where the last ends. */
function startsOf(lengths: readonly number[]): number[] {
  const starts = [0];
  for (const [index, length] of lengths.entries()) starts.push(starts[index] + length);
  return starts;
}

/** Joins the groups that have one name. */
function merged<Member>(groups: readonly (readonly [string, Member[]])[]): Map<string, Member[]> {
  const all = new Map<string, Member[]>();
  for (const [name, members] of groups) all.set(name, (all.get(name) ?? []).concat(members));
  return all;
}

/** One mesh of several that lie apart. They are not joined where they touch. Groups of one name merge. */
export function combine(meshes: readonly Mesh[]): Mesh {
  if (new Set(meshes.map(({ dimension }) => dimension)).size !== 1) {
    throw new InputError("bad-value", "To be combined, there must be some meshes, all of one dimension.");
  }
  const cellStarts = startsOf(meshes.map(({ cellCount }) => cellCount));
  const vertexStarts = startsOf(meshes.map(({ vertexCount }) => vertexCount));
  const owners = meshes.flatMap(({ shapes }, owner) => shapes.map(() => owner));
  return new Mesh({
    dimension: meshes[0].dimension,
    vertices: Float64Array.from(meshes.flatMap(({ vertices }) => [...vertices])),
    shapes: meshes.flatMap(({ shapes }) => shapes),
    corners: Int32Array.from(meshes.flatMap(({ corners }, at) => Array.from(corners, (own) => own + vertexStarts[at]))),
    regions: merged(
      meshes.flatMap(({ regions }, at) =>
        [...regions].map(([name, cells]) => [name, Array.from(cells, (cell) => cell + cellStarts[at])] as const),
      ),
    ),
    boundaries: merged(
      meshes.flatMap(({ boundaries }, at) =>
        [...boundaries].map(
          ([name, facets]) => [name, facets.map(({ cell, side }) => ({ cell: cell + cellStarts[at], side }))] as const,
        ),
      ),
    ),
    geometry: {
      degree: (cell) => meshes[owners[cell]].degree(cell - cellStarts[owners[cell]]),
      place: (cell, reference) => meshes[owners[cell]].place(cell - cellStarts[owners[cell]], reference),
    },
  });
}
