// What the conditions of this package share on elements: straight sides, their blocks, and the corners between them.
import { InputError, type Warning } from "@anechoic/core";
import type { TransientAssembly } from "@anechoic/fem";
import { SparseMatrix } from "@anechoic/linalg";
import { complex } from "@anechoic/math";
import { dot } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { type Factor, impedance, normalStiffness, type SideMedium } from "./factors.ts";
import { checkEnds, joinSides } from "./junctions.ts";
import { combine, type InTime, type SideBlock } from "./small-matrices.ts";
import { type StraightSide, straightSides } from "./straight-sides.ts";
import { type NormalElement, staggeredParts } from "./two-sided.ts";

/** A straight side, and the uniform medium on it. */
export interface Site extends StraightSide {
  readonly medium: SideMedium;
}

/** What a condition asks for on one side. */
export interface SideCondition {
  readonly factors: readonly Factor[];
  readonly block: SideBlock;
  /** The element that the block is made from, if it is. Only such sides have corners. */
  readonly element?: NormalElement;
  /** Set if leapfrog may step it. Grazing waves then grow, but by a few percent at most in the time that it is made for. */
  readonly mayStagger?: boolean;
  readonly warnings?: readonly Warning[];
}

/** A side whose condition has been added. */
export interface OpenSide extends Site, SideCondition {
  /** The unknowns of u and of each auxiliary field, at the nodes of the trace. */
  readonly fields: readonly Int32Array[];
}

/** A component of the flow below this share of the speed is rounding error. */
const NO_FLOW = 1e-9;

/** The sides of each assembly so far, so that those of different terms find their corners. */
const sidesOf = new WeakMap<TransientAssembly, OpenSide[]>();

/** The site of a side, and the unit vector along it that the flow follows. */
function locate(assembly: TransientAssembly, side: StraightSide): [Site, Point] {
  const { speed, dispersion, flow } = assembly.mediumOn(side.trace);
  const cleaned = (part: number): number => (Math.abs(part) > NO_FLOW * speed ? part : 0);
  const outflow = dot(flow, side.normal);
  const along = flow.map((part, axis) => part - outflow * side.normal[axis]);
  const crossflow = cleaned(Math.hypot(...along));
  const dimension = side.trace.space.physicalDimension;
  if (crossflow > 0 && dimension > 2) {
    throw new InputError("cross-flow", `In space, the flow must be along the normal of "${side.trace.name}".`);
  }
  const medium = { speed, dispersion, outflow: cleaned(outflow), crossflow };
  return [{ ...side, medium }, along.map((part) => part / crossflow)];
}

function addBlock({ system }: TransientAssembly, side: OpenSide, tangent: Point): void {
  const { trace, block, fields, element, medium } = side;
  const { stiffness, damping, mass } = system;
  const add = (matrices: InTime, integrals: SparseMatrix): void => {
    for (const [power, target] of [stiffness, damping, mass].entries()) {
      addLocalBlock(target, fields, matrices[power], integrals);
    }
  };
  const weights = trace.mass();
  add(block.value, weights);
  if (fields.length > 1) add(block.curvature, trace.stiffness());
  if (block.slope) {
    const slopes = trace.derivative(() => tangent);
    add(block.slope, slopes);
  }
  if (!element || !side.mayStagger) return;
  for (const [index, part] of staggeredParts(element).entries()) {
    addLocalBlock(system.staggered[index], fields, combine([normalStiffness(medium), part]), weights);
  }
  for (const field of fields) system.staggeredFields.add(field);
}

/** A lined wall at the end of a side is part of −∂τ² there, so it takes the same small matrices. */
function addLinings(assembly: TransientAssembly, { trace, block, fields, medium }: OpenSide): void {
  const { system } = assembly;
  for (const part of ["stiffness", "damping"] as const) {
    const weights = assembly.liningOn(trace, part).map((weight) => weight / medium.speed ** 2);
    const targets = part === "damping" ? [system.damping, system.staggered[2]] : [system.stiffness];
    for (const target of targets) addLocalBlock(target, fields, block.curvature[0], SparseMatrix.diagonal(weights));
  }
}

function addClaims(assembly: TransientAssembly, { trace, medium, factors, fields }: OpenSide): void {
  if (medium.crossflow !== 0) return;
  assembly.claims.push({
    trace,
    symmetric: fields.length === 1,
    passive: fields.length === 1,
    symbol: ({ eigenvalue, frequency }) =>
      impedance(factors, medium, complex(0, -frequency), Math.sqrt(Math.max(eigenvalue, 0))).mul(
        normalStiffness(medium),
      ),
  });
}

/** How a term is called in messages. */
export const termName = (kind: string, boundaries: string | readonly string[]): string =>
  `${kind}(${JSON.stringify(boundaries)})`;

/** Gives each straight side of some boundaries a condition, and joins it to the open sides that it meets. */
export function addOpenSides(
  assembly: TransientAssembly,
  boundaries: string | readonly string[],
  conditionOn: (site: Site) => SideCondition,
): OpenSide[] {
  const traces = [boundaries].flat().map((name) => assembly.openBoundary(name));
  if (traces.length === 0) throw new InputError("bad-value", "An open condition needs at least one boundary.");
  const earlier = sidesOf.get(assembly) ?? [];
  if (!sidesOf.has(assembly)) assembly.afterTerms(() => checkEnds(assembly, earlier));
  sidesOf.set(assembly, earlier);
  return straightSides(traces).map((straight) => {
    const [site, tangent] = locate(assembly, straight);
    const condition = conditionOn(site);
    const { trace } = site;
    const fields = condition.block.value[0].map((_, j) =>
      j === 0 ? trace.unknowns : assembly.addField(`${trace.name}, side ${earlier.length}, field ${j}`, trace),
    );
    const side = { ...site, ...condition, fields };
    addBlock(assembly, side, tangent);
    assembly.afterTerms(() => addLinings(assembly, side));
    addClaims(assembly, side);
    assembly.warnings.push(...(condition.warnings ?? []));
    for (const other of earlier) joinSides(assembly, other, side);
    earlier.push(side);
    return side;
  });
}
