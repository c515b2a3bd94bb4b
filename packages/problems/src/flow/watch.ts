import { suggestName } from "@anechoic/core/internal";
import { boxGrid, type Grid } from "@anechoic/grid";
import { type Dynamics, requireInside, SIDES } from "@anechoic/grid/internal";
import type { Point } from "@anechoic/mesh";
import { atKey, KeyError, type KeyPath } from "../file/document.ts";
import { outputTimes } from "../output-times.ts";
import type { FlowProblem } from "./problem.ts";

/** What is read of every run of a problem. */
export interface Watch {
  readonly dynamics: Dynamics;
  readonly fields: readonly string[];
  readonly times: readonly number[];
  readonly probes: readonly Point[];
  /** The probes, and then more points at which runs are compared: a few may agree by chance. */
  readonly points: readonly Point[];
}

const SPREAD_POINTS = 64;

/** The most output times, and the most values at them. */
const [MOST_TIMES, MOST_VALUES] = [10_000, 1e7];

function requireAmong(known: readonly string[], what: string, name: string, path: KeyPath): void {
  if (known.includes(name)) return;
  throw new KeyError(path, `unknown-${what}`, `There is no ${what} "${name}". ${suggestName(name, known)}`);
}

/** Points that fill a grid evenly, by the root of x⁴ = x + 1. They keep off its sides, where interpolation errs most. */
function spreadOver({ axes }: Grid): Point[] {
  return Array.from({ length: SPREAD_POINTS }, (_, index) =>
    axes.map(
      ({ from, to }, axis) => from + (to - from) * (0.15 + 0.7 * ((0.5 + index / 1.2207440846 ** (axis + 1)) % 1)),
    ),
  );
}

/** The coarsest grid of a problem's domain, and its equation there. */
export function outlineOf({ domain, equation }: FlowProblem): { outline: Grid; dynamics: Dynamics } {
  const cells = [domain.x, domain.y, domain.z].filter(Boolean).map(() => 2);
  return {
    outline: atKey(["domain"], () => boxGrid({ ...domain, cells })),
    dynamics: atKey(["equation"], () => equation.on(cells.length)),
  };
}

/** Checks the names, places and times in a problem, and fills in the defaults of its output. */
export function watchOf(problem: FlowProblem): Watch {
  const { output = {}, boundaries } = problem;
  const { outline, dynamics } = outlineOf(problem);
  const known = dynamics.fields;
  const fields = output.fields?.length ? output.fields : [known.includes("pressure") ? "pressure" : known[0]];
  const times = outputTimes(problem);
  const { probes = [] } = output;
  const values = times.length * fields.length * (probes.length + SPREAD_POINTS);
  if (times.length > MOST_TIMES || values > MOST_VALUES) {
    throw new KeyError(
      ["output"],
      "too-many-outputs",
      `It asks for ${values} values at ${times.length} times, and the limits are ${MOST_VALUES} and ${MOST_TIMES}.`,
    );
  }
  for (const [side, condition] of Object.entries(boundaries)) {
    requireAmong(SIDES.slice(0, 2 * outline.axes.length), "side", side, ["boundaries", side]);
    for (const name of Object.keys((condition.type === "upwind" && condition.outside) || {}))
      requireAmong(known, "field", name, ["boundaries", side, "outside", name]);
  }
  for (const key of ["initial", "source"] as const) {
    for (const name of Object.keys(problem[key] ?? {})) requireAmong(known, "field", name, [key, name]);
  }
  for (const [at, name] of fields.entries()) requireAmong(known, "field", name, ["output", "fields", at]);
  for (const [at, point] of probes.entries()) atKey(["output", "probes", at], () => requireInside(outline, point));
  return { dynamics, fields, times, probes, points: [...probes, ...spreadOver(outline)] };
}
