import { InputError, NumericalError } from "@anechoic/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compareProblemFile, type ProblemFileOptions, runProblemFile } from "../src/index.ts";

const bump = (x: number): number => Math.exp(-4 * x * x);
const line = {
  kind: "flow",
  domain: { type: "interval", x: [-3, 3] },
  equation: { type: "euler", flow: [0.5], speed: 2 },
  initial: { pressure: "exp(-4*x^2)" },
  boundaries: { west: "open", east: "open" },
  endTime: 3,
  output: { probes: [[2.3], [-1.1]], times: [0.7, 1, 3] },
};
const exact = line.output.times.map((t) =>
  line.output.probes.map(([x]) => (bump(x - 2.5 * t) + bump(x + 1.5 * t)) / 2),
);

const run = (changes: object, options?: ProblemFileOptions) =>
  runProblemFile(JSON.stringify({ ...line, ...changes }), options);
const errorOf = (probes: unknown, expected = exact): number =>
  Math.max(...(probes as number[][]).flatMap((row, i) => row.map((value, j) => Math.abs(value - expected[i][j]))));

describe("kind: flow", () => {
  test.each([1e-3, 1e-6, 1e-9])("meets a tolerance of %d, with an honest estimate", async (tolerance) => {
    const { result, failure } = await run({ tolerance });
    expect([failure, result.warnings]).toEqual([undefined, []]);
    expect(result.errorEstimate).toBeLessThan(tolerance);
    expect(errorOf(result.probes)).toBeLessThan(result.errorEstimate as number);
  });

  test.each(["pml", "super-grid", "characteristic", "hagstrom-warburton", "upwind"])("runs under %s", async (type) => {
    const { result, failure } = await run({ tolerance: 1e-3, boundaries: { west: type, east: type } });
    expect([failure, result.discretization]).toMatchObject([undefined, { boundary: type }]);
    expect(errorOf(result.probes)).toBeLessThan(1e-3);
  });

  test("follows light over microns, where ∂u/∂t is 10¹⁴ times u", async () => {
    const { result } = await run({
      domain: { type: "interval", x: [-3e-6, 3e-6] },
      equation: { type: "wave", speed: 3e8 },
      initial: { u: "exp(-4*(x/1e-6)^2)" },
      endTime: 1e-14,
      output: { probes: [[2.3e-6]] },
    });
    expect(errorOf(result.probes, [[bump(2.3 - 3) / 2]])).toBeLessThan(1e-4);
  });

  test("takes the characteristic boundary of a strip in metres and seconds", async () => {
    const { result } = await run({
      domain: { type: "rectangle", x: [-3, 3], y: [0, 1.5] },
      equation: { type: "euler", flow: [500, 0], speed: 1500, density: 1000 },
      boundaries: { west: "characteristic", east: "characteristic", south: "periodic", north: "periodic" },
      endTime: 0.002,
      tolerance: 1e-3,
      output: {
        probes: [
          [-1.8, 1],
          [2.3, 1],
        ],
      },
    });
    expect(errorOf(result.probes, [[bump(0.2) / 2, bump(1.7) / 2]])).toBeLessThan(1e-3);
  });

  test("takes a user's system, an inflow and a stretched grid", async () => {
    const { result } = await run({
      equation: { type: "linear", fields: ["q"], fluxes: [[[2]]], coupling: [[-1]] },
      initial: {},
      boundaries: { west: { type: "upwind", outside: { q: "exp(-16*(t-1.2)^2)" } }, east: "open" },
      discretization: { stretch: { x: "x + 0.05*sin(pi*x)" } },
    });
    const expected = line.output.times.map((t) =>
      line.output.probes.map(([x]) => Math.exp(-(x + 3) / 2) * bump(2 * (t - 1.2) - x - 3)),
    );
    expect(errorOf(result.probes, expected)).toBeLessThan(1e-4);
  });

  test("fails if a given scheme misses a given tolerance", async () => {
    const { result, failure } = await run({ tolerance: 1e-6, discretization: { size: 0.1, differences: "drp" } });
    expect(failure).toMatch(/does not allow it/);
    expect(errorOf(result.probes)).toBeLessThan(result.errorEstimate as number);
  });

  const wave = { equation: "wave", endTime: 12, output: { probes: [[0], [-2]], times: [6, 9, 12] } };
  const dAlembert = (shape: (x: number) => number, { times, probes } = wave.output): number[][] =>
    times.map((t) => probes.map(([x]) => (shape(x - t) + shape(x + t)) / 2));

  test.each([2.5, 6, 10])("lets in a pulse that starts at x = %d, across or beyond an open side", async (center) => {
    const { result, failure } = await run({ ...wave, initial: { u: `exp(-4*(x - ${center})^2)` } });
    expect([failure, result.warnings]).toEqual([undefined, []]);
    expect(
      errorOf(
        result.probes,
        dAlembert((x) => bump(x - center)),
      ),
    ).toBeLessThan(1e-4);
  });

  test("counts what a named boundary cuts off as its error", async () => {
    const cut = { initial: { u: "exp(-4*(x - 6)^2)" }, boundaries: { west: "crbc", east: "crbc" }, tolerance: 1e-2 };
    const { result, failure } = await run({ ...wave, ...cut });
    expect(failure).toMatch(/does not allow it/);
    expect(
      errorOf(
        result.probes,
        dAlembert((x) => bump(x - 6)),
      ),
    ).toBeLessThan(result.errorEstimate as number);
  });

  test("sees a ripple that falls between the nodes of the first two grids", async () => {
    const output = { probes: [[1.53]], times: [0.5] };
    const initial = { u: "exp(-2*x^2) + 0.01*exp(-4*((x - 1.03)/0.03)^2)" };
    const { result } = await run({ ...wave, initial, output, endTime: 0.5, tolerance: 1e-3 });
    const expected = dAlembert((x) => Math.exp(-2 * x * x) + 0.01 * bump((x - 1.03) / 0.03), output);
    expect(errorOf(result.probes, expected)).toBeLessThan(1e-3);
  });

  test("saves the finished runs if it is stopped between two", async () => {
    const stop = new AbortController();
    const saved: Uint8Array[] = [];
    const stages =
      (seen: string[]): ProblemFileOptions["onProgress"] =>
      ({ stage }) =>
        void seen.push(stage);
    const [all, resumed]: string[][] = [[], []];
    const whole = await run({}, { onProgress: stages(all) });
    const onProgress: ProblemFileOptions["onProgress"] = ({ stage }) => {
      if (stage !== all[0] && stage.endsWith("choosing the step")) stop.abort();
    };
    const checkpoints = { save: async (bytes: Uint8Array) => void saved.push(bytes) };
    await expect(run({}, { signal: stop.signal, onProgress, checkpoints })).rejects.toThrow(/abort/);
    const { result } = await run({}, { checkpoints: { resume: saved.at(-1) }, onProgress: stages(resumed) });
    expect([result, resumed.includes(all[0])]).toEqual([whole.result, false]);
  });

  test("takes sides and fields in any letter case, but not twice", async () => {
    const changes = { initial: { Pressure: line.initial.pressure }, boundaries: { WEST: "Open", East: "open" } };
    const { result } = await run({ ...changes, output: { ...line.output, fields: ["PRESSURE"] } });
    expect(errorOf(result.probes)).toBeLessThan(1e-4);
    await expect(run({ boundaries: { ...line.boundaries, West: "open" } })).rejects.toThrow(/no side "West"/);
  });

  test("refuses more outputs than the limit", async () => {
    await expect(run({ output: { times: new Array(10_001).fill(1) } })).rejects.toThrow(/the limits are/);
  });

  test("counts a named layer's cells against the limit on unknowns", async () => {
    const thick = { type: "sponge", cells: 2000 };
    const square = {
      domain: { type: "rectangle", x: [0, 1], y: [0, 1] },
      boundaries: { west: thick, east: thick, south: thick, north: thick },
    };
    await expect(run({ ...square, equation: "euler", initial: {}, output: {} })).rejects.toThrow(/would not fit/);
  });

  test("any number may be extreme: it gets a typed error, or a run", async () => {
    const layers = [
      { thickness: 1, flow: [0] },
      { thickness: 1, density: 2 },
    ];
    const equations = [
      [{ type: "euler", flow: [0.5], speed: 1, density: 1, gravity: 0, heatRatio: 1.4 }, "u"],
      [{ type: "navier-stokes", viscosity: 0.1, prandtl: 1, smagorinsky: 0.1, force: [0] }, "u"],
      [{ type: "shallow-water", layers, gravity: 1, rotation: 1 }, "eta1"],
      [{ type: "elasticity", lambda: 1, mu: 1, density: 1 }, "vx"],
      [
        {
          type: "linear",
          fields: ["a", "b"],
          fluxes: [
            [
              [0, 1],
              [1, 0],
            ],
          ],
          walls: { rigid: [["a"]] },
        },
        "a",
      ],
    ] as const;
    const conditions = [
      "wall",
      { type: "pml", cells: 8, strength: 2, power: 2 },
      { type: "sponge", cells: 8, strength: 2, drift: 1 },
      { type: "characteristic", approximant: [2, 2], closure: 4 },
      { type: "hagstrom-warburton", speeds: [1, 2] },
      { type: "higdon", order: 2, damping: 1 },
      { type: "crbc", order: 2, gap: 1 },
    ];
    const extreme = fc.constantFrom(0, -1, 40, 1e9, 1e300, -1e300, 1e-300);
    const stepping = new Error("stepping");
    const onProgress: ProblemFileOptions["onProgress"] = ({ stage }) => {
      if (stage.endsWith("stepping")) throw stepping;
    };
    const property = fc.asyncProperty(
      fc.constantFrom(...equations),
      fc.constantFrom(...conditions),
      fc.noBias(fc.nat()),
      extreme,
      async ([equation, field], side, place, value) => {
        const file = { ...line, equation, initial: { [field]: "exp(-x^2)/9" }, boundaries: { west: side, east: side } };
        // Every other part is a number.
        const parts = JSON.stringify({ ...file, output: {}, tolerance: 0.1 }).split(/(?<=[:,[])(-?[\d.]+)/);
        const mutant = parts.with(1 + 2 * (place % (parts.length >> 1)), String(value)).join("");
        await runProblemFile(mutant, { onProgress }).catch((error) => {
          if (error === stepping || error instanceof InputError || error instanceof NumericalError) return;
          throw new Error(mutant, { cause: error });
        });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 30 * Number(process.env.MORE_RUNS ?? 1), endOnFailure: true });
  });

  test("writes tables, charts, a VTK series and an animation", async () => {
    const names: string[] = [];
    const save = async (name: string): Promise<void> => void names.push(name);
    await run({ tolerance: 1e-2 }, { save });
    expect(names.splice(0)).toEqual(["probes.csv", "traces.csv", "traces.svg", "field.csv", "field.svg"]);
    const strip = {
      domain: { type: "rectangle", x: [-3, 3], y: [0, 1.5] },
      equation: "maxwell",
      initial: { Ez: "exp(-x^2)" },
      boundaries: { west: "electric", east: "magnetic", south: "periodic", north: "periodic" },
    };
    await run({ ...strip, tolerance: 1e-2, endTime: 1, output: { frames: 2 } }, { save });
    expect(names).toEqual(["field-0000.vtr", "field-0001.vtr", "field.pvd", "field.png"]);
  });

  test("resumes to the same bits, and refuses the checkpoint of another file", async () => {
    const saved: Uint8Array[] = [];
    const higdon = { boundaries: { west: "higdon", east: "higdon" } };
    const whole = await run(higdon, { checkpoints: { seconds: 0, save: async (bytes) => void saved.push(bytes) } });
    for (const resume of [saved[20], saved[saved.length - 9]]) {
      expect((await run(higdon, { checkpoints: { resume } })).result).toEqual(whole.result);
    }
    await expect(run({}, { checkpoints: { resume: saved[20] } })).rejects.toMatchObject({ code: "foreign-checkpoint" });
  });

  test("compares the boundaries that fit", async () => {
    const water = { equation: { type: "wave" }, initial: { u: "exp(-4*x^2)" }, tolerance: 1e-2 };
    const { boundaries, skipped } = await compareProblemFile(JSON.stringify({ ...line, ...water }));
    expect(boundaries.filter(({ meetsTolerance }) => meetsTolerance).map(({ boundary }) => boundary)).toEqual(
      expect.arrayContaining(["super-grid", "crbc", "higdon"]),
    );
    expect(skipped.map(({ boundary }) => boundary)).toContain("pml");
  });

  test.each([
    [{ equation: { type: "euler", flow: [1.2] } }, /equation.*supersonic/s],
    [{ discretization: { size: 0.1, timeStep: 0.5 } }, /past the stable limit/],
    [{ initial: { pressure: "sqrt(x)" } }, /initial pressure is NaN at \(-/],
    [{ source: { u: "log(1 - t)*exp(-9*x^2)" } }, /u is (NaN|-Infinity)/],
    [{ initial: { presure: 0 } }, /Did you mean "pressure"/],
    [{ boundaries: { west: "open" } }, /east side has no condition/],
    [{ boundaries: { west: "periodic", east: "open" } }, /Both west and east/],
    [{ boundaries: { west: "hard", east: "open" } }, /flow crosses the wall/],
    [{ boundaries: { west: "open", est: "open" } }, /Did you mean "(east|west)"/],
    [{ output: { probes: [[4]] } }, /not in the domain/],
    [{ output: { times: [4] } }, /not between 0 and the end time/],
    [{ initial: { pressure: "exp(-1e12*(x - 0.1234)^2)" } }, /disturbs nothing/],
    [{ equation: { type: "navier-stokes", flow: [0.5] } }, /whole values/],
    [{ equation: { type: "linear", fields: ["constructor"], fluxes: [[[1]]] } }, /reserved/],
    [{ equation: { type: "linear", fields: ["pressure"], fluxes: [[[0]]] } }, /No wave/],
    [
      {
        equation: { type: "linear", fields: ["pressure"], fluxes: [[[1]]], walls: { end: [["pressure"]] } },
        boundaries: { west: "open", east: "wall" },
      },
      /wall "end" normal to x is ill-posed/,
    ],
    [{ domain: { type: "interval", x: [1e16, 1e16 + 8] }, output: {} }, /too close to tell apart/],
    [{ equation: { type: "elasticity", mu: 1 } }, /stiffness, or lambda and mu/],
  ])("refuses %j", async (changes, message) => {
    await expect(run(changes)).rejects.toThrow(message);
  });
});
