import { halve } from "../curves/piece.ts";
import { next, previous, type Triangulation, triangleOf } from "./triangulation.ts";
import { splitWall, type Wall } from "./walls.ts";
import type { Wedges } from "./wedges.ts";

/** What refinement aims at. */
export interface Target {
  readonly size: (x: number, y: number, region: number) => number;
  /** No edge shorter than this is refined further. */
  readonly shortest: number;
  /** Throws if there would be too many cells. */
  readonly limit: (count: number) => void;
}

const GOOD = 0;
const THIN = 1;
const LARGE = 2;

/** The largest circumradius over the size. An equilateral triangle has 0.577. */
const LARGEST = 0.74;
/** The largest circumradius over the shortest edge: angles are 27° or more. */
const THINNEST = 1.1;
/** How much longer new edges may be than the edge that they are built on. */
const GROWTH = 1.4;
/** The cotangent of the widest angle, 110°, under which a new vertex may see a wall. */
const ENCROACHING = -0.36;
const OCTAVES = 64;

/**
 * Frontal Delaunay refinement (Rebay, 1993). A front of good triangles grows from the walls, short edges first.
 * Each new vertex lies on the Voronoi edge of a front edge, where it makes a triangle of the wanted size. Thin
 * triangles get off-centres (Üngör, 2004), and a wall that a new vertex would crowd is halved (Ruppert, 1995).
 */
export class Refiner {
  readonly #mesh: Triangulation;
  readonly #walls: Wall[];
  readonly #wedges: Wedges;
  readonly #target: Target;
  readonly #state: number[] = [];
  /** Queues of triangles, one for each octave of the length of the edge to build on. */
  readonly #queues: number[][] = Array.from({ length: OCTAVES }, () => []);
  readonly #heads = new Int32Array(OCTAVES);
  readonly #cavity: number[] = [];
  #octave = 0;
  #isTangled = false;

  constructor(mesh: Triangulation, walls: Wall[], wedges: Wedges, target: Target) {
    this.#mesh = mesh;
    this.#walls = walls;
    this.#wedges = wedges;
    this.#target = target;
  }

  /** Refines, and returns false if a curved wall, once halved, passes a vertex. One must then start afresh. */
  run(): boolean {
    this.#review([...this.#mesh.region.keys()]);
    while (this.#octave < OCTAVES && !this.#isTangled) {
      const queue = this.#queues[this.#octave];
      if (this.#heads[this.#octave] === queue.length) {
        queue.length = this.#heads[this.#octave++] = 0;
        continue;
      }
      const triangle = queue[this.#heads[this.#octave]++];
      const base = this.#baseOf(triangle);
      if (base < 0) continue;
      if (this.#octaveOf(base) > this.#octave) this.#enqueue(triangle);
      else this.#buildOn(base);
    }
    return !this.#isTangled;
  }

  #judge(triangle: number): number {
    const mesh = this.#mesh;
    const { x, y, origin } = mesh;
    const edge = 3 * triangle;
    const a = origin[edge];
    const b = origin[edge + 1];
    const c = origin[edge + 2];
    const product = mesh.lengthSquared(edge) * mesh.lengthSquared(edge + 1) * mesh.lengthSquared(edge + 2);
    const radiusSquared = product / (2 * mesh.leftOf(edge, x[c], y[c])) ** 2;
    const size = this.#target.size((x[a] + x[b] + x[c]) / 3, (y[a] + y[b] + y[c]) / 3, mesh.region[triangle]);
    if (radiusSquared > (LARGEST * size) ** 2) return LARGE;
    const shortest = this.#shortestOf(triangle);
    const least = mesh.lengthSquared(shortest);
    const isThin = radiusSquared > THINNEST ** 2 * least && least > this.#target.shortest ** 2;
    return isThin && !this.#wedges.crosses(shortest) ? THIN : GOOD;
  }

  #shortestOf(triangle: number): number {
    const mesh = this.#mesh;
    const edge = 3 * triangle;
    const shorter = mesh.lengthSquared(edge) < mesh.lengthSquared(edge + 1) ? edge : edge + 1;
    return mesh.lengthSquared(shorter) < mesh.lengthSquared(edge + 2) ? shorter : edge + 2;
  }

  /** The half-edge of a triangle to build on, or −1 if the triangle is good or the front has not reached it. */
  #baseOf(triangle: number): number {
    if (this.#state[triangle] === GOOD) return -1;
    if (this.#state[triangle] === THIN) return this.#shortestOf(triangle);
    const mesh = this.#mesh;
    let base = -1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      const isFront = mesh.wall[edge] >= 0 || this.#state[triangleOf(mesh.twin[edge])] === GOOD;
      if (isFront && (base < 0 || mesh.lengthSquared(edge) < mesh.lengthSquared(base))) base = edge;
    }
    return base;
  }

  #octaveOf(edge: number): number {
    const octave = Math.log2(this.#mesh.lengthSquared(edge) / this.#target.shortest ** 2) / 2;
    return Math.max(0, Math.min(OCTAVES - 1, octave | 0));
  }

  #enqueue(triangle: number): void {
    const base = this.#baseOf(triangle);
    if (base < 0) return;
    const octave = this.#octaveOf(base);
    this.#queues[octave].push(triangle);
    this.#octave = Math.min(this.#octave, octave);
  }

  /** Judges new triangles, and queues those that are on the front. */
  #review(triangles: readonly number[]): void {
    this.#target.limit(this.#mesh.region.length);
    while (this.#state.length < this.#mesh.region.length) this.#state.push(LARGE);
    for (const triangle of triangles) this.#state[triangle] = this.#judge(triangle);
    for (const triangle of triangles) {
      if (this.#state[triangle] === GOOD) this.#accept(triangle);
      else this.#enqueue(triangle);
    }
  }

  #accept(triangle: number): void {
    this.#state[triangle] = GOOD;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (this.#mesh.wall[edge] < 0) this.#enqueue(triangleOf(this.#mesh.twin[edge]));
    }
  }

  /** Tries a new vertex on the bisector of a half-edge, no farther than the circumcentre of its triangle. */
  #buildOn(base: number): void {
    const mesh = this.#mesh;
    const { x, y, origin } = mesh;
    const triangle = triangleOf(base);
    const a = origin[base];
    const b = origin[next(base)];
    const c = origin[previous(base)];
    const middleX = (x[a] + x[b]) / 2;
    const middleY = (y[a] + y[b]) / 2;
    // Heights and sides are in units of the base.
    let height = mesh.facing(base, x[c], y[c]) / (2 * mesh.leftOf(base, x[c], y[c]));
    let side = GROWTH;
    if (this.#state[triangle] === LARGE) {
      const length = Math.sqrt(mesh.lengthSquared(base));
      const step = Math.min(0.5, (0.5 * length) / Math.sqrt((x[c] - middleX) ** 2 + (y[c] - middleY) ** 2));
      const size = this.#target.size(
        middleX + step * (x[c] - middleX),
        middleY + step * (y[c] - middleY),
        mesh.region[triangle],
      );
      side = Math.max(0.75, Math.min(GROWTH, size / length));
    }
    height = Math.min(height, Math.sqrt(side * side - 0.25));
    this.#tryVertex(triangle, middleX - height * (y[b] - y[a]), middleY + height * (x[b] - x[a]));
  }

  /** Inserts a point in the circumcircle of a triangle, or halves the wall that it crowds or lies beyond. */
  #tryVertex(triangle: number, px: number, py: number): void {
    const mesh = this.#mesh;
    const cavity = this.#cavity;
    let holder = -1;
    let crowded = -1;
    cavity.length = 0;
    cavity.push(triangle);
    for (let index = 0; index < cavity.length; index++) {
      let holds = true;
      for (let edge = 3 * cavity[index]; edge < 3 * cavity[index] + 3; edge++) {
        const left = mesh.leftOf(edge, px, py);
        if (left < 0) holds = false;
        if (mesh.wall[edge] >= 0) {
          const isCrowded = left <= 0 || mesh.facing(edge, px, py) < ENCROACHING * left;
          if (isCrowded && (crowded < 0 || mesh.lengthSquared(edge) > mesh.lengthSquared(crowded))) crowded = edge;
        } else if (!cavity.includes(triangleOf(mesh.twin[edge])) && mesh.invades(edge, px, py)) {
          cavity.push(triangleOf(mesh.twin[edge]));
        }
      }
      if (holds) holder = cavity[index];
    }
    if (crowded < 0 && holder >= 0) {
      mesh.insert(holder, mesh.addVertex(px, py));
      this.#review(mesh.changed);
    } else if (crowded >= 0 && this.#maySplit(crowded, triangle)) {
      this.#split(crowded);
    } else {
      this.#accept(triangle);
    }
    this.#enqueue(triangle);
  }

  #maySplit(edge: number, triangle: number): boolean {
    const mesh = this.#mesh;
    const length = mesh.lengthSquared(edge);
    if (length < 4 * this.#target.shortest ** 2 || this.#wedges.shields(edge)) return false;
    // A sliver in a wedge has a large circumcircle without being large.
    return this.#state[triangle] === THIN || !this.#wedges.crosses(this.#shortestOf(triangle));
  }

  #split(edge: number): void {
    const mesh = this.#mesh;
    const wall = mesh.wall[edge];
    const { span } = this.#walls[wall];
    const halves = halve(span);
    const [px, py] = halves[0].to;
    const added = this.#walls.length;
    splitWall(this.#walls, wall, halves);
    this.#isTangled = [edge, mesh.twin[edge]].some(
      (side) => side >= 0 && Math.min(mesh.leftOf(next(side), px, py), mesh.leftOf(previous(side), px, py)) <= 0,
    );
    if (this.#isTangled) return;
    const runsForward = mesh.x[mesh.origin[edge]] === span.from[0] && mesh.y[mesh.origin[edge]] === span.from[1];
    const vertex = mesh.addVertex(px, py);
    this.#wedges.record(vertex, span.piece);
    mesh.splitEdge(edge, vertex, runsForward ? wall : added, runsForward ? added : wall);
    this.#review(mesh.changed);
  }
}
