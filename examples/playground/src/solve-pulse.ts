import type { SolverOptions } from "@anechoic/fem";
import { propagate } from "@anechoic/problems";
import { BUMP, guideFile } from "./guide-problem.ts";
import { CellLattice } from "./lattice.ts";
import type { Pulse, PulseRequest } from "./messages.ts";

const FRAMES = 161;

/** Runs the pulse under one boundary, and samples it for the animation. */
export async function solvePulse(request: PulseRequest, options: SolverOptions): Promise<Pulse> {
  const file = guideFile(request);
  const u = ([x, y]: readonly number[]): number => Math.exp(-((x - BUMP.x) ** 2 + (y - BUMP.y) ** 2) / BUMP.spread);
  const result = await propagate({ ...file, initial: { u }, output: { ...file.output, frames: FRAMES } }, options);
  const { space } = result.frames[0].field;
  const cells = new CellLattice(space.mesh, 2 * space.order);
  const frames = result.frames.map(({ time, field }) => {
    const values = new Float32Array(cells.lattice.points.length / 2);
    cells.visit((cell, reference, first) => values.set(field.sample(cell, reference).re, first));
    return { time, values, probe: field.at(file.output.probes[0]).re };
  });
  return {
    lattice: cells.lattice,
    frames,
    error: result.errorEstimate,
    choice: `${result.discretization.boundary}; ${result.unknowns.toLocaleString("en")} unknowns`,
  };
}
