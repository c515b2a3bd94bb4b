import { complex, hankel, polar } from "@anechoic/math";
import { annulus, Mesh, rectangle } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import {
  dirichlet,
  factorize,
  helmholtz,
  incidentWave,
  lagrangeSpace,
  neumann,
  penetrable,
  robin,
  solve,
  soundHard,
  soundSoft,
  spectralSpace,
  volumeSource,
} from "../src/index.ts";

const SIDES = ["west", "east", "south", "north"];
const square = (cells, shape) => rectangle({ x: [0, 1], y: [0, 1], cells: [cells, cells], shape });
const normalSlope = (wave) => (point, normal) =>
  wave.gradientAt(point).reduce((sum, slope, axis) => sum.add(slope.mul(normal[axis])), complex(0));

describe.each([
  ["curved triangles", "triangle", lagrangeSpace],
  ["curved quads", "quad", lagrangeSpace],
  ["curved spectral quads", "quad", spectralSpace],
])("on %s", (_, shape, spaceOn) => {
  test.each([1, 2, 3, 4])("order %i converges at rate p + 1 in L², and p in the gradient", async (order) => {
    const k = 2;
    const wave = incidentWave({ type: "point", position: [0.1, -0.2] }, complex(k), 2);
    const slope = normalSlope(wave);
    const terms = [
      helmholtz({ wavenumber: k }),
      dirichlet("inner", wave.at),
      robin("outer", complex(0, -k), (point, normal) => slope(point, normal).sub(wave.at(point).mul(complex(0, k)))),
    ];
    const errors = [];
    for (const cells of order < 3 ? [6, 12] : [3, 6]) {
      const u = await solve(
        spaceOn(annulus({ inner: 1, outer: 2, cells: [cells, 8 * cells], shape }), { order }),
        terms,
      );
      errors.push([u.norm({ minus: wave.at }), u.gradientNorm({ minus: wave.gradientAt })]);
    }
    expect(Math.log2(errors[0][0] / errors[1][0])).toBeGreaterThan(order + 0.85);
    expect(Math.log2(errors[0][1] / errors[1][1])).toBeGreaterThan(order - 0.15);
  });
});

test.each([lagrangeSpace, spectralSpace])(
  "triangles and a quad of order 16, in either orientation, share a mesh",
  async (spaceOn) => {
    const mesh = new Mesh({
      dimension: 2,
      vertices: Float64Array.of(0, 0, 1.1, 0, 2, 0, 0, 1, 0.9, 1, 2, 1),
      shapes: ["quad", "triangle", "triangle"],
      corners: Int32Array.of(3, 4, 1, 0, 1, 2, 5, 4, 5, 1),
      boundaries: Object.entries({
        left: [[0, 3]],
        rest: [
          [0, 1],
          [1, 2],
          [2, 5],
          [5, 4],
          [4, 3],
        ],
      }),
    });
    const wave = incidentWave({ type: "plane", angle: 0.6 }, complex(4, 0.3), 2);
    const terms = [
      helmholtz({ wavenumber: complex(4, 0.3) }),
      dirichlet("left", wave.at),
      neumann("rest", normalSlope(wave)),
    ];
    const u = await solve(spaceOn(mesh, { order: 16 }), terms);
    expect(u.norm({ minus: wave.at })).toBeLessThan(1e-11);
    expect(
      u
        .gradientAt([1.7, 0.3])[1]
        .sub(wave.gradientAt([1.7, 0.3])[1])
        .abs(),
    ).toBeLessThan(1e-9);
    expect(u.backwardError).toBeLessThan(1e-14);
    expect([u.kind, u.warnings]).toEqual(["total", []]);
  },
);

test.each(["triangle", "quad"])("a complex index, a density and a source may all vary, on %ss", async (shape) => {
  const index = ([x, y]) => complex(1 + x * y, 0.2 * x);
  const exact = ([x, y]) => polar(1, 3 * x + y);
  // With density exp(−x): −∇·(eˣ∇u) − 4 n² eˣ u = eˣ (10 − 3i − 4 n²) u.
  const source = (point) =>
    index(point).mul(index(point)).mul(-4).add(complex(10, -3)).mul(exact(point)).mul(Math.exp(point[0]));
  const u = await solve(spectralSpace(square(2, shape), { order: 11 }), [
    helmholtz({ wavenumber: 2, index, density: ([x]) => Math.exp(-x) }),
    volumeSource(source),
    ...SIDES.map((side) => dirichlet(side, exact)),
  ]);
  expect(u.norm({ minus: exact })).toBeLessThan(1e-11);
});

test("condensation survives cells that resonate on their own", async () => {
  const k = 2 * Math.SQRT2 * Math.PI;
  const wave = incidentWave({ type: "plane", angle: 0.3 }, complex(k), 2);
  const data = (point, normal) => normalSlope(wave)(point, normal).sub(wave.at(point).mul(complex(0, k)));
  const terms = [helmholtz({ wavenumber: k }), ...SIDES.map((side) => robin(side, complex(0, -k), data))];
  const u = await solve(spectralSpace(square(2), { order: 16 }), terms);
  expect(u.norm({ minus: wave.at })).toBeLessThan(1e-11);
});

test("the field of a point source has the stated strength", () => {
  const wave = incidentWave({ type: "point", position: [1, 2] }, complex(3), 2);
  expect(
    wave
      .at([4, 6])
      .sub(hankel(0, 15).mul(complex(0, 0.25)))
      .abs(),
  ).toBe(0);
});

describe("ill-posed set-ups", () => {
  const space = lagrangeSpace(square(2), { order: 2 });
  const equation = helmholtz({ wavenumber: 1 });
  const walls = SIDES.map(soundSoft);

  test("a side without a condition is a warning, and under an incident wave an error", async () => {
    const problem = await factorize(space, [equation, ...walls.slice(1)]);
    expect((await problem.solve()).warnings).toMatchObject([
      { code: "no-condition", message: expect.stringContaining('"west"') },
    ]);
    await expect(problem.solve({ type: "plane" })).rejects.toThrow(/"west" has no condition/);
  });

  test.each([
    [[equation, soundSoft("wset")], /no boundary "wset". Did you mean "west"/],
    [[equation, ...walls, volumeSource(([x]) => Math.sqrt(x - 0.5))], /source is NaN at \(/],
    [[equation, dirichlet("west", () => Number.NaN)], /"west" is not finite/],
    [[equation, penetrable("fluid", { index: 2 }), penetrable("fluid", { index: 3 })], /two materials/],
    [[helmholtz({ wavenumber: 0 }), ...SIDES.map(soundHard)], /singular/i],
  ])("case %# is refused", async (terms, message) => {
    await expect(solve(space, terms)).rejects.toThrow(message);
  });

  test("a wavenumber that amplifies is refused", () => {
    expect(() => helmholtz({ wavenumber: complex(1, -0.1) })).toThrow(/loss is a positive imaginary part/);
  });

  test("a point beyond the mesh, and a far field without an open boundary, are refused", async () => {
    const u = await solve(space, [equation, ...walls]);
    expect(() => u.at([1.001, 0.5])).toThrow(/beyond the mesh/);
    expect(() => u.farField(0)).toThrow(/open boundary/);
  });

  test("a folded cell is named", async () => {
    const vertices = Float64Array.of(0, 0, 1, 0, 0, 1, 1, 1);
    const mesh = new Mesh({
      dimension: 2,
      vertices,
      shapes: ["quad"],
      corners: Int32Array.of(0, 1, 2, 3),
      labels: [17],
    });
    await expect(solve(lagrangeSpace(mesh, { order: 2 }), [equation])).rejects.toThrow(/quad 17 .* is folded/);
  });
});
