// Meshes that Gmsh wrote (data/meshes/make.sh) solve the disc problem from a problem file.
import { readFile } from "node:fs/promises";
import { discSeries } from "@anechoic/math";
import { runProblemFile } from "@anechoic/problems";
import { expect, test } from "vitest";
import { inProject } from "./support/scattering.ts";

const load = (name: string): Promise<Buffer> => readFile(inProject(`test/data/meshes/${name}.msh`));

function run(mesh: string, boundaries: string, { radius = 1, x = 0 } = {}): ReturnType<typeof runProblemFile> {
  const output = `{ probes: [[${x + 1.2 * radius}, ${0.3 * radius}], [${x}, ${-5 * radius}]] }`;
  const keys = `mesh: ${mesh}\nboundaries: { ${boundaries} }\nwavenumber: ${1 / radius}\noutput: ${output}`;
  return runProblemFile(`kind: scattering\n${keys}\ntolerance: 1e-4`, { load });
}

const WALL = "Paroi déformée: soft";
const GLASS = { type: "penetrable", index: 1.5 } as const;

test.each([
  { mesh: "numbers", boundaries: "1: soft, 2: open" },
  { mesh: "numbers-filled-v22", boundaries: "1: { type: penetrable, index: 1.5 }, 2: open", wall: GLASS },
  { mesh: "numbers-filled-v22", boundaries: "surface 2: { type: penetrable, index: 1.5 }, 2: open", wall: GLASS },
  { mesh: "twice-v22", boundaries: WALL, warnings: ["unused-group"] },
  { mesh: "mixed-raised-stray", boundaries: WALL.normalize("NFD").toUpperCase(), warnings: ["off-plane"] },
  // The screen lies on the line of symmetry, where the field has no slope across it.
  { mesh: "twice-v22", boundaries: `${WALL}, cut: hard`, warnings: ["unused-group"] },
  { mesh: "periodic-parts", boundaries: WALL },
  { mesh: "tiny", boundaries: WALL, radius: 1e-6 },
  { mesh: "huge-far", boundaries: WALL, radius: 1e6, x: 1e9 },
  { mesh: "box", boundaries: WALL },
])("$mesh solves with $boundaries", async ({ mesh, boundaries, wall = "soft", radius = 1, x = 0, warnings = [] }) => {
  const { result, failure } = await run(mesh, boundaries, { radius, x });
  const exact = discSeries({
    wavenumber: 1 / radius,
    radius,
    center: [x, 0],
    wall,
    incident: { type: "plane", angle: 0 },
  });
  const values = [exact.at([x + 1.2 * radius, 0.3 * radius]), exact.at([x, -5 * radius])];
  expect(failure).toBeUndefined();
  expect(result.warnings.map(({ code }) => code)).toEqual(warnings);
  (result.probes as number[][]).forEach(([re, im], k) => {
    expect(values[k].sub({ re, im }).abs()).toBeLessThan(1e-4);
  });
});

test.each([
  ["numbers", "obstacle: soft, outer: open", /:3: boundaries.obstacle: .*choices are "1", "2"/],
  ["numbers", "1: soft", /Boundary "2" has no condition/],
  ["numbers", "1: open, 2: soft", /must go all round/],
  ["twice-v22", "Paroi deformee: soft", /Did you mean "Paroi déformée"/],
  ["twice-v22", `${WALL}, all: hard`, /share sides/],
  ["twice-v22", `${WALL}, north: { type: penetrable, index: 2 }`, /open boundary/],
  ["box", `${WALL}, outer: dtn`, /needs a circle/],
])("%s is refused with %s", async (mesh, boundaries, message) => {
  await expect(run(mesh, boundaries)).rejects.toThrow(message);
});
