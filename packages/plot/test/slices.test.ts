import { box, shell } from "@anechoic/mesh";
import { decode } from "fast-png";
import { expect, test } from "vitest";
import { slicePicture } from "../src/index.ts";
import { subjectOf } from "../src/picture/pictures.ts";
import { Viewport } from "../src/picture/viewport.ts";

const view = { x: [-3, 3], y: [-3, 3] };
const viewport = new Viewport(view, 60, 60);
const linear = (x, y, z) => x - 2 * y + 3 * z;
const atPoints = (formula) => (points) =>
  Float64Array.from({ length: points.length / 3 }, (_, at) => formula(...points.subarray(3 * at, 3 * at + 3)));
const cellsOf = (mesh) => ({
  mesh,
  order: 3,
  sample: (cell, reference) => atPoints(linear)(mesh.place(cell, reference)),
});

async function pixelsOf(field) {
  const { values } = await subjectOf({ ...field, view }).scene(viewport, {});
  return Array.from(values, (value, pixel) => [viewport.x(pixel % 60), viewport.y(Math.floor(pixel / 60)), value]);
}

test.each(["hexahedron", "prism", "tetrahedron"])(
  "a slice of the %s has no holes, even along its sides",
  async (shape) => {
    const cells = cellsOf(box({ x: [-3, 3], y: [-3, 3], z: [-3, 3], cells: [2, 2, 2], shape }));
    for (const at of [0, 0.7]) {
      const pixels = await pixelsOf({ cells, plane: { across: "y", at } });
      expect(Math.max(...pixels.map(([x, z, value]) => Math.abs(value - linear(x, at, z))))).toBeLessThan(1e-12);
    }
  },
);

test("a slice goes on beyond the cells, and leaves an obstacle empty", async () => {
  const cells = cellsOf(shell({ inner: 1, outer: 2, cells: [1, 2] }));
  const outside = atPoints((...point) => (Math.hypot(...point) > 1.5 ? linear(...point) : Number.NaN));
  for (const [y, z, value] of await pixelsOf({ cells, outside, plane: { across: "x", at: 0.3 } })) {
    const radius = Math.hypot(0.3, y, z);
    if (radius < 0.95) expect(value).toBeNaN();
    if (radius > 1.01) expect(value).toBeCloseTo(linear(0.3, y, z), 10);
  }
});

test("a slice is a PNG file, and a bad plane is refused", async () => {
  const outside = atPoints(linear);
  expect(decode(await slicePicture({ outside, plane: {}, view, width: 260 })).width).toBe(260);
  await expect(slicePicture({ outside, plane: { across: "w" }, view })).rejects.toThrow(/across "x", "y" or "z"/);
});
