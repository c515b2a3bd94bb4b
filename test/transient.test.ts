import { polygon, triangulate } from "@anechoic/mesh";
import { propagate, runProblemFile, type TransientProblem } from "@anechoic/problems";
import { expect, test } from "vitest";
import { parseFormula } from "../packages/problems/src/formula.ts";
import { separate } from "../packages/problems/src/formula-factors.ts";
import { pulseAt } from "./reference/gaussian-pulse.ts";
import { pulseCase } from "./support/transient.ts";

const { exp, cos, PI } = Math;
const pulse = { center: [0, 0.1], width: 0.25, speed: 1.5, dispersion: 2, walls: [-1, 1] } as const;
const guide = pulseCase(
  pulse,
  { x: [-1.2, 1.2] },
  [
    [1.1, 0.3],
    [0, 0],
  ],
  [0.4, 2],
);

type Result = { probes: number[][]; errorEstimate: number; warnings: { code: string }[] };

async function solve(changes: object, options = {}): Promise<Result & { failure?: string }> {
  const { result, failure } = await runProblemFile(
    JSON.stringify({ ...guide.problem, tolerance: 1e-3, ...changes }),
    options,
  );
  return { ...(result as unknown as Result), failure };
}

test("a guide meets its tolerance, and its files hold the run", async () => {
  const files = new Map<string, string | Uint8Array>();
  const save = async (name: string, contents: string | Uint8Array): Promise<void> => void files.set(name, contents);
  const result = await solve({ output: { ...(guide.problem.output as object), frames: 2 } }, { save });
  expect(guide.errorOf(result)).toBeLessThan(result.errorEstimate);
  expect(result.errorEstimate).toBeLessThan(1e-3);
  expect([...files.keys()].join(" ")).toBe(
    "probes.csv traces.csv traces.svg energy.csv energy.svg field-0000.vtu field-0001.vtu field.pvd field.png",
  );
  const rowsOf = (name: string): number[][] =>
    String(files.get(name))
      .trim()
      .split(/\r?\n/)
      .slice(1)
      .map((row) => row.split(",").map(Number));
  const [time, , middle] = rowsOf("traces.csv")[5];
  expect(middle).toBeCloseTo(pulseAt({ ...pulse, reach: 1 }, time)([0, 0]), 2);
  // ½ ∫ c²|∇u|² + f²u² of a Gaussian.
  const energy = rowsOf("energy.csv").map(([, value]) => value);
  expect(energy[0]).toBeCloseTo((PI / 2) * (1.5 ** 2 + (2 * 0.25) ** 2 / 2), 3);
  expect(energy.at(-1)).toBeLessThan(0.6 * energy[0]);
});

test.each([
  { boundaries: { ...(guide.problem.boundaries as object), east: { type: "crbc", order: 0 } } },
  { discretization: { order: 3, size: 0.3 } },
  { discretization: { timeStep: 0.02, scheme: "newmark" } },
])("the error that the user's own settings leave is measured: %j", async (changes) => {
  const result = await solve({ ...changes, tolerance: undefined });
  expect(guide.errorOf(result)).toBeGreaterThan(1e-4);
  expect(result.errorEstimate / guide.errorOf(result)).toSatisfy((ratio: number) => ratio > 1 && ratio < 30);
  expect(result.warnings.map(({ code }) => code)).toContain("tolerance-not-met");
});

test("a signal from a wall crosses a jump of the speed, between periodic sides", async () => {
  const result = await solve({
    domain: { type: "rectangle", x: [0, 2], y: [0, 0.3] },
    medium: { speed: "x < 1.23 ? 1 : 3" },
    initial: {},
    boundaries: { west: { type: "dirichlet", value: "exp(-20*(t - 1)^2)" }, east: "open", south: "periodic" },
    endTime: 2.5,
    tolerance: 1e-6,
    output: { probes: [[1.83, 0.1]], times: [2.43, 2.5] },
  });
  expect(result.probes.flat()).toEqual([0, 0.07].map((lag) => expect.closeTo(exp(-20 * lag * lag) / 2, 6)));
});

test("a mesh of triangles and a box in space are run", async () => {
  const curve = polygon([
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]);
  const mesh = triangulate({ outer: { name: "Wall", curve }, size: 0.6 });
  const u = ([x, y, z = 0]: readonly number[]): number => cos(PI * x) * cos(PI * y) * cos(PI * z);
  const run = async (geometry: Partial<TransientProblem>, probe: number[]): Promise<void> => {
    const { probes } = await propagate({
      ...geometry,
      initial: { u },
      endTime: 0.5,
      tolerance: 1e-4,
      output: { probes: [probe] },
    });
    expect(probes[0][0]).toBeCloseTo(u(probe) * cos(0.5 * PI * Math.sqrt(probe.length)), 4);
  };
  await run({ mesh, boundaries: { wall: "hard" } }, [0.2, 0.1]);
  const boundaries = Object.fromEntries(
    "west east south north bottom top".split(" ").map((side) => [side, "hard" as const]),
  );
  await run({ domain: { type: "box", x: [0, 1], y: [0, 1], z: [0, 1] }, boundaries }, [0.2, 0.1, 0.3]);
});

test("a jump right beside the peak of the data does not ask for endless cells", async () => {
  const { probes } = await propagate({
    domain: { type: "rectangle", x: [0, 2], y: [0, 0.2] },
    initial: { u: ([x]) => (x > 0.9999 ? exp(-((x - 1) ** 2) / 0.04) : 0) },
    boundaries: { west: "hard", east: "hard", south: "hard", north: "hard" },
    endTime: 0.3,
    tolerance: 0.1,
    output: { probes: [[1.5, 0.1]] },
  });
  expect(Math.abs(probes[0][0] - exp(-1) / 2)).toBeLessThan(0.1);
});

test("a refinement resumes bit for bit from any of its checkpoints, and from no other's", async () => {
  const saved: Uint8Array[] = [];
  const short = { endTime: 0.4, output: { probes: [[0.3, 0]], times: [0.13, 0.4] } };
  const whole = await solve(short, {
    checkpoints: { seconds: 0, save: (bytes: Uint8Array) => void saved.push(bytes) },
  });
  for (const resume of [saved[3], saved[saved.length - 4], saved[saved.length - 1]]) {
    expect(await solve(short, { checkpoints: { resume } })).toEqual(whole);
  }
  await expect(solve({ ...short, source: 1e-9 }, { checkpoints: { resume: saved[3] } })).rejects.toThrow(
    /another problem/,
  );
});

test.each<[string, object]>([
  ["supersonic-flow", { medium: { flow: [1.5, 0] } }],
  ["cross-flow", { medium: { flow: [0.1, 0.1] } }],
  [
    "flow-through-wall",
    { medium: { flow: [0.1, 0] }, boundaries: { west: "hard", east: "hard", south: "hard", north: "hard" } },
  ],
  ["time-step", { discretization: { order: 6, size: 0.2, timeStep: 0.1 }, endTime: 5 }],
  ["no-condition", { boundaries: { west: "open", east: "open", south: "hard" } }],
  ["unknown-boundary", { boundaries: { wets: "open" } }],
  ["not-finite", { initial: { u: "sqrt(x)" } }],
  ["data-at-boundary", { initial: { u: "exp(-9*((x - 1)^2 + y^2))" } }],
  ["source-at-boundary", { source: "t" }],
  [
    "medium-at-boundary",
    { medium: { speed: "2 + y/2" }, boundaries: { west: "crbc", east: "crbc", south: "hard", north: "hard" } },
  ],
  ["medium-at-boundary", { medium: { speed: "2 + x/2" } }],
  ["under-resolved", { discretization: { order: 2, size: 1 } }],
  ["no-data", { initial: {} }],
  ["bad-time", { output: { times: [7] } }],
  ["outside-mesh", { obstacles: [{ shape: { type: "circle", radius: 0.3 } }], output: { probes: [[0, 0]] } }],
])("an ill-posed set-up is refused or warned of as %s", async (code, changes) => {
  const codes = await solve({ endTime: 0.1, tolerance: 1e-2, output: {}, ...changes }).then(
    ({ warnings }) => warnings.map((warning) => warning.code),
    (error) => [error.code],
  );
  expect(codes).toContain(code);
});

test("a formula that is a shape times a signal is known as such", () => {
  for (const text of ["-3*exp(-x^2 - (t-1)^2/2 + y)/(1 + t)", "t < 1 ? sqrt(1 - t)*(x*y) : 0", "x*t", "t", "x"]) {
    const formula = parseFormula(text);
    const parts = separate(formula);
    for (const t of [0.3, 1.7]) {
      expect((parts?.shape(0.4, -0.6, 0, 9) ?? 9) * (parts?.signal(9, 9, 9, t) ?? 9)).toBeCloseTo(
        formula(0.4, -0.6, 0, t),
        14,
      );
    }
  }
  expect(separate(parseFormula("exp(-(x - t)^2)"))).toBeUndefined();
});
