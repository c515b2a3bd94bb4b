import { InputError } from "@anechoic/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lineChart, polarChart } from "../src/index.ts";
import { linearTicks, logTicks } from "../src/ticks.ts";

/** The pieces of the first curve, as points. */
function piecesOf(svg) {
  const [, path] = svg.match(/<path d="([^"]*)" fill="none" stroke="#0072b2"/);
  return path
    .slice(1)
    .split("M")
    .map((piece) => piece.split("L").map((point) => point.split(" ").map(Number)));
}

const labels = (ticks) =>
  ticks
    .map(({ label }) => label)
    .filter(Boolean)
    .join(" ");

test("ticks are round, and written alike", () => {
  expect(labels(linearTicks([-0.5, 1], 3))).toBe("−0.5 0.0 0.5 1.0");
  expect(labels(linearTicks([0, 3e-7], 3))).toBe("0 1×10⁻⁷ 2×10⁻⁷ 3×10⁻⁷");
  expect(labels(linearTicks([1000, 1000.02], 2))).toBe("1000.00 1000.01 1000.02");
  expect(labels(logTicks([1e-12, 1], 3))).toBe("10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 10⁰");
  expect(labels(logTicks([1, 30], 7))).toBe("1 2 5 10 20");
});

test("a power law is straight on log axes, and values with no place leave gaps", () => {
  const axis = { scale: "log", range: [1, 1e4] };
  const series = [{ x: [1, 10, 100, 200, 1000, 1e4], y: [1e4, 1000, 100, 0, 10, 1] }];
  const pieces = piecesOf(lineChart({ series, x: axis, y: axis }));
  const [left, top] = pieces[0][0];
  expect(pieces.map((piece) => piece.map(([x, y]) => [(x - left) / 135, (y - top) / 85]))).toEqual([
    [
      [0, 0],
      [1, 1],
      [2, 2],
    ],
    [
      [3, 3],
      [4, 4],
    ],
  ]);
});

test("a long trace is thinned without losing a spike", () => {
  const x = Float64Array.from({ length: 50_000 }, (_, at) => at);
  const [points] = piecesOf(
    lineChart({ series: [{ x, y: x.map((at) => Number(at === 31_416)) }], y: { range: [0, 1] } }),
  );
  const heights = points.map(([, y]) => y);
  expect(points.length).toBeLessThan(4500);
  expect(Math.max(...heights) - Math.min(...heights)).toBe(340);
});

test("a polar plot runs anticlockwise, closes a full turn, and counts decibels of amplitude", () => {
  const angles = [0, 1, 2, 3].map((quarter) => (quarter * Math.PI) / 2);
  const series = [{ values: { re: Float64Array.of(0.6, 0, -0.01, 0), im: Float64Array.of(0.8, 0.1, 0, 0) } }];
  const offsets = (decibels) =>
    piecesOf(polarChart({ angles, series, decibels }))[0].map(([x, y]) => [x - 256, 244 - y]);
  expect(offsets(false)).toEqual([
    [200, 0],
    [0, 20],
    [-2, 0],
    [0, 0],
    [200, 0],
  ]);
  expect(offsets(true)).toEqual([
    [200, 0],
    [0, 100],
    [0, 0],
    [200, 0],
  ]);
});

test("names stay text", () => {
  const name = '</text><script a="b">&\u0001';
  const line = lineChart({ title: name, x: { label: name }, y: { label: name }, series: [{ name, x: [1], y: [1] }] });
  for (const svg of [line, polarChart({ title: name, angles: [0], series: [{ name, values: [1] }] })]) {
    expect(svg).toContain("&lt;/text&gt;&lt;script a=&quot;b&quot;&gt;&amp;\ufffd");
    expect(svg).not.toContain("<script");
  }
});

test("any data gives a chart with finite coordinates", () => {
  const value = fc.oneof(fc.double(), fc.constantFrom(0, 1, 1 + 1e-11, Number.NaN, Infinity));
  const property = fc.property(fc.array(fc.tuple(value, value), { maxLength: 4 }), fc.boolean(), (points, isLog) => {
    const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
    const axis = { scale: isLog ? "log" : "linear" };
    expect(lineChart({ series: [{ x, y }], x: axis, y: axis })).not.toMatch(/NaN|Infinity|undefined/);
    expect(polarChart({ angles: x, series: [{ values: y }], decibels: isLog })).not.toMatch(/NaN|Infinity|undefined/);
  });
  fc.assert(property, { seed: 1, numRuns: 2000, examples: [[[[5e-324, 0]], true]] });
});

test("mismatched data and impossible axes are refused", () => {
  expect(() => lineChart({ series: [{ x: [1, 2], y: [1] }] })).toThrow(InputError);
  expect(() => lineChart({ series: [], y: { scale: "log", range: [0, 1] } })).toThrow(/above 0/);
  expect(() => polarChart({ angles: [0, 1], series: [{ values: [1] }] })).toThrow(InputError);
});

test("a chart's frame has the width that is asked for", () => {
  const [line] = piecesOf(lineChart({ series: [{ x: [0, 1], y: [0, 1], markers: false }], width: 250 }));
  expect(line[1][0] - line[0][0]).toBeCloseTo(250, 1);
  const [loop] = piecesOf(polarChart({ angles: [0, Math.PI], series: [{ values: [1, 1] }], width: 250 }));
  expect(loop[0][0] - loop[1][0]).toBeCloseTo(250, 1);
});
