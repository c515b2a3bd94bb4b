import type * as z from "zod";
import { byName, commonKeys, integer, list, mapping, numbers, scalar, text, variants } from "../file/schema.ts";
import { coefficient, planeDomains } from "../file/shapes.ts";
import { discretization, obstacles, walls } from "../scattering/schema.ts";

/** `kind: waveguide`. */
export const waveguideSchema = mapping({
  ...commonKeys,
  wavenumber: scalar,
  domain: variants(planeDomains).optional(),
  obstacles,
  mesh: text.optional(),
  medium: mapping({ index: coefficient.optional(), density: coefficient.optional() }).optional(),
  boundaries: byName(variants({ ...walls, port: {} })),
  incident: mapping({ port: text, mode: integer(0, 5000).optional() }).optional(),
  discretization,
  output: mapping({ probes: list(numbers(2, 3)).optional() }).optional(),
});

export type WaveguideFile = z.output<typeof waveguideSchema>;
