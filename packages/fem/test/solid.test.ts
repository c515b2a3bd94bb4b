import { complex, legendreFunctions, sphericalBesselJ } from "@anechoic/math";
import { annulus, ball, block, box, duct, rectangle, shell, tetrahedralize } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import {
  axisymmetricSpace,
  dirichlet,
  helmholtz,
  incidentWave,
  interpolate,
  lagrangeSpace,
  robin,
  solve,
  soundSoft,
  spectralSpace,
  Trace,
} from "../src/index.ts";

const wavenumber = 2;
const wave = incidentWave({ type: "plane", direction: [1, -2, 2] }, complex(wavenumber), 3);
const absorbing = complex(0, -wavenumber);

/** The error in a plane wave, given by its values on one boundary and by a Robin condition on the others. */
async function planeWaveError(space): Promise<number> {
  const [first, ...others] = space.mesh.boundaries.keys();
  const data = (point, normal) =>
    wave
      .gradientAt(point)
      .reduce((sum, slope, axis) => sum.add(slope.mul(normal[axis])), wave.at(point).mul(absorbing));
  const walls = [dirichlet(first, wave.at), ...others.map((name) => robin(name, absorbing, data))];
  return (await solve(space, [helmholtz({ wavenumber }), ...walls])).norm({ minus: wave.at });
}

describe("solid elements", () => {
  const cube = (shape) => (n) => box({ x: [0, 1], y: [0, 1], z: [0, 1], cells: [n, n, n], shape });
  const hollow = (n) => shell({ inner: 0.5, outer: 0.8, cells: [n / 2, n] });
  const pipe = (n) =>
    duct(annulus({ inner: 0.5, outer: 0.8, cells: [n / 2, 4 * n], shape: "triangle" }), { z: [0, 0.5], cells: n / 2 });

  test.each([
    ["hexahedra", cube("hexahedron"), lagrangeSpace, 2],
    ["prisms", cube("prism"), lagrangeSpace, 2],
    ["tetrahedra", cube("tetrahedron"), lagrangeSpace, 2],
    ["curved spectral hexahedra", hollow, spectralSpace, 3],
    ["curved prisms", pipe, lagrangeSpace, 2],
    ["curved tetrahedra", (n) => tetrahedralize(hollow(n)), lagrangeSpace, 2],
  ])("%s converge at the full rate", async (_, meshOf, spaceOf, order) => {
    const coarse = await planeWaveError(spaceOf(meshOf(2), { order }));
    const fine = await planeWaveError(spaceOf(meshOf(4), { order }));
    expect(Math.log2(coarse / fine)).toBeGreaterThan(order + 0.7);
  });

  test("a spectral ball converges exponentially", async () => {
    const mesh = ball({ radius: 0.5, cells: [1, 1] });
    const [low, high] = [spectralSpace(mesh, { order: 3 }), spectralSpace(mesh, { order: 6 })];
    expect(await planeWaveError(high)).toBeLessThan((await planeWaveError(low)) / 50);
  });
});

describe("axisymmetric elements", () => {
  const halfRing = block({
    map: (u, v) => [(1 + u) * Math.cos(Math.PI * v), (1 + u) * Math.sin(Math.PI * v)],
    cells: [1, 4],
  });

  test.each([0, 1, 2, 5])("of azimuthal order %i give a spherical standing wave", async (azimuthalOrder) => {
    const degree = azimuthalOrder + 1;
    const exact = ([x, y]) =>
      sphericalBesselJ(degree, wavenumber * Math.hypot(x, y)) *
      legendreFunctions(azimuthalOrder, degree, Math.atan2(y, x)).values[degree];
    const space = axisymmetricSpace(halfRing, { order: 10, azimuthalOrder });
    const field = await solve(space, [helmholtz({ wavenumber }), dirichlet("west", exact), dirichlet("east", exact)]);
    expect(field.norm({ minus: exact })).toBeLessThan(1e-7 * field.norm());
    expect(field.warnings).toEqual([]);
  });

  test("integrate over the solid, also on straight triangles", async () => {
    const space = axisymmetricSpace(rectangle({ x: [0, 3], y: [0, 2], cells: [2, 2], shape: "triangle" }), {
      order: 2,
    });
    expect(interpolate(space, 1).norm() ** 2).toBeCloseTo(12 * Math.PI, 12);
    expect(new Trace(space, "east").mass().re.reduce((a, b) => a + b)).toBeCloseTo(4 * Math.PI, 12);
    const harmonic = ([x, y]) => 2 * x * x - y * y;
    const walls = ["west", "east", "north"].map((name) => dirichlet(name, harmonic));
    expect((await solve(space, [helmholtz({ wavenumber: 0 }), ...walls])).norm({ minus: harmonic })).toBeLessThan(
      1e-11,
    );
  });

  test.each([
    [{ type: "plane", direction: [1, 2] }, 2],
    [{ type: "plane", direction: [1, -2] }, complex(2, 0.3)],
    [{ type: "point", position: [0.5, 6] }, 2],
  ])("the components of an incident wave sum to it (%#)", async (incident, k) => {
    const { direction, position } = incident;
    const inSpace = direction
      ? { ...incident, direction: [...direction, 0] }
      : { ...incident, position: [...position, 0] };
    const whole = incidentWave(inSpace, complex(k), 3);
    const [angle, place] = [0.7, [0.4, 1.1 * Math.cos(0.7), 1.1 * Math.sin(0.7)]];
    let [value, slope] = [complex(0), complex(0)];
    for (let azimuthalOrder = 0; azimuthalOrder < 16; azimuthalOrder++) {
      const space = axisymmetricSpace(halfRing, { order: 2, azimuthalOrder });
      const field = await solve(space, [helmholtz({ wavenumber: k }), soundSoft("west"), soundSoft("east")], {
        incident,
      });
      value = value.add(field.incident.at([0.4, 1.1]).mul(Math.cos(azimuthalOrder * angle)));
      slope = slope.add(field.incident.gradientAt([0.4, 1.1])[1].mul(Math.cos(azimuthalOrder * angle)));
    }
    const [, byY, byZ] = whole.gradientAt(place);
    expect(value.sub(whole.at(place)).abs()).toBeLessThan(1e-11);
    expect(slope.sub(byY.mul(Math.cos(angle)).add(byZ.mul(Math.sin(angle)))).abs()).toBeLessThan(1e-10);
  });

  test("refuse a mesh that is no meridian", () => {
    expect(() => axisymmetricSpace(annulus({ inner: 1, outer: 2, cells: [1, 4] }), { order: 2 })).toThrow(/y ≥ 0/);
    expect(() => axisymmetricSpace(ball({ radius: 1, cells: [1, 1] }), { order: 2 })).toThrow(/dimension 3/);
    expect(() => axisymmetricSpace(halfRing, { order: 2, azimuthalOrder: -1 })).toThrow(/azimuthal order/);
  });
});
