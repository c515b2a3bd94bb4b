// Data whose time scales are not those of their shapes.
import { propagate, type TransientProblem } from "@anechoic/problems";
import { expect, test } from "vitest";
import { converge } from "../packages/problems/src/scattering/refinement.ts";
import { courseOf } from "../packages/problems/src/transient/course.ts";
import { pulseAt } from "./reference/gaussian-pulse.ts";

const { cos, exp, sin, sqrt, PI } = Math;
const closed = { west: "hard", east: "hard", south: "hard", north: "hard" } as const;

test.each<[string, (t: number) => number, number[]]>([
  ["a tone", (t) => sin(300 * t), []],
  ["a narrow pulse", (t) => exp(-(((t - 3) / 0.002) ** 2)), []],
  ["a short box", (t) => Number(t > 1.2345 && t < 1.2375), [1.2345, 1.2375]],
  ["a half wave", (t) => (t > 0 && t < 0.7 ? sin((PI * t) / 0.7) : 0), [0, 0.7]],
  ["a raised cosine", (t) => (t < 2 ? sin(PI * t) ** 2 : 0), [2]],
])("the breaks of %s are found", (_, signal, breaks) => {
  expect(courseOf(signal, 10, 1).breaks).toEqual(breaks.map((time) => expect.closeTo(time, 5)));
});

test.each([0.337, 0.5])("a source that is on from %f to 1.25 loses no accuracy", async (start) => {
  const times = [start + 0.001, 1.25, 2];
  const result = await propagate({
    domain: { type: "rectangle", x: [0, 1], y: [0, 1] },
    boundaries: closed,
    source: { shape: ([x]) => 10 * cos(PI * x), signal: (t) => Number(t > start && t <= 1.25) },
    endTime: 2,
    tolerance: 1e-8,
    output: { probes: [[0, 0.3]], times },
  });
  const onFor = (t: number): number => (t > 0 ? (10 * (1 - cos(PI * t))) / PI ** 2 : 0);
  expect(result.probes).toEqual(times.map((t) => [expect.closeTo(onFor(t - start) - onFor(t - 1.25), 8)]));
  expect(result.unknowns).toBeLessThan(2000);
});

test("a short blow from a broad source needs short steps, but no small cells", async () => {
  const [width, duration] = [0.2, 0.002];
  const result = await propagate({
    domain: { type: "rectangle", x: [-1, 1], y: [-1, 1] },
    boundaries: closed,
    source: {
      shape: ([x, y]) => exp(-(x * x + y * y) / width ** 2),
      // The slope of a δ, which leaves the shape as an initial u.
      signal: (t) => (-2 * (t - 0.02) * exp(-(((t - 0.02) / duration) ** 2))) / (sqrt(PI) * duration ** 3),
    },
    endTime: 0.32,
    tolerance: 1e-4,
    output: { probes: [[0.3, 0]] },
  });
  // In time the δ is a Gaussian, which widens the shape.
  const wider = Math.hypot(width, duration);
  const exact = (width / wider) ** 2 * pulseAt({ center: [0, 0], width: wider, reach: 1 }, 0.3)([0.3, 0]);
  expect(Math.abs(result.probes[0][0] - exact)).toBeLessThan(1e-4);
  expect(result.unknowns).toBeLessThan(10_000);
});

test("the steps follow a strong dispersion that fills only a part of the domain", async () => {
  const result = await propagate({
    domain: { type: "rectangle", x: [0, 4], y: [0, 1] },
    boundaries: closed,
    medium: { dispersion: ([x]) => (x < 0.5 ? 0 : 400) },
    initial: { u: ([x]) => exp(-((x - 2) ** 2) / 0.1) },
    endTime: 1,
    tolerance: 1e-3,
    output: { probes: [[2, 0.3]] },
  });
  // With ω = f + k²/2f the pulse spreads as in Schrödinger's equation.
  const spread = 2 / (400 * 0.1);
  expect(result.probes[0][0]).toBeCloseTo(cos(400 + Math.atan(spread) / 2) / (1 + spread ** 2) ** 0.25, 3);
});

test("a search that is near its tolerance goes on while it gains a little", async () => {
  const estimates = [2e-3, 3e-4, 2e-4, 1.5e-4, 1.1e-4, 8e-5];
  const ladder = { requireRoom() {}, solve: async () => undefined, discrepancy: () => estimates.shift() as number };
  const level = { order: 4, size: 1, accuracy: 1e-4, pointAccuracy: 1e-4, fineness: 1 };
  expect((await converge(ladder, level, 1e-4)).estimate).toBe(8e-5);
});

test("the step is stable where a damped mode hides the fastest one", async () => {
  const end = { type: "dtn", modes: 4, order: 6 } as const;
  const pulse = { center: [1, 0.45], width: 0.14, speed: 1.3, dispersion: 1, walls: [0, 1], reach: 5 } as const;
  const result = await propagate({
    domain: { type: "rectangle", x: [0, 2], y: [0, 1] },
    boundaries: { ...closed, west: end, east: end },
    medium: { speed: 1.3, dispersion: 1 },
    initial: { u: ([x, y]) => exp(-((x - 1) ** 2 + (y - 0.45) ** 2) / 0.14 ** 2) },
    endTime: 3,
    output: { probes: [[0, 0]] },
  });
  // The estimate comes from a run with all the modes, whose corners are fast.
  expect(result.errorEstimate).toBeGreaterThan(Math.abs(result.probes[0][0] - pulseAt(pulse, 3)([0, 0])));
  expect(result.errorEstimate).toBeLessThan(0.1);
});

const strip = { type: "rectangle", x: [0, 3], y: [0, 0.1] } as const;
const tent = (x: number): number => Math.max(0, 1 - 2 * Math.abs(x - 1));
const bell = (x: number): number => exp(-(((x - 0.3) / 0.3) ** 2));
const driven = { ...closed, west: { type: "dirichlet", value: (_: unknown, t: number) => sin(2 * t) } } as const;

test.each<[string, Partial<TransientProblem>, number]>([
  ["a wall that starts with a jerk", { boundaries: driven }, 0],
  ["a tent", { initial: { u: ([x]) => tent(x - 0.25) }, output: { probes: [[2.75, 0]] } }, 0.5],
  ["a pulse that leans on a wall", { initial: { u: ([x]) => bell(x) } }, bell(0) / 2],
])("the front of %s meets the tolerance as it passes a probe", async (_, data, exact) => {
  const output = { probes: [[1.5, 0]] };
  const result = await propagate({ domain: strip, boundaries: closed, endTime: 1.5, tolerance: 5e-3, output, ...data });
  expect(Math.abs(result.probes[0][0] - exact)).toBeLessThan(5e-3);
  expect(result.warnings).toEqual([]);
});

test("a front on cells that are given is warned of", async () => {
  const { warnings } = await propagate({
    domain: strip,
    boundaries: driven,
    endTime: 1,
    discretization: { order: 4, size: 0.5 },
  });
  expect(warnings.map(({ code }) => code)).toContain("rough-data");
});
