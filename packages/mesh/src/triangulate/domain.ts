import { InputError } from "@anechoic/core";
import { findContact } from "../curves/contact.ts";
import { type Curve, endsOf, type Piece, scaleOfCurves } from "../curves/piece.ts";
import { distance, joinTolerance, type Scale } from "../curves/plane.ts";
import { contains, extreme, isAnticlockwise, requireClosed } from "../curves/queries.ts";
import { chain, path } from "../curves/shapes.ts";
import type { CellSize } from "../generate/size.ts";
import { formatPoint, type Point } from "../mesh.ts";

/** A curve, and the name of the boundary that follows it. */
export interface NamedCurve {
  readonly name: string;
  readonly curve: Curve;
}

/** A closed curve, or open ones whose ends meet, each with its own name. */
export type Loop = NamedCurve | readonly NamedCurve[];

/**
 * A line that cells do not cross. The inside of a closed one is a region of the same name. An open one may end on
 * another curve.
 */
export interface Interface extends NamedCurve {
  /** The size of cells in its region, or along it if it is open. */
  readonly size?: CellSize;
}

/** What is to be meshed. */
export interface CurveDomain {
  readonly outer: Loop;
  readonly holes?: readonly Loop[];
  readonly interfaces?: readonly Interface[];
}

/** The region outside the mesh. Region 0 is the fluid, and region k is inside interface k − 1. */
export const VOID = -1;

/** One curve of a domain that has been checked. */
export interface Line {
  readonly kind: "outer boundary" | "hole" | "interface";
  /** What messages call it. */
  readonly label: string;
  readonly curve: Curve;
  /** The boundary that each piece belongs to. */
  readonly names: ReadonlyMap<Piece, string>;
  /** The regions on its left and on its right. */
  readonly sides: readonly [number, number];
  /** The region that it bounds, or whose size it takes if it is open. */
  readonly inside: number;
}

type Draft = Omit<Line, "sides">;

function draftLoop(kind: "outer boundary" | "hole", loop: Loop, number = ""): Draft {
  const parts = [loop].flat();
  const quoted = parts.map(({ name }) => `"${name}"`).join(", ");
  const label = kind === "hole" ? `wall ${quoted}${number}` : `${kind} (${quoted})`;
  const chained = chain(
    parts.map((part) => part.curve),
    (index) => `"${parts[index].name}"`,
  );
  const curve = path(chained);
  requireClosed(`The ${label}`, curve);
  const names = new Map(chained.flatMap(({ pieces }, k) => pieces.map((piece) => [piece, parts[k].name] as const)));
  return { kind, label, curve, names, inside: kind === "hole" ? VOID : 0 };
}

/** Cuts a piece in two where `point` lies on it, if it does. */
function cutAt(piece: Piece, point: Point, tolerance: number): Piece[] {
  if (endsOf([piece]).some((end) => distance(end, point) <= tolerance)) return [piece];
  const found = extreme([piece], point, 1);
  if (found.distance > tolerance) return [piece];
  const { knots, outline } = piece;
  const isKept = (k: number): boolean =>
    k === 0 || k === knots.length - 1 || distance(outline[k], point) > 1e3 * tolerance;
  const before = [...knots.keys()].filter((k) => knots[k] < found.t && isKept(k));
  const after = [...knots.keys()].filter((k) => knots[k] > found.t && isKept(k));
  return [
    { ...piece, knots: [...before.map((k) => knots[k]), found.t], outline: [...before.map((k) => outline[k]), point] },
    { ...piece, knots: [found.t, ...after.map((k) => knots[k])], outline: [point, ...after.map((k) => outline[k])] },
  ];
}

/** Gives a curve a joint wherever an open curve ends on it. */
function cutAtJunctions(draft: Draft, ends: readonly Point[], tolerance: number): Draft {
  let named = [...draft.names];
  for (const end of ends) {
    named = named.flatMap(([piece, name]) => cutAt(piece, end, tolerance).map((part): [Piece, string] => [part, name]));
  }
  return { ...draft, names: new Map(named), curve: { ...draft.curve, pieces: named.map(([piece]) => piece) } };
}

function refuse(message: string): never {
  throw new InputError("bad-domain", message);
}

/** Finds the region that each curve lies in, and refuses one that lies outside the domain. */
function nest(drafts: readonly Draft[]): Line[] {
  const extents = drafts.map(({ curve }) => scaleOfCurves([curve]).extent);
  const around = drafts.map((own) => {
    const { at, knots, outline } = own.curve.pieces[0];
    const probe = outline.length > 2 ? outline[outline.length >> 1] : at((knots[0] + knots[1]) / 2);
    const mayHold = ({ curve }: Draft, k: number): boolean =>
      curve.closed && distance(probe, curve.pieces[0].outline[0]) < 2 * extents[k];
    return drafts.filter((other, k) => other !== own && mayHold(other, k) && contains(other.curve, probe));
  });
  return drafts.map((own, index) => {
    if (index > 0 && !around[index].includes(drafts[0]))
      refuse(`The ${own.label} is not inside the ${drafts[0].label}. Move it, or enlarge the domain.`);
    const hole = around[index].find((other) => other.kind === "hole");
    if (hole && index > 0)
      refuse(`The ${own.label} is inside the ${hole.label}, where there is no mesh. Remove one of them.`);
    const parent = around[index].find((other) => around[drafts.indexOf(other)].length === around[index].length - 1);
    const outside = parent?.inside ?? VOID;
    if (!own.curve.closed) return { ...own, sides: [outside, outside] };
    return { ...own, sides: isAnticlockwise(own.curve) ? [own.inside, outside] : [outside, own.inside] };
  });
}

/** Checks a domain, and lists its curves with the outer one first. */
export function surveyDomain({ outer, holes = [], interfaces = [] }: CurveDomain): { lines: Line[]; scale: Scale } {
  const areNamedApart = new Set(holes.map((hole) => [hole].flat()[0]?.name)).size === holes.length;
  const drafts = [
    draftLoop("outer boundary", outer),
    ...holes.map((hole, index) => draftLoop("hole", hole, areNamedApart ? "" : ` of hole ${index + 1}`)),
    ...interfaces.map(({ name, curve }, index): Draft => {
      const label = `interface${interfaces.length > 1 ? ` ${index + 1}` : ""} ("${name}")`;
      return {
        kind: "interface",
        label,
        curve,
        inside: index + 1,
        names: new Map(curve.pieces.map((piece) => [piece, name])),
      };
    }),
  ];
  const curves = drafts.map((draft) => draft.curve);
  const contact = drafts.length > 1 && findContact(curves, "other");
  if (contact) {
    refuse(
      `The ${drafts[contact.first].label} and the ${drafts[contact.second].label} cross or touch near ${formatPoint(contact.point)}. Move them apart, or describe them by one curve.`,
    );
  }
  const scale = scaleOfCurves(curves);
  const ends = curves.flatMap(({ closed, pieces }) => (closed ? [] : endsOf(pieces)));
  return { lines: nest(drafts.map((draft) => cutAtJunctions(draft, ends, joinTolerance(scale)))), scale };
}
