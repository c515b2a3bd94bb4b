import { scatter } from "@anechoic/problems";
import { expect } from "vitest";

export const sphere = (center, radius, condition = "soft") => ({
  shape: { type: "sphere", center, radius },
  condition,
});
export const incident = { type: "plane", direction: [1, -2, 3] };
export const center = [0.3, -1, 0.5];
export const farField = [
  [1, -2, 3],
  [0, 1, 0],
];
export const glass = { type: "penetrable", index: 1.4, density: 2 };

export const valuesOf = (result) => [...result.probes, ...result.farField];
export const gap = (first, second) => Math.max(...first.map((value, index) => value.sub(second[index]).abs()));

/** Solves, and holds the result to its own estimate and that to the tolerance. */
export async function expectHonest(problem, series) {
  const result = await scatter(problem);
  const { probes = [], farField: directions = [] } = problem.output;
  const exact = [...probes.map(series.at), ...directions.map(series.farField)];
  expect(gap(valuesOf(result), exact)).toBeLessThan(result.errorEstimate);
  expect(result.errorEstimate).toBeLessThan(problem.tolerance);
  expect(result.warnings).toEqual([]);
  return result;
}
