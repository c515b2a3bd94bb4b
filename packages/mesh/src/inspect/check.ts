import { InputError } from "@anechoic/core";
import type { Facet, Mesh } from "../mesh.ts";
import { referenceCells } from "../reference-cell.ts";
import { jacobianRange, spanned } from "./jacobian.ts";

/** Writes the least and the greatest coordinates of a cell's corners, from entries 0 and 3. */
function boundCorners(mesh: Mesh, cell: number, box: Float64Array): void {
  const { dimension, vertices, corners, cornerStart } = mesh;
  for (let axis = 0; axis < dimension; axis++) {
    box[axis] = Infinity;
    box[3 + axis] = -Infinity;
    for (let entry = cornerStart[cell]; entry < cornerStart[cell + 1]; entry++) {
      box[axis] = Math.min(box[axis], vertices[corners[entry] * dimension + axis]);
      box[3 + axis] = Math.max(box[3 + axis], vertices[corners[entry] * dimension + axis]);
    }
  }
}

function widthOf(box: Float64Array): number {
  return Math.max(box[3] - box[0], box[4] - box[1], box[5] - box[2]);
}

/** The orientation of each cell, 1 or −1. */
function orientCells(mesh: Mesh): Int8Array {
  const box = new Float64Array(6);
  return new Int8Array(mesh.cellCount).map((_, cell) => {
    const { min, max } = jacobianRange(mesh, cell);
    boundCorners(mesh, cell, box);
    const largest = Math.max(max, -min);
    if (!(largest > 1e-13 * widthOf(box) ** mesh.dimension)) {
      throw new InputError(
        "flat-cell",
        `The mesh has a flat cell: ${mesh.describeCell(cell)}. Remove it, or mesh again.`,
      );
    }
    if (min < -1e-10 * largest && max > 1e-10 * largest) {
      throw new InputError(
        "folded-cell",
        `The mesh has a folded cell: ${mesh.describeCell(cell)}, whose Jacobian runs from ${min.toPrecision(3)} to ${max.toPrecision(3)}. Check the order of its nodes, or mesh more finely there.`,
      );
    }
    return max > -min ? 1 : -1;
  });
}

/** Which way a cell runs through one of its sides, judged by vertex numbers alone: 1 or −1. */
function direction(mesh: Mesh, { cell, side }: Facet): number {
  const local = referenceCells[mesh.shapes[cell]].sides[side];
  if (local.length === 1) return 2 * side - 1;
  const vertex = (k: number): number => mesh.corners[mesh.cornerStart[cell] + local[k % local.length]];
  if (local.length === 2) return Math.sign(vertex(1) - vertex(0));
  let lowest = 0;
  for (let k = 1; k < local.length; k++) if (vertex(k) < vertex(lowest)) lowest = k;
  return Math.sign(vertex(lowest + local.length - 1) - vertex(lowest + 1));
}

function refuseOverlap(mesh: Mesh, cell: number, other: number): never {
  throw new InputError(
    "overlapping-cells",
    `Cells overlap: ${mesh.describeCell(cell)} and ${mesh.describeCell(other)}. Mesh each part of the domain once.`,
  );
}

/** Two cells must lie on opposite sides of the facet that they share. */
function checkNeighbours(mesh: Mesh, signs: Int8Array): void {
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let side = 0; side < referenceCells[mesh.shapes[cell]].sides.length; side++) {
      const other = mesh.across({ cell, side });
      if (!other || other.cell > cell) continue;
      if (signs[cell] * direction(mesh, { cell, side }) === signs[other.cell] * direction(mesh, other)) {
        refuseOverlap(mesh, other.cell, cell);
      }
    }
  }
}

/** Whether a point is behind the plane of every corner of every side of a straight cell. */
function isInside(mesh: Mesh, cell: number, sign: number, point: Float64Array): boolean {
  const { dimension, vertices } = mesh;
  const vectors = new Float64Array(9);
  return referenceCells[mesh.shapes[cell]].sides.every((local, side) => {
    const facet = mesh.cornersOfFacet({ cell, side });
    return facet.slice(0, local.length === 4 ? 4 : 1).every((_, first) => {
      for (let entry = 0; entry < dimension * dimension; entry++) {
        const [k, axis] = [Math.floor(entry / dimension), entry % dimension];
        vectors[3 * k + axis] = vertices[facet[(first + k) % facet.length] * dimension + axis] - point[axis];
      }
      return sign * (dimension === 1 ? 2 * side - 1 : 1) * spanned(vectors, dimension, dimension) > 0;
    });
  });
}

/** Parts that share no facet overlap only if a cell on the rim is covered. Its centre is sought in straight cells. */
function checkRim(mesh: Mesh, signs: Int8Array): void {
  const probes = [...new Set(mesh.rim().map((facet) => facet.cell))].map((cell) => {
    const { corners } = referenceCells[mesh.shapes[cell]];
    // Off centre, so that it does not lie on a side of a regular grid.
    const middle = corners[0].map(
      (_, axis) => corners.reduce((sum, at) => sum + at[axis], 0.03 * (axis + 1)) / corners.length,
    );
    return { cell, point: mesh.place(cell, Float64Array.from(middle)) };
  });
  // A k-d tree in place: the middle of each range parts it along the axis of its depth.
  const arrange = (part: typeof probes, axis: number): typeof probes => {
    if (part.length < 2) return part;
    part.sort((a, b) => a.point[axis] - b.point[axis]);
    const [middle, next] = [part.length >> 1, (axis + 1) % mesh.dimension];
    return arrange(part.slice(0, middle), next).concat(part[middle], arrange(part.slice(middle + 1), next));
  };
  const tree = arrange(probes, 0);
  const box = new Float64Array(6);
  const search = (cell: number, low: number, high: number, axis: number): void => {
    if (low >= high) return;
    const middle = (low + high) >> 1;
    const { point, cell: owner } = tree[middle];
    const next = (axis + 1) % mesh.dimension;
    if (box[axis] <= point[axis]) search(cell, low, middle, next);
    if (box[3 + axis] >= point[axis]) search(cell, middle + 1, high, next);
    for (let k = 0; k < mesh.dimension; k++) if (point[k] < box[k] || point[k] > box[3 + k]) return;
    if (owner !== cell && isInside(mesh, cell, signs[cell], point)) refuseOverlap(mesh, cell, owner);
  };
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (mesh.degree(cell) > 1) continue;
    boundCorners(mesh, cell, box);
    search(cell, 0, tree.length, 0);
  }
}

/** Throws an {@link InputError} that names a flat, folded or overlapping cell. Cells may have either orientation. */
export function checkMesh(mesh: Mesh): void {
  requireMesh(mesh);
  const signs = orientCells(mesh);
  checkNeighbours(mesh, signs);
  checkRim(mesh, signs);
}

/** Refuses what a program without types may pass for a mesh, such as a file's name. */
export function requireMesh(mesh: Mesh): void {
  if (mesh?.vertices) return;
  throw new InputError("bad-value", "This is not a mesh. Read one from a file with const { mesh } = readGmsh(bytes).");
}
