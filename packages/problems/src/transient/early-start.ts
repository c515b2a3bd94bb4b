import { lagrangeSpace, Trace } from "@anechoic/fem";
import type { TimeSeries, TransientProblem, TransientResult } from "./problem.ts";
import type { Region } from "./region.ts";

/** A problem as it is run, and how its result is put in the user's terms. */
export interface Started {
  readonly problem: TransientProblem;
  restore(result: TransientResult): TransientResult;
}

/** The moments at which a signal's past is sampled. */
const MOMENTS = 4000;

/** The share of the tolerance below which a signal has not begun. */
const SILENT = 1e-3;

/** The least and greatest d·x/c over the walls. */
function delaysOf({ rough, walls }: Region, direction: readonly number[], speed: number): number[] {
  const space = lagrangeSpace(rough, { order: 6 });
  const slowness = 1 / (Math.hypot(...direction) * speed);
  const delays = [...walls.keys()].flatMap((name) => {
    const trace = new Trace(space, name);
    return Array.from(trace.unknowns, (_, node) =>
      trace.point(node).reduce((sum, x, axis) => sum + slowness * x * (direction[axis] ?? 0), 0),
    );
  });
  return [Math.min, Math.max].map((pick) => delays.reduce((found, delay) => pick(found, delay), delays[0] ?? 0));
}

function delayedBy(lead: number, problem: TransientProblem, signal: (time: number) => number): Started {
  const { endTime, incident, output = {} } = problem;
  const earlier = (history: TimeSeries | undefined): TimeSeries | undefined =>
    history && { ...history, times: history.times.map((time) => time - lead) };
  return {
    problem: {
      ...problem,
      endTime: endTime + lead,
      incident: { type: "plane", ...incident, signal: (time) => signal(time - lead) },
      output: { ...output, times: output.times?.map((time) => (time < 0 ? time : time + lead)) },
    },
    restore: (result) => ({
      ...result,
      times: output.times?.length ? output.times : [endTime],
      traces: earlier(result.traces),
      energy: earlier(result.energy),
      frames: result.frames.map(({ time, field }) => ({ time: time - lead, field })),
    }),
  };
}

/** If a plane pulse has reached a wall by time 0, the run starts from before it did. Where that cannot be, it warns. */
export function startEarly(problem: TransientProblem, region: Region, tolerance: number): Started {
  const { incident, endTime, medium: { speed = 1 } = {}, initial = {}, source } = problem;
  const unchanged = { problem, restore: (result: TransientResult) => result };
  if (!incident || !("type" in incident) || typeof speed === "function") return unchanged;
  const { angle = 0, direction = [Math.cos(angle), Math.sin(angle)], signal } = incident;
  const [first, last] = delaysOf(region, direction, speed);
  const span = 2 * endTime + 4 * (last - first);
  const moments = Array.from({ length: MOMENTS + 1 }, (_, index) => (span * index) / MOMENTS);
  const begun = moments.findLast((before) => Math.abs(signal(-first - before)) > SILENT * tolerance);
  if (begun === undefined) return unchanged;
  const hasOwnClock =
    initial.u || initial.velocity || source || [...region.walls.values()].some(({ type }) => type === "dirichlet");
  if (begun < 0.75 * span && !hasOwnClock) return delayedBy(begun + span / MOMENTS, problem, signal);
  const message =
    "The incident pulse has reached a wall before time 0, where the scattered field starts from rest. " +
    `Make the signal vanish before t = ${Number((-first).toPrecision(3))}.`;
  return {
    problem,
    restore: (result) => ({ ...result, warnings: [{ code: "pulse-has-arrived", message }, ...result.warnings] }),
  };
}
