import { engquistMajda, hagstromHariharan, sommerfeld } from "@anechoic/ahoc";
import { helmholtz, impedance, solve, soundSoft, spectralSpace, waveEquation } from "@anechoic/fem";
import { factor } from "@anechoic/linalg";
import { complex } from "@anechoic/math";
import { annulus, rectangle } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { expect, test } from "vitest";
import { checkBoundary, convergence, linearSystem, reflection, spectrum } from "../src/index.ts";

const ring = spectralSpace(annulus({ inner: 1, outer: 1.5, cells: [1, 6] }), { order: 5 });
const strip = spectralSpace(rectangle({ x: [0, 1], y: [0, 2], cells: [1, 2] }), { order: 8 });

/** Adds `assembled` times the mass, and some advection, but says that it adds `stated`. */
const impostor = (assembled, stated, drift = 0) => ({
  name: "impostor",
  harmonic(assembly) {
    const trace = assembly.openBoundary("outer");
    addLocalBlock(assembly.system.matrix, [trace.unknowns], [[assembled]], trace.mass());
    addLocalBlock(
      assembly.system.matrix,
      [trace.unknowns],
      [[drift]],
      trace.derivative((_, [x, y]) => [-y, x]),
    );
    assembly.claims.push({ trace, symmetric: true, passive: true, symbol: () => stated });
  },
});
const [outgoing, incoming] = [complex(0, -2), complex(0, 2)];

test.each([
  ["an honest boundary", impostor(outgoing, outgoing), []],
  ["a flipped sign in the matrix", impostor(incoming, outgoing), [/stated symbol by 2.0/, /passive/]],
  ["a flipped sign in both matrix and symbol", impostor(incoming, incoming), [/passive/]],
  ["a small slip", impostor(outgoing.add(1e-4), outgoing), [/stated symbol by 0.000050/]],
  ["a drift along the boundary", impostor(outgoing, outgoing, 1), [/stated symbol/, /symmetry/, /passive/]],
  ["a term that says nothing", impedance("outer", 1), [/claims nothing/]],
])("the check finds what is wrong with %s", async (_, term, faults) => {
  const report = await checkBoundary(ring, term, { wavenumber: 2 });
  expect(report.faults).toEqual(faults.map((fault) => expect.stringMatching(fault)));
  expect(report.passed).toBe(faults.length === 0);
});

test("reflection by angle, by mode and by frequency is that of the textbook", async () => {
  const factorAt = (angle) => (1 - Math.cos(angle)) / (1 + Math.cos(angle));
  const byAngle = await reflection(strip, engquistMajda("east", { order: 3 }), { wavenumber: 4, angles: [0.3, 1.2] });
  expect(byAngle.map((row) => row.reflection)).toEqual(
    [0.3, 1.2].map((angle) => expect.closeTo(factorAt(angle) ** 3, 12)),
  );
  const setting = {
    frequency: [7, 12],
    medium: { speed: 2 },
    modes: 2,
    walls: [soundSoft("south"), soundSoft("north")],
  };
  const byMode = await reflection(strip, sommerfeld("east"), setting);
  expect(byMode).toHaveLength(4);
  for (const { frequency, mode, angle, reflection: found } of byMode) {
    expect(Math.sin(angle)).toBeCloseTo(((mode + 1) * Math.PI) / frequency, 7);
    expect(found).toBeCloseTo(factorAt(angle), 10);
  }
  const round = await reflection(ring, hagstromHariharan("outer", { order: 20 }), { frequency: 3, modes: 5 });
  expect(round.map(({ mode }) => mode)).toEqual([0, 1, 2]);
  for (const row of round) expect(row.reflection).toBeLessThan(1e-6);
  await expect(reflection(ring, sommerfeld("outer"), { wavenumber: 1, angles: [0] })).rejects.toThrow(/flat boundary/);
});

test("the spectrum of a damped string has the exact rates, and shows a wall that gives off energy", async () => {
  const string = spectralSpace(rectangle({ x: [0, 1], y: [0, 0.05], cells: [30, 1] }), { order: 1 });
  const ratesWith = (value) => spectrum(string, [waveEquation(), soundSoft("west"), impedance("east", value)]);
  // exp(2s) = (λ − 1)/(λ + 1)
  const exact = complex(Math.log(1 / 3) / 2, Math.PI / 2);
  const rates = await ratesWith(0.5);
  expect(Math.min(...rates.map((rate) => rate.sub(exact).abs()))).toBeLessThan(1e-3);
  expect(rates[0].re).toBeLessThan(1e-8);
  expect((await ratesWith(-0.5))[0].re).toBeGreaterThan(0.5);
});

test("a table of convergence fits both laws", async () => {
  const power = await convergence([0.4, 0.2, 0.05], (h) => 3 * h ** 4, { label: "h" });
  expect(power.rate).toBeCloseTo(4, 12);
  expect(power.text.split("\n").map((line) => line.trim().split(/ +/))[2]).toEqual(["0.2", "4.80e-3", "4.00"]);
  expect((await convergence([2, 4, 5], async (p) => Math.exp(-1.5 * p), { law: "exponential" })).rate).toBeCloseTo(
    1.5,
    12,
  );
  await expect(convergence([1], () => 1)).rejects.toThrow(/two or more/);
  await expect(convergence([1, 2], () => 0)).rejects.toThrow(/error at 1/);
});

test("the exported system is symmetric, and has the library's solution", async () => {
  const terms = [helmholtz({ wavenumber: 2 }), soundSoft("inner"), sommerfeld("outer")];
  const incident = { type: "plane", angle: 1 };
  const { matrix, rightSide } = linearSystem(ring, terms, { incident });
  const [own] = await (await factor(matrix)).solve([rightSide]);
  const { values } = await solve(ring, terms, { incident });
  expect(matrix.isSymmetric()).toBe(true);
  expect(
    Math.max(...values.re.map((value, at) => Math.hypot(value - own.re[at], values.im[at] - own.im[at]))),
  ).toBeLessThan(1e-12);
});
