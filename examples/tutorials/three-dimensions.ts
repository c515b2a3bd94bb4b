// A plane wave meets a hard prolate spheroid at an angle. We solve it on hexahedra, and again as a sum of plane
// problems on its meridian, and compare. Read first-scattering.ts first.
//
// The time factor is exp(−iωt). The unknown is the scattered field u, which far away is F exp(ikr)/r.
import assert from "node:assert/strict";
import { dtn } from "@anechoic/dtn";
import { axisymmetricSpace, helmholtz, solve, soundHard, spectralSpace } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { meridianShell, scale, shell } from "@anechoic/mesh";

// The same terms serve both meshes. `dtn` finds by itself that the boundary is a spheroid.
const terms = [helmholtz({ wavenumber: 1.5 }), soundHard("inner"), dtn("outer", { modes: 7 })];

// 1. A cubed sphere, stretched along x. Its cells follow the exact surfaces.
const solid = scale(shell({ inner: 0.7, outer: 0.9, cells: [1, 2] }), [1.4, 1, 1]);
const u = await solve(spectralSpace(solid, { order: 4 }), terms, { incident: { type: "plane", direction: [1, 1, 0] } });
const direct = u.farField([0, 1, 1]);

// 2. The body turns about the x axis, so u = Σ uₘ(x, y) cos mφ, with φ measured from the plane of the wave. Each order m
//    is a problem on half a ring, and an incident wave stands there for its own part of that order.
const meridian = scale(meridianShell({ inner: 0.7, outer: 0.9, cells: [1, 4] }), [1.4, 1]);
let summed = complex(0);
for (let m = 0; m <= 5; m++) {
  const space = axisymmetricSpace(meridian, { order: 6, azimuthalOrder: m });
  const part = await solve(space, terms, { incident: { type: "plane", direction: [1, 1] } });
  // The direction [0, 1, 1] is square to the axis, at φ = 45°.
  summed = summed.add(part.farField([0, 1]).mul(Math.cos((m * Math.PI) / 4)));
}

console.log(`F on ${u.unknowns} unknowns in space: ${direct.toString(5)}\nF from six meridians: ${summed.toString(5)}`);
assert(direct.sub(summed).abs() < 1e-4);

// 3. A hard body absorbs nothing, so by the optical theorem what is left over measures the error.
assert(Math.abs(u.crossSections().absorption) < 1e-4);

// To try: raise the order of the hexahedra by one, and see how many digits that gains. `scatter` does the sum over m,
// and picks the mesh, if it is given an obstacle `{ type: "spheroid", semiAxes: [0.98, 0.7], axis: [1, 0, 0] }`.
