import type { SparseMatrix } from "@anechoic/linalg";

/**
 * The diagonal blocks of a matrix's block triangular form, each after all that its rows read: the strongly connected
 * components of its graph, by Tarjan's algorithm. Unknowns that are `done` are left out.
 */
export function triangularBlocks({ rows, rowStart, columnIndex }: SparseMatrix, done: Uint8Array): Int32Array[] {
  const blocks: Int32Array[] = [];
  const isClosed = done.slice();
  const next = rowStart.slice();
  /** The place of each visited unknown on the stack, from 1, and the lowest place that it reaches. */
  const place = new Int32Array(rows);
  const lowest = new Int32Array(rows);
  const stack: number[] = [];
  const path: number[] = [];
  const visit = (row: number): void => {
    place[row] = lowest[row] = stack.push(row);
    path.push(row);
  };
  for (let root = 0; root < rows; root++) {
    if (!isClosed[root]) visit(root);
    while (path.length > 0) {
      const row = path[path.length - 1];
      if (next[row] === rowStart[row + 1]) {
        path.pop();
        if (lowest[row] < place[row]) continue;
        const block = Int32Array.from(stack.splice(place[row] - 1)).sort();
        for (const member of block) isClosed[member] = 1;
        blocks.push(block);
        continue;
      }
      const column = columnIndex[next[row]];
      if (!isClosed[column] && place[column] === 0) {
        visit(column);
        continue;
      }
      if (!isClosed[column]) lowest[row] = Math.min(lowest[row], lowest[column]);
      next[row]++;
    }
  }
  return blocks;
}
