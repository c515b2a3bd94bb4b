import type { BlocksKernels, Workspace } from "@anechoic/kernels";

/** C = A B, by the addresses of three matrices that are stored by rows. A is `rows` × `inner`. */
export type Product = readonly [c: number, a: number, b: number, rows: number, inner: number, columns: number];

/** The function that makes some products in a workspace, in their order. */
export function productsIn(workspace: Workspace<BlocksKernels>, products: readonly Product[]): () => void {
  const list = workspace.copy(Int32Array.from(products.flat()));
  return () => workspace.kernels.multiplyBlocks(list, products.length);
}
