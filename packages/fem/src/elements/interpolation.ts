// An element's polynomials at points of its unit cell. Passing the same array of points again saves tabulating.
import { referenceCells } from "@anechoic/mesh";
import { type Element, factorTables, nodeCount } from "./element.ts";
import { CellWorkspace } from "./workspace.ts";

/** The address of the three records that the kernels take for an element's factors. Those that it lacks are 1. */
function loadFactors(workspace: CellWorkspace, element: Element, points: Float64Array, count: number): number {
  const known = workspace.tables.get(points) ?? new Map<Element, number>();
  let address = known.get(element);
  if (address) return address;
  const factors = factorTables(element, points);
  while (factors.length < 3) factors.push({ axis: 0, dimension: 0, size: 1, entries: new Float64Array(count).fill(1) });
  const records = factors.flatMap(({ axis, dimension, size, entries }) => {
    return [axis, dimension, size, workspace.copy(entries), workspace.allocate(8 * (dimension + 1) * count)];
  });
  address = workspace.copy(new Int32Array(records));
  workspace.kernels.findRanges(address, count);
  workspace.tables.set(points, known.set(element, address));
  return address;
}

/**
 * The polynomials whose nodal values follow one another in `nodal`, as polynomials × parts × points. The parts are the
 * value and, if asked, the derivative along each axis.
 */
export function interpolateAt(
  element: Element,
  points: Float64Array,
  nodal: Float64Array,
  withDerivatives = false,
): Float64Array {
  const workspace = CellWorkspace.current;
  const { dimension } = referenceCells[element.shape];
  const size = nodeCount(element);
  const count = points.length / dimension;
  const parts = withDerivatives ? dimension + 1 : 1;
  const length = (nodal.length / size) * parts * count;
  const factors = loadFactors(workspace, element, points, count);
  const [values, out] = workspace.stage(nodal, length);
  workspace.kernels.interpolateParts(factors, count, parts, values, size, nodal.length / size, out);
  return workspace.doubles(out, length).slice();
}

/** For the map with the given offsets from an origin: all points, then all determinants, then all inverse Jacobians. */
export function mapWithJacobians(
  element: Element,
  points: Float64Array,
  origin: Float64Array,
  offsets: Float64Array,
): Float64Array {
  const workspace = CellWorkspace.current;
  const dimension = origin.length;
  const count = points.length / dimension;
  const length = count * (dimension + 1 + dimension * dimension);
  const factors = loadFactors(workspace, element, points, count);
  const [start, nodal, parts, out] = workspace.stage(origin, offsets, length, length);
  workspace.kernels.interpolateParts(factors, count, dimension + 1, nodal, nodeCount(element), dimension, parts);
  workspace.kernels.invertJacobians(parts, start, dimension, count, out);
  return workspace.doubles(out, length).slice();
}
