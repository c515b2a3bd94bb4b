import { annulus, type Point, polygon, rectangle, triangulate } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { BlowUpError, type Scheme, type Snapshot } from "@anechoic/time";
import { expect, test } from "vitest";
import {
  CellSamples,
  drivenFlux,
  drivenWall,
  type EvolveOptions,
  evolve,
  impedance,
  lagrangeSpace,
  periodic,
  ricker,
  type Space,
  soundHard,
  soundSoft,
  spectralSpace,
  type Term,
  toneBurst,
  waveEquation,
  wavePointSource,
  waveSource,
} from "../src/index.ts";

const { PI, sin, cos, exp, hypot } = Math;
type Exact = (point: Point, time: number) => number;

const square = (cells: number, order: number): Space =>
  spectralSpace(rectangle({ x: [0, 1], y: [0, 1], cells: [cells, cells] }), { order });
const strip = spectralSpace(rectangle({ x: [0, 4], y: [0, 0.5], cells: [10, 1] }), { order: 10 });
const SIDES = ["west", "east", "south", "north"];

/** The L² error at the end of a run that starts from the exact solution. */
async function errorOf(space: Space, terms: Term[], exact: Exact, options: EvolveOptions): Promise<number> {
  const velocity = (point: Point): number => (exact(point, 1e-6) - exact(point, -1e-6)) / 2e-6;
  const { final } = await evolve(space, terms, { initial: { u: (point) => exact(point, 0), velocity }, ...options });
  return final.field().norm({ minus: (point) => exact(point, options.endTime) });
}

const standing: Exact = ([x, y], t) => sin(PI * x) * cos(PI * y) * cos(Math.sqrt(8 * PI * PI + 9) * t);
const cavity = [waveEquation({ speed: 2, dispersion: 3 }), soundSoft("west"), soundSoft("east")];

test.each<[string, Scheme, number]>([
  ["Runge-Kutta", { type: "runge-kutta", order: 4 }, 4],
  ["implicit Newmark", { type: "newmark" }, 2],
  ["explicit Newmark", { type: "newmark", beta: 0 }, 2],
  ["damped Newmark", { type: "newmark", beta: 0.3025, gamma: 0.6 }, 1],
])("%s converges at its order", async (_, scheme, order) => {
  const errorWith = (timeStep: number): Promise<number> =>
    errorOf(square(1, 10), cavity, standing, { endTime: 0.45, scheme, timeStep });
  expect(Math.log2((await errorWith(0.005)) / (await errorWith(0.0025)))).toBeGreaterThan(order - 0.25);
});

test("a consistent mass is stepped explicitly too, on triangles", async () => {
  const outer = polygon([
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]);
  const space = lagrangeSpace(triangulate({ outer: { name: "wall", curve: outer }, size: 0.4 }), { order: 5 });
  const exact: Exact = ([x, y], t) => sin(PI * x) * sin(PI * y) * cos(Math.SQRT2 * PI * t);
  expect(await errorOf(space, [waveEquation(), soundSoft("wall")], exact, { endTime: 0.5 })).toBeLessThan(2e-5);
});

const travelling: Exact = ([x, y], t) => sin(3 * x + 4 * y - 10 * t);

test.each<[Scheme, number, number]>([
  [{ type: "runge-kutta", order: 8 }, 0.008, 2e-9],
  [{ type: "newmark" }, 0.001, 3e-5],
  [{ type: "newmark", beta: 0 }, 0.001, 3e-5],
])("walls driven in time keep the accuracy of %o on curved cells", async (scheme, timeStep, tolerance) => {
  const space = spectralSpace(annulus({ inner: 0.3, outer: 0.8, cells: [1, 8] }), { order: 12 });
  const flux = ([x, y]: Point, [nx, ny]: Point, t: number): number => (3 * nx + 4 * ny) * cos(3 * x + 4 * y - 10 * t);
  const terms = [waveEquation({ speed: 2 }), drivenWall("outer", travelling), drivenFlux("inner", flux)];
  const options = { endTime: 0.2, scheme, timeStep: Math.min(timeStep, 0.004) };
  expect(await errorOf(space, terms, travelling, options)).toBeLessThan(tolerance);
});

test.each<Scheme>([{ type: "runge-kutta" }, { type: "newmark" }])(
  "a consistent mass feels a driven wall: %o",
  async (scheme) => {
    const space = lagrangeSpace(rectangle({ x: [0, 1], y: [0, 1], cells: [2, 2] }), { order: 7 });
    const terms = [waveEquation({ speed: 2 }), ...SIDES.map((side) => drivenWall(side, travelling))];
    expect(await errorOf(space, terms, travelling, { endTime: 0.1, scheme, timeStep: 0.001 })).toBeLessThan(1e-5);
  },
);

test.each<Scheme>([{ type: "runge-kutta" }, { type: "newmark" }])(
  "a stream carries a wave through periodic sides: %o",
  async (scheme) => {
    const frequency = 2 * PI * (0.3 - 0.2) + hypot(2 * PI * Math.SQRT2, 1);
    const exact: Exact = ([x, y], t) => cos(2 * PI * (x + y) - frequency * t);
    const terms = [
      waveEquation({ dispersion: 1, flow: [0.3, -0.2] }),
      periodic("west", "east"),
      periodic("south", "north"),
    ];
    expect(await errorOf(square(2, 9), terms, exact, { endTime: 0.2, scheme, timeStep: 0.001 })).toBeLessThan(2e-5);
  },
);

test("sources, general or separable, drive a medium of varying speed", async () => {
  // With c² = 1 + x, u = cos πx · t³ needs the source 6t cos πx + t³ (π sin πx + π² (1 + x) cos πx).
  const exact: Exact = ([x], t) => cos(PI * x) * t ** 3;
  const terms = [
    waveEquation({ speed: ([x]) => Math.sqrt(1 + x) }),
    waveSource({ shape: ([x]) => cos(PI * x), signal: (t) => 6 * t }),
    waveSource(([x], t) => t ** 3 * PI * (sin(PI * x) + PI * (1 + x) * cos(PI * x))),
  ];
  expect(await errorOf(square(2, 8), terms, exact, { endTime: 1, timeStep: 0.005 })).toBeLessThan(1e-7);
});

test("a point source in a narrow strip sends off the integral of its signal", async () => {
  const narrow = spectralSpace(rectangle({ x: [-2, 2], y: [0, 0.02], cells: [16, 1] }), { order: 4 });
  const terms = [waveEquation(), wavePointSource([0, 0.01], ricker({ frequency: 1 }))];
  const { probes } = await evolve(narrow, terms, { endTime: 2.2, probes: [[0.5, 0.01]] });
  expect(probes[0][0]).toBeCloseTo((0.2 * exp(-((0.2 * PI) ** 2))) / (2 * 0.02), 2);
  expect([0, 1.25, 3].map(toneBurst({ frequency: 1, cycles: 2 }))).toEqual([0, expect.closeTo(0.853553, 5), 0]);
});

const bump = (s: number): number => exp(-12 * s * s);

test.each<[Term, number]>([
  [soundSoft("east"), -1],
  [soundHard("east"), 1],
  [impedance("east", 3), -0.5],
])("an incident pulse is reflected by $name", async (wall, reflection) => {
  const incident = { type: "plane", signal: (t: number) => bump(t + 2.5) } as const;
  const terms = [waveEquation(), wall, ...["west", "south", "north"].map(soundHard)];
  const scheme = { type: "runge-kutta", order: 6 } as const;
  const { final } = await evolve(strip, terms, { endTime: 3, incident, scheme });
  expect(final.kind).toBe("scattered");
  expect(final.field().norm({ minus: ([x]) => reflection * bump(x - 2.5) })).toBeLessThan(1e-6);
});

/** Sommerfeld's condition the long way round: the flux is φ̇ + w − u, where φ̇ = u̇ and w = φ. */
function roundabout(name: string): Term {
  return {
    name,
    transient(assembly) {
      const { system } = assembly;
      const trace = assembly.openBoundary(name);
      const fields = [trace.unknowns, assembly.addField("φ", trace), assembly.addField("w", trace)];
      addLocalBlock(
        system.damping,
        fields,
        [
          [0, 1, 0],
          [-1, 1, 0],
          [0, 0, 0],
        ],
        trace.mass(),
      );
      addLocalBlock(
        system.stiffness,
        fields,
        [
          [-1, 0, 1],
          [0, 0, 0],
          [0, -1, 1],
        ],
        trace.mass(),
      );
    },
  };
}

test.each<[Scheme, number]>([
  [{ type: "runge-kutta" }, 1e-6],
  [{ type: "newmark" }, 5e-4],
  [{ type: "newmark", beta: 0 }, 5e-4],
])("first-order and algebraic fields run under %o", async (scheme, tolerance) => {
  const options = { endTime: 2, scheme, timeStep: 0.004 };
  const terms = [waveEquation(), roundabout("east")];
  expect(await errorOf(strip, terms, ([x], t) => bump(x - 2 - t), options)).toBeLessThan(tolerance);
});

/** The force u³ times a factor. */
function cubic(factor: number): Term {
  return {
    name: "cubic",
    transient({ space, system }) {
      const mass = new Float64Array(space.size);
      const samples = new CellSamples(space);
      samples.addLoad(
        samples.weights.map(() => factor),
        mass,
      );
      system.addForce({
        add(load, _, u) {
          for (const [at, weight] of mass.entries()) load[at] += weight * u[at] ** 3;
        },
        addTangent(matrix, _, u) {
          for (const [at, weight] of mass.entries()) matrix.addEntry(at, at, 3 * weight * u[at] ** 2);
        },
      });
    },
  };
}

test("Newton's method follows a nonlinear force, and reports its blow-up", async () => {
  // ü = 2u³ has the solution 1/(1 − t).
  const terms = [waveEquation(), cubic(2)];
  const options = { endTime: 0.5, scheme: { type: "newmark" }, timeStep: 0.002 } as const;
  expect(await errorOf(square(1, 2), terms, (_, t) => 1 / (1 - t), options)).toBeLessThan(1e-4);
  const failure = await errorOf(square(1, 2), terms, (_, t) => 1 / (1 - t), {
    ...options,
    endTime: 2,
    timeStep: 0.02,
  }).catch((error) => error);
  expect(failure).toBeInstanceOf(BlowUpError);
  expect(failure.time).toBeCloseTo(1, 1);
  // A stiff spring: one step from u = 1 at rest solves u = 1 − 25 (1 + u³).
  const stiff = await evolve(square(1, 2), [waveEquation(), cubic(-100)], {
    ...options,
    endTime: 1,
    timeStep: 1,
    initial: { u: 1 },
  });
  const [u] = stiff.final.u;
  expect(u - 1 + 25 * (1 + u ** 3)).toBeCloseTo(0, 9);
});

test.each<Scheme>([{ type: "runge-kutta" }, { type: "newmark" }])(
  "a run under %o resumes bit for bit",
  async (scheme) => {
    const terms = [waveEquation(), drivenWall("west", (_, t) => sin(t) ** 3), roundabout("east")];
    const options = { endTime: 0.3, scheme, timeStep: 0.005, times: [0.05, 0.222], probes: [[0.1, 0.1]] };
    const saved: Snapshot[] = [];
    const save = ({ step, arrays }: Snapshot): void =>
      void saved.push({ step, arrays: arrays.map((array) => array.slice()) });
    const whole = await evolve(square(2, 4), terms, { ...options, snapshots: { seconds: 0, save } });
    const resumed = await evolve(square(2, 4), terms, { ...options, snapshots: { from: saved[25] } });
    expect([resumed.probes, resumed.final.state]).toEqual([whole.probes, whole.final.state]);
  },
);

test("ill-posed runs are refused or warned of by name", async () => {
  const run = (terms: Term[], options: Partial<EvolveOptions> = {}): ReturnType<typeof evolve> =>
    evolve(square(2, 4), terms, { endTime: 0.1, ...options });
  const codeOf = (terms: Term[], options?: Partial<EvolveOptions>): Promise<string> =>
    run(terms, options).then(
      ({ warnings }) => warnings.map(({ code }) => code).join(),
      ({ code }) => code,
    );
  const wave = waveEquation();
  expect(await codeOf([waveEquation({ flow: [1.2, 0] })])).toBe("supersonic-flow");
  expect(await codeOf([waveEquation({ speed: ([x]) => x - 0.5 })])).toBe("bad-value");
  expect(await codeOf([wave], { endTime: 10, timeStep: 0.1 })).toBe("time-step");
  expect(await codeOf([wave], { initial: { u: ([x]) => Math.log(x) } })).toBe("not-finite");
  expect(await codeOf([wave, waveSource((_, t) => Math.sqrt(0.05 - t))])).toBe("not-finite");
  expect(await codeOf([wave, roundabout("east")], { initial: { u: ([x]) => x } })).toBe("data-at-boundary");
  expect(await codeOf([wave, roundabout("east"), waveSource(([x], t) => x * t)])).toBe("source-at-boundary");
  expect(await codeOf([wave, periodic("west", "north")])).toBe("not-periodic");
  expect(await codeOf([wave], { incident: { type: "plane", signal: bump } })).toBe("no-condition");
  expect(await codeOf([soundSoft("west")])).toBe("no-equation");
  expect(await codeOf([wave], { probes: [[2, 0]] })).toBe("outside-mesh");
});
