import { complex } from "@anechoic/math";
import { annulus, Mesh, mapMesh, rectangle } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { cellMatrices, cellMatrix } from "../src/forms/cell-matrix.ts";
import { assemble, helmholtz, interpolate, lagrangeSpace, spectralSpace } from "../src/index.ts";

const forms = {
  symmetric: { diffusion: [2, 0.5, 0.5, 3], reaction: complex(5, 7) },
  unsymmetric: { diffusion: [2, 0.25, 0.75, 3], advection: [0.5, -4], reaction: ([x]) => complex(5 + 0 * x, 7) },
};

test.each(
  [spectralSpace, lagrangeSpace].flatMap((family) =>
    ["quad", "triangle"].flatMap((shape) =>
      [3, 4].flatMap((order) => Object.keys(forms).map((form) => [family.name, shape, order, form, family])),
    ),
  ),
)("%s on a %s of order %i integrates a %s form exactly", (_, shape, order, name, family) => {
  // The parallelogram (x + y/2, y) over the unit square, with u = x + 2y and v = y.
  const mesh = mapMesh(rectangle({ x: [0, 1], y: [0, 1], cells: [1, 1], shape }), ([x, y]) => [x + y / 2, y]);
  const space = family(mesh, { order });
  let sum = complex(0);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const { re, im } = cellMatrix(space, cell, [forms[name]]);
    const points = Array.from(space.unknownsOf(cell), (unknown) => space.points.subarray(2 * unknown, 2 * unknown + 2));
    re.forEach((real, at) => {
      const [[, v], [x, y]] = [points[Math.floor(at / points.length)], points[at % points.length]];
      sum = sum.add(complex(real, im[at]).mul(v * (x + 2 * y)));
    });
  }
  const { diffusion, advection = [0, 0] } = forms[name];
  const exact = complex(5, 7)
    .mul(1 / 4 + 1 / 6 + 2 / 3)
    .add(diffusion[2] + 2 * diffusion[3] + (advection[0] + 2 * advection[1]) / 2);
  expect(sum.sub(exact).abs()).toBeLessThan(1e-11);
});

const ring = annulus({ inner: 1, outer: 2, cells: [2, 8] });
const grid = rectangle({ x: [0, 1], y: [0, 1], cells: [4, 4] });

test.each([
  ["turned cells under an isotropic form", ring, { diffusion: 1, reaction: -4 }, 2],
  ["turned cells under an anisotropic form", ring, { diffusion: [1, 0, 0, 2] }, 16],
  ["shifted cells under an anisotropic form", grid, { diffusion: [1, 0, 0, 2] }, 1],
  ["a varying form", grid, { reaction: ([x]) => x }, 16],
  ["cells that differ in the tenth digit", mapMesh(grid, ([x, y]) => [x + 1e-10 * x * x, y]), { diffusion: 1 }, 4],
])("%s have as many matrices as they need", (_, mesh, form, count) => {
  const space = spectralSpace(mesh, { order: 4 });
  const matrices = Array.from(space.cellsOf(), cellMatrices(space, [form]));
  expect(new Set(matrices.map(({ re }) => re)).size).toBe(count);
  matrices.forEach(({ re }, cell) => {
    expect(Math.max(...cellMatrix(space, cell, [form]).re.map((own, at) => Math.abs(own - re[at])))).toBeLessThan(
      1e-12,
    );
  });
});

test("straight triangles whose matrices are made anew act as stored ones do", () => {
  const skewed = mapMesh(rectangle({ x: [0, 1], y: [0, 1], cells: [2, 2], shape: "triangle" }), ([x, y]) => [
    x + 0.3 * y,
    y,
  ]);
  const { vertices, corners, shapes } = skewed;
  const space = spectralSpace(new Mesh({ dimension: 2, vertices, corners, shapes }), { order: 7 });
  const { matrix } = assemble(space, [helmholtz({ wavenumber: 2 })]).system;
  // With u = y, the form is ∫ 1 − 4y² over a parallelogram of unit base and height.
  const u = interpolate(space, ([, y]) => y).values.re;
  const energyOf = (product) => product.reduce((sum, value, node) => sum + value * u[node], 0);
  expect(typeof matrix.given().blocks[0].re).toBe("function");
  expect(energyOf(matrix.multiply(u))).toBeCloseTo(-1 / 3, 12);
  expect(energyOf(matrix.toSparse().multiply(u))).toBeCloseTo(-1 / 3, 12);
});
