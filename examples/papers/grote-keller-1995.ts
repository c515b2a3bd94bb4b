// M. J. Grote and J. B. Keller, "On nonreflecting boundary conditions", J. Comput. Phys. 122 (1995) 231-243.
import { dtn, type Modifier } from "@anechoic/dtn";
import { helmholtz, interpolate, lagrangeSpace, solve, soundSoft } from "@anechoic/fem";
import { discSeries } from "@anechoic/math";
import { annulus } from "@anechoic/mesh";
import { heading, within } from "./report.ts";

const incident = { type: "plane", angle: 0 } as const;
const space = lagrangeSpace(annulus({ inner: 0.5, outer: 1, cells: [2, 16] }), { order: 10 });

/** The greatest nodal error of the field scattered by a soft disc of radius 0.5, on a mesh that adds none of its own. */
async function circleError(wavenumber: number, modes: number, modifier: Modifier): Promise<number> {
  const terms = [helmholtz({ wavenumber }), soundSoft("inner"), dtn("outer", { modes, modifier })];
  const { values } = await solve(space, terms, { incident });
  const series = discSeries({ wavenumber, radius: 0.5, wall: "soft", incident });
  const { re, im } = interpolate(space, (point) => series.at(point)).values;
  return re.reduce((most, _, at) => Math.max(most, Math.hypot(re[at] - values.re[at], im[at] - values.im[at])), 0);
}

heading("Error against N on the circle, k = 2π: the conditions' own limits");
for (const [modes, ...limits] of [
  [-1, 1.29, 0.107, 6.96e-3],
  [4, 0.23, 1.0e-2, 2.28e-3],
  [8, 1.22e-6, 1.21e-6, 7.5e-7],
]) {
  for (const [index, modifier] of (["none", "first-order", "second-order"] as const).entries()) {
    within(`N = ${modes}, modifier ${modifier}`, await circleError(2 * Math.PI, modes, modifier), limits[index], 0.02);
  }
}

heading("10⁻⁶ above the spurious resonance of the plain map with N = 2, at k = 4.486913434223086");
for (const [modifier, limit] of [
  ["none", 3.0e5],
  ["sommerfeld", 5.24e-2],
  ["first-order", 4.4e-2],
  ["second-order", 5.7e-3],
] as const) {
  within(`modifier ${modifier}`, await circleError(4.486913434223086 + 1e-6, 2, modifier), limit, 0.02);
}
