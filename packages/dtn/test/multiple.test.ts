import { dirichlet, helmholtz, incidentWave, solve, soundHard, soundSoft, spectralSpace } from "@anechoic/fem";
import { complex, discSeries } from "@anechoic/math";
import { annulus, combine, disc, ellipticPolarGrid, ellipticPolarMesh, measure } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { multipleDtn } from "../src/index.ts";

const centers = [
  [0, 0],
  [2.1, 1.2],
  [-30, 45],
];
const rings = (all) =>
  combine(all.map((center, at) => annulus({ center, inner: 0.6, outer: 1 + 0.1 * at, cells: [1, 10] })));
const space = spectralSpace(rings(centers), { order: 12 });

test.each([3, 0.001, complex(3, 0.4)])("sources in three circles pass through all of them: k = %j", async (k) => {
  const sources = centers.map(([x, y]) => incidentWave({ type: "point", position: [x + 0.2, y - 0.1] }, complex(k), 2));
  const exact = (point) => sources.reduce((sum, wave) => sum.add(wave.at(point)), complex(0));
  const u = await solve(space, [helmholtz({ wavenumber: k }), dirichlet("inner", exact), multipleDtn("outer")]);
  for (const point of [
    [0.8, 0.3],
    [1.2, 1],
    [-30, 44],
    [5, -2],
  ])
    expect(u.at(point).sub(exact(point)).abs()).toBeLessThan(1e-9);
  const [{ waves }] = u.exteriors;
  for (const [index, wave] of waves.entries()) {
    expect(
      wave
        .at([4, 4])
        .sub(sources[index].at([4, 4]))
        .abs(),
    ).toBeLessThan(1e-9);
  }
  const slope = sources.reduce((sum, wave) => sum.add(wave.gradientAt([4, 4])[1]), complex(0));
  expect(u.gradientAt([4, 4])[1].sub(slope).abs()).toBeLessThan(1e-9);
  expect(u.warnings).toEqual([]);
});

test("hard bodies absorb nothing", async () => {
  const terms = [helmholtz({ wavenumber: 3 }), soundHard("inner"), multipleDtn("outer")];
  const { scattering, absorption } = (
    await solve(space, terms, { incident: { type: "plane", angle: 1 } })
  ).crossSections();
  expect(scattering).toBeGreaterThan(1);
  expect(absorption).toBeCloseTo(0, 9);
});

test("a circle of plain fluid changes nothing, even where it would resonate with a soft rim", async () => {
  const k = 2.404825557695773;
  const mesh = combine([disc({ radius: 1, center: [3, 0], cells: [1, 8] }), rings([[0, 0]])]);
  const incident = { type: "plane", angle: 0.5 };
  const terms = [helmholtz({ wavenumber: k }), soundSoft("inner"), multipleDtn("outer")];
  const u = await solve(spectralSpace(mesh, { order: 12 }), terms, { incident });
  const series = discSeries({ wavenumber: k, radius: 0.6, wall: "soft", incident });
  expect(
    u
      .at([3.2, 0.1])
      .sub(series.at([3.2, 0.1]))
      .abs(),
  ).toBeLessThan(1e-9);
  expect(u.farField(2).sub(series.farField(2)).abs()).toBeLessThan(1e-9);
});

test("overlapping circles and holes are refused, and too few modes warned of", async () => {
  const attempt = (mesh, wall, term) =>
    solve(spectralSpace(mesh, { order: 4 }), [helmholtz({ wavenumber: 3 }), soundSoft(wall), term], {
      incident: { type: "plane" },
    });
  await expect(
    attempt(
      rings([
        [0, 0],
        [2, 0],
      ]),
      "inner",
      multipleDtn("outer"),
    ),
  ).rejects.toMatchObject({ code: "circles-overlap" });
  await expect(attempt(rings(centers), "outer", multipleDtn("inner"))).rejects.toMatchObject({ code: "not-around" });
  const { warnings } = await attempt(rings(centers), "inner", multipleDtn("outer", { modes: 2 }));
  expect(warnings.map(({ code }) => code)).toEqual(["too-few-modes"]);
});

test("an elliptic-polar grid fills its ring, whichever way the curve runs, or names its fold", () => {
  const outer = { radius: 1.5 };
  for (const turn of [1, -1]) {
    const grid = ellipticPolarGrid({
      inner: (t) => [1.2 * Math.cos(t), turn * 0.4 * Math.sin(t)],
      outer,
      cells: [6, 40],
    });
    expect(measure(ellipticPolarMesh(grid))).toBeCloseTo(20 * Math.sin(Math.PI / 20) * (1.5 ** 2 - 1.2 * 0.4), 12);
  }
  const astroid = (around) =>
    ellipticPolarGrid({
      inner: (t) => [Math.cos(t) ** 3, Math.sin(t) ** 3],
      outer: { radius: 1.2 },
      cells: [19, around],
    });
  expect(() => astroid(119)).toThrow(/folds at/);
  expect(astroid(120).rings).toBe(20);
  expect(() => ellipticPolarGrid({ inner: (t) => [2 * Math.cos(t), Math.sin(t)], outer, cells: [4, 20] })).toThrow(
    /leaves its circle/,
  );
});
