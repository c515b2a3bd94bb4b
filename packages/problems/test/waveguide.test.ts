import { complex, polar } from "@anechoic/math";
import { box, nameRegion, rectangle } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { runProblemFile, solveWaveguide } from "../src/index.ts";

const straight = `kind: waveguide
domain: { type: rectangle, x: [0, 1], y: [0, 1] }
boundaries: { west: port, east: port, south: soft, north: soft }
tolerance: 1e-5
`;

test.each([
  [rectangle({ x: [0, 2], y: [0, 1], cells: [2, 1] }), [3, 0.5], {}],
  [box({ x: [0, 2], y: [0, 1], z: [0, 1], cells: [2, 1, 1] }), [3, 0.5, 0.2], { bottom: "hard", top: "hard" }],
])("a mesh with a change of medium gives Fresnel's coefficients: %#", async (plain, probe, lids) => {
  const { scatteringMatrix, probes, errorEstimate } = await solveWaveguide({
    wavenumber: 1,
    mesh: nameRegion(plain, "oil", ([x]) => x > 1),
    boundaries: {
      west: "port",
      east: "port",
      south: "hard",
      north: "hard",
      ...lids,
      oil: { type: "penetrable", index: 2 },
    },
    tolerance: 1e-3,
    output: { probes: [probe] },
  });
  const errors = [
    scatteringMatrix[0][0].sub(polar(-1 / 3, 2)),
    scatteringMatrix[1][1].sub(polar(1 / 3, 4)),
    probes[0].sub(polar(2 / 3, 5)),
  ];
  expect(Math.max(...errors.map((error) => error.abs()))).toBeLessThan(errorEstimate);
  expect(errorEstimate).toBeLessThan(1e-3);
});

test("a sweep gains channels as it passes cut-offs, and draws them", async () => {
  const files = [];
  const { result } = await runProblemFile(`${straight}sweep: { wavenumbers: [2, 4, 7] }`, {
    save: async (name) => void files.push(name),
  });
  expect(result.channels.map(({ length }) => length)).toEqual([0, 2, 4]);
  expect(
    complex(...result.scatteringMatrix[2][3][1])
      .sub(polar(1, Math.sqrt(49 - 4 * Math.PI ** 2)))
      .abs(),
  ).toBeLessThan(1e-5);
  expect(result.warnings).toEqual([{ code: "below-cut-off", message: expect.stringMatching(/^At k = 2: No mode/) }]);
  expect(files).toEqual(["scattering-matrix.csv", "power.svg"]);
});

test.each([
  ["wavenumber: 4\nincident: { port: west, mode: 1 }", /:6.*Mode 1 cannot come in/],
  ["wavenumber: 4\nincident: { port: wset }", /Did you mean "west"/],
  ["wavenumber: 4\noutput: { probes: [[0.5, 2]] }", /not in the guide/],
  ["sweep: { angles: [1] }", /no angle/],
])("a bad guide is refused: %j", async (rest, message) => {
  await expect(runProblemFile(straight + rest)).rejects.toThrow(message);
});

test("each side needs a condition, and some side must be a port", async () => {
  await expect(runProblemFile(`${straight.replace(", north: soft", "")}wavenumber: 4`)).rejects.toThrow(
    /"north" has no condition.*port/,
  );
  await expect(runProblemFile(`${straight.replaceAll(": port", ": hard")}wavenumber: 4`)).rejects.toMatchObject({
    code: "no-port",
  });
});
