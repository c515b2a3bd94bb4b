import { type CellShape, referenceCells } from "@anechoic/mesh";
import { carry, cornerLists, inset, insideLine, type LatticePoint, latticeCorners } from "../lattice.ts";

/** One of Gmsh's numbered kinds of element. */
export interface ElementType {
  readonly code: number;
  readonly shape: CellShape;
  readonly dimension: number;
  readonly order: number;
  /** Whether it has nodes on its edges only. */
  readonly serendipity: boolean;
  /** Its nodes, in the order of the file. */
  readonly nodes: readonly LatticePoint[];
}

interface Family {
  /** The codes of order 1, 2, … */
  readonly complete: readonly number[];
  /** The same for serendipity elements. */
  readonly serendipity: readonly number[];
  /** Edges and faces by their corners, in the order and direction in which their nodes are listed. */
  readonly edges: string;
  readonly faces: string;
}

const FAMILIES: Readonly<Record<CellShape, Family>> = {
  point: { complete: [15], serendipity: [], edges: "", faces: "" },
  line: { complete: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66], serendipity: [], edges: "01", faces: "" },
  triangle: {
    complete: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
    serendipity: [2, 9, 20, 22, 24, 52, 53, 54, 55, 56],
    edges: "01 12 20",
    faces: "",
  },
  quad: {
    complete: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
    serendipity: [3, 16, 39, 40, 41, 57, 58, 59, 60, 61],
    edges: "01 12 23 30",
    faces: "",
  },
  tetrahedron: {
    complete: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
    serendipity: [4, 11, 137, 32, 33, 79, 80, 81, 82, 83],
    edges: "01 12 20 30 32 31",
    faces: "021 013 032 312",
  },
  hexahedron: {
    complete: [5, 12, 92, 93, 94, 95, 96, 97, 98],
    serendipity: [5, 17, 99, 100, 101, 102, 103, 104, 105],
    edges: "01 03 04 12 15 23 26 37 45 47 56 67",
    faces: "0321 0154 0473 1265 2376 4567",
  },
  prism: {
    complete: [6, 13, 90, 91, 106, 107, 108, 109, 110],
    serendipity: [6, 18, 111, 112, 113, 114, 115, 116, 117],
    edges: "01 02 03 12 14 25 34 35 45",
    faces: "021 345 0143 0352 1254",
  },
};

/** Whether a code is one of Gmsh's pyramids, which a mesh cannot hold. */
export function isPyramid(code: number): boolean {
  return code === 7 || code === 14 || code === 19 || (code >= 118 && code <= 131);
}

/** The corners of each edge, in the order of the edge nodes. */
export function edgesOf(shape: CellShape): number[][] {
  return cornerLists(FAMILIES[shape].edges);
}

/** Corners, then edges, then faces, then the inside, which is ordered as a smaller cell. */
function nodesOf(shape: CellShape, order: number, serendipity = false): LatticePoint[] {
  if (order < 0) return [];
  const corners = latticeCorners(shape, order);
  if (order === 0) return [corners[0]];
  const onEdges = edgesOf(shape).flatMap(([from, to]) => carry(insideLine(order), order, corners[from], corners[to]));
  if (serendipity) return [...corners, ...onEdges];
  const onFaces = cornerLists(FAMILIES[shape].faces).flatMap((face) => {
    const inside = insideNodes(face.length === 3 ? "triangle" : "quad", order);
    return carry(inside, order, corners[face[0]], corners[face[1]], corners[face[face.length - 1]]);
  });
  return [...corners, ...onEdges, ...onFaces, ...insideNodes(shape, order)];
}

function insideNodes(shape: CellShape, order: number): LatticePoint[] {
  const { dimension, factors } = referenceCells[shape];
  if (dimension < 2) return [];
  if (shape !== "prism") return inset(nodesOf(shape, order - factors[0] - 1));
  const heights = inset(nodesOf("line", order - 2));
  return insideNodes("triangle", order).flatMap((base) => heights.map((height) => [...base, ...height]));
}

const known = new Map<number, ElementType>();

/** The element type with a code, unless it is a pyramid or unknown. */
export function elementType(code: number): ElementType | undefined {
  if (known.has(code)) return known.get(code);
  for (const [shape, family] of Object.entries(FAMILIES) as [CellShape, Family][]) {
    const serendipity = !family.complete.includes(code);
    const order = (serendipity ? family.serendipity : family.complete).indexOf(code) + 1;
    if (order === 0) continue;
    const { dimension } = referenceCells[shape];
    known.set(code, { code, shape, dimension, order, serendipity, nodes: nodesOf(shape, order, serendipity) });
  }
  return known.get(code);
}

/** The highest order at which Gmsh has an element of a shape. */
export function highestOrder(shape: CellShape): number {
  return FAMILIES[shape].complete.length;
}

/** The complete element of a shape, at an order up to {@link highestOrder}. */
export function completeType(shape: CellShape, order: number): ElementType {
  return elementType(FAMILIES[shape].complete[shape === "point" ? 0 : order - 1]) as ElementType;
}
