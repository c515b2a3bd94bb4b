import { type Grid, widthAt } from "../grid.ts";
import { layOut } from "../layout.ts";
import { diagonalMatrix } from "../matrices.ts";
import type { GridBoundary, GridTerm } from "../terms.ts";
import { type GridDiscretization, prepare, type SimulateOptions, type SimulateResult, simulate } from "./simulate.ts";

/** See {@link simulateEnlarged}. */
export interface SimulateEnlargedOptions extends SimulateOptions {
  /** How far each open side is moved out. By default, too far for an echo to come back in time. */
  readonly margin?: number;
}

/** Cells beyond the reach of the fastest signal, for the precursors that differences send ahead of it. */
const precursorCells = (cells: number): number => 4 + 3 * Math.cbrt(cells);

/** More of the medium, with nothing in it that absorbs. An end that passes half of each flux keeps the energy. */
function emptyLayer(side: string, cells: number): GridBoundary {
  return {
    role: "boundary",
    name: "the enlarged domain",
    sides: [side],
    plan: ({ fields }) => ({
      isOpen: false,
      layer: () => ({ cells, wraps: true }),
      blocked: () => diagonalMatrix(fields.map(() => 1 / 2)),
    }),
  };
}

/** The scheme that a run would take. */
async function discretizationOf(
  grid: Grid,
  terms: readonly GridTerm[],
  options: SimulateOptions,
): Promise<GridDiscretization> {
  const { differences, scheme } = layOut(grid, terms, options);
  return { differences, scheme, timeStep: options.timeStep ?? (await prepare(grid, terms, options)).stepper.timeStep };
}

/**
 * The reference for {@link simulate} with the same arguments: the same scheme, with the open sides moved far away.
 * The frames show the original domain, so the difference between the two runs is the error of the boundaries alone.
 */
export async function simulateEnlarged(
  grid: Grid,
  terms: readonly GridTerm[],
  options: SimulateEnlargedOptions,
): Promise<SimulateResult> {
  const { dynamics, edges } = layOut(grid, terms, options);
  const open = edges.filter(({ plan }) => plan.isOpen);
  const layers = open.map(({ side }) => {
    const width = widthAt(grid, side);
    const { stream, system } = dynamics;
    const speed = stream && system ? stream.speed + Math.abs(stream.velocity[side.axis]) : dynamics.speed;
    const cells = (options.margin ?? (speed * options.endTime) / 2) / width;
    return emptyLayer(side.name, Math.ceil(cells + (options.margin ? -1e-9 : precursorCells(cells))));
  });
  const kept = terms.filter((term) => !open.some(({ boundary }) => boundary === term));
  return simulate(grid, [...kept, ...layers], { ...options, ...(await discretizationOf(grid, terms, options)) });
}
