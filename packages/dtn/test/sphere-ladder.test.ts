import { sphericalHankel } from "@anechoic/math";
import { march, RungeKutta, rungeKuttaTableau } from "@anechoic/time";
import { expect, test } from "vitest";
import { LADDERS, type SphereForm } from "../src/spheres-in-time/ladder.ts";

/** The error at radius r of the steady wave that a harmonic of amplitude sin ωt on the unit sphere gives off. */
async function steadyError(form: SphereForm, degree: number, frequency: number, r: number): Promise<number> {
  const { entries, drive, weights } = LADDERS[form](degree);
  const rate = (time: number, rungs: Float64Array, out: Float64Array): void => {
    out.fill(0)[1] = drive * Math.sin(frequency * time);
    for (const [row, column, value] of entries) out[row] -= value * rungs[column];
  };
  const endTime = 4;
  const { state } = await march(new RungeKutta({ size: degree + 1, rate }, rungeKuttaTableau(4), 5e-4), { endTime });
  state[0] = Math.sin(frequency * endTime);
  const computed = weights(1 / r).values.reduce((sum, weight, k) => sum + (weight * state[k]) / r, 0);
  const { re, im } = sphericalHankel(degree, frequency * r).div(sphericalHankel(degree, frequency));
  const phase = frequency * (endTime + r - 1);
  return Math.abs(computed - (re * Math.sin(phase) - im * Math.cos(phase)));
}

test("the balanced ladder keeps its digits at degree 80, where the printed one has none", async () => {
  expect(await steadyError("balanced", 80, 56, 1.1)).toBeLessThan(1e-6);
  expect(await steadyError("printed", 80, 56, 1.1)).toBeGreaterThan(1e-3);
});

test.each(["balanced", "printed"] as const)("the %s ladder carries a wave far out", async (form) => {
  expect(await steadyError(form, 20, 25, 10)).toBeLessThan(1e-6);
});
