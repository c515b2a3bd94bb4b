import { InputError, requireInteger } from "@anechoic/core";
import { type CellShape, type Facet, formatPoint, type Mesh, type Point } from "@anechoic/mesh";
import { axisFacets } from "../axisymmetric/revolution.ts";
import { type Element, lagrangeElement, spectralElement, tabulate } from "../elements/element.ts";
import { interpolateAt } from "../elements/interpolation.ts";
import { CellMap, type CellQuadrature } from "./cell-map.ts";
import { type Location, Locator } from "./locator.ts";
import { type Numbering, numberUnknowns } from "./numbering.ts";

/** How the value and gradient at one point depend on the unknowns. */
export interface Probe {
  readonly cell: number;
  readonly unknowns: Int32Array;
  /** The weight of each of those unknowns in the value. */
  readonly value: Float64Array;
  /** Their weights in the derivative along each axis. */
  readonly gradient: readonly Float64Array[];
}

/** The continuous functions that are made of one family of elements on a mesh. */
export class Space {
  readonly mesh: Mesh;
  /** The highest order of its elements. */
  readonly order: number;
  /** Set if the mesh is the meridian of a solid: see {@link axisymmetricSpace}. */
  readonly azimuthalOrder: number | undefined;
  /** @internal The facets of a meridian mesh that lie on its axis, and so need no condition. */
  readonly axis: readonly Facet[];
  readonly #elements = new Map<CellShape, Element>();
  readonly #numbering: Numbering;
  readonly #curvedMaps = new Map<number, CellMap>();
  /** The degree that stands for exact curves. It is not below that of any polynomial cell that may touch one. */
  readonly #exactOrder: number;
  #locator: Locator | undefined;
  #points: Float64Array | undefined;

  constructor(mesh: Mesh, family: (shape: CellShape) => Element, azimuthalOrder?: number) {
    this.mesh = mesh;
    this.azimuthalOrder = azimuthalOrder;
    this.axis = azimuthalOrder === undefined ? [] : axisFacets(mesh);
    for (const shape of new Set(mesh.shapes)) this.#elements.set(shape, family(shape));
    this.order = Math.max(...[...this.#elements.values()].map((element) => element.order));
    this.#numbering = numberUnknowns(mesh, (cell) => this.element(cell));
    this.#exactOrder = mesh.shapes.reduce((most, _, cell) => {
      const degree = mesh.degree(cell);
      return Number.isFinite(degree) ? Math.max(most, degree) : most;
    }, this.order);
  }

  /** The number of unknowns. */
  get size(): number {
    return this.#numbering.size;
  }

  /** The dimension in which waves spread: that of the mesh, or 3 if it is a meridian. */
  get physicalDimension(): number {
    return this.azimuthalOrder === undefined ? this.mesh.dimension : 3;
  }

  /** The place of each unknown, one after another. */
  get points(): Float64Array {
    if (this.#points) return this.#points;
    const { dimension, cellCount } = this.mesh;
    const all = new Float64Array(this.size * dimension);
    for (let cell = 0; cell < cellCount; cell++) {
      this.map(cell).scatterPoints(this.element(cell).nodes, this.unknownsOf(cell), all);
    }
    this.#points = all;
    return all;
  }

  element(cell: number): Element {
    return this.#elements.get(this.mesh.shapes[cell]) as Element;
  }

  /** The unknown at each node of a cell's element. */
  unknownsOf(cell: number): Int32Array {
    const { unknowns, start } = this.#numbering;
    return unknowns.subarray(start[cell], start[cell + 1]);
  }

  /** The shape of a cell as integrals see it. Exact curves are interpolated at the order of the elements. */
  map(cell: number): CellMap {
    const map =
      this.#curvedMaps.get(cell) ?? new CellMap(this.mesh, cell, this.#exactOrder, this.azimuthalOrder !== undefined);
    if (map.element.order > 1) this.#curvedMaps.set(cell, map);
    return map;
  }

  /** The element's own rule, mapped to a cell. */
  quadrature(cell: number): CellQuadrature {
    const element = this.element(cell);
    return this.map(cell).quadrature(element.rule(element.shape));
  }

  /** The cells of a region, or all cells. */
  cellsOf(region?: string): Int32Array {
    return region === undefined ? new Int32Array(this.mesh.cellCount).map((_, cell) => cell) : this.mesh.region(region);
  }

  /** The cell that holds a point, if any does. */
  locate(point: Point): Location | undefined {
    if (point.length !== this.mesh.dimension || !point.every(Number.isFinite)) {
      throw new InputError(
        "bad-point",
        `A point needs ${this.mesh.dimension} finite coordinates: ${formatPoint(point)}.`,
      );
    }
    this.#locator ??= new Locator(this.mesh.cellCount, (cell) => this.map(cell));
    return this.#locator.locate(point);
  }

  /** How to read a field at a point of the mesh. */
  probe(point: Point): Probe {
    const location = this.locate(point);
    if (!location) {
      throw new InputError("outside-mesh", `The point ${formatPoint(point)} is in an obstacle, or beyond the mesh.`);
    }
    return this.probeAt(location);
  }

  /** @internal The same for a point of one cell's unit cell. On a facet, the gradient is that cell's. */
  probeAt({ cell, reference }: Location): Probe {
    const axes = Array.from(reference.keys());
    const { size, entries } = tabulate(this.element(cell), reference);
    const { inverses } = this.map(cell).at(reference);
    const value = entries.subarray(0, size);
    const gradient = axes.map((axis) =>
      value.map((_, node) =>
        axes.reduce((sum, by) => sum + entries[(by + 1) * size + node] * inverses[by * axes.length + axis], 0),
      ),
    );
    return { cell, unknowns: this.unknownsOf(cell), value, gradient };
  }

  /**
   * The values of a real field at points of one cell's unit cell. Pass the same array of points for each cell.
   * @internal
   */
  sample(values: Float64Array, cell: number, reference: Float64Array): Float64Array {
    return interpolateAt(this.element(cell), reference, this.gather(values, cell));
  }

  /** @internal The values of a real field at the nodes of one cell. */
  gather(values: Float64Array, cell: number): Float64Array {
    const unknowns = this.unknownsOf(cell);
    const nodal = new Float64Array(unknowns.length);
    for (let node = 0; node < nodal.length; node++) nodal[node] = values[unknowns[node]];
    return nodal;
  }
}

/** Settings of the built-in spaces. */
export interface SpaceOptions {
  /** The polynomial order, from 1 to 32. */
  readonly order: number;
}

/** C⁰ Lagrange elements with Gauss integration, on cells of any shape. */
export function lagrangeSpace(mesh: Mesh, { order }: SpaceOptions): Space {
  return new Space(mesh, (shape) => lagrangeElement(shape, order));
}

/** Spectral elements on quads and hexahedra, joined to Lagrange elements on any other cells. */
export function spectralSpace(mesh: Mesh, { order }: SpaceOptions): Space {
  return new Space(mesh, (shape) => spectralElement(shape, order));
}

/**
 * The fields u(x, y) cos mφ in the solid that a plane mesh in y ≥ 0 sweeps round the x axis, for one azimuthal order
 * m, 0 by default. Integrals take in the girth 2πy, and an incident wave stands for its coefficient of cos mφ. The
 * axis needs no condition. The elements are Lagrange's, since Lobatto points would leave the axis without mass.
 */
export function axisymmetricSpace(
  mesh: Mesh,
  { order, azimuthalOrder = 0 }: SpaceOptions & { readonly azimuthalOrder?: number },
): Space {
  requireInteger("The azimuthal order", azimuthalOrder, 0);
  return new Space(mesh, (shape) => lagrangeElement(shape, order), azimuthalOrder);
}
