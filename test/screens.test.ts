// Hard walls of no thickness, on inner curves of a mesh.
import { circle, segment, triangulate } from "@anechoic/mesh";
import { propagate, scatter, solveWaveguide } from "@anechoic/problems";
import { expect, test } from "vitest";

const screen = (from, to) => [{ name: "screen", curve: segment(from, to) }];
const disc = triangulate({
  outer: { name: "outer", curve: circle({ radius: 2 }) },
  interfaces: screen([0, -1], [0, 1]),
  size: 0.8,
});

test("a long wave on a strip scatters as Rayleigh's dipole", async () => {
  const wavenumber = 0.02;
  const { farField } = await scatter({
    mesh: disc,
    boundaries: { screen: "hard" },
    wavenumber,
    output: { farField: [0, 1] },
  });
  const forward = wavenumber ** 1.5 * Math.sqrt(Math.PI / 8);
  expect(farField.map((value) => value.abs() / forward)).toEqual([
    expect.closeTo(1, 2),
    expect.closeTo(Math.cos(1), 2),
  ]);
});

test("an iris in a guide reflects as its static susceptance says", async () => {
  const [a, b, c, d] = [
    [-1, 0],
    [1, 0],
    [1, 1],
    [-1, 1],
  ];
  const outer = Object.entries({ south: [a, b], east: [b, c], north: [c, d], west: [d, a] }).map(
    ([name, [from, to]]) => ({ name, curve: segment(from, to) }),
  );
  const mesh = triangulate({ outer, interfaces: screen([0, 0], [0, 0.5]), size: 0.4 });
  const boundaries = { west: "port", east: "port", south: "hard", north: "hard", screen: "hard" };
  const { scatteringMatrix } = await solveWaveguide({ mesh, boundaries, wavenumber: 0.1, tolerance: 1e-5 });
  // B = (4kb/π) ln csc(πd/2b) for a gap d, and |R| = B/√(4 + B²).
  const susceptance = (0.4 / Math.PI) * Math.log(Math.SQRT2);
  expect(scatteringMatrix[0][0].abs()).toBeCloseTo(susceptance / Math.hypot(2, susceptance), 4);
});

test("a pulse is doubled before a screen, and absent behind it, until the edges are heard", async () => {
  const { probes } = await propagate({
    mesh: disc,
    boundaries: { screen: "hard" },
    incident: { type: "plane", signal: (t) => Math.exp(-(((t - 0.8) / 0.3) ** 2)) },
    endTime: 0.9,
    tolerance: 2e-2,
    output: {
      probes: [
        [-0.1, 0],
        [0.1, 0],
      ],
    },
  });
  expect(probes[0]).toEqual([expect.closeTo(1, 1), expect.closeTo(-1, 1)]);
});
