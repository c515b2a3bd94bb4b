// Boundaries in space other than the exact map, and problems that are too large to mesh.
import { sphereSeries } from "@anechoic/math";
import { polygon } from "@anechoic/mesh";
import { propagate, scatter, solveWaveguide } from "@anechoic/problems";
import { describe, expect, test } from "vitest";
import { center, expectHonest, farField, gap, incident, sphere, valuesOf } from "./support/solids.ts";

describe("in space", () => {
  // In the mesh, in a layer if there is one, and far away.
  const probes = [1.1, 1.6, 30].map((r) => [center[0], center[1] + r, center[2]]);
  const problem = { wavenumber: 2, incident, obstacles: [sphere(center, 1, "hard")], output: { probes, farField } };
  const series = sphereSeries({ wavenumber: 2, radius: 1, center, wall: "hard", incident });

  test.each(["ahoc", "pml"])("%s meets the tolerance on a sphere", async (outer) => {
    const { discretization } = await expectHonest({ ...problem, boundaries: { outer }, tolerance: 1e-5 }, series);
    expect(discretization.boundary).toMatch(/(local condition on|layer round) a sphere/);
  });

  test("a layer serves the higher azimuthal orders too", async () => {
    const shape = { type: "spheroid", center, semiAxes: [1, 0.8], axis: [0, 0, 1] };
    const oblique = { ...problem, wavenumber: 0.7, obstacles: [{ shape }], tolerance: 1e-3 };
    const layered = await scatter({ ...oblique, boundaries: { outer: "pml" } });
    expect(gap(valuesOf(layered), valuesOf(await scatter(oblique)))).toBeLessThan(1e-3);
  });

  test("Sommerfeld's condition states its true error", async () => {
    const result = await scatter({ ...problem, boundaries: { outer: { type: "sommerfeld", radius: 3 } } });
    const error = gap(valuesOf(result), [...probes.map(series.at), ...farField.map(series.farField)]);
    expect(error).toBeLessThan(1.01 * result.errorEstimate);
    expect(result.errorEstimate).toBeLessThan(0.3);
    expect(result.warnings.map(({ code }) => code)).toEqual(["tolerance-not-met"]);
  });
});

describe("a problem that is far too large is refused before it is meshed", () => {
  const ball = { wavenumber: 1, obstacles: [sphere(center, 1)] };
  const corners = [0, 1, 2, 3].map((turn) => [Math.cos((turn * Math.PI) / 2), Math.sin((turn * Math.PI) / 2)]);
  const sides = [{ name: "rim", curve: polygon(corners) }];
  const pulse = { domain: { type: "outline", sides }, boundaries: { rim: "hard" }, initial: { u: 1 }, endTime: 1 };
  test.each([
    ["a meridian", () => scatter({ ...ball, discretization: { size: 1e-3 } })],
    ["hexahedra", () => scatter({ ...ball, discretization: { size: 1e-2, axisymmetric: false } })],
    [
      "a guide",
      () =>
        solveWaveguide({
          wavenumber: 3000,
          domain: { type: "outline", sides },
          boundaries: { rim: "port" },
        }),
    ],
    ["an outline in time", () => propagate({ ...pulse, discretization: { size: 1e-3, order: 8 } })],
  ])("%s", (_, run) => expect(run()).rejects.toThrow(/or more, of order \d+, would not fit/));
});
