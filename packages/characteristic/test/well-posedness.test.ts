import { characteristicReflection, type SideConditionOptions, wellPosedness } from "@anechoic/characteristic";
import { type GridEquation, hyperbolicSystem, linearizedEuler, scalarWave } from "@anechoic/grid";
import { matrixProduct } from "@anechoic/grid/internal";
import { solveDense } from "@anechoic/linalg";
import { type Complex, complex } from "@anechoic/math";
import { describe, expect, test } from "vitest";

const gas = linearizedEuler({ flow: [0.5, 0], isentropic: true });
/** The wave equation. Its mode that enters at the west has a/b = −(1 + γ)/z, with γ = √(1 − z²). */
const waves = hyperbolicSystem({
  fields: ["a", "b"],
  fluxes: [
    [
      [1, 0],
      [0, -1],
    ],
    [
      [0, 1],
      [1, 0],
    ],
  ],
});

const modeAt = (kind: string, re: number, im = 0, growthRate = 0): object => ({
  kind,
  z: { re: expect.closeTo(re, 6), im: expect.closeTo(im, 6) },
  growthRate: expect.closeTo(growthRate, 5),
});

/** The condition (1 + r) a + z b = 0, for Padé's approximant r of γ, of degrees (m, n). It reflects (r − γ)/(r + γ). */
function oneWay(m: number, n: number): number[][][] {
  const series = [1];
  for (let j = 1; j <= (m + n) / 2; j++) series.push((series[j - 1] * (j - 1.5)) / j);
  const steps = Array.from({ length: n / 2 }, (_, at) => at + 1);
  const left = Float64Array.from(steps.flatMap((i) => steps.map((j) => series[m / 2 + i - j] ?? 0)));
  const right = Float64Array.from(steps, (i) => -series[m / 2 + i]);
  const below = [1, ...(n > 0 ? solveDense(n / 2, left, right) : [])];
  const above = (j: number): number =>
    2 * j > m ? 0 : below.reduce((sum, entry, at) => sum + entry * (series[j - at] ?? 0), 0);
  return Array.from({ length: Math.max(m, n + 1) + 1 }, (_, power) => {
    const j = Math.floor(power / 2);
    return [power % 2 === 0 ? [above(j) + (below[j] ?? 0), 0] : [0, below[j] ?? 0]];
  });
}

describe("the test of well-posedness", () => {
  test("passes Padé's one-way conditions only if m = n or m = n + 2, as Trefethen and Halpern (1986) prove", () => {
    for (const m of [0, 2, 4, 6]) {
      for (const n of [0, 2, 4, 6]) {
        const { freeModes } = wellPosedness(waves, { side: "west", matrices: oneWay(m, n) });
        expect([m, n, freeModes.length === 0]).toEqual([m, n, m === n || m === n + 2]);
      }
    }
  });

  // Kreiss's example a = c b. The mode lies at z = −2c/(1 + c²) if |c| ≥ 1.
  test.each<[number, boolean, object[]]>([
    [0.999, true, []],
    [1, true, [modeAt("neutral", -1)]],
    [-1, true, [modeAt("neutral", 1)]],
    [1.01, false, [modeAt("resonant", -2.02 / 2.0201)]],
    [2, false, [modeAt("resonant", -0.8)]],
  ])("judges a = %d b", (c, isWellPosed, freeModes) => {
    expect(wellPosedness(waves, { side: "west", matrices: [[[1, -c]]] })).toMatchObject({ isWellPosed, freeModes });
    expect(wellPosedness(waves, { side: "east", matrices: [[[-c, 1]]] })).toMatchObject({ isWellPosed, freeModes });
  });

  // a + c z b = 0 has its modes where γ = c z² − 1, so that z² = (2c − 1)/c². They grow for c < 0.
  test.each([-2, -0.01, -300])("finds the growth under ∂ₜa + %d ∂ᵧb = 0", (c) => {
    const rate = -c / Math.sqrt(1 - 2 * c);
    const { freeModes } = wellPosedness(waves, { side: "west", matrices: [[[1, 0]], [[0, c]]] });
    expect(freeModes).toMatchObject([{ kind: "growing", growthRate: expect.closeTo(rate, 5) }]);
  });

  test("finds a mode that meets the side head-on, and one that is steady", () => {
    const modesOf = (...rows: number[][]) => wellPosedness(waves, { side: "west", matrices: rows.map((row) => [row]) });
    expect(modesOf([0, 1]).freeModes).toMatchObject([modeAt("resonant", 0)]);
    // At z = ∞ a row of degree 1 keeps only its last term, and two such are dependent.
    const steady = [
      [
        [1, 0, 1],
        [0, 1, 0],
      ],
      [
        [0, 0, 1],
        [0, 0, 1],
      ],
    ];
    const { freeModes } = wellPosedness(gas, { side: "west", matrices: steady });
    expect(freeModes.some(({ z }) => z.abs() === Infinity)).toBe(true);
  });

  test("finds the growth of Giles's standard inflow at z = i/U, in any units, and passes his modified one", () => {
    const air = linearizedEuler({ flow: [-100, 50], speed: 340, density: 1.2 });
    const standard = { rows: "eigenvector", approximant: [0, 0] } as const;
    expect(wellPosedness(air, { side: "east", ...standard }).freeModes).toMatchObject([
      modeAt("growing", 0, 0.01, 100),
    ]);
    expect(wellPosedness(air, { side: "west", ...standard }).freeModes).toEqual([]);
    expect(wellPosedness(air, { side: "east", rows: "giles" }).freeModes).toEqual([]);
  });

  test("finds the poles of equation 2.20", () => {
    const modesOf = (rows: [number, number, number]) => wellPosedness(gas, { side: "west", approximant: [2, 2], rows });
    expect(modesOf([0, 1, -0.5]).freeModes).toMatchObject([modeAt("growing", 0, 32 ** 0.5, 32 ** -0.5)]);
    expect(modesOf([1, 1, 0]).freeModes).toMatchObject([modeAt("resonant", 1)]);
  });

  test("passes a dissipative condition on a symmetric system, whatever its variables", () => {
    const square = (entry: (i: number, j: number) => number): number[][] =>
      Array.from({ length: 6 }, (_, i) => Array.from({ length: 6 }, (_, j) => entry(i, j)));
    const speeds = [2, 1, 1, -0.3, -1, -1.5];
    // The fields are sums of the symmetric variables, in units from 1 to 10⁵.
    const fields = square((i, j) => Number(j <= i) * 10 ** i);
    const variables = square((i, j) => (Number(i === j) - Number(i === j + 1)) / 10 ** j);
    const fluxes = [square((i, j) => (i === j ? speeds[i] : 0)), square((i, j) => Math.sin(1 + i * j))].map((flux) =>
      matrixProduct(fields, matrixProduct(flux, variables)),
    );
    const rows = square((i, j) => Number(i === j) + 0.3 * Number(j === i + 3)).slice(0, 3);
    const system = hyperbolicSystem({ fields: [..."abcdef"], fluxes });
    expect(wellPosedness(system, { side: "west", matrices: [matrixProduct(rows, variables)] }).freeModes).toEqual([]);
  });

  test("needs no row where all waves leave, and any independent ones where all enter", () => {
    const carried = hyperbolicSystem({ fields: ["u"], fluxes: [[[1]], [[0]]] });
    for (const side of ["west", "east"] as const) expect(wellPosedness(carried, { side }).freeModes).toEqual([]);
  });

  test.each<[string, GridEquation, Partial<SideConditionOptions>]>([
    ["bad-matrix", gas, { matrices: [[[1, 0, 1]]] }],
    ["bad-matrix", waves, { matrices: [[[1, Number.NaN]]] }],
    ["bad-matrix", waves, { matrices: [] }],
    ["bad-value", waves, { side: "north" as "west" }],
    ["ill-posed-boundary", waves, { matrices: [[[0, 0]]] }],
    ["characteristic-side", linearizedEuler(), {}],
    ["unfit-boundary", scalarWave(), {}],
  ])("refuses as %s", (code, equation, options) => {
    expect(() => wellPosedness(equation, { side: "west", ...options })).toThrow(expect.objectContaining({ code }));
  });
});

describe("the reflection", () => {
  /** γ, on the branch that has Re sγ ≥ 0 for s = i/z, or −i/z below the real axis. */
  function rootAt(z: Complex, share = 1): Complex {
    const root = z.mul(z).mul(-share).add(1).sqrt();
    return z.im === 0 && root.im * z.re > 0 ? root.neg() : root;
  }

  test.each([complex(0.6), complex(1.5), complex(-1.5), complex(0.4, 0.7), complex(2, -3)])(
    "is exact at z = %s",
    (z) => {
      const gamma = rootAt(z);
      const { modes, matrix } = characteristicReflection(waves, { side: "west", z, matrices: oneWay(2, 0) });
      const [made, arriving] = [1, -1].map((sense) => modes.findIndex((mode) => mode.sense === sense));
      expect(modes[made].slowness.sub(gamma).abs()).toBeLessThan(1e-12);
      // In the modes (1 + γ, −z) and (−z, 1 + γ).
      const r = z.mul(z).div(-2).add(1);
      const expected = r.sub(gamma).div(r.add(gamma)).mul(z).div(gamma.add(1));
      const computed = matrix[made][arriving].mul(modes[made].shape[0]).div(modes[arriving].shape[1]);
      expect(computed.sub(expected).abs()).toBeLessThan(1e-12);
    },
  );

  test("of sound at an inflow is that of equation 2.19, off the real axis too", () => {
    const z = complex(0.5, 0.8);
    const gamma = rootAt(z, 0.75);
    const { matrix, modes } = characteristicReflection(gas, { side: "west", z, approximant: [0, 0] });
    const [made, arriving] = [gamma.neg(), gamma].map((root) =>
      modes.findIndex(({ slowness }) => slowness.sub(root.add(0.5).div(-0.75)).abs() < 1e-12),
    );
    // Both modes of the paper have v = −z.
    const computed = matrix[made][arriving].mul(modes[made].shape[1]).div(modes[arriving].shape[1]);
    const miss = gamma.sub(1).div(gamma.add(1));
    expect(computed.add(miss.mul(miss)).abs()).toBeLessThan(1e-12);
  });

  test.each<[string, object]>([
    ["merged-modes", { z: 1 }],
    ["bad-value", { z: Number.NaN }],
    ["ill-posed-boundary", { z: 0, matrices: [[[0, 1]]] }],
    ["evanescent-mode", { z: 1.5, grid: { frequency: 0.1 } }],
    ["bad-value", { matrices: [[[1, 0]]], grid: { frequency: 0.1 } }],
  ])("is refused as %s", (code, options) => {
    const run = (): unknown => characteristicReflection(waves, { side: "west", z: 0.5, ...options });
    expect(run).toThrow(expect.objectContaining({ code }));
  });
});
