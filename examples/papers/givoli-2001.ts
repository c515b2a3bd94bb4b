// D. Givoli, "High-order nonreflecting boundary conditions without high-order derivatives", J. Comput. Phys. 170 (2001)
// 849-870.
//
// In @anechoic/ahoc, tangentialCondition is the symmetric block (10)-(12), with (7) and the odd orders (16) as options;
// ahoc is the localized DtN map; mixedCondition covers the radial and mixed conditions (17), (40), (73) and (76); and
// twoLevelCondition is (64) and (72).
//
// Departures from print. Rounding ruins the printed matrices from K = 7, and scaled ones from K = 10, so ahoc by default
// fits a rational symbol, whose block has the same structure; the polynomial is the option `form`. Auxiliary fields
// have no radial derivatives, so those are removed through the equation. The two-level block is singular for many
// coefficients, which are refused; guideLadder and hagstromHariharan work at any order. The quintic of Fig. 3 is
// given more digits, which make it periodic. The condition numbers of Table II do not reproduce, and are left out.
import { type AhocOptions, ahoc, guideLadder, twoLevelCondition } from "@anechoic/ahoc";
import {
  assemble,
  dirichlet,
  drivenFlux,
  evolve,
  factorize,
  helmholtz,
  lagrangeSpace,
  type Solution,
  type Space,
  solve,
  soundSoft,
  type Term,
  Trace,
  waveEquation,
} from "@anechoic/fem";
import type { BlockMatrix } from "@anechoic/linalg";
import { type Complex, complex, hankelLogDerivatives, hankelQuotients, polar } from "@anechoic/math";
import { annulus, type Point, rectangle } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { atMost, heading, holds, near, within } from "./report.ts";

const angleOf = ([x, y]: Point): number => Math.atan2(y, x);
const upTo = (last: number): number[] => Array.from({ length: last + 1 }, (_, index) => index);
const ringOf = (inner: number, cells: [number, number]): Space =>
  lagrangeSpace(annulus({ inner, outer: 1, cells, curved: false }), { order: 1 });
const polynomial = (K: number, form: AhocOptions["form"] = "printed"): Term => ahoc("outer", { order: K - 1, form });

function onOuter({ space, values }: Solution): Complex[] {
  return Array.from(new Trace(space, "outer").unknowns, (unknown) => complex(values.re[unknown], values.im[unknown]));
}

const coarse = ringOf(0.5, [3, 40]);
const radiated = (data: (angle: number) => number, outer: Term): Promise<Solution> =>
  solve(coarse, [helmholtz({ wavenumber: 1 }), dirichlet("inner", (point) => data(angleOf(point))), outer]);

heading("Table I. u = cos jθ on r = 0.5, κ = 1, 3 × 40 bilinear cells: Re u(1, 0), recomputed to four decimals");
for (const [j, row] of [
  [0.6318, 0.6318, 0.6318, 0.6318, 0.6318],
  [0.5678, 0.5678, 0.5678, 0.5678, 0.5678],
  [0.3223, 0.3034, 0.3035, 0.3035, 0.3035],
  [0.1317, 0.1154, 0.1343, 0.1341, 0.134],
  [0.0487, 0.0367, 0.1018, 0.0586, 0.0591],
  [0.0167, 0.0094, -0.0186, 0.0101, 0.026],
].entries()) {
  for (const [index, value] of row.entries()) {
    const u = await radiated((angle) => Math.cos(j * angle), polynomial(index + 1));
    near(`j = ${j}, K = ${index + 1}`, u.at([1, 0]).re, value, 3e-4);
  }
}

heading("Fig. 4. The periodic quintic on r = 0.5: relative error at the nodes of r = 1, against the Hankel series");
const quintic = (angle: number): number =>
  [-0.156707164655, 2.470306359779, -13.7, 31.25, -24.02, 0.4].reduce(
    (sum, coefficient) => sum * (angle < -1e-9 ? angle + 2 * Math.PI : angle) + coefficient,
  );
const quotients = hankelQuotients(40, 1, 0.5);
const steps = upTo(3999).map((step) => (2 * Math.PI * step) / 4000);
const rim = new Trace(coarse, "outer");
const amplitudes = upTo(40).map((n) =>
  steps.reduce((sum, angle) => sum.add(polar(((n ? 2 : 1) * quintic(angle)) / 4000, -n * angle)), complex(0)),
);
const series = Array.from(rim.unknowns, (_, node) =>
  amplitudes.reduce(
    (sum, amplitude, n) =>
      sum.add(complex(quotients.re[n], quotients.im[n]).mul(amplitude.mul(polar(1, n * angleOf(rim.point(node)))).re)),
    complex(0),
  ),
);
const norm = (values: readonly Complex[]): number => Math.hypot(...values.map((value) => value.abs()));
const distance = (a: readonly Complex[], b: readonly Complex[]): number => norm(a.map((value, at) => value.sub(b[at])));
for (const [index, error] of [7.1e-2, 2.0e-2, 1.5e-2, 6.9e-3, 5.8e-3].entries()) {
  const computed = distance(onOuter(await radiated(quintic, polynomial(index + 1))), series) / norm(series);
  within(`K = ${index + 1}`, computed, error, 0.1);
}
const [symmetric, unsymmetric] = [polynomial(4, "balanced"), polynomial(4, "unsymmetric")];
const [one, other] = [onOuter(await radiated(quintic, symmetric)), onOuter(await radiated(quintic, unsymmetric))];
atMost("K = 4: (10) against the unsymmetric (7)", distance(one, other) / norm(one), 1e-10);
for (const term of [symmetric, ahoc("outer", { order: 24 })]) {
  const { system } = assemble(coarse, [helmholtz({ wavenumber: 1 }), term]);
  holds(`symmetric to rounding, with ${system.fields.size} fields`, system.matrix.toSparse().isSymmetric(1e-15));
}

/** Adds the block that multiplies each discrete Fourier mode of a uniform polygon by a number, times the mass. */
function addCirculant(matrix: BlockMatrix, trace: Trace, symbol: (n: number, eigenvalue: number) => Complex): void {
  const { size, unknowns } = trace;
  const side = 2 * Math.sin(Math.PI / size);
  const byOffset = upTo(size - 1).map((offset) =>
    upTo(size - 1).reduce((sum, n) => {
      const cos = Math.cos((2 * Math.PI * n) / size);
      const factor = symbol(Math.min(n, size - n), (6 * (1 - cos)) / (side ** 2 * (2 + cos)));
      return sum.add(factor.mul((side * (2 + cos) * Math.cos((2 * Math.PI * n * offset) / size)) / (3 * size)));
    }, complex(0)),
  );
  const places = Array.from(unknowns, (_, node) => Math.round((angleOf(trace.point(node)) * size) / (2 * Math.PI)));
  const entries = places.flatMap((row) => places.map((column) => byOffset[(row - column + size) % size]));
  const [re, im] = [entries.map(({ re }) => re), entries.map(({ im }) => im)].map((part) => Float64Array.from(part));
  matrix.addBlock({ rows: unknowns, re, im: im.some(Boolean) ? im : null });
}

heading("The rational form on 6 × 128 cells, for u = cos jθ with each j ≤ 64: difference from the mesh's own DtN map");
for (const [wavenumber, inner] of [
  [1, 0.5],
  [20, 0.9],
]) {
  const space = ringOf(inner, [6, 128]);
  const slopes = hankelLogDerivatives(64, wavenumber);
  const discreteMap: Term = {
    name: "discrete DtN",
    harmonic: (assembly) =>
      addCirculant(assembly.system.matrix, assembly.boundary("outer"), (n) =>
        complex(slopes.re[n], slopes.im[n]).mul(-wavenumber),
      ),
  };
  const waves = upTo(64).map((j) => ({
    at: (point: Point) => complex(-Math.cos(j * angleOf(point))),
    gradientAt: () => [],
  }));
  const tracesUnder = async (outer: Term): Promise<Complex[]> => {
    const problem = await factorize(space, [helmholtz({ wavenumber }), soundSoft("inner"), outer]);
    const solutions = await problem.solveAll(waves);
    problem.dispose();
    return solutions.flatMap(onOuter);
  };
  const exact = await tracesUnder(discreteMap);
  for (const [order, limit] of [
    [12, 1e-7],
    [20, 1e-10],
    [24, 1e-10],
  ]) {
    const traces = await tracesUnder(ahoc("outer", { order, eigenvalues: "mesh" }));
    const difference = Math.max(...traces.map((value, at) => value.sub(exact[at]).abs()));
    atMost(`κ = ${wavenumber}, order ${order}, at the mesh's eigenvalues`, difference, limit);
  }
  const [{ symbol }] = assemble(space, [helmholtz({ wavenumber }), ahoc("outer", { order: 12 })]).claims;
  const misfits = upTo(64).map((n) =>
    complex(symbol?.({ eigenvalue: n * n, frequency: wavenumber }) ?? 0)
      .div(complex(slopes.re[n], slopes.im[n]).mul(-wavenumber))
      .sub(1)
      .abs(),
  );
  atMost(`κ = ${wavenumber}, order 12, at n²: error of the symbol`, Math.max(...misfits), 1e-9);
}

heading("Two levels, K = P = 2, on 8 × 64 cells, with Newmark's method and Δt = 0.02: u(1, 0)");
const newmark = { scheme: { type: "newmark" }, timeStep: 0.02 } as const;
const alpha = [
  [0.5, 1, 0.1],
  [-0.25, -0.05, -0.02],
  [0.01, 0.004, 0.001],
];
const densePolynomials: Term = {
  name: "dense polynomials",
  transient(assembly) {
    const trace = assembly.boundary("outer");
    (["stiffness", "damping", "mass"] as const).forEach((part, l) => {
      addCirculant(assembly.system[part], trace, (_, x) =>
        complex(alpha[0][l] - alpha[1][l] * x + alpha[2][l] * x * x),
      );
    });
  },
};
const push = drivenFlux("inner", (point, _, t) =>
  t < 2 ? Math.cos(2 * angleOf(point)) * Math.sin((Math.PI * t) / 2) ** 4 : 0,
);
const history = async (outer: Term): Promise<number[]> => {
  const options = { ...newmark, endTime: 30, times: upTo(30), probes: [[1, 0]] };
  return (await evolve(ringOf(0.5, [8, 64]), [waveEquation(), push, outer], options)).probes.flat();
};
const greatestGap = (a: readonly number[], b: readonly number[]): number =>
  Math.max(...a.map((value, at) => Math.abs(value - b[at])));
const twoLevels = await history(twoLevelCondition("outer", alpha));
[0.00711, 0.04288, 0.00606, 0.00729].forEach((value, index) => {
  near(`t = ${index + 1}`, twoLevels[index + 1], value, 2e-4);
});
atMost("against dense polynomials, to t = 30", greatestGap(twoLevels, await history(densePolynomials)), 1e-10);
const refusal = await (async () => twoLevelCondition("outer", alpha.with(2, [0.01, -0.004, 0.001])))().catch(
  ({ code }) => code,
);
holds("α₂₁ = −0.004 is refused as unstable", refusal === "unstable-boundary");

heading("The tridiagonal form at the end of a 3 × 3 strip, c = f = 1, t ≤ 20: difference from the ladder of one mode");
const strip = lagrangeSpace(rectangle({ x: [0, 3], y: [0, 3], cells: [30, 20] }), { order: 1 });
const turn = Math.cos((4 * Math.PI) / 20);
const mu = Math.sqrt(1 + (6 * (1 - turn)) / (0.15 ** 2 * (2 + turn)));
/** −∂u/∂n = u̇ + μφ₁ and 2φ̇ⱼ = μ(φⱼ₋₁ − φⱼ₊₁), with φ₀ = u. */
const modalLadder = (order: number): Term => ({
  name: "modal ladder",
  transient(assembly) {
    const trace = assembly.boundary("east");
    const rungs = upTo(order);
    const fields = rungs.map((j) => (j === 0 ? trace.unknowns : assembly.addField(`φ${j}`, trace)));
    const onRate = rungs.map((i) => rungs.map((j) => (i === j ? Math.min(i + 1, 2) : 0)));
    const onValue = rungs.map((i) => rungs.map((j) => (Math.abs(j - i) === 1 ? mu * (j - i) : 0)));
    addLocalBlock(assembly.system.damping, fields, onRate, trace.mass());
    addLocalBlock(assembly.system.stiffness, fields, onValue, trace.mass());
  },
});
const inStrip = async (end: Term): Promise<number[]> => {
  const u = ([z, y]: Point): number => Math.max(0, 1 - Math.abs(2 * z - 1)) * Math.cos((4 * Math.PI * y) / 3);
  const options = {
    ...newmark,
    endTime: 20,
    times: upTo(20),
    probes: upTo(6).map((step) => [step / 2, 0]),
    initial: { u },
  };
  return (await evolve(strip, [waveEquation({ dispersion: 1 }), soundSoft("west"), end], options)).probes.flat();
};
for (const order of [4, 20, 60]) {
  const gap = greatestGap(await inStrip(guideLadder("east", { order })), await inStrip(modalLadder(order)));
  atMost(`J = ${order}`, gap, 1e-10);
}
