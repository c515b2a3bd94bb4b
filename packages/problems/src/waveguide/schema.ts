import type { NamedCurve } from "@anechoic/mesh";
import type * as z from "zod";
import {
  byName,
  commonKeys,
  converting,
  integer,
  list,
  mapping,
  numbers,
  real,
  scalar,
  text,
  variants,
} from "../file/schema.ts";
import { coefficient } from "../file/shapes.ts";
import { polygonOutline, steppedOutline } from "../outlines.ts";
import { discretization, obstacles, walls } from "../scattering/schema.ts";

const outline: z.ZodType<NamedCurve[]> = variants({
  rectangle: { x: numbers(2), y: numbers(2) },
  steps: { x: list(real), y: list(numbers(2)) },
  polygon: { points: list(numbers(2)), sides: list(text) },
}).transform(
  converting((domain) => {
    if (domain.type === "polygon") return polygonOutline(domain.points, domain.sides);
    return steppedOutline(domain.x, domain.type === "steps" ? domain.y : [domain.y]);
  }),
);

/** `kind: waveguide`. */
export const waveguideSchema = mapping({
  ...commonKeys,
  wavenumber: scalar,
  domain: outline.optional(),
  obstacles,
  mesh: text.optional(),
  medium: mapping({ index: coefficient.optional(), density: coefficient.optional() }).optional(),
  boundaries: byName(variants({ ...walls, port: {} })),
  incident: mapping({ port: text, mode: integer(0, 5000).optional() }).optional(),
  discretization,
  output: mapping({ probes: list(numbers(2, 3)).optional() }).optional(),
});

export type WaveguideFile = z.output<typeof waveguideSchema>;
