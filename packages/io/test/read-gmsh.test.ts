import { measure } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { elementType } from "../src/gmsh/element-types.ts";
import { readGmsh } from "../src/index.ts";
import { unitCoordinates } from "../src/lattice.ts";
import { fixture, groupsOf, sample, version2 } from "./support.ts";

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

describe("the sample meshes have the measure that Gmsh finds", () => {
  const base = ["tri2-v41", "tri2-v41-binary", "tri2-v40", "tri2-v22", "tri2-v22-binary", "clockwise-v41"];
  test.each([
    ...[...base, "saveall-v41", "parametric-v41", "gaps-v41"].map((name) => [name, 140, 9.4248666142]),
    ["tri1-v41", 140, 9.3997048426],
    ["tri1-v22", 140, 9.3997048426],
    ["tri4-v41", 140, 9.4247779098],
    ["quad2-v41", 72, 9.4248940299],
    ["quad3-v41", 72, 9.424760895],
    ["quad8-v41", 72, 9.4248940299],
    ["mixed2-v41", 126, 9.424880322],
  ])("annulus-%s", (name, cells, area) => {
    const { mesh, warnings } = readGmsh(sample(`annulus-${name}`));
    expect([mesh.cellCount, warnings]).toEqual([cells, []]);
    expect(measure(mesh, "fluid")).toBeCloseTo(area, 10);
    expect(measure(mesh, "obstacle") / (2 * Math.PI)).toBeCloseTo(1, name.startsWith("tri1") ? 1 : 4);
    expect(measure(mesh, "outer") / (4 * Math.PI)).toBeCloseTo(1, name.startsWith("tri1") ? 2 : 4);
  });

  test.each([
    ["annulus-nogroups-v41", []],
    ["annulus-saveall-v22", ["empty-group", "empty-group", "empty-group"]],
  ])("%s, which has no groups and a stray node", (name, codes) => {
    const loaded = readGmsh(sample(name));
    expect(measure(loaded.mesh)).toBeCloseTo(9.4248666142, 10);
    expect([loaded.mesh.vertexCount, loaded.mesh.boundaries.size, codesOf(loaded)]).toEqual([92, 0, codes]);
  });

  test("the solids", () => {
    expect(measure(readGmsh(sample("shell-tet2-v41")).mesh)).toBeCloseTo(29.3125687072, 10);
    expect(groupsOf(readGmsh(sample("duct-hex1-v41")).mesh)).toEqual({
      boundaries: { inlet: 0.5, outlet: 0.5, wall: 12 },
      regions: { fluid: 2 },
    });
  });
});

describe("geometry", () => {
  test.each([
    ["tet5", 5e-5],
    ["hex4", 5e-6],
    ["prism5", 5e-7],
    ["tet4-serendipity", 1e-3],
    ["hex3-serendipity", 5e-4],
    ["prism2-serendipity", 3e-3],
  ])("a quarter tube of %s cells has its volume", (name, tolerance) => {
    const { mesh } = readGmsh(fixture(`tube-${name}`));
    expect(Math.abs(measure(mesh) - (3 * Math.PI) / 4)).toBeLessThan(tolerance);
    expect(measure(mesh, "ends")).toBeCloseTo(2, 9);
  });

  test("high-order cells that are straight have degree 1", () => {
    const { mesh } = readGmsh(sample("annulus-tri4-v41"));
    const onRim = new Set(mesh.rim().map(({ cell }) => cell));
    expect(mesh.shapes.map((_, cell) => mesh.degree(cell))).toEqual(
      mesh.shapes.map((_, cell) => (onRim.has(cell) ? 4 : 1)),
    );
    expect(readGmsh(fixture("wedge-prism5")).mesh.degree(0)).toBe(1);
  });

  test.each([46, 51, 56, 61, 71, 94, 101, 106, 113, 79])("element type %i reproduces a polynomial map", (code) => {
    const { nodes, order, dimension, serendipity, shape } = elementType(code);
    // Serendipity simplices hold every quadratic, and the other elements every power of one coordinate.
    const power = serendipity && shape !== "quad" && shape !== "hexahedron" ? 2 : order;
    const bend = (points) =>
      points.map((value, at) => value + (at % dimension === 1 ? 0.1 * points[at - 1] ** power : 0));
    const placed = bend(unitCoordinates(nodes, order));
    const lines = nodes.map((_, node) =>
      [node + 1, ...placed.subarray(dimension * node, dimension * (node + 1)), 0].slice(0, 4).join(" "),
    );
    const { mesh } = readGmsh(version2(lines, [`1 ${code} 0 ${nodes.map((_, node) => node + 1).join(" ")}`]));
    // One array is used twice, as a caller's scratch space would be.
    const points = new Float64Array(6 * dimension);
    for (const seed of [1, 2]) {
      points.set(points.map((_, at) => Math.sin(seed + at) ** 2 / dimension));
      const exact = bend(points);
      expect(Math.max(...mesh.place(0, points).map((value, at) => Math.abs(value - exact[at])))).toBeLessThan(1e-13);
    }
  });

  test.each([1e-6, 1e6])("nothing depends on the scale %d", (scale) => {
    const scaled = String(sample("annulus-tri2-v22")).replace(
      /^(\d+) (\S+) (\S+) 0$/gm,
      (_, tag, x, y) => `${tag} ${x * scale} ${y * scale} 0`,
    );
    const { mesh, warnings } = readGmsh(scaled);
    expect(measure(mesh) / scale ** 2).toBeCloseTo(9.4248666142, 10);
    expect([mesh.shapes.filter((_, cell) => mesh.degree(cell) > 1).length, warnings]).toEqual([44, []]);
  });
});

describe("meshes as they are made", () => {
  const plate = {
    boundaries: { entrée: 1, "all round": 6, screen: 1, 7: 1 },
    regions: { left: 1, both: 2, 7: 1 },
  };
  test.each([
    ...["v41", "v40", "v22", "parametric-v22", "parametric-v22-binary", "raised-v41"],
    ...["parts-v41", "parts-v41-binary", "parts-v40", "parts-v22"],
  ])("plate-%s: periodic, with both orientations and awkward groups", (name) => {
    const loaded = readGmsh(fixture(`plate-${name}`));
    expect([loaded.mesh.cellCount, groupsOf(loaded.mesh)]).toEqual([28, plate]);
    expect(codesOf(loaded)).toEqual(name === "raised-v41" ? ["off-plane"] : []);
  });

  const text = String(fixture("plate-v41"));
  test.each(
    Object.entries({
      "a byte-order mark": `\ufeff${text}`,
      "UTF-16": Buffer.from(`\ufeff${text}`, "utf16le"),
      "big-endian UTF-16 with no mark": Buffer.from(text, "utf16le").swap16(),
      "Latin-1": Buffer.from(text, "latin1"),
      "CRLF, blank lines and trailing spaces": text.replaceAll("\n", " \t\r\n\r\n"),
      "CR alone": text.replaceAll("\n", "\r"),
      "no last line break": text.trimEnd(),
      "keywords in capitals": text.replace(/\$\w+/g, (keyword) => keyword.toUpperCase()),
      "exponents in capitals": text.replace(/^2 1 0$/m, "2000000E-6 +1. .0E+00"),
      "comments and data": `$Comments\n$Nodes are below\n$EndComments\n${text}$NodeData\n1\n"u"\n$EndNodeData\n`,
      "a view into a larger buffer": Buffer.from(`abc${text}`).subarray(3),
    }),
  )("a file with %s", (_, file) => {
    expect(groupsOf(readGmsh(file).mesh)).toEqual(plate);
  });

  test.each([
    ["2.2", 8, false],
    ["4.1", 8, false],
    ["4.1", 4, true],
  ])("binary %s with sizes of %i bytes, little-endian: %s", (version, bytes, isLittle) => {
    const put =
      (Type) =>
      (...values) =>
        Buffer.concat(
          values.map((value) => {
            const own = Buffer.from(Type.of(Type === BigInt64Array ? BigInt(value) : value).buffer);
            return isLittle ? own : own.reverse();
          }),
        );
    const [int, real, size] = [Int32Array, Float64Array, bytes === 8 ? BigInt64Array : Int32Array].map(put);
    const points = [real(0, 0, 0), real(3, 0, 0), real(0, 2, 0)];
    const [nodes, elements] =
      version === "2.2"
        ? [
            ["3\n", ...points.flatMap((point, at) => [int(at + 1), point])],
            ["1\n", int(2, 1, 0, 9, 1, 2, 3)],
          ]
        : [
            [size(1, 3, 1, 3), int(2, 1, 0), size(3, 1, 2, 3), ...points],
            [size(1, 1, 9, 9), int(2, 1, 2), size(1, 9, 1, 2, 3)],
          ];
    const head = [`$MeshFormat\n${version} 1 ${bytes}\n`, int(1), "\n$EndMeshFormat\n$Nodes\n"];
    const parts = [...head, ...nodes, "\n$EndNodes\n$Elements\n", ...elements, "\n$EndElements\n"];
    const { mesh } = readGmsh(Buffer.concat(parts.map((part) => Buffer.from(part))));
    expect([measure(mesh), mesh.labels[0]]).toEqual([3, 9]);
  });

  test("a mesh in the plane y = 0 is read in x and z", () => {
    const { mesh, warnings } = readGmsh(version2(["1 0 0 0", "2 1 0 0", "3 0 0 2"], ["1 2 0 1 2 3"]));
    expect([...mesh.vertices]).toEqual([0, 0, 1, 0, 0, 2]);
    expect(warnings[0].message).toContain("Its x and z are taken as x and y");
  });

  test("lines along x are a mesh of one dimension", () => {
    const { mesh } = readGmsh(version2(["1 0 0 0", "2 1 0 0", "3 3 0 0"], ["1 15 1 5 3", "2 1 0 1 2", "3 1 0 2 3"]));
    expect([mesh.dimension, measure(mesh), mesh.boundary("5")]).toEqual([
      1,
      expect.closeTo(3, 14),
      [{ cell: 1, side: 1 }],
    ]);
  });

  const square = ["1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0", "5 1 1 0"];
  test("groups with one name are joined, and a number does not take another group's name", () => {
    const elements = ["1 3 0 1 2 3 4", "2 1 1 1 1 2", "3 1 1 2 2 3", "4 1 1 3 3 4"];
    const { mesh } = readGmsh(version2(square, elements, ['1 1 "3"', '1 2 "3"']));
    expect(groupsOf(mesh).boundaries).toEqual({ 3: 2, "curve 3": 1 });
  });

  test("there are warnings of cracks, of curves that no cell has, and of groups with no use", () => {
    expect(codesOf(readGmsh(version2(square, ["1 2 0 1 2 3", "2 2 0 1 5 4"])))).toEqual(["unjoined-cells"]);
    const loaded = readGmsh(version2(square, ["1 3 0 1 2 3 4", "2 1 1 1 1 3", "3 15 1 2 1"], ['0 2 "probe"']));
    expect([codesOf(loaded), loaded.mesh.boundaries.size]).toEqual([["loose-boundary", "unused-group"], 0]);
  });
});

test("a group whose name is in a Cyrillic code page is warned of", () => {
  const text = Buffer.from(sample("annulus-tri1-v41")).toString("latin1");
  const named = (name) => readGmsh(Buffer.from(text.replace("obstacle", name), "latin1"));
  expect(codesOf(named("\xf1\xf2\xe5\xed\xe0"))).toEqual(["code-page"]);
  expect(codesOf(named("écran"))).toEqual([]);
});
