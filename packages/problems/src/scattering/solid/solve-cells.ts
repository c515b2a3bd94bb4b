import { helmholtz, type SolverOptions, spectralSpace } from "@anechoic/fem";
import type { Mesh } from "@anechoic/mesh";
import { enclosureDtn, highestDegree } from "../circular-dtn.ts";
import { wallTerm } from "../domain.ts";
import type { Enclosure } from "../enclosure.ts";
import type { Level } from "../level.ts";
import { illuminate } from "../lighting.ts";
import type { ScatteringWall } from "../problem.ts";
import { requireFit } from "../search.ts";
import { extentOf } from "./bodies.ts";
import type { Setting, SolidTrial } from "./domain.ts";

/** Solid cells with their conditions, out to an exact sphere or spheroid. */
export interface SolidMesh {
  readonly mesh: Mesh;
  readonly walls: ReadonlyMap<string, ScatteringWall>;
  readonly enclosure: Enclosure;
}

/** Solves on solid cells. */
export async function solveCells(
  { mesh, walls, enclosure }: SolidMesh,
  { wavenumber, incident, open }: Omit<Setting, "first">,
  level: Level,
  options: SolverOptions,
): Promise<SolidTrial> {
  requireFit(mesh, level.order, options);
  // The modes number the square of the degree. This bound rises with the order, so what it costs shows in the estimate.
  const affordable = Math.ceil(wavenumber.re * extentOf(enclosure)) + 4 * level.order + 2;
  const degree = Math.min(highestDegree(enclosure, wavenumber, level), affordable);
  const { terms, description } = enclosureDtn(open, enclosure, degree, 3);
  const space = spectralSpace(mesh, { order: level.order });
  const all = [helmholtz({ wavenumber }), ...[...walls].map(([name, wall]) => wallTerm(name, wall)), ...terms];
  return { ...(await illuminate(space, all, incident, options)), cells: mesh.cellCount, boundary: description };
}
