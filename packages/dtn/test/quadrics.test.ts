import {
  axisymmetricSpace,
  dirichlet,
  helmholtz,
  incidentWave,
  lagrangeSpace,
  robin,
  solve,
  soundHard,
  soundSoft,
  spectralSpace,
} from "@anechoic/fem";
import { complex, discSeries, polar, sphereSeries, sphericalBesselJ } from "@anechoic/math";
import { annulus, block, mapMesh, meridianShell, rotate, scale, shell, translate } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { dtn, fitQuadric } from "../src/index.ts";

const wavenumber = 2;
const equation = helmholtz({ wavenumber });
const gap = (a, b) => a.sub(b).abs();
const sourceAt = (position) => incidentWave({ type: "point", position }, complex(wavenumber), position.length);

/** The greatest error in a source's field, gradient and far field, from its values on "inner". */
async function sourceError(space, position, options, points) {
  const wave = sourceAt(position);
  const u = await solve(space, [equation, dirichlet("inner", wave.at), dtn("outer", options)]);
  const errors = points.flatMap((point) => {
    const unit = point.map((x) => x / Math.hypot(...point));
    const phase = -wavenumber * unit.reduce((sum, x, axis) => sum + x * position[axis], 0);
    const far =
      point.length === 2
        ? polar(1 / Math.sqrt(8 * Math.PI * wavenumber), phase + Math.PI / 4)
        : polar(0.25 / Math.PI, phase);
    const slopes = wave.gradientAt(point).map((slope, axis) => gap(slope, u.gradientAt(point)[axis]));
    return [gap(u.at(point), wave.at(point)), gap(u.farField(point), far), ...slopes];
  });
  return Math.max(...errors);
}

describe("an ellipse in any position", () => {
  const ring = scale(annulus({ inner: 0.8, outer: 1, cells: [1, 16] }), [0.5, 1.5]);
  const space = spectralSpace(translate(rotate(ring, 0.4), [0.2, -0.1]), { order: 12 });

  test("is recognised", () => {
    const { center, axis, along, across } = fitQuadric(space.mesh, "outer");
    expect([...center, along, across, -axis[0] / axis[1]]).toEqual(
      [0.2, -0.1, 1.5, 0.5, Math.tan(0.4)].map((value) => expect.closeTo(value, 12)),
    );
  });

  test.each(["none", "sommerfeld", "first-order", "second-order", { order: 5 }])(
    "lets a source's field out: %j",
    async (modifier) => {
      const points = [
        [1.5, 0.3],
        [-30, 20],
      ];
      expect(await sourceError(space, [0.15, 0.1], { modifier, modes: 60 }, points)).toBeLessThan(1e-8);
    },
  );
});

describe("in space", () => {
  const points = [
    [2, 0.3, -0.4],
    [0.1, 0.2, 5],
  ];

  test.each([
    ["sphere", 1, "first-order"],
    ["prolate spheroid", 1.25, "second-order"],
    ["oblate spheroid", 0.8, "second-order"],
  ])("a %s in any position lets a source's field out", async (_, stretch, modifier) => {
    const oval = scale(shell({ inner: 0.85, outer: 1, cells: [1, 2] }), [stretch, 1, 1]);
    const space = spectralSpace(translate(rotate(oval, 1, { axis: [1, 2, 3] }), [0.1, 0.2, 0]), { order: 5 });
    expect(await sourceError(space, [0.15, 0.1, 0.1], { modifier, modes: 9 }, points)).toBeLessThan(2e-6);
  });

  const space = spectralSpace(shell({ inner: 1, outer: 1.2, cells: [1, 2] }), { order: 5 });

  test("a sphere scatters its series, with the cross-section of the optical theorem", async () => {
    const incident = { type: "plane", direction: [1, -2, 2] };
    const u = await solve(space, [equation, soundHard("inner"), dtn("outer", { modes: 9 })], { incident });
    const exact = sphereSeries({ wavenumber, radius: 1, wall: "hard", incident });
    for (const point of points) expect(gap(u.farField(point), exact.farField(point))).toBeLessThan(2e-5);
    expect(u.crossSections().scattering).toBeCloseTo(exact.crossSection, 4);
    expect(u.crossSections().absorption).toBeCloseTo(0, 4);
  });

  test("the interior map stands for a ball", async () => {
    const exact = ([x, y, z]) => (x * sphericalBesselJ(1, 2 * Math.hypot(x, y, z))) / Math.hypot(x, y, z);
    const u = await solve(space, [equation, dirichlet("outer", exact), dtn("inner", { modes: 3 })]);
    expect(u.at([0.3, 0.2, -0.4]).re).toBeCloseTo(exact([0.3, 0.2, -0.4]), 5);
  });
});

describe("on a meridian", () => {
  const mesh = meridianShell({ inner: 1, outer: 1.5, cells: [1, 6], center: [0.3, 0] });

  test.each([
    [{ type: "plane", direction: [1, 2] }, { direction: [1, 2, 0] }],
    [{ type: "point", position: [1, 4] }, { position: [1, 4, 0] }],
  ])("the azimuthal orders sum to the series of a sphere: %j", async (incident, inSpace) => {
    const options = { wavenumber, radius: 1, center: [0.3, 0, 0], wall: "hard", incident: { ...incident, ...inSpace } };
    const exact = sphereSeries(options);
    let [near, far, power] = [complex(0), complex(0), 0];
    for (let m = 0; m < 12; m++) {
      const space = axisymmetricSpace(mesh, { order: 8, azimuthalOrder: m });
      const u = await solve(space, [equation, soundHard("inner"), dtn("outer")], { incident });
      near = near.add(u.at([-1, 2]).mul(Math.cos(m)));
      far = far.add(u.farField([-1, 2]).mul(Math.cos(m)));
      power += u.exteriors[0].radiated();
    }
    const point = [-1, 2 * Math.cos(1), 2 * Math.sin(1)];
    expect(Math.max(gap(near, exact.at(point)), gap(far, exact.farField(point)))).toBeLessThan(1e-9);
    expect(power).toBeCloseTo(exact.crossSection, 8);
  });

  test("Laplace's maps differ outside and inside", async () => {
    const space = axisymmetricSpace(mesh, { order: 10, azimuthalOrder: 1 });
    const laplace = helmholtz({ wavenumber: 0 });
    const outside = await solve(space, [laplace, dirichlet("inner", ([, y]) => y), dtn("outer")]);
    expect(outside.at([3.3, 4]).re).toBeCloseTo(4 / 125, 10);
    const inside = await solve(space, [laplace, dirichlet("outer", ([, y]) => y), dtn("inner")]);
    expect(inside.at([0.5, 0.4]).re).toBeCloseTo(0.4, 10);
  });

  test.each([
    ["sphere", 1],
    ["prolate spheroid", 1.1],
    ["oblate spheroid", 0.9],
  ])("Bₘ alone on a %s gains with each order", async (_, stretch) => {
    const wide = scale(meridianShell({ inner: 1, outer: 4, cells: [3, 6] }), [stretch, 1]);
    const space = axisymmetricSpace(wide, { order: 8, azimuthalOrder: 2 });
    const field = (options) =>
      solve(space, [equation, soundSoft("inner"), dtn("outer", options)], { incident: { type: "plane", angle: 1 } });
    const exact = (await field({})).at([2, 2]);
    let previous = Infinity;
    for (let order = 1; order <= 5; order++) {
      const error = gap((await field({ modes: -1, modifier: { order } })).at([2, 2]), exact);
      expect(error).toBeLessThan(previous / 1.5);
      previous = error;
    }
    expect(previous).toBeLessThan(1e-5);
  });
});

describe("half a boundary", () => {
  const half = block({
    map: (u, v) => [(1 + u) * Math.cos(Math.PI * v), (1 + u) * Math.sin(Math.PI * v)],
    cells: [1, 6],
  });
  const space = spectralSpace(half, { order: 10 });
  const waves = [1, -1].map((angle) => ({ type: "plane", angle }));

  test.each([
    ["hard", 1, soundHard],
    ["soft", -1, soundSoft],
  ])("on a %s mirror gives the field of a body and its image", async (mirror, sign, wall) => {
    const [direct, image] = waves.map((wave) => incidentWave(wave, complex(wavenumber), 2));
    const incident = {
      at: (point) => direct.at(point).add(image.at(point).mul(sign)),
      gradientAt: (point) =>
        direct.gradientAt(point).map((slope, i) => slope.add(image.gradientAt(point)[i].mul(sign))),
    };
    const terms = [equation, soundHard("west"), wall("south"), wall("north"), dtn("east", { mirror })];
    const u = await solve(space, terms, { incident });
    const [a, b] = waves.map((wave) => discSeries({ wavenumber, radius: 1, wall: "hard", incident: wave }));
    expect(gap(u.farField(2), a.farField(2).add(b.farField(2).mul(sign)))).toBeLessThan(1e-9);
    await expect(solve(space, terms, { incident: waves[0] })).rejects.toThrow(/Add the wave's reflection/);
  });

  test("is refused without a mirror", async () => {
    await expect(solve(space, [equation, dtn("east")])).rejects.toThrow(/covers 50.0% of the circle/);
  });
});

describe("misuse", () => {
  const ellipse = lagrangeSpace(scale(annulus({ inner: 1, outer: 2, cells: [1, 8] }), [2, 1]), { order: 2 });
  const solid = (mesh) => lagrangeSpace(mesh, { order: 2 });
  const hollow = shell({ inner: 1, outer: 2, cells: [1, 2] });

  test.each([
    [ellipse, [helmholtz({ wavenumber: complex(1, 0.1) }), dtn("outer")], /real wavenumber above zero/],
    [ellipse, [equation, dtn("inner")], /for the outside/],
    [ellipse, [equation, dtn("outer", { modifier: "third-order" })], /no modifier/],
    [ellipse, [equation, dtn("outer", { modifier: robin("outer", 1) })], /state its symbol/],
    [solid(scale(hollow, [1, 1.2, 1.5])), [equation, dtn("outer")], /whole sphere or spheroid/],
    [solid(scale(hollow, [1, 1, 1.5])), [equation, dtn("outer", { modifier: { order: 3 } })], /from 1 to 2/],
    [solid(mapMesh(hollow, ([x, y, z]) => [x, y, z + 0.05 * x * y])), [equation, dtn("outer")], /lie on none/],
  ])("is refused (%#)", async (space, terms, message) => {
    await expect(solve(space, terms)).rejects.toThrow(message);
  });
});
