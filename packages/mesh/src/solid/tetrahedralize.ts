import { InputError } from "@anechoic/core";
import { requireCellCount } from "../generate/grid.ts";
import { Mesh } from "../mesh.ts";
import { referenceCells } from "../reference-cell.ts";

/** The triangles that fan out from the lowest vertex of a polygon. Cells that share the polygon agree on them. */
function fan(polygon: readonly number[], vertexOf: (corner: number) => number): number[][] {
  const vertices = polygon.map(vertexOf);
  const first = vertices.indexOf(Math.min(...vertices));
  const turned = polygon.map((_, index) => polygon[(first + index) % polygon.length]);
  return turned.slice(2).map((corner, index) => [turned[0], turned[index + 1], corner]);
}

/** The corners of the cones from a cell's lowest vertex over the sides that do not touch it. */
function cones(mesh: Mesh, cell: number): number[][] {
  const vertices = mesh.cornersOf(cell);
  const apex = vertices.indexOf(Math.min(...vertices));
  return referenceCells[mesh.shapes[cell]].sides
    .filter((side) => !side.includes(apex))
    .flatMap((side) => fan(side, (corner) => vertices[corner]).map((triangle) => [apex, ...triangle]));
}

/** Cuts each hexahedron into six tetrahedra and each prism into three. Names and the curves of curved cells are kept. */
export function tetrahedralize(mesh: Mesh): Mesh {
  if (mesh.dimension !== 3) {
    throw new InputError("bad-dimension", `Tetrahedra need a mesh of dimension 3, not ${mesh.dimension}.`);
  }
  requireCellCount(6 * mesh.cellCount);
  const parts = mesh.shapes.flatMap((_, parent) => cones(mesh, parent).map((corners) => ({ parent, corners })));
  const children = mesh.shapes.map((): number[] => []);
  parts.forEach(({ parent }, cell) => {
    children[parent].push(cell);
  });
  const place = (cell: number, reference: Float64Array): Float64Array => {
    const { parent, corners } = parts[cell];
    const [origin, ...others] = corners.map((corner) => referenceCells[mesh.shapes[parent]].corners[corner]);
    const inParent = reference.map((_, entry) => {
      const axis = entry % 3;
      return others.reduce(
        (sum, other, edge) => sum + reference[entry - axis + edge] * (other[axis] - origin[axis]),
        origin[axis],
      );
    });
    return mesh.place(parent, inParent);
  };
  const isStraight = mesh.shapes.every((_, cell) => mesh.degree(cell) === 1);
  return new Mesh({
    dimension: 3,
    vertices: mesh.vertices,
    shapes: parts.map(() => "tetrahedron"),
    corners: Int32Array.from(
      parts.flatMap(({ parent, corners }) => corners.map((corner) => mesh.cornersOf(parent)[corner])),
    ),
    regions: [...mesh.regions].map(([name, cells]) => [name, [...cells].flatMap((cell) => children[cell])]),
    boundaries: [...mesh.boundaries].map(([name, facets]) => [
      name,
      facets.flatMap((facet) => fan(mesh.cornersOfFacet(facet), (vertex) => vertex)),
    ]),
    geometry: isStraight ? undefined : { degree: () => Infinity, place },
  });
}
