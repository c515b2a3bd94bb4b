import type { Unsteady, Varying } from "@anechoic/mesh";
import * as z from "zod";
import {
  angle,
  byName,
  commonKeys,
  formula,
  integer,
  list,
  mapping,
  numbers,
  positive,
  real,
  text,
  variants,
  word,
} from "../file/schema.ts";
import { anyShape, layer, planeDomains } from "../file/shapes.ts";
import type { Formula } from "../formula.ts";
import { separate } from "../formula-factors.ts";
import type { TransientDomain } from "./problem.ts";

function steadyOf(value: Formula): Varying<number> {
  if (value.variables.size === 0) return value(0, 0, 0, 0);
  const at = (point: readonly number[]): number => value(point[0], point[1] ?? 0, point[2] ?? 0, 0);
  return Object.assign(at, { text: value.text });
}

function unsteadyOf(value: Formula): Unsteady {
  const { variables, text } = value;
  if (variables.size === 0) return value(0, 0, 0, 0);
  // A shape times a signal is sampled once, and any other formula at every stage of every step.
  const parts = separate(value);
  if (parts)
    return { shape: steadyOf(parts.shape), signal: Object.assign((t: number) => parts.signal(0, 0, 0, t), { text }) };
  return Object.assign(
    (point: readonly number[], time: number) => value(point[0], point[1] ?? 0, point[2] ?? 0, time),
    { text },
  );
}

/** A formula in x, y and z, and one that may hold t too. */
export const steady = formula("x", "y", "z").transform(steadyOf);
export const unsteady = formula("x", "y", "z", "t").transform(unsteadyOf);

const flow = list(steady).transform((parts): Varying<readonly number[]> => {
  if (parts.every((part) => typeof part === "number")) return parts;
  return (point) => parts.map((part) => (typeof part === "number" ? part : part(point)));
});

const domain: z.ZodType<TransientDomain> = variants({
  ...planeDomains,
  box: { x: numbers(2), y: numbers(2), z: numbers(2) },
  spheres: { spheres: list(mapping({ center: numbers(3).optional(), radius: positive, inner: positive.optional() })) },
});

const walls = {
  soft: {},
  hard: {},
  dirichlet: { value: unsteady },
  impedance: { value: steady },
  penetrable: { index: steady.optional(), density: steady.optional() },
};

const speeds = z.union([word("automatic", "equal"), list(positive)], {
  error: 'It must be a list of positive numbers, "automatic" or "equal".',
});

/** A formula in u, x, y and z. */
const force = formula("u", "x", "y", "z").transform((value) =>
  Object.assign((u: number, [x, y = 0, z = 0]: readonly number[]) => value(x, y, z, u), { text: value.text }),
);

const signal = formula("t").transform((value) =>
  Object.assign((time: number) => value(0, 0, 0, time), { text: value.text }),
);

const openBoundaries = {
  open: {},
  ahoc: { radius: positive.optional(), order: integer(0, 256).optional() },
  sommerfeld: { radius: positive.optional() },
  pml: layer,
  kirchhoff: {},
  crbc: { order: integer(0, 40).optional() },
  higdon: {
    order: integer(0, 81).optional(),
    speeds: speeds.optional(),
    form: word("balanced", "augmented", "split").optional(),
    cycles: integer(1, 1000).optional(),
  },
  dtn: { modes: integer(0, 5000).optional(), order: integer(0, 1e6).optional(), cycles: integer(1, 1000).optional() },
};

const scheme = variants({
  "runge-kutta": { order: integer(2, 10).optional() },
  newmark: { beta: real.optional(), gamma: real.optional() },
});

/** `kind: transient`. It gives the library's own values: curves, functions and radians. */
export const transientSchema = mapping({
  ...commonKeys,
  domain: domain.optional(),
  obstacles: list(mapping({ shape: anyShape, condition: variants(walls).optional() })).optional(),
  mesh: text.optional(),
  medium: mapping({ speed: steady.optional(), dispersion: steady.optional(), flow: flow.optional() }).optional(),
  initial: mapping({ u: steady.optional(), velocity: steady.optional() }).optional(),
  source: unsteady.optional(),
  incident: variants({ plane: { angle: angle.optional(), direction: numbers(2, 3).optional(), signal } }).optional(),
  nonlinearity: force.optional(),
  boundaries: byName(variants({ ...walls, periodic: { with: text.optional() }, ...openBoundaries })).optional(),
  endTime: positive,
  discretization: mapping({
    order: integer(1, 32).optional(),
    size: positive.optional(),
    timeStep: positive.optional(),
    scheme: scheme.optional(),
  }).optional(),
  output: mapping({
    probes: list(numbers(2, 3)).optional(),
    times: list(real).optional(),
    frames: integer(0, 10_000).optional(),
  }).optional(),
});

export type TransientFile = z.output<typeof transientSchema>;
