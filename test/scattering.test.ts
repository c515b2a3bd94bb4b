import { readdirSync, readFileSync } from "node:fs";
import { readGmsh } from "@anechoic/io";
import { complex, discSeries } from "@anechoic/math";
import { annulus, circle, curve, ellipse, polygon, renameParts, triangulate } from "@anechoic/mesh";
import { sideToCell } from "@anechoic/mesh/internal";
import { runProblemFile, scatter, ToleranceError } from "@anechoic/problems";
import { describe, expect, test } from "vitest";
import { kite } from "./reference/shapes.ts";
import { inProject, radians } from "./support/scattering.ts";

const worst = (values, exact) => Math.max(...values.map((value, index) => value.sub(exact[index]).abs()));
const unitDisc = [{ shape: circle({ radius: 1 }) }];
const output = {
  probes: [
    [1.3, 0.4],
    [-5, 2],
  ],
  farField: [0, 1, 3],
};

/** The greatest error of a result of `output`, for a unit disc. */
function discError({ probes, farField }, options) {
  const exact = discSeries({ radius: 1, wall: "soft", ...options });
  return Math.max(
    worst(
      probes,
      output.probes.map((probe) => exact.at(probe)),
    ),
    worst(
      farField,
      output.farField.map((angle) => exact.farField(angle)),
    ),
  );
}

const discs = JSON.parse(readFileSync(inProject("test/data/mie.json"), "utf8")).cases.filter(({ id }) =>
  id.startsWith("disc"),
);

test.each(discs)("$id agrees with its 30-digit series to 1e-8", async (disc) => {
  const near = [...disc.near, ...(disc.interiorTotal ?? [])];
  const condition = {
    impedance: { type: "impedance", value: disc.lambda },
    penetrable: { type: "penetrable", index: disc.refractiveIndex, density: disc.densityRatio },
  }[disc.boundary];
  const { probes, farField, field } = await scatter({
    wavenumber: disc.k,
    obstacles: [{ shape: circle({ radius: disc.radius }), condition: condition ?? disc.boundary }],
    tolerance: 1e-8,
    output: { probes: near.map(([x, y]) => [x, y]), farField: disc.far.map(([degrees]) => radians(degrees)) },
  });
  expect(
    worst(
      [...probes, ...farField],
      [...near, ...disc.far].map((row) => complex(...row.slice(-2))),
    ),
  ).toBeLessThan(1e-8);
  expect(Math.abs(field.crossSections().scattering - disc.scatteringCrossSection)).toBeLessThan(1e-8);
});

describe("a hard kite beside a second body", () => {
  const problem = (condition, angle, farField) => ({
    wavenumber: 3,
    incident: { type: "plane", angle },
    obstacles: [
      { shape: curve(kite.curve), condition: "hard" },
      { shape: ellipse({ center: [1.6, 1], semiAxes: [0.5, 0.3] }), condition },
    ],
    tolerance: 1e-8,
    output: { farField },
  });

  test("is reciprocal, even if it absorbs", async () => {
    const lossy = { type: "impedance", value: 0.7 };
    const there = await scatter(problem(lossy, 0.4, [2.1]));
    const back = await scatter(problem(lossy, 2.1 + Math.PI, [0.4 + Math.PI]));
    expect(worst(there.farField, back.farField)).toBeLessThan(2e-8);
    expect(there.field.crossSections().absorption).toBeGreaterThan(0.1);
  });

  test("obeys the optical theorem", async () => {
    const { field } = await scatter(problem({ type: "penetrable", index: 1.4, density: 3 }, 0.4, [0.4]));
    const { scattering, extinction } = field.crossSections();
    expect(scattering).toBeGreaterThan(1);
    expect(Math.abs(extinction - scattering)).toBeLessThan(1e-7);
  });
});

test.each([
  ["a point source", { wavenumber: 4, incident: { type: "point", position: [0.2, 1.1] } }],
  ["a lossy medium", { wavenumber: complex(4, 0.5) }],
])("%s meets the tolerance", async (_, options) => {
  expect(discError(await scatter({ ...options, obstacles: unitDisc, tolerance: 1e-7, output }), options)).toBeLessThan(
    1e-7,
  );
});

describe("a mesh", () => {
  // How far each file's wall is from the unit circle, which is what limits the field.
  const sagOf = (mesh) => {
    const shares = Float64Array.from({ length: 21 }, (_, index) => index / 20);
    const misses = mesh.boundary("obstacle").flatMap(({ cell, side }) => {
      const points = mesh.place(cell, sideToCell(mesh.shapes[cell], side, shares, shares.length));
      return Array.from(shares, (_, index) => Math.abs(Math.hypot(points[2 * index], points[2 * index + 1]) - 1));
    });
    return Math.max(...misses);
  };
  const files = readdirSync(inProject("meshes")).filter(
    (name) => /^annulus/.test(name) && !/nogroups|saveall-v22/.test(name),
  );

  test.each(files)("%s solves the disc as well as its wall is round", async (name) => {
    const bytes = readFileSync(inProject(`meshes/${name}`));
    const text = `{kind: scattering, wavenumber: 2, mesh: m, boundaries: {obstacle: soft}, tolerance: ${/tri4/.test(name) ? 1e-7 : 1e-5},
      output: {probes: ${JSON.stringify(output.probes)}, farField: [0, 180/pi, 540/pi]}}`;
    const { result, failure } = await runProblemFile(text, { load: async () => bytes });
    const [probes, farField] = [result.probes, result.farField].map((pairs) => pairs.map((pair) => complex(...pair)));
    expect(failure).toBeUndefined();
    // Moving a soft wall by δ changes the field by about 2kδ.
    expect(discError({ probes, farField }, { wavenumber: 2 })).toBeLessThan(4 * sagOf(readGmsh(bytes).mesh));
  });

  const box = polygon([
    [-2, -1.5],
    [2, -1.5],
    [2, 1.5],
    [-2, 1.5],
  ]);
  const round = { name: "body", curve: circle({ radius: 1 }) };
  const boxed = triangulate({ outer: { name: "outer", curve: box }, holes: [round], size: 0.8 });

  test("that ends in a box is extended to a circle", async () => {
    const result = await scatter({ wavenumber: 3, mesh: boxed, boundaries: { body: "hard" }, tolerance: 1e-6, output });
    expect(discError(result, { wavenumber: 3, wall: "hard" })).toBeLessThan(1e-6);
  });

  test("may have a penetrable region", async () => {
    const mesh = triangulate({
      outer: { name: "rim", curve: circle({ radius: 1.5 }) },
      interfaces: [round],
      size: 0.7,
    });
    const wall = { type: "penetrable", index: 1.5, density: 2 };
    const result = await scatter({
      wavenumber: 3,
      mesh,
      boundaries: { body: wall, rim: "open" },
      tolerance: 1e-6,
      output,
    });
    expect(discError(result, { wavenumber: 3, wall })).toBeLessThan(1e-6);
  });

  test("that is too coarse for the wave is subdivided", async () => {
    const mesh = annulus({ inner: 1, outer: 1.4, cells: [1, 8] });
    const result = await scatter({ wavenumber: 30, mesh, boundaries: { inner: "soft" }, tolerance: 1e-6, output });
    expect(result.discretization.cells).toBeGreaterThan(8);
    expect(discError(result, { wavenumber: 30 })).toBeLessThan(1e-6);
  });

  test.each([
    [{}, /"body" has no condition/],
    [{ bodi: "soft" }, /no group "bodi".*"body"/],
    [{ body: "soft", outer: "dtn" }, /needs a circle/],
    [{ body: "soft", outer: "hard" }, /No boundary is open/],
    [{ body: "open", outer: "open" }, /all round the mesh, and be nowhere else/],
  ])("with the conditions %j is refused", async (boundaries, message) => {
    await expect(scatter({ wavenumber: 1, mesh: boxed, boundaries })).rejects.toThrow(message);
  });

  test("names its groups in any letter case", async () => {
    const mesh = renameParts(annulus({ inner: 1, outer: 1.4, cells: [1, 8] }), { outer: "Outer" });
    expect(
      discError(await scatter({ wavenumber: 1, mesh, boundaries: { INNER: "soft" }, output }), { wavenumber: 1 }),
    ).toBeLessThan(1e-6);
  });
});

describe("what the user fixes", () => {
  const problem = { wavenumber: 8, obstacles: unitDisc, output };

  test("is kept, and its error is measured", async () => {
    const result = await scatter({ ...problem, discretization: { order: 2, size: 0.2 } });
    const error = discError(result, problem);
    expect(result.discretization.order).toBe(2);
    expect(error).toBeGreaterThan(1e-4);
    expect(result.errorEstimate / error).toBeGreaterThan(0.9);
    expect(result.errorEstimate / error).toBeLessThan(5);
  });

  test("leaves the rest to the tolerance", async () => {
    const result = await scatter({ ...problem, discretization: { order: 3 }, tolerance: 1e-5 });
    expect(result.discretization.order).toBe(3);
    expect(discError(result, problem)).toBeLessThan(1e-5);
  });

  test("cannot hide an error, as too few modes would", async () => {
    const error = await scatter({
      ...problem,
      boundaries: { outer: { type: "dtn", modes: 4 } },
      tolerance: 1e-6,
    }).catch((error) => error);
    expect(error).toBeInstanceOf(ToleranceError);
    expect(3 * error.result.errorEstimate).toBeGreaterThan(discError(error.result, problem));
    expect(error.result.warnings.map(({ code }) => code)).toContain("too-few-modes");
  });
});

test("a tolerance below rounding is reported as missed, with the best result", async () => {
  const error = await scatter({ wavenumber: 2, obstacles: unitDisc, tolerance: 1e-17, output }).catch((error) => error);
  expect(error).toBeInstanceOf(ToleranceError);
  expect(discError(error.result, { wavenumber: 2 })).toBeLessThan(1e-11);
});

test.each([
  [{ output: { probes: [[0.2, 0]] } }, /probe at \(0.2, 0\) is inside an obstacle/],
  [
    { obstacles: [...unitDisc, { shape: circle({ center: [1.5, 0], radius: 1 }) }] },
    /obstacle 1.*obstacle 2|obstacle 2.*obstacle 1/,
  ],
  [{ wavenumber: complex(2, -0.1) }, /loss is a positive imaginary part/],
  [{ wavenumber: 0 }, /wavenumber/],
  [{ incident: { type: "point", position: [0, 1] } }, /lies on a wall/],
  [{ boundaries: { outer: { type: "dtn", radius: 0.9 } } }, /obstacles reach to 1/],
  [{ obstacles: [] }, /either obstacles or a mesh/],
])("an ill-posed problem is refused: %#", async (change, message) => {
  await expect(scatter({ wavenumber: 2, obstacles: unitDisc, ...change })).rejects.toThrow(message);
});
