import { InputError } from "@anechoic/core";
import {
  central,
  compact,
  type Differences,
  drp,
  elasticity,
  fourier,
  type GridEquation,
  hyperbolicSystem,
  linearizedEuler,
  maxwell,
  navierStokes,
  scalarWave,
  shallowWater,
} from "@anechoic/grid";
import type { Point } from "@anechoic/mesh";
import type * as z from "zod";
import {
  byName,
  commonKeys,
  converting,
  flag,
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
import type { Formula } from "../formula.ts";
import { steady, unsteady } from "../transient/schema.ts";
import type { FlowCondition } from "./conditions.ts";

const inTime = formula("x", "y", "z", "t");
const evaluate =
  (value: Formula) =>
  (point: Point, time = 0) =>
    value(point[0], point[1] ?? 0, point[2] ?? 0, time);

const vector = list(real);
const matrix = list(vector);
const gas = {
  flow: vector.optional(),
  speed: positive.optional(),
  density: positive.optional(),
  heatRatio: positive.optional(),
};

const equation: z.ZodType<GridEquation> = variants({
  euler: { ...gas, rotation: real.optional(), gravity: real.optional(), isentropic: flag.optional() },
  "navier-stokes": {
    ...gas,
    viscosity: real.optional(),
    prandtl: positive.optional(),
    smagorinsky: real.optional(),
    force: list(steady).optional(),
  },
  wave: { speed: positive.optional(), dispersion: real.optional(), flow: vector.optional() },
  "shallow-water": {
    layers: list(mapping({ thickness: positive, density: positive.optional(), flow: vector.optional() })),
    gravity: positive.optional(),
    rotation: real.optional(),
  },
  maxwell: {
    permittivity: positive.optional(),
    permeability: positive.optional(),
    polarization: word("Ez", "Hz").optional(),
  },
  elasticity: {
    stiffness: matrix.optional(),
    lambda: real.optional(),
    mu: positive.optional(),
    density: positive.optional(),
    form: word("velocity-stress", "displacement").optional(),
  },
  linear: {
    fields: list(text),
    fluxes: list(matrix),
    coupling: matrix.optional(),
    walls: byName(list(list(text))).optional(),
  },
}).transform(
  converting((given): GridEquation => {
    switch (given.type) {
      case "euler":
        return linearizedEuler(given);
      case "navier-stokes":
        return navierStokes(given);
      case "wave":
        return scalarWave(given);
      case "shallow-water":
        return shallowWater(given);
      case "maxwell":
        return maxwell(given);
      case "linear":
        return hyperbolicSystem(given);
      case "elasticity": {
        const { stiffness, lambda, mu } = given;
        if (stiffness && lambda === undefined && mu === undefined) return elasticity({ ...given, stiffness });
        if (!stiffness && lambda !== undefined && mu) return elasticity({ ...given, stiffness: { lambda, mu } });
        throw new InputError("bad-value", "A solid needs either a stiffness, or lambda and mu.");
      }
    }
  }),
);

const cells = integer(2, 10_000).optional();
const ladder = { order: integer(0, 40).optional(), speeds: list(positive).optional() };

const condition: z.ZodType<FlowCondition> = variants({
  ...{ open: {}, periodic: {}, wall: { name: text.optional() } },
  ...{ hard: {}, soft: {}, electric: {}, magnetic: {}, free: {}, clamped: {}, slip: {} },
  pml: { cells, strength: positive.optional(), power: positive.optional() },
  "super-grid": { cells },
  "window-buffer": { cells, steepness: positive.optional(), speed: positive.optional() },
  sponge: { cells, strength: positive.optional(), drift: real.optional() },
  characteristic: {
    approximant: numbers(2)
      .transform(([m, n]) => [m, n] as const)
      .optional(),
    closure: integer(1, 16).optional(),
  },
  "hagstrom-warburton": ladder,
  "givoli-neta": ladder,
  higdon: { ...ladder, damping: real.optional() },
  crbc: { order: ladder.order, gap: positive.optional() },
  upwind: { outside: byName(inTime.transform(evaluate)).optional() },
});

const differences: z.ZodType<Differences> = variants({
  central: { order: integer(2, 12).optional() },
  drp: {},
  compact: {},
  fourier: { dealias: flag.optional() },
}).transform(
  converting((given): Differences => {
    if (given.type === "central") return central(given.order ?? 8);
    return given.type === "fourier" ? fourier(given) : { drp, compact }[given.type]();
  }),
);

const scheme = variants({
  "runge-kutta": { order: integer(2, 10).optional() },
  "adams-bashforth": { order: integer(3, 4).optional() },
  ...{ "low-dispersion": {}, leapfrog: {}, "lax-wendroff": {} },
});

/** A map of [0, 1] onto itself, written in the name of its axis. */
const stretchIn = (axis: string) =>
  formula(axis)
    .transform((map) => (share: number) => map(share, share, share, 0))
    .optional();

/** `kind: flow`. It gives the library's own values. */
export const flowSchema = mapping({
  ...commonKeys,
  domain: variants({
    interval: { x: numbers(2) },
    rectangle: { x: numbers(2), y: numbers(2) },
    box: { x: numbers(2), y: numbers(2), z: numbers(2) },
  }),
  equation,
  initial: byName(steady).optional(),
  source: byName(unsteady).optional(),
  boundaries: byName(condition),
  endTime: positive,
  discretization: mapping({
    size: positive.optional(),
    stretch: mapping({ x: stretchIn("x"), y: stretchIn("y"), z: stretchIn("z") }).optional(),
    differences: differences.optional(),
    scheme: scheme.optional(),
    timeStep: positive.optional(),
  }).optional(),
  output: mapping({
    fields: list(text).optional(),
    probes: list(vector).optional(),
    times: list(real).optional(),
    frames: integer(0, 10_000).optional(),
  }).optional(),
});
