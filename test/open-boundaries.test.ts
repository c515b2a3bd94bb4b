// Local conditions, layers and boundaries of one's own, as problems use them.
import { sommerfeld } from "@anechoic/ahoc";
import { discSeries } from "@anechoic/math";
import { circle } from "@anechoic/mesh";
import { compare, compareProblemFile, comparisonChart, propagate, runProblemFile, scatter } from "@anechoic/problems";
import { expect, test } from "vitest";
import { pulseAt } from "./reference/gaussian-pulse.ts";
import { pulseOnDisc } from "./reference/pulse-on-disc.ts";

const obstacles = [{ shape: circle({ radius: 1 }) }];
const lit = { wavenumber: 3, obstacles, output: { farField: [1] } };
const exact = discSeries({ wavenumber: 3, radius: 1, wall: "soft" }).farField(1);
const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const custom = { type: "custom", name: "mine", term: (side) => sommerfeld(side) };

test.each(["ahoc", "pml"])("%s meets a tolerance", async (outer) => {
  const result = await scatter({ ...lit, boundaries: { outer }, tolerance: 1e-5 });
  expect(result.farField[0].sub(exact).abs()).toBeLessThan(1e-5);
  expect(result.warnings).toEqual([]);
});

test.each([
  [{ type: "sommerfeld", radius: 3 }, []],
  [{ type: "ahoc", order: 0 }, []],
  [{ type: "pml", cells: 1, strength: 1 }, ["layer-too-thin"]],
  [custom, []],
])("the error that %j leaves is told", async (outer, causes) => {
  const result = await scatter({ ...lit, boundaries: { outer } });
  expect(codesOf(result)).toEqual([...causes, "tolerance-not-met"]);
  expect(result.errorEstimate).toBeGreaterThan(0.99 * result.farField[0].sub(exact).abs());
});

const gaussian = (delay) => (time) => Math.exp(-(((time - delay) / 0.8) ** 2));

test("a run starts early if the pulse has arrived by time 0, and warns if it always had", async () => {
  const output = { probes: [[-1.2, 0.3]], times: [0, 1, 2] };
  const problem = { obstacles, medium: { speed: 1.5 }, endTime: 2, tolerance: 1e-3, output };
  const result = await propagate({ ...problem, incident: { type: "plane", signal: gaussian(0.5) } });
  const series = pulseOnDisc(
    { radius: 1, wall: "soft", angle: 0, delay: 0.5, width: 0.8, speed: 1.5 },
    output.times,
    output.probes,
  );
  expect(result.times).toEqual(output.times);
  expect(result.probes.flat()).toEqual(series.flat().map((value) => expect.closeTo(value, 3)));
  const steady = {
    ...problem,
    tolerance: undefined,
    discretization: { order: 2, size: 1 },
    incident: { type: "plane", signal: Math.sin },
  };
  expect(codesOf(await propagate(steady))).toContain("pulse-has-arrived");
});

const guide = {
  domain: { type: "rectangle", x: [-2, 2], y: [-2, 2] },
  initial: { u: ([x, y]) => Math.exp(-(x * x + y * y) / 0.25) },
  endTime: 4,
  tolerance: 1e-2,
  output: { probes: [[1.5, 0.5]], times: [2, 3, 4] },
};
const ends = (open) => ({ west: open, east: open, south: "hard", north: "hard" });

test.each(["pml", { type: "ahoc", order: 6 }])("%j ends a guide", async (open) => {
  const { probes } = await propagate({ ...guide, tolerance: 1e-3, boundaries: ends(open) });
  guide.output.times.forEach((time, at) => {
    const value = pulseAt({ center: [0, 0], width: 0.5, walls: [-2, 2], reach: 2 }, time)([1.5, 0.5]);
    expect(Math.abs(probes[at][0] - value)).toBeLessThan(1e-3);
  });
});

test.each([
  [{ ...guide, boundaries: { ...ends("pml"), north: "open" } }, /must then have the same condition/],
  [{ ...guide, boundaries: ends("ahoc") }, /needs an order/],
  [{ obstacles, endTime: 1, initial: guide.initial }, /need a domain/],
  [{ obstacles, endTime: 1, boundaries: { outer: { type: "pml", radius: 0.9 } } }, /obstacles reach to 1/],
])("transient problem %# is refused", async (problem, message) => {
  await expect(propagate(problem)).rejects.toThrow(message);
});

test("a comparison ranks what fits, and says why the rest does not", async () => {
  const boundaries = [custom, "ahoc", { type: "dtn", radius: 0.5 }];
  const comparison = await compare({ ...lit, tolerance: 1e-3 }, { boundaries });
  const alone = await scatter({ ...lit, boundaries: { outer: custom } });
  expect(comparison.boundaries).toMatchObject([
    { boundary: "ahoc", meetsTolerance: true },
    { boundary: "mine", meetsTolerance: false, error: expect.closeTo(alone.farField[0].sub(exact).abs(), 1) },
  ]);
  expect(comparison.skipped).toEqual([
    { boundary: "dtn, radius 0.5", reason: expect.stringMatching(/obstacles reach/) },
  ]);
  expect(await comparisonChart(comparison, "unknowns")).toMatch(/<svg.*mine/s);
});

test("in time, it takes a boundary of one's own on every open side", async () => {
  const { boundaries } = await compare({ ...guide, boundaries: ends("open") }, { boundaries: ["sommerfeld", custom] });
  expect(boundaries[0].error).toBe(boundaries[1].error);
  expect(boundaries[0].error).toBeGreaterThan(1e-4);
});

test("a file's faults are told with their lines, and a sweep is not compared", async () => {
  const file = "kind: scattering\nwavenumber: 1\nobstacles: [{ shape: { type: circle, radius: 1 } }]\n";
  await expect(compareProblemFile(`${file}boundaries: { outer: { type: pml, cels: 2 } }`)).rejects.toThrow(
    /4.*"cells"/s,
  );
  await expect(compareProblemFile(`${file}sweep: { angles: [0, 1] }`)).rejects.toMatchObject({ code: "no-comparison" });
  await expect(runProblemFile(`${file}boundaries: { outer: sommerfeld }\ntolerance: 1e-3`)).resolves.toHaveProperty(
    "failure",
    expect.any(String),
  );
});
