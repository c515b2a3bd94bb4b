import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hagstromHariharan } from "@anechoic/ahoc";
import { evolve, soundHard, spectralSpace, waveEquation } from "@anechoic/fem";
import { addLayer, pml } from "@anechoic/layers";
import { annulus } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { pulseOnDisc } from "../reference/pulse-on-disc.ts";
import { circle, kite } from "../reference/shapes.ts";
import { anechoic, radians, runFile, scatteringCase, scratchFolder } from "../support/scattering.ts";

function resultOf({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

const bodies = { disc: circle(1, [0, 0]), kite };

test.each(Object.keys(bodies).flatMap((name) => [1, 10, 50].map((wavenumber) => [name, wavenumber])))(
  "ahoc and pml meet 1e-6 on a %s at k = %d, with no parameter given",
  (name, wavenumber) => {
    const outputs = {
      probes: [
        [1.1, 0],
        [0, 2.1],
        [0, 40],
      ],
      farField: [0, 30, 200],
    };
    const { file, errorOf } = scatteringCase({ wavenumber, obstacles: [[bodies[name], "soft"]], ...outputs });
    for (const type of ["ahoc", "pml"]) {
      const result = resultOf(runFile({ ...file, boundaries: { outer: { type } }, tolerance: 1e-6 }, "--json"));
      expect(errorOf(result)).toBeLessThan(Math.min(1e-6, 3 * result.errorEstimate));
      expect(result.warnings).toEqual([]);
    }
  },
);

const [times, probes] = [
  [2, 3, 4, 5, 7, 12],
  [
    [-1.5, 0.2],
    [0, 2],
    [1.3, 0],
  ],
];
const pulseFile = (condition, type) => ({
  kind: "transient",
  obstacles: [{ shape: { type: "circle", radius: 1 }, condition }],
  incident: { type: "plane", angle: 20, signal: "exp(-((t - 3)/0.5)^2)" },
  boundaries: { outer: { type } },
  endTime: 12,
  tolerance: 1e-4,
  output: { probes, times },
});

test.each(["soft", "hard"])("a pulse on a %s disc matches its series to 1e-4 under both", (wall) => {
  const exact = pulseOnDisc({ radius: 1, wall, angle: radians(20), delay: 3, width: 0.5 }, times, probes).flat();
  for (const type of ["ahoc", "pml"]) {
    const result = resultOf(runFile(pulseFile(wall, type), "--json"));
    const error = Math.max(...result.probes.flat().map((value, at) => Math.abs(value - exact[at])));
    expect(error).toBeLessThan(Math.min(1e-4, 3 * result.errorEstimate));
    expect(result.warnings).toEqual([]);
  }
});

const ring = annulus({ inner: 1, outer: 1.6, cells: [1, 8] });

test.each([
  ["Hagstrom and Hariharan's condition", ring, hagstromHariharan("outer", { order: 20 })],
  ["the layer", addLayer(ring, "outer", { cells: 2 }), pml("layer", { tolerance: 1e-3 })],
])("nothing grows in 100,000 steps under %s", async (_, mesh, boundary) => {
  const incident = { type: "plane", angle: 0.3, signal: (time) => Math.exp(-(((time - 4) / 0.7) ** 2)) };
  const peaks = new Array(10).fill(0);
  const { steps } = await evolve(spectralSpace(mesh, { order: 4 }), [waveEquation(), soundHard("inner"), boundary], {
    incident,
    endTime: 4000,
    timeStep: 0.04,
    onStep({ u }, step) {
      const tenth = Math.floor(step / 10_001);
      if (step % 7 === 0) peaks[tenth] = u.reduce((most, value) => Math.max(most, Math.abs(value)), peaks[tenth]);
    },
  });
  expect(steps).toBe(100_000);
  expect(peaks[0]).toBeGreaterThan(0.3);
  expect(peaks[9]).toBeLessThan(1e-4);
  for (let tenth = 1; tenth < 10; tenth++) expect(peaks[tenth]).toBeLessThan(peaks[tenth - 1] + 1e-12);
});

function compared(problem, ...flags) {
  const file = join(scratchFolder(), "problem.yaml");
  writeFileSync(file, JSON.stringify(problem));
  return anechoic("compare", file, ...flags);
}
const meeting = ({ boundaries }) =>
  boundaries.flatMap(({ boundary, meetsTolerance }) => (meetsTolerance ? boundary : []));

test("anechoic compare gives a table and charts in frequency", () => {
  const { file } = scatteringCase({ wavenumber: 4, obstacles: [[kite, "hard"]], farField: [0, 90] });
  const folder = scratchFolder();
  const comparison = resultOf(compared({ ...file, tolerance: 1e-4 }, "--json", "--out", folder));
  expect(meeting(comparison)).toEqual(expect.arrayContaining(["dtn", "ahoc", "pml"]));
  expect(comparison.boundaries.at(-1)).toMatchObject({ boundary: "sommerfeld", meetsTolerance: false });
  expect(readdirSync(folder).sort()).toEqual([
    "comparison.csv",
    "comparison.json",
    "error-against-time.svg",
    "error-against-unknowns.svg",
  ]);
});

test("and in time", () => {
  const { status, stdout } = compared({ ...pulseFile("hard", "open"), tolerance: 1e-3 });
  expect(status).toBe(0);
  const rows = stdout
    .split("\n")
    .slice(1, 4)
    .map((line) => line.split(/ +/));
  expect(rows.map(([name]) => name).sort()).toEqual(["ahoc", "pml", "sommerfeld"]);
  expect(rows.map(([, error]) => Number(error) < 1e-3)).toEqual([true, true, false]);
});
