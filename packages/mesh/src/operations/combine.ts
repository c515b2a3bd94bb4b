import { InputError } from "@anechoic/core";
import { Mesh } from "../mesh.ts";
import { referenceCells } from "../reference-cell.ts";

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

/** The mesh of some cells, with their vertices and what they have of each group. */
function restricted(mesh: Mesh, cells: readonly number[]): Mesh {
  const { dimension, labels } = mesh;
  const cellNumbers = new Map(cells.map((cell, number) => [cell, number]));
  const corners = cells.flatMap((cell) => [...mesh.cornersOf(cell)]);
  const vertices = [...new Set(corners)];
  const vertexNumbers = new Map(vertices.map((vertex, number) => [vertex, number]));
  const regions = [...mesh.regions].map(
    ([name, own]) => [name, [...own].flatMap((cell) => cellNumbers.get(cell) ?? [])] as const,
  );
  const boundaries = [...mesh.boundaries].map(([name, facets]) => {
    const renumbered = facets.map(({ cell, side }) => ({ cell: cellNumbers.get(cell) ?? -1, side }));
    return [name, renumbered.filter(({ cell }) => cell >= 0)] as const;
  });
  return new Mesh({
    dimension,
    vertices: Float64Array.from(
      vertices.flatMap((at) => [...mesh.vertices.subarray(dimension * at, dimension * (at + 1))]),
    ),
    shapes: cells.map((cell) => mesh.shapes[cell]),
    corners: Int32Array.from(corners, (vertex) => vertexNumbers.get(vertex) as number),
    regions: regions.filter(([, members]) => members.length > 0),
    boundaries: boundaries.filter(([, members]) => members.length > 0),
    labels: cells.map((cell) => labels?.[cell] ?? cell),
    geometry: {
      degree: (cell) => mesh.degree(cells[cell]),
      place: (cell, reference) => mesh.place(cells[cell], reference),
    },
  });
}

/** The pieces of a mesh that share no side. A mesh in one piece is returned as it is. */
export function separate(mesh: Mesh): Mesh[] {
  const isReached = new Uint8Array(mesh.cellCount);
  const pieces: number[][] = [];
  for (let first = 0; first < mesh.cellCount; first++) {
    if (isReached[first]) continue;
    const cells = [first];
    isReached[first] = 1;
    for (const cell of cells) {
      for (const side of referenceCells[mesh.shapes[cell]].sides.keys()) {
        const next = mesh.across({ cell, side })?.cell ?? cell;
        if (!isReached[next]) cells.push(next);
        isReached[next] = 1;
      }
    }
    pieces.push(cells);
  }
  return pieces.length === 1 ? [mesh] : pieces.map((cells) => restricted(mesh, cells));
}
