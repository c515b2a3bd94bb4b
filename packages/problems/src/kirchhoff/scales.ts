// A first look at a file's data, by the survey that transient problems have.
import { SIDES } from "@anechoic/grid/internal";
import type { Point } from "@anechoic/mesh";
import type { Formula } from "../formula.ts";
import type { TransientProblem } from "../transient/problem.ts";
import { regionOf } from "../transient/region.ts";
import { resolvingWidth } from "../transient/resolution.ts";
import { requireEnclosed } from "../transient/strays.ts";
import { Survey } from "../transient/survey.ts";
import type { KirchhoffFile } from "./schema.ts";
import { rangesOf } from "./set-up.ts";

/** What is known of a problem before it is solved. */
export interface Scales {
  /** The widest cells that miss no part of the data or of an obstacle. */
  readonly size: number;
  /** About how large the field gets. */
  readonly amplitude: number;
  /** The field that is lost with the data that reach the faces, or the sphere of their support. */
  readonly spill: number;
}

/** Cells see some data if a polynomial over so many follows them to a share of their size. */
const ORDER = 4;
const SHARE = 0.08;
/** The fewest cells along the longest edge of the domain, and across an obstacle. */
const FEWEST_CELLS = 6;
const FEWEST_ACROSS = 2.5;
const MOMENTS = 2000;

const inSpace = (value?: Formula): ((point: Point, time?: number) => number) | undefined =>
  value && ((point, time = 0) => value(point[0], point[1], point[2], time));

async function scalesOfData(problem: TransientProblem, sides: readonly string[]): Promise<Scales> {
  const boundaries = Object.fromEntries(sides.map((side) => [side, "hard" as const]));
  const survey = new Survey(problem, await regionOf({ ...problem, boundaries }));
  const { amplitude } = survey;
  return { size: survey.cellWidth(ORDER, SHARE * amplitude) / ORDER, amplitude, spill: survey.spillOver(sides) };
}

/** Of a wall's value at one point, over time. */
function scalesOfSignal(valueAt: (time: number) => number, endTime: number, speed: number): Scales {
  const moments = Array.from({ length: MOMENTS + 1 }, (_, at) => (endTime * at) / MOMENTS);
  const focus = moments.reduce((best, time) => (Math.abs(valueAt(time)) > Math.abs(valueAt(best)) ? time : best));
  const amplitude = Math.abs(valueAt(focus));
  if (!(amplitude > 0 && amplitude < Infinity)) return { size: Infinity, amplitude: 0, spill: 0 };
  const span = resolvingWidth({ from: 0, to: endTime, focus, valueAt }, ORDER, () => SHARE * amplitude);
  return { size: (speed * span) / ORDER, amplitude, spill: 0 };
}

/** The speed of the slowest waves at a point. */
export function speedAt({ medium = { speed: 1 } }: KirchhoffFile, point: Point): number {
  const speed = "speed" in medium ? medium.speed : medium.shearSpeed;
  return typeof speed === "function" ? speed(point) : speed;
}

function scalesOfObstacles(file: KirchhoffFile): Scales[] {
  return (file.obstacles ?? []).flatMap(({ shape, condition }) => {
    const ranges = rangesOf(shape);
    const size = Math.min(...ranges.map(([from, to]) => to - from)) / FEWEST_ACROSS;
    const values = condition && "value" in condition ? [condition.value].flat() : [];
    const middle = ranges.map(([from, to]) => (from + to) / 2);
    const signals = ranges.flatMap(([, to], axis) => {
      const [x, y, z] = middle.with(axis, to);
      return values.map((value) => scalesOfSignal((t) => value(x, y, z, t), file.endTime, speedAt(file, [x, y, z])));
    });
    return [{ size, amplitude: 0, spill: 0 }, ...signals];
  });
}

export async function scalesOf(file: KirchhoffFile, tolerance: number): Promise<Scales> {
  const { domain, medium = { speed: 1 }, initial = {}, source, endTime } = file;
  const common = { endTime, medium: { speed: "speed" in medium ? medium.speed : medium.shearSpeed } };
  const all = scalesOfObstacles(file);
  const ranges = rangesOf(domain);
  const outside = {
    speed: speedAt(
      file,
      ranges.map(([from]) => from),
    ),
    tolerance,
  };
  for (let part = 0; part < ("speed" in medium ? 1 : 3); part++) {
    const data = { u: inSpace(initial.u?.[part]), velocity: inSpace(initial.velocity?.[part]) };
    const { support } = initial;
    const inBox = { ...common, domain, source: inSpace(source?.[part]), initial: support ? {} : data };
    requireEnclosed(inBox, [{ ranges }], outside);
    all.push(await scalesOfData(inBox, SIDES));
    if (!support) continue;
    requireEnclosed({ endTime, initial: data }, [{ ...support, center: support.center ?? [0, 0, 0] }], outside);
    all.push(
      await scalesOfData({ ...common, domain: { type: "spheres", spheres: [support] }, initial: data }, ["outer"]),
    );
  }
  const extent = Math.max(...ranges.map(([from, to]) => to - from));
  return {
    // A speed that is unsound is refused by the run.
    size: all.reduce((least, { size }) => (size > 0 ? Math.min(least, size) : least), extent / FEWEST_CELLS),
    amplitude: all.reduce((most, { amplitude }) => Math.max(most, amplitude), 0),
    spill: all.reduce((most, { spill }) => Math.max(most, spill), 0),
  };
}
