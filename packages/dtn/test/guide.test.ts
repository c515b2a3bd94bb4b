import {
  helmholtz,
  impedance,
  lagrangeSpace,
  neumann,
  penetrable,
  solve,
  soundHard,
  soundSoft,
  spectralSpace,
  Trace,
} from "@anechoic/fem";
import { complex, polar } from "@anechoic/math";
import { annulus, box, disc, duct, nameRegion, rectangle, rotate } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { guideModes, ports, scatteringMatrix } from "../src/index.ts";

const strip = rectangle({ x: [0, 2], y: [0, 1], cells: [4, 2] });
const space = spectralSpace(strip, { order: 12 });
const hard = [soundHard("south"), soundHard("north")];
const ends = ["west", "east"];
const expectNear = (value, exact, tolerance = 1e-9) => expect(value.sub(exact).abs()).toBeLessThan(tolerance);

test("the modes of a rectangle are products of cosines, also where two share an eigenvalue", async () => {
  const mesh = box({ x: [0, 1], y: [0, 1], z: [0, 1], cells: [1, 2, 2] });
  const trace = new Trace(spectralSpace(mesh, { order: 8 }), "east");
  const { eigenvalues, shapes } = await guideModes(trace, { count: 5, reaction: 3 });
  const indices = [
    [0, 0],
    [1, 0],
    [0, 1],
    [1, 1],
    [2, 0],
    [0, 2],
  ];
  expect([...eigenvalues]).toEqual(indices.map(([m, n]) => expect.closeTo(3 + Math.PI ** 2 * (m * m + n * n), 8)));
  const cosine = (m, x) => (m === 0 ? 1 : Math.SQRT2 * Math.cos(m * Math.PI * x));
  indices.forEach(([m, n], mode) => {
    for (let node = 0; node < trace.size; node += 7) {
      const [, y, z] = trace.point(node);
      expect(shapes[mode * trace.size + node]).toBeCloseTo(cosine(m, y) * cosine(n, z), 6);
    }
  });
});

test("a round pipe has the zeros of Bessel functions as cut-offs, and passes each mode unchanged", async () => {
  const pipe = spectralSpace(duct(disc({ radius: 1, cells: [1, 8] }), { x: [0, 0.3], cells: 1 }), { order: 6 });
  const terms = [helmholtz({ wavenumber: 4 }), soundSoft("outer")];
  const { channels, matrix, warnings } = await scatteringMatrix(pipe, terms, ends, { modes: 4, resolution: 1e-6 });
  const betas = [2.404825557695773, 3.8317059702075125, 3.8317059702075125].map((zero) => Math.sqrt(16 - zero ** 2));
  expect(channels.map(({ wavenumber }) => wavenumber.re)).toEqual(
    [...betas, ...betas].map((beta) => expect.closeTo(beta, 5)),
  );
  matrix.forEach((row, i) => {
    for (const [j, entry] of row.entries())
      expectNear(entry, Math.abs(i - j) === 3 ? polar(1, 0.3 * betas[i % 3]) : 0, 1e-5);
  });
  expect(warnings).toEqual([]);
});

test.each([5, complex(5, 0.3)])("a mode passes along a slanting guide, and on beyond both ends: k = %j", async (k) => {
  const slanted = spectralSpace(rotate(strip, 0.4), { order: 12 });
  const terms = [helmholtz({ wavenumber: k }), soundSoft("south"), soundHard("north")];
  const [west, east] = await ports(slanted, terms, ends);
  const u = await solve(slanted, [...terms, west.launch(1), east]);
  const [cos, sin, mu] = [Math.cos(0.4), Math.sin(0.4), 1.5 * Math.PI];
  const iBeta = complex(k)
    .mul(k)
    .sub(mu * mu)
    .sqrt()
    .mul(complex(0, 1));
  for (const x of [-1.5, 0.7, 4]) {
    const point = [x * cos - 0.3 * sin, x * sin + 0.3 * cos];
    const wave = iBeta.mul(x).exp().mul(Math.SQRT2);
    expectNear(u.at(point), wave.mul(Math.sin(0.3 * mu)));
    expectNear(
      u.gradientAt(point)[0],
      wave.mul(iBeta.mul(cos * Math.sin(0.3 * mu)).sub(sin * mu * Math.cos(0.3 * mu))),
      1e-8,
    );
  }
  expect([west.propagating, u.kind, u.warnings]).toEqual([2, "total", []]);
  expect(() => u.at([-1, 3])).toThrow(/beyond the mesh/);
});

test("evanescent modes leave too", async () => {
  const terms = [helmholtz({ wavenumber: 5 }), ...hard, neumann("west", ([, y]) => Math.cos(2 * Math.PI * y))];
  const short = lagrangeSpace(rectangle({ x: [0, 0.1], y: [0, 1], cells: [1, 3] }), { order: 11 });
  const u = await solve(short, [...terms, ...(await ports(short, terms, ["east"]))]);
  const decay = Math.sqrt(4 * Math.PI ** 2 - 25);
  for (const x of [0, 0.5]) expectNear(u.at([x, 0]), Math.exp(-decay * x) / decay);
  const cut = await solve(short, [...terms, ...(await ports(short, terms, ["east"], { modes: 0 }))]);
  expect(cut.warnings.map(({ code }) => code)).toEqual(["too-few-modes"]);
});

test("a change of medium reflects by Fresnel's formulas, scaled to power", async () => {
  const filled = spectralSpace(
    nameRegion(strip, "oil", ([x]) => x > 1),
    { order: 12 },
  );
  const terms = [helmholtz({ wavenumber: 2 }), penetrable("oil", { index: 1.5, density: 2 }), ...hard];
  const { matrix, fields, warnings } = await scatteringMatrix(filled, terms, ends);
  const [left, right] = [2, 1.5];
  expectNear(matrix[0][0], polar((left - right) / (left + right), 4));
  expectNear(matrix[1][0], polar((2 * Math.sqrt(left * right)) / (left + right), 5));
  expectNear(fields[0].at([3, 0.5]), polar((2 * left) / (left + right), 8));
  expect(warnings).toEqual([]);
});

test("a layered guide has the wavenumbers of its dispersion relation", async () => {
  const layered = spectralSpace(
    nameRegion(strip, "bed", ([, y]) => y < 0.5),
    { order: 12 },
  );
  const terms = [helmholtz({ wavenumber: 4 }), penetrable("bed", { index: 2, density: 3 }), ...hard];
  const { channels, matrix } = await scatteringMatrix(layered, terms, ends);
  const slope = (square, q = Math.sqrt(Math.abs(square))) => (square > 0 ? q * Math.tan(q / 2) : -q * Math.tanh(q / 2));
  expect(channels).toHaveLength(4);
  for (const [mode, { wavenumber }] of channels.slice(0, 2).entries()) {
    // q tan(q/2) over the density sums to zero.
    expect(slope(64 - wavenumber.re ** 2) / 3 + slope(16 - wavenumber.re ** 2)).toBeCloseTo(0, 8);
    expectNear(matrix[mode + 2][mode], polar(1, 2 * wavenumber.re), 1e-8);
  }
});

test("exactly at a cut-off a straight guide resonates, and says so", async () => {
  const terms = [helmholtz({ wavenumber: Math.PI }), ...hard];
  const outcome = await scatteringMatrix(space, terms, ends).then(
    ({ warnings }) => warnings[0],
    (error) => error,
  );
  expect(outcome.code).toBe("at-cut-off");
});

test("what a port cannot stand for is refused, or warned of", async () => {
  const terms = [helmholtz({ wavenumber: 2 }), ...hard];
  const ring = spectralSpace(annulus({ inner: 1, outer: 2, cells: [1, 8] }), { order: 2 });
  await expect(ports(ring, terms.slice(0, 1), ["outer"])).rejects.toMatchObject({ code: "not-flat" });
  await expect(ports(space, terms, ["west", "west"])).rejects.toMatchObject({ code: "bad-value" });
  const uneven = helmholtz({ wavenumber: 2, index: ([, y]) => complex(1, y) });
  await expect(ports(space, [uneven, ...hard], ends)).rejects.toMatchObject({ code: "medium-at-port" });
  const both = await ports(space, terms, ends);
  expect(() => both[0].launch(999)).toThrow(/A mode of port "west"/);
  await expect(solve(space, [helmholtz({ wavenumber: 3 }), ...hard, ...both])).rejects.toMatchObject({
    code: "stale-port",
  });
  await expect(solve(space, [...terms, ...both], { incident: { type: "plane" } })).rejects.toMatchObject({
    code: "bad-incident",
  });
  const [lined] = await ports(space, [terms[0], hard[0], impedance("north", 1)], ["west"]);
  expect(lined.warnings.map(({ code }) => code)).toEqual(["lined-port"]);
});
