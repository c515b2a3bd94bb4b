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

  test("writes tables, charts, a VTK series and an animation", async () => {
    const names: string[] = [];
    const save = async (name: string): Promise<void> => void names.push(name);
    await run({ tolerance: 1e-2 }, { save });
    expect(names.splice(0)).toEqual(["probes.csv", "traces.csv", "traces.svg", "field.csv", "field.svg"]);
    const strip = {
      domain: { type: "rectangle", x: [-3, 3], y: [0, 4] },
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
    [{ equation: { type: "elasticity", mu: 1 } }, /stiffness, or lambda and mu/],
  ])("refuses %j", async (changes, message) => {
    await expect(run(changes)).rejects.toThrow(message);
  });
});
