import { amplificationFactors, delayCharacteristic, type RadialModelEnd, radialModel } from "@anechoic/kirchhoff";
import { complex, polar } from "@anechoic/math";
import { expect, test } from "vitest";

test("the delay has the published spectral radii", () => {
  expect(amplificationFactors({ points: 3, cells: 1 })[0]).toBeCloseTo(0.892, 3);
  expect(amplificationFactors({ points: 3, cells: 2 })[0]).toBeCloseTo(1.016, 3);
  expect(() => amplificationFactors({ points: 3, cells: 1, courant: 0.7 })).toThrow(/whole steps/);
});

test("the delay admits a wave that leaves at the speed of sound, and not one that enters", () => {
  const [leaving, entering] = [0.6, -0.6].map((phase) =>
    delayCharacteristic({ cells: 3 }, polar(1, 0.3), polar(1, phase)),
  );
  expect(Math.hypot(leaving.re, leaving.im)).toBeLessThan(1e-14);
  expect(entering.re).toBeCloseTo(complex(1).sub(polar(1, -3.6)).re, 14);
});

const sphere = {
  inner: 0.1,
  outer: 1.1,
  points: 101,
  timeStep: 0.005,
  endTime: 30,
  signal: (t: number) => Math.sin(4 * t),
};
const surface = { type: "two-surface", radius: 0.8, points: 300 } as const;

test.each<[RadialModelEnd, "leapfrog" | "lax-wendroff", boolean]>([
  [{ ...surface, form: "printed" }, "leapfrog", true],
  [{ ...surface, form: "printed" }, "lax-wendroff", false],
  [surface, "leapfrog", false],
  [{ type: "one-surface" }, "leapfrog", false],
  [{ type: "local" }, "leapfrog", false],
])("%j with %s steps grows: %s", (condition, scheme, grows) => {
  expect(radialModel({ ...sphere, condition, scheme }).timeToReach(0.1, 3) < 25).toBe(grows);
});
