import {
  drivenWall,
  type EvolveOptions,
  type EvolveResult,
  evolve,
  nonlinearity,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { annulus, type Point, rectangle } from "@anechoic/mesh";
import { expect, test } from "vitest";
import { guideDtn, type NonlinearExteriorOptions, nonlinearExterior } from "../src/index.ts";

const ring = spectralSpace(annulus({ inner: 0.25, outer: 0.5, cells: [1, 6] }), { order: 6 });

/** The disc of Givoli and Patlashenko (1998), held at 1 from the first step on. */
function disc(
  force: (u: number) => number,
  steps: number,
  options: NonlinearExteriorOptions = {},
): Promise<EvolveResult> {
  const terms = [
    waveEquation({ speed: 200 }),
    nonlinearity(force),
    drivenWall("inner", (_, time) => Number(time > 0)),
    nonlinearExterior("outer", { modes: 0, ...options }),
  ];
  return evolve(ring, terms, { endTime: steps / 100, timeStep: 0.01, probes: [[0.5, 0]] });
}

const cubic = (u: number): number => -2e5 * u ** 3;

test("a stiff cubic force gives the values of a long domain, where the plain iteration fails", async () => {
  expect((await disc(cubic, 4)).probes[0][0]).toBeCloseTo(0.685273, 5);
  await expect(disc(cubic, 4, { iteration: "plain" })).rejects.toMatchObject({ code: "no-convergence" });
});

test("the rules for the Green's function converge at second order", async () => {
  for (const rule of ["linear", "trapezoid"] as const) {
    const errors = [];
    for (const size of [0.2, 0.1]) errors.push((await disc(() => 0, 4, { rule, size })).probes[0][0] - 0.908369);
    expect(errors[0] / errors[1]).toBeGreaterThan(3.3);
    expect(errors[0] / errors[1]).toBeLessThan(4.7);
  }
});

test("a blow-up far outside the mesh is reported, with the last good time", async () => {
  await expect(disc((u) => 5000 * u * u, 12)).rejects.toMatchObject({ code: "blow-up", time: expect.closeTo(0.07, 9) });
});

test("a pulse crosses the circle as if it were not there, and can be read beyond it", async () => {
  const run: EvolveOptions = {
    endTime: 1.5,
    times: [0.75, 1.49],
    scheme: { type: "newmark", beta: 0.3025, gamma: 0.6 },
    timeStep: 0.025,
    probes: [
      [1.5, 0.3],
      [-1, 1],
      [2.4, 0.5],
    ],
    initial: { u: ([x, y]: Point) => Math.exp(-30 * (Math.hypot(x, y) - 1) ** 2) * (1 + x + 0.5 * y) },
  };
  const inside = [waveEquation({ dispersion: 1 }), nonlinearity((u) => -10 * Math.sin(u) ** 3), soundSoft("inner")];
  const valuesIn = async (layers: number, terms: Term[]): Promise<number[]> => {
    const mesh = annulus({ inner: 0.2, outer: 0.2 + 0.4 * layers, cells: [layers, 6] });
    return (await evolve(spectralSpace(mesh, { order: 6 }), [...inside, ...terms], run)).probes.flat();
  };
  const expected = await valuesIn(9, []);
  const values = await valuesIn(4, [nonlinearExterior("outer", { size: 0.4 })]);
  for (const [index, value] of values.entries()) expect(value).toBeCloseTo(expected[index], 4);
  expect(Math.abs(expected[5])).toBeGreaterThan(0.05);
});

test("a nonlinear interior runs with a linear boundary, which warns if the force reaches it", async () => {
  const valuesIn = (
    half: number,
    strength: (x: number) => number,
    scheme?: EvolveOptions["scheme"],
  ): Promise<EvolveResult> => {
    const space = spectralSpace(rectangle({ x: [0, half], y: [0, 1], cells: [2 * half, 1] }), { order: 6 });
    const terms = [waveEquation({ dispersion: 1 }), nonlinearity((u, [x]) => -strength(x) * u ** 3), guideDtn("east")];
    return evolve(space, terms, {
      endTime: 4,
      scheme,
      timeStep: 0.01,
      probes: [[1, 0]],
      initial: { u: ([x]) => Math.exp(-5 * x * x) },
    });
  };
  const confined = (x: number): number => 20 * Math.exp(-5 * x * x);
  const long = await valuesIn(5, confined);
  const short = await valuesIn(2, confined, { type: "newmark" });
  expect(short.probes[0][0]).toBeCloseTo(long.probes[0][0], 3);
  expect(short.warnings).toEqual([]);
  expect((await valuesIn(2, () => 1)).warnings).toMatchObject([{ code: "nonlinear-at-boundary" }]);
});

test.each<[string, Term[], Partial<EvolveOptions>]>([
  ["needs-implicit", [nonlinearExterior("outer")], { scheme: { type: "runge-kutta" } }],
  ["bad-exterior", [nonlinearExterior("inner")], {}],
  ["bad-value", [nonlinearity((u) => 1 + u)], {}],
  ["too-large", [nonlinearExterior("outer", { size: 1e-9 })], { timeStep: 0.1 }],
])("a run is refused as %s", async (code, terms, options) => {
  await expect(evolve(ring, [waveEquation(), ...terms], { endTime: 1, ...options })).rejects.toMatchObject({ code });
});
