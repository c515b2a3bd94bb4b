import { InputError } from "@anechoic/core";
import { type NamedCurve, type Point, segment } from "@anechoic/mesh";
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
import { discretization, obstacles, walls } from "../scattering/schema.ts";

/** The sides of a polygon. Side i runs from point i to the next. Those of no length are left out. */
function sidesOf(points: readonly Point[], names: readonly string[]): NamedCurve[] {
  if (points.length < 3 || names.length !== points.length) {
    const counts = `${points.length} points and ${names.length} names`;
    throw new InputError("bad-value", `A polygon needs 3 points or more, and a name for each side, but has ${counts}.`);
  }
  return points.flatMap((from, index) => {
    const to = points[(index + 1) % points.length];
    return from.every((x, axis) => x === to[axis]) ? [] : { name: names[index], curve: segment(from, to) };
  });
}

/** Straight sections in a row, between the grid lines `x`. */
function steppedOutline(x: readonly number[], ys: readonly (readonly number[])[]): NamedCurve[] {
  const rises = (values: readonly number[]): boolean => values.every((value, at) => at === 0 || value > values[at - 1]);
  const meets = ys.every(([low, high], at) => at === 0 || (low < ys[at - 1][1] && high > ys[at - 1][0]));
  if (ys.length === 0 || x.length !== ys.length + 1 || ![x, ...ys].every(rises) || !meets) {
    throw new InputError(
      "bad-value",
      "x must rise, and each stretch of it needs a rising range of y that overlaps the one before.",
    );
  }
  const [south, north] = [0, 1].map((side) =>
    ys.flatMap((y, at) => [
      [x[at], y[side]],
      [x[at + 1], y[side]],
    ]),
  );
  const names = (wall: string, end: string): string[] => [...south.slice(1).map(() => wall), end];
  return sidesOf([...south, ...north.reverse()], [...names("south", "east"), ...names("north", "west")]);
}

const outline: z.ZodType<NamedCurve[]> = variants({
  rectangle: { x: numbers(2), y: numbers(2) },
  steps: { x: list(real), y: list(numbers(2)) },
  polygon: { points: list(numbers(2)), sides: list(text) },
}).transform(
  converting((domain) => {
    if (domain.type === "polygon") return sidesOf(domain.points, domain.sides);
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
