import * as z from "zod";
import {
  angle,
  byName,
  commonKeys,
  flag,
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
import { anyShape, coefficient, layer, planarShape } from "../file/shapes.ts";

export const walls = {
  soft: {},
  hard: {},
  impedance: { value: coefficient },
  penetrable: { index: coefficient.optional(), density: coefficient.optional() },
};

const condition = variants(walls).optional();

export const obstacles = list(mapping({ shape: planarShape, condition })).optional();

const elements = { order: integer(1, 32).optional(), size: positive.optional() };

export const discretization = mapping(elements).optional();

/** An angle in the plane, or a vector. */
const bearing = z.union([angle, numbers(2, 3)], {
  error: "It must be an angle in degrees, or a direction such as [0, 0, 1].",
});

const openBoundaries = {
  open: {},
  ahoc: { radius: positive.optional(), order: integer(0, 48).optional() },
  "bayliss-turkel": { radius: positive.optional(), order: integer(1, 256).optional() },
  sommerfeld: { radius: positive.optional() },
  pml: layer,
  "multiple-dtn": { modes: integer(0, 3000).optional() },
  "perturbed-dtn": {
    harmonics: integer(0, 32).optional(),
    order: integer(0, 48).optional(),
    modes: integer(0, 400).optional(),
    expansion: word("transformed", "field", "operator").optional(),
    sum: word("pade", "taylor").optional(),
  },
  dtn: {
    shape: word("circle", "ellipse", "sphere", "spheroid").optional(),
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
  obstacles: list(mapping({ shape: anyShape, condition })).optional(),
  mesh: text.optional(),
  boundaries: byName(variants({ ...walls, ...openBoundaries })).optional(),
  discretization: mapping({ ...elements, axisymmetric: flag.optional() }).optional(),
  output: mapping({ probes: list(numbers(2, 3)).optional(), farField: list(bearing).optional() }).optional(),
});

export type ScatteringFile = z.output<typeof scatteringSchema>;
