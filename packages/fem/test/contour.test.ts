import { complex } from "@anechoic/math";
import { annulus, ball, box, rectangle, shell, tetrahedralize } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { expect, test } from "vitest";
import {
  helmholtz,
  incidentWave,
  lagrangeSpace,
  robin,
  solve,
  spectralSpace,
  Trace,
  uniformShape,
} from "../src/index.ts";

/** The field of a point source, imposed exactly on every side, which are all marked as open. */
async function radiating(space, sides, wavenumber, position, hole) {
  const exact = incidentWave({ type: "point", position }, complex(wavenumber), position.length);
  const flux = (point, normal) =>
    exact.gradientAt(point).reduce((sum, slope, axis) => sum.add(slope.mul(normal[axis])), complex(0));
  const ik = complex(0, 1).mul(wavenumber);
  const open = (side) => ({
    name: "open",
    harmonic(assembly) {
      const trace = assembly.openBoundary(side);
      // The exact impedance of this one field.
      const impedance = (point, normal) => flux(point, normal).div(exact.at(point)).neg();
      addLocalBlock(assembly.system.matrix, [trace.unknowns], [[1]], trace.mass(impedance));
    },
  });
  const inner = robin(hole, ik.neg(), (point, normal) => flux(point, normal).sub(ik.mul(exact.at(point))));
  return { exact, u: await solve(space, [helmholtz({ wavenumber }), inner, ...sides.map(open)]) };
}

test.each([6, complex(6, 0.5)])("the contour integral continues a field from a circle, k = %s", async (k) => {
  const space = spectralSpace(annulus({ inner: 0.6, outer: 1, cells: [1, 12] }), { order: 12 });
  const { u, exact } = await radiating(space, ["outer"], k, [0.1, 0.05], "inner");
  for (const r of [1 + 1e-11, 1 + 1e-7, 1.001, 1.2, 30]) {
    const point = [r * Math.cos(1), r * Math.sin(1)];
    expect(u.at(point).sub(exact.at(point)).abs()).toBeLessThan(1e-10);
  }
  u.gradientAt([1.05, 0.3]).forEach((slope, axis) => {
    expect(slope.sub(exact.gradientAt([1.05, 0.3])[axis]).abs()).toBeLessThan(1e-9);
  });
  const size = complex(0, Math.PI / 4)
    .exp()
    .div(
      complex(k)
        .mul(8 * Math.PI)
        .sqrt(),
    );
  expect(u.farField(0).sub(complex(0, -0.1).mul(k).exp().mul(size)).abs()).toBeLessThan(1e-11);
  if (k === 6) expect(u.exteriors[0].radiated()).toBeCloseTo(1 / 24, 10);
  expect(() => u.at([0.1, 0.2])).toThrow(/obstacle/);
});

test.each([
  ["hexahedra", (mesh) => spectralSpace(mesh, { order: 5 })],
  ["tetrahedra", (mesh) => lagrangeSpace(tetrahedralize(mesh), { order: 4 })],
])("and from a sphere of %s", async (_, spaceOn) => {
  const space = spaceOn(shell({ inner: 0.7, outer: 1, cells: [1, 2] }));
  const { u, exact } = await radiating(space, ["outer"], 2, [0.05, 0, 0.1], "inner");
  for (const point of [
    [0.6, 0.6, 0.55],
    [0, 3, 1],
  ]) {
    expect(u.at(point).sub(exact.at(point)).abs()).toBeLessThan(1e-4);
  }
  expect(
    u
      .farField([0, 0, 1])
      .mul(4 * Math.PI)
      .sub(complex(0, -0.2).exp())
      .abs(),
  ).toBeLessThan(1e-3);
  expect(4 * Math.PI * u.exteriors[0].radiated()).toBeCloseTo(1, 2);
});

test("open sides that do not close round the mesh give no far field", async () => {
  const space = spectralSpace(rectangle({ x: [1, 2], y: [0, 1], cells: [1, 1] }), { order: 4 });
  const { u } = await radiating(space, ["east", "north", "south"], 2, [0, 0], "west");
  expect(() => u.farField(0)).toThrow(/open boundary all round/);
});

test("boundaries are told apart by their shape", () => {
  const shapeOf = (mesh, name) => uniformShape(new Trace(lagrangeSpace(mesh, { order: 3 }), name));
  const ring = annulus({ inner: 0.5, outer: 2, cells: [1, 12], curved: false });
  expect(shapeOf(ring, "outer")).toMatchObject({ type: "round", radius: expect.closeTo(2, 12), isOuter: true });
  expect(shapeOf(ring, "inner")).toMatchObject({ isOuter: false });
  expect(shapeOf(ball({ radius: 3, cells: [1, 2] }), "outer").radius).toBeCloseTo(3, 12);
  expect(shapeOf(box({ x: [0, 1], y: [0, 1], z: [0, 1], cells: [2, 1, 1] }), "top").type).toBe("flat");
  expect(shapeOf(annulus({ inner: 0.5, outer: 2, cells: [1, 4], curved: false }), "outer")).toBeUndefined();
});
