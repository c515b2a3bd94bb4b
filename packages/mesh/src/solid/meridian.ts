import { InputError, requireFinite, requireInteger } from "@anechoic/core";
import { type CellOptions, gridLines, meshBlock, within } from "../generate/grid.ts";
import type { Division } from "../generate/structured.ts";
import { formatPoint, type Mesh, type Point } from "../mesh.ts";
import { shareLines } from "../operations/extrude.ts";
import { renameParts } from "../operations/names.ts";
import { type Radius, shellRadii } from "./shell.ts";

/** See {@link meridianShell}. A radius that varies is a function of the plane unit vector [cos θ, sin θ]. */
export interface MeridianShellOptions extends CellOptions {
  readonly inner: Radius;
  readonly outer: Radius;
  /** The layers (a count, or the shares of the way at which they meet), and the cells in θ from 0 to π. */
  readonly cells: readonly [Division, Division];
  /** A point of the x axis. */
  readonly center?: Point;
}

/** The half in y ≥ 0 of a ring, which is the meridian of a shell, with the boundaries inner, outer and axis. */
export function meridianShell(options: MeridianShellOptions): Mesh {
  const { cells, center = [0, 0] } = options;
  if (center.length !== 2 || center[1] !== 0)
    throw new InputError("bad-value", `The centre of a meridian must be [x, 0], but is ${formatPoint(center)}.`);
  requireFinite("The centre of a meridian", center[0]);
  const shares = shareLines(cells[0]);
  const angles = gridLines("θ", cells[1], 0, Math.PI);
  if (angles[0] !== 0 || angles.at(-1) !== Math.PI)
    throw new InputError("bad-value", `The lines of θ must run from 0 to π, but are ${formatPoint(angles)}.`);
  const mesh = meshBlock({
    ...options,
    columns: shares.length - 1,
    rows: requireInteger("The number of cells in θ", angles.length - 1, 2),
    names: ["inner", "outer", "axis", "rear"],
    curved: true,
    at(column, row, u, v) {
      const angle = within(angles, row, v);
      const direction = [Math.cos(angle), angle === Math.PI ? 0 : Math.sin(angle)];
      const [inner, outer] = shellRadii(options, direction);
      const radius = inner + within(shares, column, u) * (outer - inner);
      return [center[0] + radius * direction[0], radius * direction[1]];
    },
  });
  return renameParts(mesh, { rear: "axis" });
}
