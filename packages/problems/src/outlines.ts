// Domains in the plane, and their outlines as named sides.
import { InputError, requireChoice } from "@anechoic/core";
import { circle, curve, type NamedCurve, type Point, path, segment } from "@anechoic/mesh";
import { atKey } from "./file/document.ts";

/** A bounded part of the plane. Its sides are west, east, south and north, unless they are said to be others. */
export type PlaneDomain =
  | { readonly type: "rectangle"; readonly x: readonly number[]; readonly y: readonly number[] }
  /** Its one side is outer. */
  | { readonly type: "disc"; readonly center?: Point; readonly radius: number }
  /** A guide between two walls, each given by its y along a range of x. */
  | {
      readonly type: "guide";
      readonly x: readonly number[];
      readonly south: (x: number) => number;
      readonly north: (x: number) => number;
    }
  /**
   * A guide that comes along the x axis to the origin, turns left through an angle, and goes straight on. The radius is
   * that of its middle line, and the legs are the lengths of its two straight parts. West is its entry, east its exit,
   * and north the inner wall.
   */
  | {
      readonly type: "bend";
      readonly radius: number;
      readonly width: number;
      readonly angle: number;
      readonly legs: readonly number[];
    }
  /** Straight sections in a row, between the lines `x`. Each has its own range in `y`. */
  | { readonly type: "steps"; readonly x: readonly number[]; readonly y: readonly (readonly number[])[] }
  /** It has a name for the side from each point to the next. */
  | { readonly type: "polygon"; readonly points: readonly Point[]; readonly sides: readonly string[] }
  /** Named curves whose ends meet. Several may have one name. */
  | { readonly type: "outline"; readonly sides: readonly NamedCurve[] };

type Domain<Type> = Extract<PlaneDomain, { type: Type }>;

const TYPES: readonly PlaneDomain["type"][] = ["rectangle", "disc", "guide", "bend", "steps", "polygon", "outline"];

/** Sides of no length are left out. */
function polygonOutline(points: readonly Point[], names: readonly string[]): NamedCurve[] {
  if (points.length < 3 || names.length !== points.length) {
    const counts = `${points.length} points and ${names.length} names`;
    throw new InputError("bad-value", `A polygon needs 3 points or more, and a name for each side, but has ${counts}.`);
  }
  return points.flatMap((from, index) => {
    const to = points[(index + 1) % points.length];
    return from.every((x, axis) => x === to[axis]) ? [] : { name: names[index], curve: segment(from, to) };
  });
}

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
  return polygonOutline([...south, ...north.reverse()], [...names("south", "east"), ...names("north", "west")]);
}

function guideOutline({ x, south, north }: Domain<"guide">): NamedCurve[] {
  if (!(x[0] < x[1] && x.every((end) => south(end) < north(end)))) {
    throw new InputError("bad-value", "x must rise, and north must lie above south.");
  }
  const [west, east] = x.map((end) => segment([end, south(end)], [end, north(end)]));
  const [below, above] = [south, north].map((wall) => curve((along) => [along, wall(along)], { range: x }));
  return Object.entries({ south: below, east, north: above, west }).map(([name, side]) => ({ name, curve: side }));
}

function bendOutline({ radius, width, angle, legs }: Domain<"bend">): NamedCurve[] {
  if (!(legs?.length === 2 && legs.every((length) => length > 0))) {
    throw new InputError("bad-value", `A bend needs the lengths of its two legs, such as [1, 2], but has ${legs}.`);
  }
  if (!(width > 0 && width < 2 * radius && angle > 0 && angle <= Math.PI)) {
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

function sidesOf(domain: PlaneDomain): readonly NamedCurve[] {
  requireChoice("Its type", domain.type, TYPES);
  switch (domain.type) {
    case "rectangle":
      return steppedOutline(domain.x, [domain.y]);
    case "disc":
      return [{ name: "outer", curve: circle(domain) }];
    case "guide":
      return guideOutline(domain);
    case "bend":
      return bendOutline(domain);
    case "steps":
      return steppedOutline(domain.x, domain.y);
    case "polygon":
      return polygonOutline(domain.points, domain.sides);
    case "outline":
      return domain.sides;
  }
}

/** The sides of a problem's `domain`. */
export function outlineOf(domain: PlaneDomain): readonly NamedCurve[] {
  return atKey(["domain"], () => sidesOf(domain));
}
