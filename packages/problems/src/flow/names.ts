import { SIDES } from "@anechoic/grid/internal";
import { spelling } from "../file/schema.ts";
import type { FlowCondition } from "./conditions.ts";
import type { FlowProblem } from "./problem.ts";
import { outlineOf } from "./watch.ts";

const among = (names: readonly string[], name: string): string => (names.includes(name) ? name : spelling(name, names));

/** A name that is given twice keeps its own spelling, and so is refused. */
function withKeysAmong<Value>(names: readonly string[], given: Readonly<Record<string, Value>>): Record<string, Value> {
  const entries = new Map<string, Value>();
  for (const [key, value] of Object.entries(given)) {
    const name = among(names, key);
    entries.set(entries.has(name) || Object.hasOwn(given, name) ? key : name, value);
  }
  return Object.fromEntries(entries);
}

/** A file's problem, with its sides, fields and walls in the letter case of the library. */
export function respelt<Problem extends FlowProblem>(problem: Problem): Problem {
  const { fields, walls } = outlineOf(problem).dynamics;
  const { initial = {}, source = {}, boundaries, output = {} } = problem;
  const conditions = Object.entries(boundaries).map(([side, own]): [string, FlowCondition] => {
    if (own.type === "wall" && own.name) return [side, { ...own, name: among(Object.keys(walls), own.name) }];
    return [side, own.type === "upwind" && own.outside ? { ...own, outside: withKeysAmong(fields, own.outside) } : own];
  });
  return {
    ...problem,
    initial: withKeysAmong(fields, initial),
    source: withKeysAmong(fields, source),
    boundaries: withKeysAmong(SIDES, Object.fromEntries(conditions)),
    output: { ...output, fields: output.fields?.map((field) => among(fields, field)) },
  };
}
