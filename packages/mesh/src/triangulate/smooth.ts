import { next, previous, type Triangulation } from "./triangulation.ts";

const SWEEPS = 4;
/** A vertex moves if its worst triangle gets better, or stays better than this. */
const GOOD_ENOUGH = 0.85;

/** The worst quality, 1 for equilateral triangles, round the vertex that `first` leaves if it were at a point. */
function worstQuality(mesh: Triangulation, first: number, px: number, py: number): number {
  let worst = 1;
  let spoke = first;
  do {
    const rim = next(spoke);
    const squares = 2 * (mesh.lengthSquared(rim) + mesh.facing(rim, px, py));
    worst = Math.min(worst, (2 * Math.sqrt(3) * mesh.leftOf(rim, px, py)) / squares);
    spoke = mesh.twin[previous(spoke)];
  } while (spoke !== first);
  return worst;
}

/** Moves the vertex that a half-edge leaves toward the mean of its neighbours. */
function relax(mesh: Triangulation, first: number): void {
  const { x, y, origin } = mesh;
  const vertex = origin[first];
  let shiftX = 0;
  let shiftY = 0;
  let count = 0;
  let spoke = first;
  do {
    shiftX += x[origin[next(spoke)]] - x[vertex];
    shiftY += y[origin[next(spoke)]] - y[vertex];
    count++;
    spoke = mesh.twin[previous(spoke)];
  } while (spoke !== first);
  if (shiftX * shiftX + shiftY * shiftY < 1e-4 * count * count * mesh.lengthSquared(first)) return;
  const needed = Math.min(GOOD_ENOUGH, worstQuality(mesh, first, x[vertex], y[vertex]));
  for (let divisor = count; divisor <= 4 * count; divisor *= 2) {
    if (worstQuality(mesh, first, x[vertex] + shiftX / divisor, y[vertex] + shiftY / divisor) < needed) continue;
    x[vertex] += shiftX / divisor;
    y[vertex] += shiftY / divisor;
    return;
  }
}

/** Laplacian smoothing that spoils no triangle, with Delaunay flips between sweeps. */
export function smooth(mesh: Triangulation): void {
  const { origin, wall, twin } = mesh;
  const isDone = new Uint8Array(mesh.x.length);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    isDone.fill(0);
    for (let edge = 0; edge < origin.length; edge++) {
      if (wall[edge] >= 0) isDone[origin[edge]] = isDone[origin[next(edge)]] = 1;
    }
    for (let edge = 0; edge < origin.length; edge++) {
      if (isDone[origin[edge]]) continue;
      isDone[origin[edge]] = 1;
      relax(mesh, edge);
    }
    for (let edge = 0; edge < origin.length; edge++) if (twin[edge] > edge) mesh.improve(edge);
  }
}
