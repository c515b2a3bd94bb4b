import { type CellShape, referenceCells } from "@anechoic/mesh";
import { carry, cornerLists, inset, insideLine, type LatticePoint, latticeCorners, product } from "../lattice.ts";

interface CellType {
  /** VTK's code for the Lagrange cell. */
  readonly code: number;
  /** Edges and faces by their corners, in the order and direction in which their nodes are listed. */
  readonly edges: string;
  readonly faces: string;
}

/**
 * The hexahedron's last two edges are in the order of file version 1.0, which every release of ParaView reads. VTK 9
 * swaps them on loading.
 */
const CELL_TYPES: Readonly<Record<CellShape, CellType>> = {
  point: { code: 1, edges: "", faces: "" },
  line: { code: 68, edges: "01", faces: "" },
  triangle: { code: 69, edges: "01 12 20", faces: "" },
  quad: { code: 70, edges: "01 12 32 03", faces: "" },
  tetrahedron: { code: 71, edges: "01 12 20 03 13 23", faces: "013 231 032 021" },
  hexahedron: { code: 72, edges: "01 12 32 03 45 56 76 47 04 15 37 26", faces: "0374 1265 0154 3267 0123 4567" },
  prism: { code: 73, edges: "01 12 20 34 45 53 03 14 25", faces: "012 345 0143 1254 2035" },
};

/** VTK's code for the Lagrange cell of a shape. */
export function cellCode(shape: CellShape): number {
  return CELL_TYPES[shape].code;
}

/** The nodes of a Lagrange cell: corners, then edges, then faces, then the inside. */
export function lagrangeNodes(shape: CellShape, order: number): LatticePoint[] {
  if (order < 0) return [];
  const corners = latticeCorners(shape, order);
  if (order === 0) return [corners[0]];
  const { edges, faces } = CELL_TYPES[shape];
  const onEdges = cornerLists(edges).flatMap(([from, to]) =>
    carry(insideLine(order), order, corners[from], corners[to]),
  );
  const onFaces = cornerLists(faces).flatMap((face) => {
    const triangular = shape === "prism" ? triangleInRows(order) : insideNodes("triangle", order);
    const inside = face.length === 3 ? triangular : insideNodes("quad", order);
    return carry(inside, order, corners[face[0]], corners[face[1]], corners[face[face.length - 1]]);
  });
  return [...corners, ...onEdges, ...onFaces, ...insideNodes(shape, order)];
}

/** A simplex holds a smaller one. The other cells are filled row by row. */
function insideNodes(shape: CellShape, order: number): LatticePoint[] {
  const { dimension, factors } = referenceCells[shape];
  if (dimension < 2) return [];
  if (factors.length === 1) return inset(lagrangeNodes(shape, order - dimension - 1));
  return factors.map((factor) => (factor === 1 ? insideLine(order) : triangleInRows(order))).reduce(product);
}

function triangleInRows(order: number): LatticePoint[] {
  return product(insideLine(order), insideLine(order)).filter(([i, j]) => i + j < order);
}
