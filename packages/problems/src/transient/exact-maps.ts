import { guideDtn, nonlinearExterior, sphereDtn } from "@anechoic/dtn";
import { KeyError } from "../file/document.ts";
import type { Site, Truncation } from "./open-boundary.ts";
import { shapesOf, spheresOf } from "./side-shapes.ts";
import { requireWithin } from "./strays.ts";

/** Settings of a DtN map in time. Only the ends of guides have ladders, and so an order and cycles. */
export interface TransientDtn {
  readonly modes?: number;
  readonly order?: number;
  readonly cycles?: number;
}

function guideEnds({ modes, order, cycles }: TransientDtn, { sides, reflection }: Site): Truncation {
  const ladders = order === undefined ? `reflecting under ${reflection.toExponential(0)}` : `of length ${order}`;
  return {
    terms: sides.map((side) => guideDtn(side, { tolerance: reflection, modes, order, cycles })),
    scheme: cycles === undefined ? undefined : { type: "newmark" },
    description: `DtN map of the guide, with ladders ${ladders}`,
  };
}

/** The plane outside a circle, with the problem's dispersion and nonlinearity. */
export function circleExterior({ modes, order, cycles }: TransientDtn, { sides, reflection }: Site): Truncation {
  if ((order ?? cycles) !== undefined) {
    throw new KeyError(["boundaries", sides[0]], "bad-value", "On a circle the DtN map takes only `modes`.");
  }
  return {
    terms: sides.map((side) => nonlinearExterior(side, { modes, tolerance: Math.max(1e-12, 1e-4 * reflection) })),
    scheme: { type: "newmark" },
    description: "DtN map of each implicit step, with the field outside the circle",
  };
}

function sphereExterior({ modes, order, cycles }: TransientDtn, { sides }: Site, count: number): Truncation {
  if ((order ?? cycles) !== undefined) {
    throw new KeyError(["boundaries", sides[0]], "bad-value", "On a sphere the DtN map takes only `modes`.");
  }
  const name = count === 1 ? "Grote-Keller, on a sphere" : `Grote-Kirsch, on ${count} spheres`;
  return {
    terms: [sphereDtn(sides, { modes })],
    description: modes === undefined ? name : `${name}, to degree ${modes}`,
  };
}

/** The DtN map that suits the shape of some sides. */
export function exactMap(open: TransientDtn, site: Site): Truncation {
  const spheres = spheresOf(site.region.rough, site.sides);
  const rounds =
    spheres.length > 0 ? spheres : shapesOf(site.mesh, site.sides).filter((shape) => shape?.type === "round");
  if (rounds.length === 0) return guideEnds(open, site);
  requireWithin(site, rounds);
  return spheres.length > 0 ? sphereExterior(open, site, spheres.length) : circleExterior(open, site);
}
