import { expect, test } from "vitest";
import { cornersOf, isStarShaped, radiusRange } from "../src/curves/queries.ts";
import { circle, contains, curve, distanceTo, ellipse, enclosingCircle, path, polygon, segment } from "../src/index.ts";
import { expectNear, gap, refusal } from "./support.ts";

const { PI, cos, sin } = Math;
const oval = ellipse({ center: [1, 2], semiAxes: [3, 1], angle: 0.4 });
const ell = [
  [0, 0],
  [2, 0],
  [2, 1],
  [1, 1],
  [1, 2],
  [0, 2],
];
const arch = curve((t) => [cos(t), sin(t)], { range: [0, PI] });

test("distances and the enclosing circle are exact", () => {
  const { min, max } = radiusRange(oval, [1, 2]);
  expectNear(min, 1);
  expectNear(max, 3);
  expectNear(distanceTo(circle({ radius: 2 }), [3, 4]), 3);
  expectNear(distanceTo(polygon(ell), [2, 2]), 1);
  const pair = enclosingCircle([circle({ radius: 1 }), circle({ center: [3, 4], radius: 2 })]);
  expectNear(pair.radius, 4, 1e-10);
  expect(gap(pair.center, [1.8, 2.4])).toBeLessThan(1e-5);
});

test("a point is known to be inside or outside, however near the line", () => {
  const round = circle({ radius: 1 });
  expect([1 - 1e-10, 1 + 1e-10].map((r) => contains(round, [r * cos(1), r * sin(1)]))).toEqual([true, false]);
  expect([0.5, 1.5].map((x) => contains(polygon(ell), [x, 1.5]))).toEqual([true, false]);
});

test("corners have their inner angles, either way round, in polygons, paths and formulas", () => {
  const quarters = (shape: typeof oval): number[] =>
    cornersOf(shape).map(({ angle }) => +((2 * angle) / PI).toFixed(2));
  expect(quarters(polygon(ell))).toEqual([1, 1, 1, 3, 1, 1]);
  expect(quarters(polygon([...ell, [0, 1], [0, 0]].reverse())).sort()).toEqual([1, 1, 1, 1, 1, 3]);
  expect(quarters(path([arch, segment([1, 0], [-1, 0])]))).toEqual([1, 1]);
  expect(quarters(curve((t) => [2 * sin(t / 2), -sin(t)]))).toEqual([1]);
  expect(quarters(curve((t) => [cos(t) ** 3, sin(t) ** 3]))).toEqual([0, 0, 0, 0]);
  expect(quarters(curve((t) => [(1 - cos(t)) * cos(t), (1 - cos(t)) * sin(t)]))).toEqual([4]);
  expect(quarters(oval)).toEqual([]);
});

test("a curve is star-shaped about some points only", () => {
  expect(
    [
      [0.5, 0.5],
      [1.5, 0.5],
      [5, 5],
    ].map((point) => isStarShaped(polygon(ell), point)),
  ).toEqual([true, false, false]);
});

test.each<[RegExp, () => unknown]>([
  [/radius of a circle must be a positive/, () => circle({ radius: -1 })],
  [/centre of a circle must be two finite/, () => circle({ center: [0, Number.NaN], radius: 1 })],
  [/coordinates cannot resolve/, () => circle({ center: [1e12, 0], radius: 1e-3 })],
  [
    /needs three different points/,
    () =>
      polygon([
        [0, 0],
        [1, 1],
        [0, 0],
      ]),
  ],
  [
    /crosses or touches itself/,
    () =>
      polygon([
        [0, 0],
        [1, 1],
        [2, 2],
      ]),
  ],
  [/crosses or touches itself/, () => curve((t) => [sin(t), sin(2 * t)])],
  [/It must pass each place once/, () => curve((t) => [cos(2 * t), sin(2 * t)])],
  [/must give two finite numbers/, () => curve((t) => [Math.sqrt(cos(t)), sin(t)])],
  [/jumps from .* at t = 2\.0/, () => curve((t) => [cos(t) + (t > 2 ? 0.1 : 0), sin(t)])],
  [/gap of 0.100 between curve 1/, () => path([arch, segment([-1.1, 0], [-2, 0])])],
  [/must be closed/, () => contains(arch, [0, 0])],
])("a refusal says %s", (message, work) => {
  expect(refusal(work)).toMatch(message);
});
