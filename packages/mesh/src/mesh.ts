import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import type { ComplexArray } from "@anechoic/math";
import { EntityTable } from "./entities.ts";
import { type CellShape, cornerWeights, referenceCells } from "./reference-cell.ts";

/** Coordinates: two in the plane, three in space. */
export type Point = readonly number[];

/** A constant, or a function of position. */
export type Varying<Value> = Value | ((point: Point) => Value);

/** A real function of position and time. A product of a shape and a signal costs far less to step than the general one. */
export type Unsteady =
  | number
  | ((point: Point, time: number) => number)
  | { readonly shape: Varying<number>; readonly signal: (time: number) => number };

/** The values of a field at points of one cell's unit cell. The same few arrays of points come again and again. */
export type Sampler = (cell: number, reference: Float64Array) => ComplexArray | Float64Array;

/** One side of one cell. Its normal points out of that cell. */
export interface Facet {
  readonly cell: number;
  readonly side: number;
}

/** The true shape of the cells. Cells that share a side must parametrise it alike. */
export interface Geometry {
  /** The degree of a cell's map: 1 if its corners define it, and `Infinity` if it follows an exact curve. */
  degree(cell: number): number;
  /** Maps points of the unit cell, one after another, into space. Never called for a cell of degree 1. */
  place(cell: number, reference: Float64Array): Float64Array;
}

/** What a {@link Mesh} is made from. */
export interface MeshData {
  readonly dimension: number;
  /** The coordinates of one vertex after another. */
  readonly vertices: Float64Array;
  /** The shape of each cell. */
  readonly shapes: readonly CellShape[];
  /** The corners of one cell after another. A cell may have either orientation. */
  readonly corners: Int32Array;
  /** The cells of each named region. */
  readonly regions?: Iterable<readonly [string, ArrayLike<number>]>;
  /** The facets of each named boundary, each as a side of a cell or by its vertices. It may run between cells. */
  readonly boundaries?: Iterable<readonly [string, readonly (Facet | readonly number[])[]]>;
  /** Without it, cells are straight. */
  readonly geometry?: Geometry;
  /** What messages call each cell, such as its tag in a file. Without them, its index. */
  readonly labels?: ArrayLike<number>;
}

/** No cell has more sides. */
const SIDES = 6;

/** A number that tells a facet from the others of its mesh. */
export const facetKey = ({ cell, side }: Facet): number => SIDES * cell + side;

/** An immutable, conforming mesh of curved cells, with named regions and boundaries. */
export class Mesh {
  readonly dimension: number;
  readonly vertices: Float64Array;
  readonly shapes: readonly CellShape[];
  readonly corners: Int32Array;
  /** Where each cell starts in {@link corners}, and where the last ends. */
  readonly cornerStart: Int32Array;
  readonly regions: ReadonlyMap<string, Int32Array>;
  readonly boundaries: ReadonlyMap<string, readonly Facet[]>;
  readonly labels: ArrayLike<number> | undefined;
  readonly #geometry: Geometry | undefined;
  /** For each side of each cell, the side across it as SIDES · cell + side, or −1. */
  readonly #across: Int32Array;

  constructor(data: MeshData) {
    this.dimension = data.dimension;
    this.vertices = data.vertices;
    this.shapes = data.shapes;
    this.corners = data.corners;
    this.labels = data.labels;
    this.#geometry = data.geometry;
    this.cornerStart = new Int32Array(this.cellCount + 1);
    this.shapes.forEach((shape, cell) => {
      this.cornerStart[cell + 1] = this.cornerStart[cell] + referenceCells[shape].corners.length;
    });
    this.#checkCells();
    this.#across = new Int32Array(SIDES * this.cellCount).fill(-1);
    const facetWith = this.#connect();
    this.regions = new Map([...(data.regions ?? [])].map(([name, cells]) => [name, Int32Array.from(cells)]));
    this.boundaries = new Map(
      [...(data.boundaries ?? [])].map(([name, facets]) => [
        name,
        facets.map((facet) => ("cell" in facet ? facet : facetWith(name, facet))),
      ]),
    );
  }

  get cellCount(): number {
    return this.shapes.length;
  }

  get vertexCount(): number {
    return this.vertices.length / this.dimension;
  }

  /** Where a vertex is. */
  vertex(index: number): Point {
    const { vertices, dimension } = this;
    const point: number[] = [];
    for (let axis = 0; axis < dimension; axis++) point.push(vertices[dimension * index + axis]);
    return point;
  }

  /** The vertices at the corners of a cell. */
  cornersOf(cell: number): Int32Array {
    return this.corners.subarray(this.cornerStart[cell], this.cornerStart[cell + 1]);
  }

  /** The vertices of a facet, in the order of its cell's side. */
  cornersOfFacet({ cell, side }: Facet): number[] {
    return referenceCells[this.shapes[cell]].sides[side].map((corner) => this.corners[this.cornerStart[cell] + corner]);
  }

  /** The facets of a named boundary. */
  boundary(name: string): readonly Facet[] {
    return named("boundary", this.boundaries, name);
  }

  /** The cells of a named region. */
  region(name: string): Int32Array {
    return named("region", this.regions, name);
  }

  /** The same facet as the neighbouring cell sees it, if there is a neighbour. */
  across({ cell, side }: Facet): Facet | undefined {
    const other = this.#across[SIDES * cell + side];
    return other < 0 ? undefined : { cell: Math.floor(other / SIDES), side: other % SIDES };
  }

  /** Every facet that has a cell on one side only, named or not. */
  rim(): Facet[] {
    const facets: Facet[] = [];
    this.shapes.forEach((shape, cell) => {
      for (let side = 0; side < referenceCells[shape].sides.length; side++) {
        if (this.#across[SIDES * cell + side] < 0) facets.push({ cell, side });
      }
    });
    return facets;
  }

  /** See {@link Geometry.degree}. */
  degree(cell: number): number {
    return this.#geometry?.degree(cell) ?? 1;
  }

  /** Maps points of a cell's unit cell, one after another, into space. */
  place(cell: number, reference: Float64Array): Float64Array {
    if (this.#geometry && this.degree(cell) > 1) return this.#geometry.place(cell, reference);
    const { dimension, vertices } = this;
    const corners = this.cornersOf(cell);
    const weights = new Float64Array(corners.length);
    const placed = new Float64Array(reference.length);
    for (let offset = 0; offset < reference.length; offset += dimension) {
      cornerWeights(this.shapes[cell], reference, offset, weights);
      for (let corner = 0; corner < corners.length; corner++) {
        for (let axis = 0; axis < dimension; axis++) {
          placed[offset + axis] += weights[corner] * vertices[corners[corner] * dimension + axis];
        }
      }
    }
    return placed;
  }

  /** Names a cell and its place, for a message. */
  describeCell(cell: number): string {
    const start = this.corners[this.cornerStart[cell]] * this.dimension;
    const near = formatPoint(this.vertices.subarray(start, start + this.dimension));
    return `${this.shapes[cell]} ${this.labels?.[cell] ?? cell} near ${near}`;
  }

  #checkCells(): void {
    const refuse = (message: string): never => {
      throw new InputError("bad-mesh", message);
    };
    const needed = this.cornerStart[this.cellCount];
    if (this.cellCount === 0) refuse("The mesh has no cells.");
    if (this.corners.length !== needed)
      refuse(`The cells have ${needed} corners, but ${this.corners.length} are given.`);
    const stranger = this.shapes.find((shape) => referenceCells[shape].dimension !== this.dimension);
    if (stranger) refuse(`A mesh of dimension ${this.dimension} cannot have a ${stranger} as a cell.`);
    const count = this.vertexCount;
    const missing = this.corners.find((vertex) => vertex < 0 || vertex >= count);
    if (missing !== undefined) refuse(`A cell has vertex ${missing}, but there are only ${count} vertices.`);
    const broken = this.vertices.findIndex((coordinate) => !Number.isFinite(coordinate));
    if (broken >= 0)
      refuse(`A coordinate of vertex ${Math.floor(broken / this.dimension)} is ${this.vertices[broken]}.`);
  }

  /** Finds the neighbours, and returns a look-up of facets by their vertices. */
  #connect(): (boundary: string, vertices: readonly number[]) => Facet {
    const table = new EntityTable(this.vertexCount);
    const owners = new Int32Array(this.#across.length);
    for (let cell = 0; cell < this.cellCount; cell++) {
      const { sides } = referenceCells[this.shapes[cell]];
      for (let side = 0; side < sides.length; side++) {
        const known = table.count;
        const facet = table.add(this.corners, this.cornerStart[cell], sides[side]);
        const own = SIDES * cell + side;
        if (facet === known) owners[facet] = own;
        else if (this.#across[owners[facet]] < 0) {
          this.#across[owners[facet]] = own;
          this.#across[own] = owners[facet];
        } else {
          throw new InputError("bad-mesh", `Cells overlap: a side of ${this.describeCell(cell)} has three or more.`);
        }
      }
    }
    return (boundary, vertices) => {
      const facet = table.find(vertices, 0, [...vertices.keys()]);
      if (facet >= 0) return { cell: Math.floor(owners[facet] / SIDES), side: owners[facet] % SIDES };
      throw new InputError(
        "bad-mesh",
        `Boundary "${boundary}" joins vertices ${vertices.join(", ")}, as no cell does.`,
      );
    };
  }
}

function named<Group>(kind: string, groups: ReadonlyMap<string, Group>, name: string): Group {
  const group = groups.get(name);
  if (group) return group;
  throw new InputError(`unknown-${kind}`, `The mesh has no ${kind} "${name}". ${suggestName(name, groups.keys())}`);
}

/** Such as `(1.5, 0.333333)`, for a message. */
export function formatPoint(point: ArrayLike<number>): string {
  return `(${Array.from(point, (coordinate) => Number(coordinate.toPrecision(6))).join(", ")})`;
}
