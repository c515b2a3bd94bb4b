import { InputError, requireChoice, requireInteger, requirePositive, type Warning } from "@anechoic/core";
import type { Term } from "@anechoic/fem";
import { MAX_FIELDS } from "./cosines.ts";
import { twoSidedCondition } from "./crbc.ts";
import { drift, higdonFactors, normalStiffness } from "./factors.ts";
import { givoliNetaBlock, isFirstOrder, recursionRows } from "./givoli-neta.ts";
import { addOpenSides, type SideCondition, type Site, termName } from "./open-sides.ts";
import { automaticSpeeds } from "./speeds.ts";
import { cellSizes } from "./straight-sides.ts";

const FORMS: readonly HigdonForm[] = ["balanced", "augmented", "split"];

/**
 * How Higdon's condition is written. All forms give the same u in exact arithmetic.
 *
 * - `"balanced"`: the recursion of Hagstrom and Warburton (2004), with ⌊J/2⌋ fields. It is stable at any order, has
 *   corner elements, and runs with any scheme.
 * - `"augmented"`: the J − 1 fields of Givoli and Neta, in one system with u. Rounding makes it blow up at high orders.
 *   It alone takes a flow along the side. It needs Newmark's scheme, unless its speeds are `"equal"`.
 * - `"split"`: the same fields, solved apart from u in each of Newmark's steps, whose matrix then stays symmetric.
 */
export type HigdonForm = "balanced" | "augmented" | "split";

/** Settings of {@link higdon}. */
export interface HigdonOptions {
  /** J. Order 0 is a hard wall, and 1 is Sommerfeld's condition. The default is the number of speeds, or else 5. */
  readonly order?: number;
  /**
   * The phase speeds along the normal, Cⱼ, that pass without reflection. `"automatic"` spreads them over what the mesh
   * resolves, and is the default at rest. `"equal"` makes each that of a wave which meets the side head on.
   */
  readonly speeds?: readonly number[] | "automatic" | "equal";
  /** The default is `"balanced"`, and `"augmented"` where the flow runs along the side. */
  readonly form?: HigdonForm;
  /** For the split form: the cycles over u and the fields in each step. Without it the fields are eliminated exactly. */
  readonly cycles?: number;
}

/** The highest orders at which Givoli and Neta's fields are safe from rounding: with equal speeds, and with others. */
const SAFE_ORDER = { equal: 6, unequal: 4 };

/** Checks the options, and returns the order. */
function orderOf(name: string, { order, speeds, form, cycles }: HigdonOptions): number {
  const refuse = (message: string): never => {
    throw new InputError("bad-value", message);
  };
  requireChoice("form", form ?? "balanced", FORMS);
  if (cycles !== undefined && form !== "split") refuse(`${name} takes cycles only in the form "split".`);
  requireInteger("cycles", cycles ?? 1, 1);
  if (typeof speeds === "string") requireChoice("speeds", speeds, ["automatic", "equal"]);
  if (typeof speeds !== "object") return requireInteger("order", order ?? 5, 0, 2 * MAX_FIELDS + 1);
  for (const speed of speeds) requirePositive(`A speed of ${name}`, speed);
  if (order !== undefined && order !== speeds.length) {
    refuse(`${name} of order ${order} needs as many speeds, but has ${speeds.length}.`);
  }
  return requireInteger("The number of speeds", speeds.length, 0, 2 * MAX_FIELDS + 1);
}

function speedsOn(site: Site, order: number, choice: HigdonOptions["speeds"]): readonly number[] {
  const { medium, trace } = site;
  const { speed, outflow, crossflow } = medium;
  const speeds = choice ?? (outflow === 0 && crossflow === 0 ? "automatic" : "equal");
  if (speeds === "equal") return new Array(order).fill(speed + outflow);
  if (speeds === "automatic") {
    const [normal, along] = cellSizes(site).map((size) => size / trace.space.order);
    // In a flow, the speeds of the waves that meet the side at the same angles.
    const carried = (still: number): number => normalStiffness(medium) / (speed ** 2 / still - outflow);
    return automaticSpeeds(order, { ...medium, spacing: [normal, along] }).map(carried);
  }
  const amplifying = speeds.find((given) => 1 / given + drift(medium) <= 0);
  if (amplifying === undefined) return speeds;
  throw new InputError(
    "bad-value",
    `The flow enters through "${trace.name}", where the speed ${amplifying} would amplify waves. Keep each below ` +
      `${(-1 / drift(medium)).toPrecision(4)}.`,
  );
}

function literalCondition({ trace, medium }: Site, speeds: readonly number[], cycles?: number): SideCondition {
  const isEqual = isFirstOrder(recursionRows(speeds, medium));
  const safe = SAFE_ORDER[isEqual ? "equal" : "unequal"];
  const warnings: Warning[] = [];
  const warn = (code: string, message: string): number =>
    warnings.push({ code, message: `On "${trace.name}", ${message}` });
  if (speeds.length > safe) {
    warn(
      "unstable-form",
      `rounding makes the fields of Givoli and Neta grow in long runs above order ${safe}. The form "balanced" does not.`,
    );
  }
  if (cycles !== undefined && !isEqual) {
    warn(
      "unstable-form",
      "a fixed number of cycles can blow up where the speeds differ. Leave out cycles, for the exact elimination.",
    );
  }
  if (medium.crossflow !== 0) {
    warn(
      "cross-flow",
      "the flow runs along the side. That is unstable between walls, and above order 10. Keep the run short.",
    );
  }
  return { factors: higdonFactors(speeds), block: givoliNetaBlock(speeds, medium), warnings };
}

/**
 * Higdon's condition ∏ (∂ₙ + ∂ₜ/Cⱼ) u = 0 of any order, on boundaries made of straight sides: Givoli, Neta and
 * Patlashenko (2003), and in a flow Lindquist, Giraldo and Neta (2010). It reflects evanescent waves wholly, so for
 * long runs `crbc` is far more accurate.
 */
export function higdon(boundaries: string | readonly string[], options: HigdonOptions = {}): Term {
  const name = termName("higdon", boundaries);
  const order = orderOf(name, options);
  return {
    name,
    transient(assembly) {
      const sides = addOpenSides(assembly, boundaries, (site) => {
        const speeds = speedsOn(site, order, options.speeds);
        const { form = site.medium.crossflow === 0 ? "balanced" : "augmented" } = options;
        if (form === "balanced") return twoSidedCondition(site, higdonFactors(speeds));
        // The medium's own speed makes α₁ zero if it comes first, and then rounding takes far longer to show.
        const isChosen = typeof options.speeds !== "object";
        return literalCondition(
          site,
          isChosen ? [...speeds.slice(-1), ...speeds.slice(0, -1)] : speeds,
          options.cycles,
        );
      });
      if (options.form !== "split") return;
      for (const { fields } of sides) assembly.system.split(fields.slice(1), options.cycles);
    },
  };
}
