import { InputError } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { annulus, Mesh, rectangle } from "@anechoic/mesh";
import { decode, decodeApng } from "fast-png";
import { describe, expect, test } from "vitest";
import { colourScale, distinctColour, OBSTACLE, PAPER } from "../src/colours.ts";
import { animation, fieldPicture, gridPicture, meshPicture } from "../src/index.ts";
import { Figure } from "../src/picture/figure.ts";
import { fillOutside } from "../src/picture/outside.ts";
import { subjectOf } from "../src/picture/pictures.ts";
import { colourBarFor, spreadOf } from "../src/picture/range.ts";
import { Viewport } from "../src/picture/viewport.ts";
import { Canvas } from "../src/raster/canvas.ts";
import { Font } from "../src/raster/font.ts";

const ring = annulus({ inner: 1, outer: 2, cells: [2, 7] });
const view = { x: [-3, 3], y: [-3, 3] };
const width = 260;
const font = await Font.load();

const atPoints = (formula) => (points) =>
  Float64Array.from({ length: points.length / 2 }, (_, at) => formula(points[2 * at], points[2 * at + 1]));
const onMesh = (mesh, evaluate) => ({
  mesh,
  order: 6,
  sample: (cell, reference) => evaluate(mesh.place(cell, reference)),
});
const wave = (x, y) => Math.cos(3 * x + 4 * y);

/** The colour that a decoded picture has at a point of the plane. */
function colourAt(image, point, options = {}, key = "bar") {
  const { box, viewport } = new Figure(font, { view, width, ...options }, key);
  const [x, y] = viewport.toPixels(Float64Array.from(point)).map(Math.floor);
  const at = 3 * ((box.top + y) * width + box.left + x);
  return (image.data[at] << 16) | (image.data[at + 1] << 8) | image.data[at + 2];
}

/** The largest error of any pixel. Pixels where `exact` is undefined do not count, and NaN must meet NaN. */
function largestError(viewport, values, exact) {
  return values.reduce((largest, value, pixel) => {
    const expected = exact(viewport.x(pixel % viewport.width), viewport.y(Math.floor(pixel / viewport.width)));
    return expected === undefined || Object.is(value, expected)
      ? largest
      : Math.max(largest, Math.abs(value - expected));
  }, 0);
}

describe("the values of pixels", () => {
  const viewport = new Viewport(view, 300, 300);

  test("match a wave in curved cells and beyond them, with no cracks", async () => {
    const exact = (x, y) => (Math.hypot(x, y) < 1 ? Number.NaN : wave(x, y));
    const field = { ...onMesh(ring, atPoints(wave)), outside: atPoints(exact), wavelength: (2 * Math.PI) / 5 };
    const { values } = await subjectOf(field).scene(viewport, {});
    expect(
      largestError(viewport, values, (x, y) => (Math.abs(Math.hypot(x, y) - 1) < 0.01 ? undefined : exact(x, y))),
    ).toBeLessThan(0.02);
  });

  test("take the modulus after interpolating", async () => {
    const complex = (points) => ({ re: atPoints((x) => x)(points), im: atPoints((_, y) => y)(points) });
    const field = { ...onMesh(rectangle(view), complex), order: 1 };
    const scene = (part) => subjectOf(field).scene(viewport, { part });
    expect(largestError(viewport, (await scene("modulus")).values, Math.hypot)).toBeLessThan(1e-12);
    expect(largestError(viewport, (await scene("imaginary")).values, (_, y) => y)).toBeLessThan(1e-12);
  });

  test("need few samples outside, and still find the edge of an obstacle there", async () => {
    const exact = (x, y) => (Math.hypot(x - 1, y) < 0.4 ? Number.NaN : wave(x, y));
    let samples = 0;
    const evaluate = (points) => {
      samples += points.length / 2;
      return atPoints(exact)(points);
    };
    const values = new Float64Array(300 * 300).fill(Number.NaN);
    await fillOutside(viewport, [values], { evaluate, part: "real", wavelength: (2 * Math.PI) / 5 }, new Pacer(""));
    expect(largestError(viewport, values, exact)).toBeLessThan(0.02);
    expect(samples).toBeLessThan(values.length / 20);
  });

  test("are exact for a bilinear field on an uneven grid", async () => {
    const [x, y] = [
      [-3, -1, 0.5, 3],
      [-3, 2, 3],
    ];
    const exact = (across, up) => across + 2 * up + across * up;
    const values = Float64Array.from(y.flatMap((up) => x.map((across) => exact(across, up))));
    expect(largestError(viewport, (await subjectOf({ x, y, values }).scene(viewport, {})).values, exact)).toBeLessThan(
      1e-12,
    );
  });
});

describe("pictures", () => {
  const halves = atPoints((_, y) => (y > 0 ? 1 : -1));
  const colourOf = colourScale(-1, 1);

  test("show the field the right way up, holes in grey, and nothing beyond, for either orientation", async () => {
    const mirrored = new Mesh({ ...ring, vertices: ring.vertices.map((value, at) => (at % 2 ? value : -value)) });
    for (const mesh of [ring, mirrored]) {
      const image = decode(await fieldPicture({ ...onMesh(mesh, halves), view, width }));
      const colours = [
        [0, 1.4],
        [0, -1.4],
        [0, 0],
        [2.7, 2.7],
      ].map((point) => colourAt(image, point));
      expect([image.width, ...colours]).toEqual([width, 0x67001f, 0x053061, OBSTACLE, PAPER]);
    }
  });

  test("keep a hole grey when the view cuts it", async () => {
    const corner = { x: [0, 1], y: [0, 1] };
    const image = decode(await fieldPicture({ ...onMesh(ring, halves), view: corner, width }));
    expect(colourAt(image, [0.1, 0.1], { view: corner })).toBe(OBSTACLE);
  });

  test("colour the boundaries of a mesh", async () => {
    const image = decode(await meshPicture({ mesh: ring, view, width }));
    const key = ring.boundaries.size + ring.regions.size;
    expect(
      [
        [0, 1],
        [0, 2],
      ].map((point) => colourAt(image, point, {}, key)),
    ).toEqual([0, 1].map(distinctColour));
  });

  test.each([0, 5e-324, 1e-200, 1.7e308, Infinity, Number.NaN])("are drawn of the constant %d", async (value) => {
    const title = `漢 ${"a long title ".repeat(100)}`;
    const image = decode(
      await gridPicture({ x: [0, 1e-6], y: [1e6, 2e6], values: new Float64Array(4).fill(value), title, width }),
    );
    expect(image.width).toBe(width);
  });

  test("an animation has one colour range for all its frames", async () => {
    const film = animation({ width });
    const values = new Float64Array(4);
    for (const level of [0.5, -1, 0]) await film.add({ ...view, values: values.fill(level), title: `t = ${level}` });
    const { frames } = decodeApng(await film.finish(), { checkCrc: true });
    expect(frames.map((frame) => colourAt(frame, [0, 0], { title: "" }))).toEqual([0.5, -1, 0].map(colourOf));
    expect(colourOf(0)).toBe(0xf7f7f7);
  });

  test("a lone peak does not wash out the colours, and the bar shows that it is cut off", () => {
    const values = new Float64Array(1000).fill(-1).fill(3, 0, 1);
    expect(colourBarFor([spreadOf(values)], {})).toMatchObject({ range: [-1, 1], exceeded: [false, true] });
  });

  test("bad input is refused, and work can be cancelled", async () => {
    const field = { ...onMesh(ring, halves), width };
    const line = new Mesh({
      dimension: 1,
      vertices: Float64Array.of(0, 1),
      shapes: ["line"],
      corners: Int32Array.of(0, 1),
    });
    const faults = [
      { width: 1e6 },
      { part: "abs" },
      { range: [1, 1] },
      { view: { ...view, x: [1, 0] } },
      { mesh: line },
    ];
    for (const fault of [...faults, { sample: () => new Float64Array(1) }, { wavelength: 0 }]) {
      await expect(fieldPicture({ ...field, ...fault })).rejects.toThrow(InputError);
    }
    await expect(gridPicture({ x: [1, 0], y: [0, 1], values: new Float64Array(4) })).rejects.toThrow(
      /each above the last/,
    );
    await expect(animation().finish()).rejects.toThrow(/at least one frame/);
    await expect(fieldPicture({ ...field, signal: AbortSignal.abort(new Error("stop")) })).rejects.toThrow("stop");
  });
});

test("fills and strokes cover their exact areas", () => {
  const inked = (draw) => {
    const canvas = new Canvas(40, 40);
    draw(canvas);
    return canvas.pixels.reduce((sum, colour) => sum + 1 - (colour & 255) / 255, 0);
  };
  expect(inked((canvas) => canvas.fill([[1.3, 2, 31.3, 2, 9, 22]], 0))).toBeCloseTo(300, 0);
  expect(inked((canvas) => canvas.stroke([[-30, -10, 70, 40]], 2, 0)) / Math.hypot(40, 20)).toBeCloseTo(2, 1);
});
