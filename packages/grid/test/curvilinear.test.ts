import { complex, discSeries } from "@anechoic/math";
import { ellipticPolarGrid } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { scatterOnGrids } from "../src/index.ts";

const center = [1, -2];
const incident = { type: "plane", angle: 0.7 };
const inner = (t) => [center[0] + 0.5 * Math.cos(t), center[1] + 0.5 * Math.sin(t)];
// The circle is off the disc's centre, so the grid is not orthogonal.
const gridOf = (across) =>
  ellipticPolarGrid({ inner, outer: { center: [1.15, -1.9], radius: 1 }, cells: [across, 6 * across] });

function orderOf(errors) {
  // The square of the phase over the longest step of the finer grid.
  expect(errors[1]).toBeLessThan(((2 * 2 * Math.PI) / 144) ** 2);
  return Math.log2(errors[0] / errors[1]);
}

test.each([
  ["soft", "simplified"],
  ["hard", "general"],
  [{ type: "impedance", value: complex(1, 0.5) }, "general"],
])("a disc's field converges with the square of the step: %j, %s", async (wall, form) => {
  const exact = discSeries({ wavenumber: 2, radius: 0.5, center, wall, incident });
  const errors = [];
  for (const grid of [gridOf(12), gridOf(24)]) {
    const u = await scatterOnGrids({ wavenumber: 2, incident, form, obstacles: [{ grid, condition: wall }] });
    const [{ re, im }] = u.fields;
    const onGrid = re.map((real, at) => exact.at([grid.x[at], grid.y[at]]).sub(complex(real, im[at])).abs());
    errors.push(
      Math.max(
        ...onGrid,
        u.farField(2).sub(exact.farField(2)).abs(),
        u
          .at([3, 0])
          .sub(exact.at([3, 0]))
          .abs(),
      ),
    );
    expect(u.warnings).toEqual([]);
  }
  expect(orderOf(errors)).toBeGreaterThan(1.8);
});

test("a varying index converges too, to a field that is made to order", async () => {
  // The total field f(r) exp(2ix) vanishes on r = 1/2 and is the incident wave from r = 1, so nothing is scattered far.
  // With f = 1 − (2 − 2r)⁴ the index follows from the equation.
  const profile = (r, s = 2 - 2 * r) => [1 - s ** 4, 8 * s ** 3, -48 * s ** 2];
  const index = ([x, y]) => {
    const r = Math.hypot(x, y);
    const [f, slope, bend] = profile(r);
    return complex(bend + slope / r, (4 * x * slope) / r)
      .div(-4 * f)
      .add(1)
      .sqrt();
  };
  const errors = [];
  for (const across of [16, 32]) {
    const inner = (t) => [0.5 * Math.cos(t), 0.5 * Math.sin(t)];
    const grid = ellipticPolarGrid({ inner, outer: { radius: 1 }, cells: [across, 3 * across] });
    errors.push((await scatterOnGrids({ wavenumber: 2, index, obstacles: [{ grid }] })).farField(1).abs());
  }
  expect(orderOf(errors)).toBeGreaterThan(1.8);
});

test("a coarse grid is warned of; an index on the circle, and a probe inside it, are refused", async () => {
  const obstacles = [{ grid: gridOf(3) }];
  const u = await scatterOnGrids({ wavenumber: 10, obstacles });
  expect(u.warnings.map(({ code }) => code)).toEqual(["too-few-points", "too-few-modes"]);
  expect(() => u.at([1.7, -2])).toThrow(/inside a circle/);
  await expect(scatterOnGrids({ wavenumber: 1, obstacles, index: () => 2 })).rejects.toMatchObject({
    code: "medium-at-boundary",
  });
});
