import { SparseMatrix } from "@anechoic/linalg";
import type { Point } from "@anechoic/mesh";
import { tabulate } from "../elements/element.ts";
import type { Space } from "../space/space.ts";

/**
 * The quadrature points of some cells, and how a field's value and gradient there depend on the space's unknowns.
 * Sources, nonlinear forces and the fields of a layer live at these points.
 */
export class CellSamples {
  readonly points: Point[] = [];
  /** The weight of each point in an integral. */
  readonly weights: Float64Array;
  readonly #space: Space;
  readonly #cells: Int32Array;
  #value: SparseMatrix | undefined;
  #gradient: SparseMatrix[] | undefined;

  /** Without a region, the whole mesh. */
  constructor(space: Space, region?: string) {
    this.#space = space;
    this.#cells = space.cellsOf(region);
    const weights: number[] = [];
    for (const cell of this.#cells) {
      const quadrature = space.quadrature(cell);
      quadrature.weights.forEach((weight, point) => {
        weights.push(weight);
        this.points.push(quadrature.mapped.point(point));
      });
    }
    this.weights = Float64Array.from(weights);
  }

  /** One row for each point. */
  get value(): SparseMatrix {
    this.#value ??= this.#matrix();
    return this.#value;
  }

  /** The same for the derivative along each axis. */
  get gradient(): readonly SparseMatrix[] {
    this.#gradient ??= Array.from({ length: this.#space.mesh.dimension }, (_, axis) => this.#matrix(axis));
    return this.#gradient;
  }

  /** Adds ∫ f v to a load, for the values of f at the points. */
  addLoad(values: Float64Array, load: Float64Array): void {
    const { rowStart, columnIndex, re } = this.value;
    for (let point = 0; point < values.length; point++) {
      const weight = values[point] * this.weights[point];
      for (let at = rowStart[point]; at < rowStart[point + 1]; at++) load[columnIndex[at]] += weight * re[at];
    }
  }

  #matrix(axis?: number): SparseMatrix {
    const space = this.#space;
    const [rowIndex, columnIndex, re]: number[][] = [[], [], []];
    let first = 0;
    for (const cell of this.#cells) {
      const element = space.element(cell);
      const { count, rows, sparse } = tabulate(element, element.rule(element.shape).points);
      const unknowns = space.unknownsOf(cell);
      const { dimension } = space.mesh;
      const inverses = axis === undefined ? undefined : space.quadrature(cell).mapped.inverses;
      for (let row = inverses ? count : 0; row < (inverses ? rows : count); row++) {
        const [point, by] = [row % count, Math.floor(row / count) - 1];
        const factor = inverses ? inverses[(point * dimension + by) * dimension + (axis ?? 0)] : 1;
        for (let at = sparse.start[row]; at < sparse.start[row + 1] && factor !== 0; at++) {
          rowIndex.push(first + point);
          columnIndex.push(unknowns[sparse.nodes[at]]);
          re.push(factor * sparse.values[at]);
        }
      }
      first += count;
    }
    return SparseMatrix.fromTriplets({ rows: first, columns: space.size, rowIndex, columnIndex, re });
  }
}
