import { inflateSync } from "node:zlib";
import { annulus, Mesh, measure, rectangle } from "@anechoic/mesh";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText, readGmsh, writeCsv, writeGmsh, writePvd, writeVtu } from "../src/index.ts";
import { lagrangeNodes } from "../src/vtk/cell-types.ts";
import { fixture, groupsOf, refusal, sample } from "./support.ts";

describe("writeGmsh", () => {
  const formats = [2.2, 4.1].flatMap((version) => [false, true].map((binary) => ({ version, binary })));
  const files = [
    fixture("plate-v22"),
    sample("annulus-mixed2-v41"),
    fixture("tube-hex3-serendipity"),
    fixture("tube-prism2-serendipity"),
  ];
  test.each(formats)("keeps names, labels and curves in format $version, binary: $binary", (format) => {
    for (const { mesh } of files.map((file) => readGmsh(file))) {
      const { mesh: again, warnings } = readGmsh(writeGmsh(mesh, format));
      expect([groupsOf(again), again.cellCount, warnings]).toEqual([groupsOf(mesh), mesh.cellCount, []]);
      const point = new Float64Array(mesh.dimension).fill(0.23);
      const gaps = [...again.labels].flatMap((label, cell) => {
        const before = mesh.place(mesh.labels.indexOf(label), point);
        return [...again.place(cell, point)].map((value, axis) => Math.abs(value - before[axis]));
      });
      expect(Math.max(...gaps)).toBeLessThan(1e-13);
    }
  });

  test.each(["tube-tet5", "tube-hex4", "tube-prism5"])("shares nodes between the cells of %s as Gmsh does", (name) => {
    const count = { "tube-tet5": 6 * 6 * 11, "tube-hex4": 5 * 5 * 9, "tube-prism5": 6 * 6 * 11 }[name];
    const { mesh } = readGmsh(fixture(name));
    const file = writeGmsh(mesh, { version: 2.2 });
    expect(decodeText(file)).toContain(`$Nodes\n${count}\n`);
    expect(measure(readGmsh(file).mesh)).toBeCloseTo(measure(mesh), 12);
  });

  test("follows exact curves as closely as the order allows", () => {
    const ring = annulus({ inner: 1, outer: 2, cells: [1, 8] });
    const error = (order) => Math.abs(measure(readGmsh(writeGmsh(ring, { order })).mesh) - 3 * Math.PI);
    expect(error(1)).toBeCloseTo(3 * Math.PI - 6 * Math.SQRT2, 12);
    expect(error(undefined)).toBeLessThan(2e-5);
    expect(error(10)).toBeLessThan(1e-12);
  });

  test("refuses what the format cannot hold", () => {
    const mesh = rectangle({ x: [0, 1], y: [0, 1] });
    expect(refusal(() => writeGmsh(mesh, { order: 11 })).message).toMatch(/from 1 to 10/);
    expect(refusal(() => writeGmsh(mesh, { version: 3 })).message).toMatch(/2.2 or 4.1/);
    const named = new Mesh({ ...mesh, regions: [['a"\n$EndPhysicalNames', [0]]] });
    expect(refusal(() => writeGmsh(named)).code).toBe("bad-name");
  });
});

describe("writeVtu", () => {
  function arraysOf(file) {
    const found = decodeText(file).matchAll(/<DataArray type="(\w+)" Name="([^"]*)"[^>]*>([^<]*)</g);
    return Object.fromEntries(
      [...found].map(([, type, name, data]) => {
        const Type = { Float64: Float64Array, Int32: Int32Array, UInt8: Uint8Array }[type];
        return [name, [...new Type(Uint8Array.from(inflateSync(Buffer.from(data.slice(24), "base64"))).buffer)]];
      }),
    );
  }
  const { mesh } = readGmsh(fixture("plate-v41"));
  const position = (cell, reference) => {
    const points = mesh.place(cell, reference);
    return { re: points.filter((_, at) => at % 2 === 0), im: points.filter((_, at) => at % 2 === 1) };
  };

  test("holds complex fields at shared nodes, regions and the time, under escaped names", () => {
    const arrays = arraysOf(writeVtu(mesh, { order: 3, time: 0.1, fields: { '<z> & "\0': position } }));
    const [x, y] = [0, 1].map((axis) => arrays.Points.filter((_, at) => at % 3 === axis));
    const near = (values) => values.map((value) => expect.closeTo(value, 14));
    const name = "&lt;z&gt; &amp; &quot;\ufffd";
    expect(arrays[`${name}_re`]).toEqual(near(x));
    expect(arrays[`${name}_im`]).toEqual(near(y));
    expect(arrays[`${name}_modulus`]).toEqual(near(x.map((re, at) => Math.hypot(re, y[at]))));
    // By Euler's formula there are vertices + cells − 1 edges.
    expect(x.length).toBe(mesh.vertexCount + 2 * (mesh.vertexCount + 27) + 28);
    expect([arrays.TimeValue, arrays.types[0], arrays.offsets.at(-1)]).toEqual([[0.1], 69, 280]);
    expect(arrays.region).toEqual([
      ...Array(14).fill(arrays["region left"][0]),
      ...Array(14).fill(arrays["region 7"][0]),
    ]);
  });

  test("keeps a jump between cells, and turns every cell anticlockwise", () => {
    const arrays = arraysOf(writeVtu(mesh, { order: 1, fields: { cell: (cell) => new Float64Array(3).fill(cell) } }));
    expect(arrays.connectivity.map((node) => arrays.cell[node])).toEqual(
      mesh.shapes.flatMap((_, cell) => [cell, cell, cell]),
    );
    const areas = mesh.shapes.map((_, cell) => {
      const [a, b, c] = arrays.connectivity.slice(3 * cell, 3 * cell + 3).map((node) => arrays.Points.slice(3 * node));
      return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
    });
    expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(2, 12);
  });

  test("orders nodes as VTK 9.1 reports them", () => {
    const listed = (shape, order, from, to) =>
      lagrangeNodes(shape, order)
        .slice(from, to)
        .map((node) => node.join(""))
        .join(" ");
    expect(listed("quad", 3, 4)).toBe("10 20 31 32 13 23 01 02 11 21 12 22");
    expect(listed("tetrahedron", 5, 28, 40)).toBe("101 301 103 201 202 102 131 113 311 122 212 221");
    expect(listed("prism", 5, 42, 56)).toBe("110 210 310 120 220 130 115 215 315 125 225 135 101 201");
  });

  test("refuses a wrong order, a wrong number of values and a name used twice", () => {
    expect(refusal(() => writeVtu(mesh, { order: 0 })).message).toMatch(/from 1 to 32/);
    expect(refusal(() => writeVtu(mesh, { order: 2, fields: { u: () => new Float64Array(2) } })).message).toMatch(
      /2 values for 6/,
    );
    const fields = { u: position, u_re: () => new Float64Array(3) };
    expect(refusal(() => writeVtu(mesh, { order: 1, fields })).code).toBe("bad-name");
  });

  test("a series has an index", () => {
    expect(writePvd([{ time: 0.25, file: 'a"&b.vtu' }])).toContain(
      '<DataSet timestep="0.25" part="0" file="a&quot;&amp;b.vtu"/>',
    );
    expect(refusal(() => writePvd([{ time: Number.NaN, file: "a.vtu" }])).code).toBe("bad-value");
  });
});

describe("writeCsv", () => {
  test("splits complex columns and quotes text", () => {
    const u = { re: Float64Array.of(1, -2), im: Float64Array.of(0.5, 1e-7) };
    expect(writeCsv({ 'probe "a", b': ["x\ny", ""], u })).toBe(
      '"probe ""a"", b",u_re,u_im\n"x\ny",1,0.5\n"",-2,1e-7\n',
    );
    expect(
      writeCsv(
        new Map([
          ["t", [1]],
          ["2", [3]],
        ]),
      ),
    ).toBe("t,2\n1,3\n");
  });

  test("leaves a spreadsheet no formula", () => {
    const lines = writeCsv({ "=A1": ["+1", "-x", "@SUM(A1)", " =1", "\tx", "a;=1", "a-b"] }).split("\n");
    expect(lines).toEqual(["'=A1", "'+1", "'-x", "'@SUM(A1)", "' =1", `"'\tx"`, `"a;'=1"`, "a-b", ""]);
  });

  test("numbers read back exactly", () => {
    const readsBack = (x) => {
      expect(writeCsv({ x }).split("\n").slice(1, -1).map(Number)).toEqual(x);
    };
    fc.assert(fc.property(fc.array(fc.double()), readsBack), { seed: 1, examples: [[[-0, Number.NaN, -Infinity]]] });
  });

  test("refuses columns of different lengths", () => {
    expect(refusal(() => writeCsv({ t: [1, 2], u: [1] })).message).toMatch(/"u" has 1 entries, but "t" has 2/);
  });
});

test("decodeText reads every way of saving alike", () => {
  const saved = "k: é\r\nx\ry";
  const wide = (text) => Buffer.from(text, "utf16le");
  const files = [saved, `\ufeff${saved}`].flatMap((text) => [Buffer.from(text), wide(text), wide(text).swap16()]);
  for (const file of [...files, Buffer.from(saved, "latin1")]) expect(decodeText(file)).toBe("k: é\nx\ny");
  expect(decodeText(Uint8Array.of(0x80, 0x9c, 0x92))).toBe("€œ’");
  expect(decodeText(new Uint8Array(0))).toBe("");
});
