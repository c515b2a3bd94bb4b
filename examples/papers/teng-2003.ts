// Z.-H. Teng, "Exact boundary condition for time-dependent wave equation based on boundary integral", J. Comput. Phys.
// 190 (2003) 398-418.
//
// In @anechoic/kirchhoff, `radiate` with the condition "one-surface" is the scheme of section 5 on a box, and
// `radialModel` has the spherical reduction, eq. 17, whose factor is c/a and not c/2a.
//
// On a cube the scheme as printed grows like exp(t/4), too slowly to show by the paper's last time, t = 8. That is the
// form "printed". By default the integral's limit from inside is not set to zero but let out, and the shortest waves are
// damped. Poisson's term of eq. 6 and 8 is added for initial data that have a `support`, as the wave that they give in
// free space. Obstacles may have Dirichlet or Neumann walls. The paper has only plots: the expected values come from a separate computation.
import { boxGrid } from "@anechoic/grid";
import { radialModel, radiate } from "@anechoic/kirchhoff";
import { atLeast, atMost, full, heading, near, within } from "./report.ts";
import { errorOf, forcedErrors, forcedField } from "./support/forced-ball.ts";

heading("Spherical symmetry");
const signal = (time: number): number => (time > 0 ? Math.sin(4 * time) : 0);
const sphere = { inner: 0.1, outer: 1, points: 181, timeStep: 2 / 547, endTime: 20, signal };
const { times, end } = radialModel({ ...sphere, condition: { type: "one-surface" } });
const local = radialModel({ ...sphere, condition: { type: "local" } }).end;
atMost("difference from the local condition", Math.max(...end.map((u, step) => Math.abs(u - local[step]))), 1e-10);
atMost("error at the end", Math.max(...end.map((u, step) => Math.abs(u - 0.1 * signal(times[step] - 0.9)))), 2.5e-3);

heading("Exact values");
near("u(0.5, 4)", forcedField(0.5, 4), 0.0620253018538684, 1e-13);

const condition = "one-surface";
const EARLY = [2, 4, 6, 8];

/** Prints the errors at the early times, and returns that at t = 4. */
async function printedScheme(size: number, expected: readonly number[]): Promise<number> {
  const errors = await forcedErrors(size, EARLY, { condition, form: "printed" });
  for (const [at, error] of errors.entries()) within(`h = ${size}, t = ${EARLY[at]}`, error, expected[at], 0.02);
  return errors[1];
}

heading("A source in a cube, as printed: the error in L²");
const coarse = await printedScheme(0.2, [6.87e-3, 1.5e-2, 1.93e-2, 1.19e-2]);
const fine = await printedScheme(0.1, [2.83e-3, 6.29e-3, 9.02e-3, 5.07e-3]);
atLeast("order at t = 4", Math.log2(coarse / fine), 0.9);
atLeast("h = 0.2, t = 60", (await forcedErrors(0.2, [60], { condition, form: "printed" }))[0], 1);

heading("The stable form");
atMost("h = 0.2, t = 60", (await forcedErrors(0.2, [60], { condition }))[0], 2.5e-2);
const noise = ([x, y, z]: readonly number[]): number =>
  Math.SQRT2 * Math.sin(1e4 * Math.sin(12.9 * x + 78.2 * y + 37.7 * z));
const grid = boxGrid({ x: [-1, 1], y: [-1, 1], z: [-1, 1], size: 0.25 });
const { frames } = await radiate(grid, { condition, initial: { u: noise }, endTime: 100 });
atMost(
  "what is left of noise, h = 0.25, t = 100",
  errorOf(frames[0], () => 0),
  1e-4,
);
if (full) {
  const late = [50, 100, 150, 200];
  const errors = await forcedErrors(0.1, late, { condition });
  for (const [at, error] of errors.entries()) atMost(`h = 0.1, t = ${late[at]}`, error, 1.5e-2);
}
