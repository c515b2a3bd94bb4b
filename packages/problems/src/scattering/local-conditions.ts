import { ahoc, baylissTurkel, sommerfeld } from "@anechoic/ahoc";
import { highestOrder } from "./circular-dtn.ts";
import { TRUNCATION } from "./domain.ts";
import type { Site, Truncation } from "./open-boundary.ts";

const onCircle = ({ domain }: Site): string => `on a circle of radius ${Number(domain.radius.toPrecision(4))}`;

/** The localized DtN map, fitted to the angular orders that matter. */
export function localizedDtn({ order }: { readonly order?: number }, site: Site): Truncation {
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
    description: `symmetric local condition ${onCircle(site)}, ${choice}`,
    allowance: order === undefined ? tolerance : 0,
  };
}

export function baylissTurkelCircle({ order = 2 }: { readonly order?: number }, site: Site): Truncation {
  const description = `Bayliss-Turkel ${onCircle(site)}, of order ${order}`;
  return { mesh: site.mesh, terms: [baylissTurkel(TRUNCATION, { order })], description };
}

export function sommerfeldCircle(site: Site): Truncation {
  return { mesh: site.mesh, terms: [sommerfeld(TRUNCATION)], description: `Sommerfeld ${onCircle(site)}` };
}
