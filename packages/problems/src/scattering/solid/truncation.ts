import { outgoingSeries } from "@anechoic/dtn/internal";
import type { Complex } from "@anechoic/math";
import type { Mesh } from "@anechoic/mesh";
import { enclosureDtn } from "../circular-dtn.ts";
import { TRUNCATION } from "../domain.ts";
import type { Enclosure } from "../enclosure.ts";
import type { Level } from "../level.ts";
import { isLocal, type ScatteringOpenBoundary, type Truncation, truncateLocally } from "../open-boundary.ts";

/** Solid cells, or a meridian, out to an enclosure on which the field has harmonics up to a degree. */
interface SolidSite {
  readonly mesh: Mesh;
  readonly enclosure: Enclosure;
  readonly degree: number;
  readonly wavenumber: Complex;
  readonly level: Level;
}

/** Closes a mesh in space by any open boundary. All but the exact maps need the enclosure to be a sphere. */
export async function truncateSolid(open: ScatteringOpenBoundary, site: SolidSite): Promise<Truncation> {
  const { mesh, enclosure, degree } = site;
  if (!isLocal(open)) return { mesh, ...enclosureDtn(open, enclosure, degree, 3) };
  const local = await truncateLocally(open, {
    ...site,
    domain: { ...enclosure, radius: enclosure.along },
    shape: "sphere",
  });
  if (mesh.dimension === 3) return local;
  // A meridian has no contour integral to carry its field beyond the mesh.
  return { ...local, terms: [...local.terms, outgoingSeries(TRUNCATION, mesh.boundary(TRUNCATION), degree)] };
}
