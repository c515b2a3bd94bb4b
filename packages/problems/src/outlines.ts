// The outlines of guides, as named sides.
import { InputError } from "@anechoic/core";
import { curve, type NamedCurve, type Point, path, segment } from "@anechoic/mesh";

/** The sides of a polygon. Side i runs from point i to the next. Those of no length are left out. */
export function polygonOutline(points: readonly Point[], names: readonly string[]): NamedCurve[] {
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
export function steppedOutline(x: readonly number[], ys: readonly (readonly number[])[]): NamedCurve[] {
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
  return polygonOutline([...south, ...north.reverse()], [...names("south", "east"), ...names("north", "west")]);
}

/** A guide between two walls, each given by its y along a range of x. */
export function guideOutline(
  x: readonly number[],
  south: (x: number) => number,
  north: (x: number) => number,
): NamedCurve[] {
  if (!(x[0] < x[1] && x.every((end) => south(end) < north(end)))) {
    throw new InputError("bad-value", "x must rise, and north must lie above south.");
  }
  const [west, east] = x.map((end) => segment([end, south(end)], [end, north(end)]));
  const [below, above] = [south, north].map((wall) => curve((along) => [along, wall(along)], { range: x }));
  return Object.entries({ south: below, east, north: above, west }).map(([name, side]) => ({ name, curve: side }));
}

/**
 * A guide that comes along the x axis to the origin, turns left through an angle, and goes straight on. The radius is
 * that of its middle line. West is its entry, east its exit, and north the inner wall.
 */
export function bendOutline(bend: {
  radius: number;
  width: number;
  angle: number;
  legs: readonly number[];
}): NamedCurve[] {
  const { radius, width, angle, legs } = bend;
  if (!(width < 2 * radius && angle > 0 && angle <= Math.PI)) {
    throw new InputError("bad-value", "A bend needs a radius above half its width, and an angle up to a half turn.");
  }
  const at = (r: number, turn: number, onward = 0): Point => [
    r * Math.sin(turn) + onward * Math.cos(turn),
    radius - r * Math.cos(turn) + onward * Math.sin(turn),
  ];
  const [outer, inner] = [radius + width / 2, radius - width / 2];
  const [south, north] = [outer, inner].map((r) =>
    path([
      segment(at(r, 0, -legs[0]), at(r, 0)),
      curve((turn) => at(r, turn), { range: [0, angle] }),
      segment(at(r, angle), at(r, angle, legs[1])),
    ]),
  );
  const west = segment(at(outer, 0, -legs[0]), at(inner, 0, -legs[0]));
  const east = segment(at(outer, angle, legs[1]), at(inner, angle, legs[1]));
  return Object.entries({ south, east, north, west }).map(([name, side]) => ({ name, curve: side }));
}
