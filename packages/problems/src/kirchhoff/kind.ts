// The papers' own schemes on a grid of cubes. Their cost grows as the fifth power of the number of cells across, so the
// grid is the user's, and is measured against one of half as many cells rather than refined.
import { NumericalError } from "@anechoic/core";
import { atNodes, boxGrid, type Grid } from "@anechoic/grid";
import { writeCsv } from "@anechoic/io";
import { type FieldValue, type RadiateOptions, type RadiateResult, radiate } from "@anechoic/kirchhoff";
import { formatPoint, type Point } from "@anechoic/mesh";
import { KeyError, validate } from "../file/document.ts";
import type { ProblemFileOptions, ProblemKind } from "../file/kind.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { listValues } from "../file/summary.ts";
import type { Formula } from "../formula.ts";
import { type KirchhoffFile, kirchhoffSchema } from "./schema.ts";

/** At first order the two grids differ by just the error of the finer, and before that order sets in, by less. */
const SAFETY = 2;
const FEWEST_CELLS = 8;
/** With more nodes on the faces, each step would take many seconds. */
const MOST_NODES = 30_000;

function amountOf(
  parts: readonly Formula[] | undefined,
  key: string[],
  { medium }: KirchhoffFile,
): ((point: Point, time?: number) => FieldValue) | undefined {
  if (!parts) return undefined;
  if (parts.length !== (medium?.type === "solid" ? 3 : 1)) {
    throw new KeyError(key, "bad-value", "It must be a list of one formula in a fluid, and of three in a solid.");
  }
  if (parts.length === 1) return ([x, y, z], time = 0) => parts[0](x, y, z, time);
  return ([x, y, z], time = 0) => parts.map((part) => part(x, y, z, time));
}

function runOf(file: KirchhoffFile, { signal, onProgress }: ProblemFileOptions): RadiateOptions {
  const { medium, initial, boundary = { type: "two-surface" }, endTime, output } = file;
  return {
    ...{ ...boundary, condition: boundary.type, medium, endTime, ...output, signal, onProgress },
    source: amountOf(file.source, ["source"], file),
    initial: {
      u: amountOf(initial?.u, ["initial", "u"], file),
      velocity: amountOf(initial?.velocity, ["initial", "velocity"], file),
    },
  };
}

/** The grid of the file, and that of half as many cells. */
function gridsOf({ domain, discretization: { size } }: KirchhoffFile): Grid[] {
  const cells = [domain.x, domain.y, domain.z].map(([from, to]) => (to - from) / size);
  if (cells.some((count) => count < FEWEST_CELLS - 1e-6 || Math.abs(count / 2 - Math.round(count / 2)) > 1e-9)) {
    const message = `It must cut each edge of the box into an even number of cells, ${FEWEST_CELLS} or more, but gives ${cells.join(" × ")}.`;
    throw new KeyError(["discretization", "size"], "bad-value", message);
  }
  if (2 * cells.reduce((sum, count, axis) => sum + count * cells[(axis + 1) % 3], 0) > MOST_NODES) {
    throw new NumericalError("too-large", `The faces would have over ${MOST_NODES} nodes. Take larger cells.`);
  }
  return [1, 2].map((width) => boxGrid({ ...domain, cells: cells.map((count) => Math.round(count / width)) }));
}

/** The greatest difference at any probe or node, since a few probes may agree by chance. */
function discrepancy(fine: RadiateResult, coarse: RadiateResult): number {
  const rows = coarse.frames.flatMap((frame, time) => [
    coarse.probes[time].map((value, at) => value - fine.probes[time][at]),
    ...frame.fields.map((field) =>
      atNodes(frame.grid, (point) => fine.frames[time].at(field, point)).map(
        (value, at) => value - frame.values(field)[at],
      ),
    ),
  ]);
  return rows.reduce((most: number, row) => Math.max(most, ...row.map(Math.abs)), 0);
}

export const kirchhoffKind: ProblemKind = {
  async run(contents, options) {
    const file = validate(kirchhoffSchema, contents);
    const [grid, coarser] = gridsOf(file);
    const run = runOf(file, options);
    const coarse = await radiate(coarser, run);
    const fine = await radiate(grid, run);
    const { times, probes, steps, timeStep } = fine;
    const errorEstimate = SAFETY * discrepancy(fine, coarse);
    const labels = file.output.probes.flatMap((point) =>
      fine.frames[0].fields.map((name) => name + formatPoint(point)),
    );
    const columns = labels.map((label, at) => [label, Float64Array.from(probes, (row) => row[at])]);
    await options.save?.("probes.csv", writeCsv({ t: Float64Array.from(times), ...Object.fromEntries(columns) }));

    const { tolerance = Infinity } = file;
    const isCut = fine.warnings.some(({ code }) => code === "data-at-boundary");
    const cause = isCut
      ? "The data reach the faces of the box, so the error is unknown. Enlarge the box."
      : `The error is about ${errorEstimate.toExponential(1)}, above the tolerance. Take smaller cells.`;
    const failure = errorEstimate > tolerance || (isCut && tolerance < Infinity) ? cause : undefined;
    const warnings = [...fine.warnings, ...(failure ? [{ code: "tolerance-not-met", message: failure }] : [])];
    const labelOf = (index: number): string =>
      `${labels[index % labels.length]} at t = ${times[Math.floor(index / labels.length)]}`;
    return {
      result: { version: FORMAT_VERSION, kind: "kirchhoff", times, probes, errorEstimate, steps, warnings },
      summary: [
        ["time steps", `${steps} of ${timeStep.toPrecision(3)}`],
        ["boundary", `Kirchhoff's integral, ${run.condition}`],
        ["error estimate", errorEstimate.toExponential(1)],
        ...listValues("values", probes.flat(), labelOf, errorEstimate),
      ],
      failure,
    };
  },
};
