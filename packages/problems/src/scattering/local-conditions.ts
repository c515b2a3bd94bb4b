import { ahoc, baylissTurkel, sommerfeld } from "@anechoic/ahoc";
import { highestOrder } from "./circular-dtn.ts";
import { TRUNCATION } from "./domain.ts";
import type { RoundSite, Truncation } from "./open-boundary.ts";

const placeOf = ({ domain, shape = "circle" }: RoundSite): string =>
  `on a ${shape} of radius ${Number(domain.radius.toPrecision(4))}`;

/** The localized DtN map, fitted to the angular orders that matter. */
export function localizedDtn({ order }: { readonly order?: number }, site: RoundSite): Truncation {
  const { domain, mesh, wavenumber, level } = site;
  const tolerance = Math.max(1e-13, level.accuracy / 10);
  const choice = order === undefined ? `fitted to ${tolerance.toExponential(0)}` : `of order ${order}`;
  return {
    mesh,
    terms: [
      ahoc(TRUNCATION, {
        modes: highestOrder(domain, wavenumber, level),
        ...(order === undefined ? { tolerance } : { order }),
      }),
    ],
    description: `symmetric local condition ${placeOf(site)}, ${choice}`,
    allowance: order === undefined ? tolerance : 0,
  };
}

export function baylissTurkelCircle({ order = 2 }: { readonly order?: number }, site: RoundSite): Truncation {
  const description = `Bayliss-Turkel ${placeOf(site)}, of order ${order}`;
  return { mesh: site.mesh, terms: [baylissTurkel(TRUNCATION, { order })], description };
}

export function sommerfeldCircle(site: RoundSite): Truncation {
  return { mesh: site.mesh, terms: [sommerfeld(TRUNCATION)], description: `Sommerfeld ${placeOf(site)}` };
}
