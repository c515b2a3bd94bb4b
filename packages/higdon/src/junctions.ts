// Where an open side ends: at another one, or at a wall.

import { InputError } from "@anechoic/core";
import { Trace, type TransientAssembly } from "@anechoic/fem";
import { distance, dot } from "@anechoic/math/internal";
import { type Facet, formatPoint, type Point } from "@anechoic/mesh";
import { facetKey } from "@anechoic/mesh/internal";
import type { OpenSide } from "./open-sides.ts";
import { ANGLE_TOLERANCE, refuseBend } from "./straight-sides.ts";
import { cornerBlock, cornerPart, type NormalElement, staggeredParts } from "./two-sided.ts";

/** A wall that leans further than this from a side's normal, in radians, is warned of. */
const LEANING = 0.05;

/** The nodes that two traces share, as each numbers them. */
function sharedNodes(first: Trace, second: Trace): [number, number][] {
  const nodes = new Map(Array.from(second.unknowns, (unknown, node) => [unknown, node]));
  return Array.from(first.unknowns).flatMap((unknown, node): [number, number][] => {
    const twin = nodes.get(unknown);
    return twin === undefined ? [] : [[node, twin]];
  });
}

function warnOfCorner(assembly: TransientAssembly, first: Trace, second: Trace, place: Point): void {
  assembly.warnings.push({
    code: "untreated-corner",
    message:
      `The open sides "${first.name}" and "${second.name}" meet at ${formatPoint(place)} with no corner condition, ` +
      "so a higher order will not lower what the corner reflects. Give both the condition crbc.",
  });
}

function requireRightAngle(first: OpenSide, second: OpenSide, place: Point): void {
  const names = `"${first.trace.name}" and "${second.trace.name}"`;
  if (distance(first.normal, second.normal) <= ANGLE_TOLERANCE) {
    throw new InputError(
      "divided-side",
      `${names} are parts of one side through ${formatPoint(place)}, but have a condition each. Give them one together.`,
    );
  }
  const isBehind = (node: number): boolean => dot(first.trace.point(node), second.normal) < dot(place, second.normal);
  const behind = first.trace.unknowns.filter((_, node) => isBehind(node)).length;
  const angle = (Math.acos(Math.max(-1, Math.min(1, dot(first.normal, second.normal)))) * 180) / Math.PI;
  if (Math.abs(dot(first.normal, second.normal)) > ANGLE_TOLERANCE) {
    refuseBend(second.trace.name, place, `turns by ${Number(angle.toPrecision(4))}°`);
  }
  if (place.length > 2 || first.trace.space.physicalDimension > 2) {
    throw new InputError(
      "open-edge",
      `In space, open sides must not meet, but ${names} do at ${formatPoint(place)}. Use a sphere or a layer instead.`,
    );
  }
  if (2 * behind < first.trace.size) refuseBend(second.trace.name, place, "has a corner that points into the mesh");
}

function addCorner(
  { system }: TransientAssembly,
  sides: readonly [OpenSide, OpenSide],
  elements: readonly [NormalElement, NormalElement],
  nodes: readonly [number, number],
): void {
  const [first, second] = sides.map(({ fields }, which) => fields.map((field) => field[nodes[which]]));
  const width = second.length - 1;
  const own = system.addField(`corner at unknown ${first[0]}`, (first.length - 1) * width);
  const unknowns = first.flatMap((unknown, i) =>
    i === 0 ? second : [unknown, ...own.subarray((i - 1) * width, i * width)],
  );
  const { medium } = sides[0];
  const [parts, others] = elements.map(staggeredParts);
  const blocks = [
    ...cornerBlock(...elements, medium),
    ...parts.map((part, index) => cornerPart(...elements, part, others[index], medium.speed)),
  ];
  system.staggeredFields.add(own);
  for (const [index, target] of [system.stiffness, system.damping, system.mass, ...system.staggered].entries()) {
    blocks[index].forEach((entries, row) => {
      entries.forEach((entry, column) => {
        if (entry !== 0) target.addEntry(unknowns[row], unknowns[column], entry);
      });
    });
  }
}

/** Adds the corner element of two open sides, if they meet. */
export function joinSides(assembly: TransientAssembly, first: OpenSide, second: OpenSide): void {
  if (first.fields.length === 1 && second.fields.length === 1) return;
  for (const nodes of sharedNodes(first.trace, second.trace)) {
    const place = first.trace.point(nodes[0]);
    requireRightAngle(first, second, place);
    if (first.element && second.element) addCorner(assembly, [first, second], [first.element, second.element], nodes);
    else warnOfCorner(assembly, first.trace, second.trace, place);
  }
}

/** A place where a wall leaves a side at other than a right angle. */
function findLeaningWall({ trace, normal }: OpenSide, walls: readonly Facet[]): Point | undefined {
  const { mesh } = trace.space;
  const vertices = new Set(trace.facets.flatMap((facet) => mesh.cornersOfFacet(facet)));
  const touching = walls.filter((facet) => mesh.cornersOfFacet(facet).some((vertex) => vertices.has(vertex)));
  if (touching.length === 0) return undefined;
  const level = dot(trace.point(0), normal);
  for (const rule of new Trace(trace.space, "walls", touching).quadrature(8)) {
    const depths = Array.from(rule.weights, (_, index) => Math.abs(level - dot(rule.point(index), normal)));
    const nearest = depths.indexOf(Math.min(...depths));
    if (Math.abs(dot(rule.normal(nearest), normal)) > LEANING) return rule.point(nearest);
  }
  return undefined;
}

/** Once all terms are in: warns where a side ends at something that its auxiliary fields do not know of. */
export function checkEnds(assembly: TransientAssembly, sides: readonly OpenSide[]): void {
  const own = new Set(sides.flatMap(({ trace }) => trace.facets.map(facetKey)));
  const open = new Set(assembly.openTraces.flatMap(({ facets }) => facets.map(facetKey)));
  const others = assembly.openTraces.filter(({ facets }) => !own.has(facetKey(facets[0])));
  const walls = assembly.space.mesh.rim().filter((facet) => !open.has(facetKey(facet)));
  for (const side of sides.filter(({ fields }) => fields.length > 1)) {
    const { trace } = side;
    for (const other of others) {
      const [nodes] = sharedNodes(trace, other);
      if (nodes) warnOfCorner(assembly, trace, other, trace.point(nodes[0]));
    }
    const place = findLeaningWall(side, walls);
    if (!place) continue;
    assembly.warnings.push({
      code: "leaning-wall",
      message:
        `Near ${formatPoint(place)} a wall does not meet "${trace.name}" at a right angle. Beyond that side the ` +
        "walls are taken to run on along its normal.",
    });
  }
}
