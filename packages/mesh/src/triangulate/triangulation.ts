/** The half-edge after one in its triangle. Triangle t has half-edges 3t, 3t + 1 and 3t + 2, anticlockwise. */
export function next(edge: number): number {
  return edge % 3 === 2 ? edge - 2 : edge + 1;
}

/** The half-edge before one in its triangle. */
export function previous(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

/** The triangle of a half-edge. */
export function triangleOf(edge: number): number {
  return (edge / 3) | 0;
}

/** A constrained Delaunay triangulation that takes new vertices. */
export class Triangulation {
  readonly x: number[] = [];
  readonly y: number[] = [];
  /** For each half-edge: the vertex it leaves, the half-edge opposite or −1, and the wall it lies on or −1. */
  readonly origin: number[] = [];
  readonly twin: number[] = [];
  readonly wall: number[] = [];
  /** For each triangle. */
  readonly region: number[] = [];
  /** The triangles that the latest insertion or flips made. Some are listed twice. */
  readonly changed: number[] = [];
  readonly #suspects: number[] = [];

  /** Twice the area of the triangle of a half-edge and a point, positive if the point is on its left. */
  leftOf(edge: number, px: number, py: number): number {
    const { x, y, origin } = this;
    const a = origin[edge];
    const b = origin[next(edge)];
    return (x[a] - px) * (y[b] - py) - (y[a] - py) * (x[b] - px);
  }

  /** The scalar product of the vectors from a point to the ends of a half-edge. */
  facing(edge: number, px: number, py: number): number {
    const { x, y, origin } = this;
    const a = origin[edge];
    const b = origin[next(edge)];
    return (x[a] - px) * (x[b] - px) + (y[a] - py) * (y[b] - py);
  }

  lengthSquared(edge: number): number {
    const { x, y, origin } = this;
    const a = origin[edge];
    const b = origin[next(edge)];
    return (x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]);
  }

  /**
   * Whether a point left of a half-edge is in the circumcircle of the triangle across it: the two angles that face
   * the edge sum to more than π. A tie within rounding is no, so flips cannot cycle.
   */
  invades(edge: number, px: number, py: number): boolean {
    const twin = this.twin[edge];
    const apex = this.origin[previous(twin)];
    const sin = this.leftOf(edge, px, py);
    const cos = this.facing(edge, px, py);
    const farSin = this.leftOf(twin, this.x[apex], this.y[apex]);
    const farCos = this.facing(twin, this.x[apex], this.y[apex]);
    const rounding = 1e-14 * (Math.abs(sin) + Math.abs(cos)) * (Math.abs(farSin) + Math.abs(farCos));
    return sin * farCos + cos * farSin < -rounding;
  }

  addVertex(px: number, py: number): number {
    this.y.push(py);
    return this.x.push(px) - 1;
  }

  /** Appends a triangle without neighbours, and returns its first half-edge. */
  addTriangle(a: number, b: number, c: number, region: number): number {
    this.origin.push(a, b, c);
    this.twin.push(-1, -1, -1);
    this.wall.push(-1, -1, -1);
    return 3 * (this.region.push(region) - 1);
  }

  /** Makes two half-edges opposite. The second may be −1. */
  link(edge: number, twin: number, wall: number): void {
    this.twin[edge] = twin;
    this.wall[edge] = wall;
    if (twin < 0) return;
    this.twin[twin] = edge;
    this.wall[twin] = wall;
  }

  /** Joins a vertex to the corners of the triangle that holds it. */
  insert(triangle: number, vertex: number): void {
    const { origin, twin, wall } = this;
    const edge = 3 * triangle;
    const second = this.addTriangle(origin[edge + 1], origin[edge + 2], vertex, this.region[triangle]);
    const third = this.addTriangle(origin[edge + 2], origin[edge], vertex, this.region[triangle]);
    this.link(second, twin[edge + 1], wall[edge + 1]);
    this.link(third, twin[edge + 2], wall[edge + 2]);
    origin[edge + 2] = vertex;
    this.link(edge + 1, second + 2, -1);
    this.link(second + 1, third + 2, -1);
    this.link(third + 1, edge + 2, -1);
    this.#suspects.push(edge, second, third);
    this.#legalize();
  }

  /** Puts a vertex in a half-edge on a wall. The part after the vertex goes to the wall `after`, the rest to `before`. */
  splitEdge(edge: number, vertex: number, before: number, after: number): void {
    const twin = this.twin[edge];
    const added = this.#splitSide(edge, vertex);
    this.link(edge, twin < 0 ? -1 : this.#splitSide(twin, vertex), before);
    this.link(added, twin, after);
    this.#legalize();
  }

  /** Flips the half-edge if it is free and not Delaunay, and says whether it did. */
  improve(edge: number): boolean {
    const apex = this.origin[previous(edge)];
    if (this.wall[edge] >= 0 || !this.invades(edge, this.x[apex], this.y[apex])) return false;
    const { origin, twin, wall } = this;
    const other = twin[edge];
    origin[edge] = origin[previous(other)];
    origin[other] = apex;
    this.link(edge, twin[previous(other)], wall[previous(other)]);
    this.link(other, twin[previous(edge)], wall[previous(edge)]);
    this.link(previous(edge), previous(other), -1);
    return true;
  }

  /** Ends a half-edge at a vertex, and returns the new half-edge that goes on from there. */
  #splitSide(edge: number, vertex: number): number {
    const { origin } = this;
    const after = next(edge);
    const added = this.addTriangle(vertex, origin[after], origin[previous(edge)], this.region[triangleOf(edge)]);
    this.link(added + 1, this.twin[after], this.wall[after]);
    origin[after] = vertex;
    this.link(after, added + 2, -1);
    this.#suspects.push(previous(edge), added + 1);
    return added;
  }

  /** Lawson's flips, from the edges that face a new vertex. */
  #legalize(): void {
    const suspects = this.#suspects;
    this.changed.length = 0;
    for (let edge = suspects.pop(); edge !== undefined; edge = suspects.pop()) {
      const other = this.twin[edge];
      if (this.improve(edge)) suspects.push(edge, next(other));
      else this.changed.push(triangleOf(edge));
    }
  }
}
