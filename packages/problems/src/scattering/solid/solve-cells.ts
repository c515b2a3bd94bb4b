import { helmholtz, type SolverOptions, spectralSpace } from "@anechoic/fem";
import type { Mesh } from "@anechoic/mesh";
import { highestDegree } from "../circular-dtn.ts";
import { wallTerm } from "../domain.ts";
import type { Enclosure } from "../enclosure.ts";
import type { Level } from "../level.ts";
import { illuminate } from "../lighting.ts";
import type { ScatteringWall } from "../problem.ts";
import { requireFit } from "../room.ts";
import { extentOf } from "./bodies.ts";
import type { Setting, SolidTrial } from "./domain.ts";
import { truncateSolid } from "./truncation.ts";

/** Solid cells with their conditions, out to an exact sphere or spheroid. */
export interface SolidMesh {
  readonly mesh: Mesh;
  readonly walls: ReadonlyMap<string, ScatteringWall>;
  readonly enclosure: Enclosure;
}

/** Solves on solid cells. */
export async function solveCells(
  { mesh: inner, walls, enclosure }: SolidMesh,
  { wavenumber, incident, open }: Omit<Setting, "first">,
  level: Level,
  options: SolverOptions,
): Promise<SolidTrial> {
  // The modes number the square of the degree. This bound rises with the order, so what it costs shows in the estimate.
  const affordable = Math.ceil(wavenumber.re * extentOf(enclosure)) + 4 * level.order + 2;
  const degree = Math.min(highestDegree(enclosure, wavenumber, level), affordable);
  const { mesh, terms, description, allowance } = await truncateSolid(open, {
    mesh: inner,
    enclosure,
    degree,
    wavenumber,
    level,
  });
  requireFit(mesh, level, options);
  const space = spectralSpace(mesh, { order: level.order });
  const all = [helmholtz({ wavenumber }), ...[...walls].map(([name, wall]) => wallTerm(name, wall)), ...terms];
  return {
    ...(await illuminate(space, all, incident, options)),
    cells: mesh.cellCount,
    boundary: description,
    allowance,
  };
}
