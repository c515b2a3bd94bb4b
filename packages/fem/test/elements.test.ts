import { Mesh, referenceCells } from "@anechoic/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cellRule, interpolate, lagrangeElement, lagrangeSpace, spectralElement } from "../src/index.ts";

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

describe.each([
  ["line", [1, 5, 32]],
  ["triangle", [1, 2, 7, 16, 20]],
  ["quad", [1, 3, 16]],
  ["tetrahedron", [1, 2, 6]],
  ["hexahedron", [1, 4]],
  ["prism", [1, 4]],
])("the %s", (shape, orders) => {
  const { dimension, factors } = referenceCells[shape];

  test.each(orders)("of order %i reproduces a polynomial of that degree, with its gradient", (order) => {
    const slopes = [0.7, -0.4, 0.3].slice(0, dimension);
    const linear = (points, index) =>
      slopes.reduce((sum, slope, axis) => sum + slope * points[index * dimension + axis], 0.3);
    const { nodes, evaluate } = lagrangeElement(shape, order);
    const size = nodes.length / dimension;
    const { points, weights } = cellRule(shape, 3);
    const table = evaluate(points);
    for (let part = 0; part <= dimension; part++) {
      weights.forEach((_, point) => {
        let sum = 0;
        for (let node = 0; node < size; node++)
          sum += table[(part * weights.length + point) * size + node] * linear(nodes, node) ** order;
        const base = linear(points, point);
        expect(sum).toBeCloseTo(part === 0 ? base ** order : order * slopes[part - 1] * base ** (order - 1), 10);
      });
    }
  });

  test("has a Gauss rule that is exact to degree 2n − 1", () => {
    const powers = [[7], [3, 4], [2, 3, 2]][dimension - 1];
    const { points, weights } = cellRule(shape, 4);
    const sum = weights.reduce(
      (total, weight, at) => total + powers.reduce((p, n, axis) => p * points[at * dimension + axis] ** n, weight),
      0,
    );
    let axis = 0;
    const exact = factors.reduce((product, width) => {
      const own = powers.slice(axis, axis + width);
      axis += width;
      return (product * own.reduce((p, n) => p * factorial(n), 1)) / factorial(own.reduce((a, b) => a + b) + width);
    }, 1);
    expect(sum / exact).toBeCloseTo(1, 13);
  });
});

test("a spectral quad integrates at its own nodes", () => {
  const element = spectralElement("quad", 6);
  expect(element.rule("quad").points).toEqual(element.nodes);
});

test("an order out of range is refused", () => {
  expect(() => lagrangeElement("triangle", 0)).toThrow(/order of an element must be a whole number from 1 to 32/);
  expect(() => lagrangeElement("quad", 2.5)).toThrow(/but is 2.5/);
});

test("solids of every shape join up, however their vertices are numbered", () => {
  // A cube, a prism on its side x = 1, and a tetrahedron on the prism's top.
  const places = [...referenceCells.hexahedron.corners, [2, 0, 0], [2, 0, 1], [1.2, 0.3, 2]];
  const cells = [0, 1, 2, 3, 4, 5, 6, 7, 1, 8, 2, 5, 9, 6, 9, 6, 5, 10];
  const quartic = ([x, y, z]) => (x - 0.3 * y + 0.8 * z) ** 4 + x * y;
  const order = fc.shuffledSubarray([...places.keys()], { minLength: places.length });
  fc.assert(
    fc.property(order, (numbers) => {
      const mesh = new Mesh({
        dimension: 3,
        vertices: Float64Array.from(places.flatMap((_, vertex) => places[numbers.indexOf(vertex)])),
        shapes: ["hexahedron", "prism", "tetrahedron"],
        corners: Int32Array.from(cells, (vertex) => numbers[vertex]),
      });
      const space = lagrangeSpace(mesh, { order: 4 });
      expect(space.size).toBe(125 + (75 - 25) + (35 - 15));
      const field = interpolate(space, quartic);
      expect(field.norm({ minus: quartic })).toBeLessThan(1e-12);
      expect(field.at([1.25, 0.3, 1.2]).re).toBeCloseTo(quartic([1.25, 0.3, 1.2]), 11);
    }),
    { seed: 1, numRuns: 8 },
  );
});
