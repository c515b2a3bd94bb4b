// The graph of a system. Unknowns that lie in just the same blocks are one vertex, so its size does not grow with
// the order of the elements.
import type { Workspace } from "@anechoic/kernels";
import type { MatrixParts } from "../parts.ts";
import { runStarts, sortByKey } from "../triplets.ts";

/** An undirected graph in compressed rows. */
export interface Graph {
  readonly size: number;
  /** The number of vertices, at the end, that are the borders of low-rank terms. */
  readonly borders: number;
  readonly start: Int32Array;
  /** An address: this array is large, and only the kernels need it. */
  readonly neighbours: number;
  /** The number of unknowns of each vertex. */
  readonly weights: Int32Array;
  /** 1 for a vertex that has a complex entry. */
  readonly isComplex: Int32Array;
  /** The vertex of each unknown, those of the borders included. */
  readonly vertexOf: Int32Array;
}

function listsOf(blocks: MatrixParts["blocks"], lowRank: MatrixParts["lowRank"]): Int32Array[] {
  return blocks.map(({ rows }) => rows).concat(lowRank.map(({ unknowns }) => unknowns));
}

/** Splits the unknowns into classes that no block or low-rank term tells apart. Class 0 is in no block. */
function classify({ size, blocks, lowRank }: MatrixParts): { classOf: Int32Array; classes: number } {
  const lists = listsOf(blocks, lowRank);
  const most = lists.reduce((sum, list) => sum + list.length, 1);
  const classOf = new Int32Array(size);
  const splitInto = new Int32Array(most);
  let classes = 1;
  for (let b = 0; b < lists.length; b++) {
    const list = lists[b];
    const first = classes;
    for (let k = 0; k < list.length; k++) {
      if (list[k] < 0) continue;
      const old = classOf[list[k]];
      if (old === 0 && b >= blocks.length) continue;
      if (splitInto[old] < first) splitInto[old] = classes++;
      classOf[list[k]] = splitInto[old];
    }
  }
  return { classOf, classes };
}

/** Numbers the vertices. An unknown with sparse neighbours is one by itself; `unknownOf` names one of each vertex. */
function findVertices(terms: MatrixParts): { vertexOf: Int32Array; unknownOf: Int32Array; weights: Int32Array } {
  const { size, sparse, lowRank } = terms;
  const { classOf, classes } = classify(terms);
  const vertexOfClass = new Int32Array(classes).fill(-1);
  const vertexOf = new Int32Array(lowRank.reduce((sum, term) => sum + term.weights.re.length, size));
  const unknownOf = new Int32Array(size);
  const weights = new Int32Array(size + lowRank.length);
  let count = 0;
  for (let i = 0; i < size; i++) {
    const entries = sparse.rowStart[i + 1] - sparse.rowStart[i];
    const isAlone = classOf[i] === 0 || entries > 1 || (entries === 1 && sparse.columnIndex[sparse.rowStart[i]] !== i);
    if (!isAlone && vertexOfClass[classOf[i]] < 0) vertexOfClass[classOf[i]] = count++;
    const vertex = isAlone ? count++ : vertexOfClass[classOf[i]];
    vertexOf[i] = vertex;
    unknownOf[vertex] = i;
    weights[vertex]++;
  }
  let first = size;
  for (const [t, term] of lowRank.entries()) {
    weights[count + t] = term.weights.re.length;
    vertexOf.fill(count + t, first);
    first += weights[count + t];
  }
  return { vertexOf, unknownOf: unknownOf.subarray(0, count), weights: weights.slice(0, count + lowRank.length) };
}

/** Sets of vertices that are joined each to each: clique c is `vertices` from `start[c]` up to `start[c + 1]`. */
interface Cliques {
  readonly start: Int32Array;
  readonly vertices: Int32Array;
  /** The clique of each entry of `vertices`. */
  readonly owners: Int32Array;
}

function findCliques({ blocks, lowRank }: MatrixParts, vertexOf: Int32Array, size: number): Cliques {
  const lists = listsOf(blocks, lowRank);
  const most = lists.reduce((sum, list, b) => sum + list.length * (b < blocks.length ? 1 : 2), 0);
  const start = new Int32Array(most + 1);
  const vertices = new Int32Array(most);
  const owners = new Int32Array(most);
  const seenIn = new Int32Array(size).fill(-1);
  let cliques = 0;
  let count = 0;
  for (let b = 0; b < lists.length; b++) {
    const list = lists[b];
    for (let k = 0; k < list.length; k++) {
      if (list[k] < 0 || seenIn[vertexOf[list[k]]] === b) continue;
      seenIn[vertexOf[list[k]]] = b;
      owners[count] = cliques;
      vertices[count++] = vertexOf[list[k]];
      if (b < blocks.length) continue;
      // A border is joined to each of its vertices, but these are not joined to each other.
      owners[count] = cliques;
      vertices[count++] = size - lists.length + b;
      start[++cliques] = count;
    }
    if (count > start[cliques]) start[++cliques] = count;
  }
  return { start: start.subarray(0, cliques + 1), vertices: vertices.subarray(0, count), owners };
}

function findComplex({ sparse, blocks, lowRank }: MatrixParts, vertexOf: Int32Array, size: number): Int32Array {
  const isComplex = new Int32Array(size);
  const { rows, rowStart, columnIndex, im } = sparse;
  for (let i = 0, k = 0; im && i < rows; i++) {
    for (const end = rowStart[i + 1]; k < end; k++) {
      if (im[k] !== 0) isComplex[vertexOf[i]] = isComplex[vertexOf[columnIndex[k]]] = 1;
    }
  }
  for (const block of blocks) {
    if (block.im) for (const row of block.rows) if (row >= 0) isComplex[vertexOf[row]] = 1;
  }
  for (const [t, { weights }] of lowRank.entries()) {
    if (weights.im.some((value) => value !== 0)) isComplex[size - lowRank.length + t] = 1;
  }
  return isComplex;
}

/** The graph of a system whose sparse part has a symmetric pattern. */
export function graphOf(terms: MatrixParts, workspace: Workspace<unknown>): Graph {
  const { rowStart, columnIndex } = terms.sparse;
  const { vertexOf, unknownOf, weights } = findVertices(terms);
  const size = weights.length;
  const cliques = findCliques(terms, vertexOf, size);
  const memberships = sortByKey(cliques.vertices, size);
  const membershipStart = runStarts(cliques.vertices, size);

  let most = columnIndex.length;
  for (let c = 1; c < cliques.start.length; c++) most += (cliques.start[c] - cliques.start[c - 1]) ** 2;
  const start = new Int32Array(size + 1);
  most = Math.min(most, size * size);
  const address = workspace.allocate(4 * most);
  const neighbours = workspace.ints(address, most);
  const seenBy = new Int32Array(size).fill(-1);
  let count = 0;
  for (let v = 0; v < size; start[++v] = count) {
    seenBy[v] = v;
    if (v < unknownOf.length) {
      for (let k = rowStart[unknownOf[v]], end = rowStart[unknownOf[v] + 1]; k < end; k++) {
        const u = vertexOf[columnIndex[k]];
        if (seenBy[u] !== v) neighbours[count++] = u;
        seenBy[u] = v;
      }
    }
    for (let m = membershipStart[v]; m < membershipStart[v + 1]; m++) {
      const c = cliques.owners[memberships[m]];
      for (let k = cliques.start[c]; k < cliques.start[c + 1]; k++) {
        const u = cliques.vertices[k];
        if (seenBy[u] !== v) neighbours[count++] = u;
        seenBy[u] = v;
      }
    }
  }
  const isComplex = findComplex(terms, vertexOf, size);
  return { size, borders: terms.lowRank.length, start, neighbours: address, weights, isComplex, vertexOf };
}
