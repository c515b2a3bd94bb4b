import {
  dirichlet,
  factorize,
  helmholtz,
  impedance,
  incidentWave,
  neumann,
  solve,
  soundHard,
  soundSoft,
  spectralSpace,
  volumeSource,
} from "@anechoic/fem";
import { besselJ, complex, discSeries } from "@anechoic/math";
import { annulus, disc, rectangle } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { dtn } from "../src/index.ts";

const center = [0.4, -0.7];
const space = spectralSpace(annulus({ inner: 1, outer: 1.6, cells: [1, 14], center }), { order: 14 });
const around = (r, angle) => [center[0] + r * Math.cos(angle), center[1] + r * Math.sin(angle)];
const angleOf = ([x, y]) => Math.atan2(y - center[1], x - center[0]);

test.each([
  ["soft", soundSoft("inner")],
  ["hard", soundHard("inner")],
  [{ type: "impedance", value: complex(0.8, 0.3) }, impedance("inner", complex(0.8, 0.3))],
])("one factorisation gives the series of a disc off the origin, for many waves: %j", async (wall, term) => {
  const incidents = [
    { type: "plane", angle: 0 },
    { type: "plane", angle: 2.1 },
    { type: "point", position: around(3, 1) },
  ];
  const problem = await factorize(space, [helmholtz({ wavenumber: 5 }), term, dtn("outer")]);
  const fields = await problem.solveAll(incidents);
  fields.forEach((u, index) => {
    const exact = discSeries({ wavenumber: 5, radius: 1, center, wall, incident: incidents[index] });
    for (const r of [1, 1.3, 1.6, 1.61, 1e4])
      expect(
        u
          .at(around(r, 0.5))
          .sub(exact.at(around(r, 0.5)))
          .abs(),
      ).toBeLessThan(1e-10);
    expect(u.farField(2).sub(exact.farField(2)).abs()).toBeLessThan(1e-11);
    expect([u.kind, u.warnings]).toEqual(["scattered", []]);
    if (index === 2) return;
    const { scattering, absorption } = u.crossSections();
    expect(scattering).toBeCloseTo(exact.crossSection, 10);
    if (typeof wall === "string") expect(absorption).toBeCloseTo(0, 10);
    else expect(absorption).toBeGreaterThan(1);
  });
});

test("in a lossy medium the field and its gradient continue beyond the mesh", async () => {
  const k = complex(3, 0.4);
  const wave = incidentWave({ type: "point", position: around(0.3, 2) }, k, 2);
  const u = await solve(space, [helmholtz({ wavenumber: k }), dirichlet("inner", wave.at), dtn("outer")]);
  for (const point of [around(1.2, 1), around(2.5, 4)]) {
    expect(u.at(point).sub(wave.at(point)).abs()).toBeLessThan(1e-11);
    for (const axis of [0, 1])
      expect(u.gradientAt(point)[axis].sub(wave.gradientAt(point)[axis]).abs()).toBeLessThan(1e-9);
  }
});

describe("Laplace's equation", () => {
  const laplace = helmholtz({ wavenumber: 0 });

  test("has the bounded solution outside, and the regular one inside", async () => {
    const data = (point) => 2 + Math.sin(3 * angleOf(point));
    const outside = await solve(space, [laplace, dirichlet("inner", data), dtn("outer")]);
    expect(outside.at(around(4, 1)).re).toBeCloseTo(2 + Math.sin(3) / 4 ** 3, 11);
    const inside = await solve(space, [laplace, dirichlet("outer", data), dtn("inner")]);
    expect(inside.at(around(0.4, 1)).re).toBeCloseTo(2 + Math.sin(3) / 4 ** 3, 11);
    expect(inside.at(center).re).toBeCloseTo(2, 11);
  });

  test("with Neumann data alone is pinned by zeroMean, which notices a net flux", async () => {
    const withFlux = (flux) => [
      laplace,
      neumann("inner", (point) => flux + Math.cos(angleOf(point))),
      dtn("outer", { zeroMean: true }),
    ];
    const u = await solve(space, withFlux(0));
    expect(u.at(around(1.25, 0)).re).toBeCloseTo(0.8, 11);
    expect(u.warnings).toEqual([]);
    expect((await solve(space, withFlux(0.1))).warnings).toMatchObject([{ code: "incompatible-data" }]);
  });
});

test("a volume source radiates its Fourier transform", async () => {
  const mesh = disc({ radius: 1, size: 0.4 });
  const source = volumeSource(([x, y]) => Math.exp(-30 * (x * x + y * y)));
  const u = await solve(spectralSpace(mesh, { order: 12 }), [helmholtz({ wavenumber: 4 }), source, dtn("outer")]);
  expect(u.farField(1).abs()).toBeCloseTo(((Math.PI / 30) * Math.exp(-16 / 120)) / Math.sqrt(32 * Math.PI), 10);
});

describe("misuse", () => {
  const incident = { type: "plane" };

  test("too few modes, and a medium that reaches the circle, are warned of", async () => {
    const few = await solve(space, [helmholtz({ wavenumber: 5 }), soundSoft("inner"), dtn("outer", { modes: 4 })], {
      incident,
    });
    expect(few.warnings).toMatchObject([{ code: "too-few-modes" }]);
    const dense = await solve(space, [helmholtz({ wavenumber: 5, index: 1.1 }), soundSoft("inner"), dtn("outer")], {
      incident,
    });
    expect(dense.warnings).toMatchObject([{ code: "medium-at-boundary" }]);
  });

  test("a boundary that is no circle is refused", async () => {
    const box = spectralSpace(rectangle({ x: [0, 1], y: [0, 1], cells: [3, 3] }), { order: 2 });
    await expect(solve(box, [helmholtz({ wavenumber: 1 }), dtn("east")])).rejects.toThrow(/circle/);
    const diamond = spectralSpace(annulus({ inner: 1, outer: 2, cells: [1, 4], curved: false }), { order: 2 });
    await expect(solve(diamond, [helmholtz({ wavenumber: 1 }), dtn("outer")])).rejects.toThrow(/sides stray/);
  });

  test("the interior map says when its disc resonates", async () => {
    const zero = 3.8317059702075125;
    expect(besselJ(1, zero)).toBeCloseTo(0, 14);
    const terms = [helmholtz({ wavenumber: zero }), dirichlet("outer", 1), dtn("inner")];
    await expect(solve(space, terms)).rejects.toThrow(/resonates: \|J1\(kR\)\|/);
  });
});
