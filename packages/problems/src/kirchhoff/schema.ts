import type * as z from "zod";
import {
  commonKeys,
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
import type { Formula } from "../formula.ts";

/** One formula in a fluid, and three in a solid. */
const field = (...variables: string[]): z.ZodType<Formula[]> => list(formula("x", "y", "z", ...variables));

/** `kind: kirchhoff`. */
export const kirchhoffSchema = mapping({
  ...commonKeys,
  domain: variants({ box: { x: numbers(2), y: numbers(2), z: numbers(2) } }),
  medium: variants({
    fluid: { speed: positive },
    solid: { pressureSpeed: positive, shearSpeed: positive, density: positive },
  }).optional(),
  initial: mapping({ u: field().optional(), velocity: field().optional() }).optional(),
  source: field("t").optional(),
  boundary: variants({
    "two-surface": { form: word("stable", "printed").optional(), cells: integer(2, 100).optional() },
    "one-surface": { form: word("stable", "printed").optional() },
  }).optional(),
  endTime: positive,
  discretization: mapping({ size: positive }),
  output: mapping({
    probes: list(numbers(3)),
    times: list(real)
      .refine((times) => times.length > 0, "It must hold a time.")
      .optional(),
  }),
});

export type KirchhoffFile = z.output<typeof kirchhoffSchema>;
