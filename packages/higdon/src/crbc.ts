import { InputError, requireFinite, requirePositive } from "@anechoic/core";
import type { Term } from "@anechoic/fem";
import { type Cosines, cosinesWithin, MAX_FIELDS, optimalCosines } from "./cosines.ts";
import { completeFactors, type Factor } from "./factors.ts";
import { addOpenSides, type SideCondition, type Site, termName } from "./open-sides.ts";
import { cellSizes } from "./straight-sides.ts";
import { normalElement, sideBlock } from "./two-sided.ts";

/** Settings of {@link crbc}. Give at most one of `tolerance`, `order` and `cosines`. */
export interface CrbcOptions {
  /** The most that a side may reflect of any wave, until the end time. The default is 10⁻⁶. */
  readonly tolerance?: number;
  /** The number of auxiliary fields, P. Zero is Sommerfeld's condition. */
  readonly order?: number;
  /**
   * The distance from the side to the nearest data, source, obstacle or change of medium. The default is the depth of
   * the cells on the side. A longer one saves fields, but only by its logarithm.
   */
  readonly gap?: number;
  /** How long the bound is to hold. The default is the end of the run. */
  readonly endTime?: number;
  /** The aₖ by hand: an even number of them, between 0 and 1. */
  readonly cosines?: readonly number[];
  /** Their σₖ. The default is (1 − aₖ²)/(aₖ · endTime). */
  readonly dampings?: readonly number[];
}

/** The parameters of a complete radiation condition, with the time that they are made for. */
export interface CrbcDesign extends Cosines {
  readonly endTime: number;
}

/** What {@link designCrbc} needs. */
export interface CrbcRequest extends Pick<CrbcOptions, "tolerance" | "order"> {
  readonly gap: number;
  readonly endTime: number;
  /** The default is 1. */
  readonly speed?: number;
}

/** A run is taken to last at least so many crossings of the gap. A shorter time would only make the σₖ stiff. */
const CROSSINGS = 10;

/** The order, the cosines and the bound on reflection that {@link crbc} will have. */
export function designCrbc({ tolerance = 1e-6, order, gap, endTime, speed = 1 }: CrbcRequest): CrbcDesign {
  const crossing = requirePositive("gap", gap) / requirePositive("speed", speed);
  const time = Math.max(requirePositive("endTime", endTime), CROSSINGS * crossing);
  const eta = crossing / time;
  return { ...(order === undefined ? cosinesWithin(tolerance, eta) : optimalCosines(order, eta)), endTime: time };
}

function checkOptions(name: string, { tolerance, order, cosines, dampings }: CrbcOptions): void {
  const refuse = (rule: string): never => {
    throw new InputError("bad-value", `${name} ${rule}.`);
  };
  if ([tolerance, order, cosines].filter((given) => given !== undefined).length > 1) {
    refuse("takes only one of tolerance, order and cosines");
  }
  if (
    cosines &&
    (cosines.length % 2 === 1 || cosines.length > 2 * MAX_FIELDS || !cosines.every((a) => a > 0 && a <= 1))
  ) {
    refuse(`needs an even number of cosines, at most ${2 * MAX_FIELDS}, each above 0 and at most 1`);
  }
  if (
    dampings &&
    (dampings.length !== cosines?.length || dampings.some((rate) => requireFinite("A damping", rate) < 0))
  ) {
    refuse("needs a cosine for each damping, and no damping below zero");
  }
}

/** The condition of a product of factors in the two-sided form, which takes a flow only along the normal. */
export function twoSidedCondition(
  { trace, medium }: Site,
  factors: readonly Factor[],
  mayStagger = true,
): SideCondition {
  if (medium.crossflow !== 0) {
    throw new InputError(
      "cross-flow",
      `The flow runs along the open side "${trace.name}", but may only cross it squarely, as at the ends of a straight ` +
        'guide. For short runs, the condition higdon takes such a flow in its form "augmented".',
    );
  }
  const element = normalElement(factors, medium);
  return { factors, element, mayStagger, block: sideBlock(element, medium) };
}

/**
 * The complete radiation condition of Hagstrom and Warburton (2009), on boundaries made of straight sides. It absorbs
 * travelling, grazing and evanescent waves to a tolerance until the end time. Sides that meet at a right angle, of this
 * term or another, get a corner element. The medium must be uniform on each side, and may flow along its normal.
 */
export function crbc(boundaries: string | readonly string[], options: CrbcOptions = {}): Term {
  const name = termName("crbc", boundaries);
  checkOptions(name, options);
  return {
    name,
    transient(assembly) {
      const { endTime = assembly.endTime, cosines, dampings } = options;
      requirePositive("endTime", endTime);
      const designs = new Map<string, CrbcDesign>();
      const factorsOn = (site: Site): Factor[] => {
        const { medium } = site;
        if (cosines) return completeFactors(medium, cosines, dampings ?? { endTime });
        const gap = options.gap ?? cellSizes(site)[0];
        const key = (gap / medium.speed).toPrecision(9);
        const design = designs.get(key) ?? designCrbc({ ...options, gap, endTime, speed: medium.speed });
        designs.set(key, design);
        return completeFactors(medium, design.cosines, design);
      };
      const isMadeForRun = !cosines && endTime >= assembly.endTime;
      addOpenSides(assembly, boundaries, (site) => twoSidedCondition(site, factorsOn(site), isMadeForRun));
      if (endTime >= assembly.endTime) return;
      const message = `${name} is made for t ≤ ${endTime}, but the run goes on to ${assembly.endTime}.`;
      assembly.warnings.push({ code: "past-end-time", message });
    },
  };
}
