import { complex, discSeries, hankel, polar } from "@anechoic/math";
import { expect, test } from "vitest";
import mie from "../data/mie.json" with { type: "json" };
import { boundaryIntegral } from "./boundary-integral.ts";
import { cavity, circle, ellipse, kite, lShape, square, star } from "./shapes.ts";

const plane = { type: "plane", angle: 0.5 };
const lossy = { type: "impedance", value: complex(0.8, 0.3) };
const glass = { type: "penetrable", index: 1.5, density: 2 };
const gap = (a, b) => a.sub(b).abs();
const solverFor = (shape, wall, wavenumber, resolution) =>
  boundaryIntegral({ wavenumber, obstacles: [{ shape, wall }], resolution });

// The middle two are the disc's first Dirichlet and Neumann eigenvalues, where simpler formulations fail.
test.each([0.01, 2.404825557695773, 1.8411837813406595, 20])("a disc matches its series at k = %d", (wavenumber) => {
  const center = [0.2, -0.1];
  const clockwise = { curve: (t) => circle(1, center).curve(-t) };
  for (const wall of ["soft", "hard", lossy, glass]) {
    const solver = solverFor(clockwise, wall, wavenumber);
    for (const incident of [plane, { type: "point", position: [-1.5, 0.4] }]) {
      const exact = discSeries({ wavenumber, radius: 1, center, wall, incident });
      const result = solver.scatter(incident);
      const probes = [[1.25, -0.1], [-3, 200], ...(wall === glass ? [[0.2, 0.85]] : [])];
      for (const point of probes) expect(gap(result.at(point), exact.at(point))).toBeLessThan(1e-12);
      expect(gap(result.farField(2), exact.farField(2))).toBeLessThan(1e-12);
    }
  }
});

test.each(mie.cases.filter((pair) => pair.centres))("$id matches the reference", (pair) => {
  const obstacles = pair.centres.map((center, i) => ({ shape: circle(pair.radii[i], center), wall: "soft" }));
  const angle = (pair.incidenceDegrees * Math.PI) / 180;
  const result = boundaryIntegral({ wavenumber: pair.k, obstacles }).scatter({ type: "plane", angle });
  for (const [x, y, re, im] of pair.near) expect(gap(result.at([x, y]), { re, im })).toBeLessThan(1e-12);
  for (const [degrees, re, im] of pair.far) {
    expect(gap(result.farField((degrees * Math.PI) / 180), { re, im })).toBeLessThan(1e-12);
  }
});

// Inside, the layers must cancel the incident wave. This is the reciprocal of radiating from a source placed there.
test.each([
  ["kite", "soft", 40, kite],
  ["cavity", "hard", 10, cavity],
  ["star", lossy, 0.01, star],
  ["slim ellipse", "hard", 5, ellipse([1, 0.2], [1, 0], 30)],
  ["square", "soft", 5, square],
  ["L", "hard", 1, lShape],
])("no field enters the %s (%j, k = %d)", (_, wall, wavenumber, shape) => {
  const solver = solverFor(shape, wall, wavenumber);
  const [x, y] = shape.inside;
  const wave = polar(1, wavenumber * (x * Math.cos(plane.angle) + y * Math.sin(plane.angle)));
  expect(gap(solver.scatter(plane).at([x, y]), wave.neg())).toBeLessThan(1e-12);
  const source = hankel(0, wavenumber * Math.hypot(x - 3, y - 1)).mul(complex(0, 0.25));
  expect(gap(solver.scatter({ type: "point", position: [3, 1] }).at([x, y]), source.neg())).toBeLessThan(1e-12);
});

test.each(["soft", "hard"])("a %s square has converged beside a corner, whichever way it is listed", (wall) => {
  const coarse = solverFor(square, wall, 3).scatter(plane);
  const fine = solverFor({ polygon: square.polygon.toReversed() }, wall, 3, 1.2).scatter(plane);
  expect(fine.unknowns).toBeGreaterThan(coarse.unknowns);
  expect(gap(coarse.at([1.04, 1.03]), fine.at([1.04, 1.03]))).toBeLessThan(1e-10);
  expect(gap(coarse.farField(2), fine.farField(2))).toBeLessThan(1e-10);
});

test("mixed obstacles obey reciprocity and the optical theorem", () => {
  const wavenumber = 3;
  const obstacles = [
    { shape: ellipse([1, 0.5], [0, 0], 20), wall: glass },
    { shape: circle(0.5, [0, 1.3]), wall: "hard" },
    { shape: circle(0.4, [2, 0]), wall: "soft" },
  ];
  const solver = boundaryIntegral({ wavenumber, obstacles });
  const result = solver.scatter(plane);
  const reverse = solver.scatter({ type: "plane", angle: 2 + Math.PI });
  expect(gap(result.farField(2), reverse.farField(plane.angle + Math.PI))).toBeLessThan(1e-12);
  let power = 0;
  for (let i = 0; i < 64; i++) power += (result.farField((Math.PI * i) / 32).abs() ** 2 * Math.PI) / 32;
  const forward = result.farField(plane.angle).mul(polar(Math.sqrt((8 * Math.PI) / wavenumber), Math.PI / 4));
  expect(power).toBeCloseTo(-forward.re, 12);
});

test("a source by the wall gets the modes that it needs", () => {
  const incident = { type: "point", position: [1.2, 0] };
  const exact = discSeries({ wavenumber: 2, radius: 1, wall: "hard", incident });
  const solver = solverFor(circle(1), "hard", 2);
  expect(solver.scatter(plane).unknowns).toBeLessThan(100);
  expect(gap(solver.scatter(incident).at([1.02, 0]), exact.at([1.02, 0]))).toBeLessThan(1e-12);
});

test("what it cannot answer is refused", () => {
  const solver = solverFor(circle(1), "soft", 1);
  expect(() => solver.scatter({ type: "point", position: [0, 0] })).toThrow(/inside/);
  expect(() => solverFor({ curve: (t) => [t, Math.sin(t)] }, "soft", 1)).toThrow(/smooth/);
  expect(() => solverFor(circle(1), "soft", 1e4).scatter(plane)).toThrow(/too large/);
});
