// Waves must take several steps from one open sphere to the next, so the work grows as the gap between them closes.
import { InputError, type Warning } from "@anechoic/core";
import { distance } from "@anechoic/math/internal";
import { formatPoint } from "@anechoic/mesh";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";
import { spheresOf } from "./side-shapes.ts";

/** The gaps, over the smaller radius, at which steps are about ten and some hundred times as short as usual. */
const NARROW = 0.02;
const NARROWEST = 1e-3;

/** The narrowest gap between two open spheres, over the smaller radius, and a sentence on it. */
function narrowestGap({ rough, opens }: Region): { share: number; cause: string } {
  const spheres = spheresOf(
    rough,
    opens.flatMap(({ sides }) => sides),
  );
  let narrowest = { share: Infinity, cause: "" };
  for (const [index, one] of spheres.entries()) {
    for (const other of spheres.slice(0, index)) {
      const gap = distance(one.center, other.center) - one.radius - other.radius;
      const share = gap / Math.min(one.radius, other.radius);
      if (!(share > 0 && share < narrowest.share)) continue;
      const places = `${formatPoint(other.center)} and ${formatPoint(one.center)}`;
      const cause = `The open spheres about ${places} are only ${gap.toPrecision(2)} apart, and the time step shrinks with that gap.`;
      narrowest = { share, cause };
    }
  }
  return narrowest;
}

const REMEDY = "Move them apart, or give a mesh with one sphere round both";

/** Refuses spheres that nearly touch, unless the user has chosen the time step, and warns of those that are close. */
export function checkGaps({ discretization }: TransientProblem, region: Region): Warning[] {
  const { share, cause } = narrowestGap(region);
  if (share < NARROWEST && discretization?.timeStep === undefined) {
    throw new InputError("narrow-gap", `${cause} ${REMEDY}. To run them as they are, set discretization.timeStep.`);
  }
  return share < NARROW ? [{ code: "narrow-gap", message: `${cause} ${REMEDY}.` }] : [];
}
