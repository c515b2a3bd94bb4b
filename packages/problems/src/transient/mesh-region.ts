import { distance } from "@anechoic/math/internal";
import { checkMesh, connectedParts, type Mesh, type Point, quadrangulate, refine } from "@anechoic/mesh";
import { shortening } from "../scattering/domain.ts";
import { withDistinctNames, withMaterial } from "../scattering/groups.ts";
import { withScreens } from "../scattering/screens.ts";
import { conditionsOn } from "./conditions.ts";
import { materialsOf } from "./materials.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";

/** A user's mesh is the geometry. In the plane its cells can be halved; in space only the order rises. */
export function meshRegion(read: Mesh, problem: TransientProblem): Region {
  checkMesh(read);
  const named = withDistinctNames(read);
  const conditions = conditionsOn(named, problem);
  const materials = materialsOf(conditions);
  const [outside] = materials.length > 0 ? connectedParts(named) : [];
  const filled = materials.reduce((own, [name]) => withMaterial(own, name, outside), named);
  const given = withScreens(filled, conditions.walls);
  const isPlane = given.dimension === 2;
  const mesh = isPlane ? quadrangulate(given) : given;
  const cornersOf = (cell: number): Point[] => Array.from(mesh.cornersOf(cell), (vertex) => mesh.vertex(vertex));
  const factors = new Float64Array(mesh.cellCount).fill(1);
  for (const [name, wall] of materials) {
    for (const cell of mesh.region(name)) factors[cell] = shortening(wall, () => cornersOf(cell));
  }
  const cellSize = mesh.shapes.reduce((most, _, cell) => {
    const corners = cornersOf(cell);
    const diameter = Math.max(...corners.flatMap((one) => corners.map((other) => distance(one, other))));
    return Math.max(most, (factors[cell] * diameter) / Math.sqrt(mesh.dimension));
  }, 0);
  const halvingsTo = (size: number): number =>
    isPlane ? Math.max(0, Math.ceil(Math.log2(cellSize / size) - 1e-9)) : 0;
  return {
    ...conditions,
    rough: mesh,
    cellSize,
    keepsSize: !isPlane,
    cellsAt: ({ size }) => mesh.cellCount * 4 ** halvingsTo(size),
    mesh: ({ size }) => (isPlane ? refine(mesh, halvingsTo(size)) : mesh),
  };
}
