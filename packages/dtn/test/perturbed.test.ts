import { dirichlet, helmholtz, incidentWave, solve, spectralSpace } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { annulus, mapMesh } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { PerturbedOperator, perturbedCircle, perturbedDtn } from "../src/index.ts";

const center = [1, -2];
// With no symmetry, a mean that is not 1, and a centre off the origin.
const shape = perturbedCircle({
  center,
  radius: (angle) => 2 + 0.12 * Math.cos(2 * angle + 1) + 0.08 * Math.sin(3 * angle),
});
const source = [1.2, -1.9];

test.each(["transformed", "field", "operator"])("each power of the %s expansion gains on the last", (expansion) => {
  for (const sum of ["taylor", "pade"]) {
    const errors = [0, 4, 8].map((order) =>
      new PerturbedOperator(shape, complex(1, 0.2), { order, expansion, sum }).errorFor(source),
    );
    expect(errors[1]).toBeLessThan(errors[0] / 100);
    expect(errors[2]).toBeLessThan(errors[1] / 30);
  }
});

const mesh = mapMesh(annulus({ inner: 1, outer: 2, cells: [1, 12] }), ([x, y]) => {
  const [r, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
  return [x, y].map((along, axis) => center[axis] + (along / r) * (2 - r + (r - 1) * shape.radiusAt(angle)));
});
const wave = incidentWave({ type: "point", position: source }, complex(1), 2);
const solveWith = (term) =>
  solve(spectralSpace(mesh, { order: 8 }), [helmholtz({ wavenumber: 1 }), dirichlet("inner", wave.at), term]);

test("a source's field passes through the curve, and goes on beyond it", async () => {
  const u = await solveWith(perturbedDtn("outer", shape, { order: 8, modes: 18 }));
  for (const point of [shape.pointAt(1), [1, -0.5], [7, 3]])
    expect(u.at(point).sub(wave.at(point)).abs()).toBeLessThan(1e-6);
  expect(u.warnings).toEqual([]);
});

test("a poor map is warned of; a mesh off the curve, and a curve that is no perturbation, are refused", async () => {
  const { warnings } = await solveWith(perturbedDtn("outer", shape, { order: 0, modes: 8 }));
  expect(warnings.map(({ code }) => code)).toEqual(["inexact-map"]);
  await expect(solveWith(perturbedDtn("outer", perturbedCircle({ center, radius: () => 2 })))).rejects.toMatchObject({
    code: "off-curve",
  });
  expect(() => perturbedCircle({ radius: (angle) => 2 + Math.abs(Math.sin(angle)) })).toThrow(/how many to keep/);
  expect(() => perturbedCircle({ radius: (angle) => 0.1 + Math.cos(angle / 2) ** 20 })).toThrow(/less than its mean/);
  expect(() => new PerturbedOperator(shape, 1, { expansion: "feild" })).toThrow(/Did you mean "field"/);
});
