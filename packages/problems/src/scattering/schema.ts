import type * as z from "zod";
import {
  angle,
  byName,
  commonKeys,
  integer,
  list,
  mapping,
  numbers,
  positive,
  scalar,
  text,
  variants,
  word,
} from "../file/schema.ts";
import { coefficient, planarShape } from "../file/shapes.ts";

export const walls = {
  soft: {},
  hard: {},
  impedance: { value: coefficient },
  penetrable: { index: coefficient.optional(), density: coefficient.optional() },
};

export const obstacles = list(mapping({ shape: planarShape, condition: variants(walls).optional() })).optional();

export const discretization = mapping({ order: integer(1, 32).optional(), size: positive.optional() }).optional();

const openBoundaries = {
  open: {},
  dtn: {
    radius: positive.optional(),
    modes: integer(0, 5000).optional(),
    modifier: word("none", "sommerfeld", "first-order", "second-order").optional(),
  },
};

/** `kind: scattering`. It gives the library's own values: curves, functions and radians. */
export const scatteringSchema = mapping({
  ...commonKeys,
  wavenumber: scalar,
  incident: variants({
    plane: { angle: angle.optional(), direction: numbers(2, 3).optional() },
    point: { position: numbers(2, 3) },
  }).optional(),
  obstacles,
  mesh: text.optional(),
  boundaries: byName(variants({ ...walls, ...openBoundaries })).optional(),
  discretization,
  output: mapping({ probes: list(numbers(2, 3)).optional(), farField: list(angle).optional() }).optional(),
});

export type ScatteringFile = z.output<typeof scatteringSchema>;
