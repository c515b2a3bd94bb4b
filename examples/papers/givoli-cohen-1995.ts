// D. Givoli and D. Cohen, "Nonreflecting boundary conditions based on Kirchhoff-type formulae", J. Comput. Phys. 117
// (1995) 102-113.
//
// In @anechoic/kirchhoff, `RetardedSum` is the integral, eq. 6 in a fluid and eq. 14 in a solid. `radiate` closes a grid
// with it and `kirchhoff` a mesh. `radialModel` and `amplificationFactors` are the paper's two models.
//
// The paper sets the field on the outer surface equal to the integral, and finds that unstable. That is the form
// "printed". By default their difference meets a radiation condition, which is as exact and lets errors out. The normal
// derivative is centered, not backward. Eq. 6 and 14 hold with the normal reversed. The times to instability of Table I
// depend on details that the paper leaves out, and only their size is checked. Expected values that the paper does not
// print come from a separate computation.
import { amplificationFactors, type RadialModelEnd, type RadialModelOptions, radialModel } from "@anechoic/kirchhoff";
import { atLeast, atMost, full, heading, near, within } from "./report.ts";
import { forcedErrors } from "./support/forced-ball.ts";
import { DISPLACEMENT, displacementFromSphere } from "./support/point-force.ts";

heading("The delay on a line: spectral radii");
near("3 points, 1 cell (published)", amplificationFactors({ points: 3, cells: 1 })[0], 0.892, 5e-4);
near("3 points, 2 cells (published)", amplificationFactors({ points: 3, cells: 2 })[0], 1.016, 5e-4);
[0.997198, 1, 1.010677, 1.008557, 1.010634, 1.012402, 1.015423, 1.016094, 1.018686].forEach((radius, index) => {
  near(`10 points, ${index + 1} cells`, amplificationFactors({ points: 10, cells: index + 1 })[0], radius, 1e-6);
});
const damped = amplificationFactors({ points: 10, cells: 3, scheme: "lax-wendroff" });
near("Lax-Wendroff, 3 cells: the constant", damped[0], 1, 1e-6);
near("Lax-Wendroff, 3 cells: the next", damped[1], 0.98117, 1e-5);

const sphere = {
  inner: 0.1,
  outer: 1,
  points: 300,
  timeStep: 0.0015,
  endTime: 30,
  signal: (t: number) => Math.sin(4 * t),
};
const stable = { type: "two-surface", radius: 0.7, points: 900 } as const;
const printed = { ...stable, form: "printed", difference: "backward" } as const;

function worstError(condition: RadialModelEnd, after: number, changes: Partial<RadialModelOptions> = {}): number {
  const { times, errors } = radialModel({ ...sphere, condition, ...changes });
  return errors.reduce((most, error, step) => (times[step] > after ? Math.max(most, error) : most), 0);
}

heading("Spherical symmetry: the instability, and its cures");
near(
  "as printed: time to an error of 0.2 (published 8.57)",
  radialModel({ ...sphere, condition: printed }).timeToReach(0.2, 1),
  15,
  10,
);
atMost("local condition, 15 < t < 30", worstError({ type: "local" }, 15), 5e-3);
atMost("Lax-Wendroff, 6 < t < 30", worstError(printed, 6, { scheme: "lax-wendroff" }), 1e-2);
atMost("stable form, 6 < t < 30", worstError(stable, 6), 2e-4);
const long = { points: 90, timeStep: 0.005, endTime: 400, dissipation: 0.005 };
atMost("stable form, 90 points, 80 < t < 400", worstError({ ...stable, points: 270 }, 80, long), 5e-4);

heading("A source in a cube: the error in L²");
const [coarse, late] = await forcedErrors(0.2, [4, full ? 400 : 20], { dissipation: 0 });
const [fine, ...finest] = await forcedErrors(0.1, full ? [4, 150] : [4], { dissipation: 0 });
within("h = 0.2, t = 4", coarse, 4.96e-3, 0.33);
within("h = 0.1, t = 4", fine, 1.28e-3, 0.33);
atLeast("order", Math.log2(coarse / fine), 1.8);
atMost(`h = 0.2, t = ${full ? 400 : 20}`, late, 8e-3);
if (full) {
  atMost("h = 0.1, t = 150", finest[0], 2e-3);
  within("h = 0.05, t = 4", (await forcedErrors(0.05, [4], { dissipation: 0 }))[0], 3.04e-4, 0.33);
  // The error swings fivefold within a period, so these figures hold for one choice of differences in time only.
  const growing = await forcedErrors(0.2, [100, 150, 200], { form: "printed" });
  [4.22e-3, 4.73e-2, 0.567].forEach((error, at) => {
    within(`as printed, h = 0.2, t = ${100 + 50 * at}`, growing[at], error, 0.01);
  });
}

heading("The elastic integral of a point force");
displacementFromSphere(20, 0.03).forEach((value, axis) => {
  near(`displacement along ${"xyz"[axis]}`, value, DISPLACEMENT[axis], 1e-7);
});
