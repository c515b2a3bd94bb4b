import { InputError } from "@anechoic/core";
import type { RadiateOptions } from "@anechoic/kirchhoff";
import * as z from "zod";
import {
  commonKeys,
  converting,
  formula,
  integer,
  list,
  mapping,
  numbers,
  positive,
  real,
  variants,
  word,
} from "../file/schema.ts";
import { type Formula, parseFormula } from "../formula.ts";
import { steady } from "../transient/schema.ts";

/** One formula in a fluid, and a list of three in a solid. */
function field(...variables: string[]): z.ZodType<Formula[]> {
  const text = z.union([z.number(), z.string()]);
  return z
    .union([text, z.array(text).length(3, "In a solid it is a list of three formulas, and in a fluid one formula.")], {
      error: "It must be a formula, or in a solid a list of three.",
    })
    .transform(converting((parts) => [parts].flat().map((part) => parseFormula(part, ["x", "y", "z", ...variables]))));
}

const range = numbers(2).refine(
  ([from, to]) => to - from > 0 && to - from < Infinity,
  "It must be two rising numbers.",
);
const box = { x: range, y: range, z: range };
const ball = { center: numbers(3).optional(), radius: positive };

const medium = mapping({
  speed: steady.optional(),
  pressureSpeed: positive.optional(),
  shearSpeed: positive.optional(),
  density: positive.optional(),
}).transform(
  converting(({ speed, pressureSpeed, shearSpeed, density }): NonNullable<RadiateOptions["medium"]> => {
    if ((pressureSpeed ?? shearSpeed ?? density) === undefined) return { speed: speed ?? 1 };
    if (pressureSpeed && shearSpeed && speed === undefined) return { pressureSpeed, shearSpeed, density: density ?? 1 };
    throw new InputError("bad-value", "A fluid has only a speed, and a solid has a pressureSpeed and a shearSpeed.");
  }),
);

const cure = { form: word("stable", "printed").optional(), dissipation: real.optional() };

/** `kind: kirchhoff`. */
export const kirchhoffSchema = mapping({
  ...commonKeys,
  domain: variants({ box }),
  obstacles: list(
    mapping({
      shape: variants({ sphere: ball, box }),
      condition: variants({
        ...{ soft: {}, hard: {} },
        dirichlet: { value: field("t") },
        neumann: { value: formula("x", "y", "z", "t") },
      }).optional(),
    }),
  ).optional(),
  medium: medium.optional(),
  initial: mapping({
    u: field().optional(),
    velocity: field().optional(),
    support: mapping(ball).optional(),
  }).optional(),
  source: field("t").optional(),
  boundaries: mapping({
    outer: variants({ open: {}, "two-surface": { ...cure, cells: integer(2, 20).optional() }, "one-surface": cure }),
  }).optional(),
  endTime: positive,
  discretization: mapping({ size: positive.optional() }).optional(),
  output: mapping({
    probes: list(numbers(3)).refine((probes) => probes.length > 0, "It must hold a point."),
    times: list(real).optional(),
  }),
});

export type KirchhoffFile = z.output<typeof kirchhoffSchema>;
