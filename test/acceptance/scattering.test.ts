import { expect, test } from "vitest";
import { cavity, circle, ellipse, kite, lShape, square, star } from "../reference/shapes.ts";
import { runFile, scatteringCase } from "../support/scattering.ts";

const far = {
  probes: [
    [3, 1],
    [0, 40],
  ],
  farField: [0, 30, 90, 180, 250],
};
const near = (...probes) => ({ ...far, probes: [...probes, ...far.probes] });
const several = [
  [circle(0.4, [-0.8, 0.1]), "soft"],
  [ellipse([0.5, 0.2], [0.6, 0.5], 40), "hard"],
  [circle(0.3, [0.3, -0.7]), { type: "impedance", value: 1 }],
];
const ALL = [1e-3, 1e-6, 1e-9];

const cases = [
  ...[0.01, 1, 10, 100].flatMap((wavenumber) => [
    ["soft disc", wavenumber, ALL, [[circle(1, [0.2, 0]), "soft"]], near([1.21, 0], [0, -1.1])],
    ["hard ellipse", wavenumber, ALL, [[ellipse([1, 0.4], [0, 0], 20), "hard"]], near([0, 0.6])],
    ["soft kite", wavenumber, ALL, [[kite, "soft"]], wavenumber === 10 ? far : near([-1.2, 0.2], [1.1, 0])],
    ["hard cavity", wavenumber, ALL, [[cavity, "hard"]], near([0, 0], [-1, 0.1])],
    ["three bodies", wavenumber, ALL, several, near([0, 0])],
  ]),
  ["nearly round ellipse", 30, ALL, [[ellipse([1, 0.85]), "soft"]], far],
  ["slim ellipse", 5, ALL, [[ellipse([1, 0.1]), "soft"]], near([1.06, 0])],
  ["soft cavity", 20, ALL, [[cavity, "soft"]], far],
  ["penetrable star", 6, ALL, [[star, { type: "penetrable", index: 1.7, density: 2 }]], near([0.1, 0.2], [-1.1, 0])],
  ...[0.1, 10].flatMap((wavenumber) => [
    ["soft square", wavenumber, [1e-3, 1e-6], [[square, "soft"]], near([1.05, 1.05], [0, 1.2])],
    ["hard square", wavenumber, [1e-3, 1e-6], [[square, "hard"]], far],
  ]),
  ["hard L", 4, [1e-6], [[lShape, "hard"]], near([0.3, 0.3])],
];

const pessimism = [];

test.each(cases)(
  "a %s at k = %d meets %j, with an honest estimate",
  (_, wavenumber, tolerances, obstacles, outputs) => {
    const { file, errorOf } = scatteringCase({ wavenumber, obstacles, ...outputs });
    for (const tolerance of tolerances) {
      const { status, stdout, stderr } = runFile({ ...file, tolerance }, "--json");
      expect(status, stderr).toBe(0);
      const result = JSON.parse(stdout);
      const error = errorOf(result);
      expect(error).toBeLessThan(tolerance);
      expect(error).toBeLessThan(Math.max(3 * result.errorEstimate, 1e-12));
      expect(result.warnings).toEqual([]);
      pessimism.push(result.errorEstimate / error);
    }
  },
);

test("the median estimate is within 100 times the true error", () => {
  expect(pessimism.length).toBeGreaterThan(70);
  expect(pessimism.toSorted((a, b) => a - b)[pessimism.length >> 1]).toBeLessThan(100);
});
