import type { Piece } from "../curves/piece.ts";
import { next, previous, type Triangulation } from "./triangulation.ts";
import type { Wall } from "./walls.ts";

/** Two pieces that meet at less than this leave no room for good triangles. */
const SHARP = Math.PI / 3 - 1e-6;

interface Wedge {
  readonly apex: number;
  readonly pieces: readonly Piece[];
}

/** The sharp corners of a domain, where refinement must accept thin triangles or it would never end. */
export class Wedges {
  readonly #mesh: Triangulation;
  /** For each vertex on a wall, the pieces it lies on. */
  readonly #piecesAt = new Map<number, Piece[]>();
  readonly #wedgesOn = new Map<Piece, Wedge[]>();
  /** For each apex, the square of the length of its shortest wall at the start. */
  readonly #shortest = new Map<number, number>();

  constructor(mesh: Triangulation, walls: readonly Wall[]) {
    this.#mesh = mesh;
    mesh.wall.forEach((wall, edge) => {
      if (wall < 0) return;
      const { piece } = walls[wall].span;
      const apex = mesh.origin[edge];
      this.record(apex, piece);
      this.record(mesh.origin[next(edge)], piece);
      let angle = 0;
      let closing = edge;
      for (let spoke = edge; spoke === edge || mesh.wall[closing] < 0; spoke = mesh.twin[closing]) {
        angle += Math.atan2(
          mesh.leftOf(next(spoke), mesh.x[apex], mesh.y[apex]),
          mesh.facing(next(spoke), mesh.x[apex], mesh.y[apex]),
        );
        closing = previous(spoke);
        if (angle > SHARP) return;
      }
      const wedge = { apex, pieces: [piece, walls[mesh.wall[closing]].span.piece] };
      for (const side of wedge.pieces) this.#wedgesOn.set(side, [...(this.#wedgesOn.get(side) ?? []), wedge]);
      this.#shortest.set(
        apex,
        Math.min(mesh.lengthSquared(edge), mesh.lengthSquared(closing), this.#shortest.get(apex) ?? Infinity),
      );
    });
  }

  /** Notes that a vertex lies on a piece. */
  record(vertex: number, piece: Piece): void {
    this.#piecesAt.set(vertex, [...(this.#piecesAt.get(vertex) ?? []), piece]);
  }

  /** Whether a vertex lies on a wall. */
  isOnWall(vertex: number): boolean {
    return this.#piecesAt.has(vertex);
  }

  /** Whether a vertex is the tip of a wedge. */
  isApex(vertex: number): boolean {
    return this.#shortest.has(vertex);
  }

  /** Whether a half-edge is short only because it crosses a wedge, in a triangle that has no room to be better. */
  crosses(edge: number): boolean {
    const { origin, wall, x, y } = this.#mesh;
    if (this.#wedgesOn.size === 0 || wall[edge] >= 0 || !this.isOnWall(origin[previous(edge)])) return false;
    const opposite = this.#piecesAt.get(origin[next(edge)]) ?? [];
    return (this.#piecesAt.get(origin[edge]) ?? []).some((piece) =>
      this.#wedgesOn.get(piece)?.some(({ apex, pieces }) => {
        const isAcross = opposite.includes(pieces[pieces[0] === piece ? 1 : 0]);
        return isAcross && this.#mesh.lengthSquared(edge) < 2 * this.#mesh.facing(edge, x[apex], y[apex]);
      }),
    );
  }

  /** Whether a wall's half-edge ends at an apex and is as short as walls there may be. */
  shields(edge: number): boolean {
    const { origin } = this.#mesh;
    const shortest = this.#shortest.get(origin[edge]) ?? this.#shortest.get(origin[next(edge)]) ?? 0;
    return this.#mesh.lengthSquared(edge) < 2 * shortest;
  }
}
