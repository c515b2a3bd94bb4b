// The exact condition in time on one sphere and on several, against the field of a point source.
import { type SphereDtnOptions, sphereDtn } from "@anechoic/dtn";
import {
  assembleTransient,
  axisymmetricSpace,
  drivenWall,
  type EvolveOptions,
  evolve,
  type Space,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
  waveSource,
} from "@anechoic/fem";
import { combine, type Mesh, meridianShell, type Point, shell } from "@anechoic/mesh";
import { propagate, type TransientProblem } from "@anechoic/problems";
import { checkBoundary } from "@anechoic/study";
import { expect, test } from "vitest";
import { pointPulse } from "./reference/point-pulse.ts";

type Wave = (point: Point, time: number) => number;

const SPEED = 1.5;
const equation = waveEquation({ speed: SPEED });
const times = Array.from({ length: 12 }, (_, index) => 0.33 * (index + 1));

const meridian = (x: number, inner: number, outer: number): Mesh =>
  meridianShell({ inner, outer, center: [x, 0], cells: [1, 5] });
const [left, right] = [meridian(-1, 0.6, 0.9), meridian(1, 0.5, 0.8)];
const pair = axisymmetricSpace(combine([left, right]), { order: 6 });
const onAxis = pointPulse([-0.8, 0], 0.3, SPEED);
/** In each shell, between them, just outside one, and far away. */
const probes = [
  [-1, 0.8],
  [0.4, 0.3],
  [0.1, 0.3],
  [-1, 0.91],
  [0, 2],
];

async function errorOf(
  space: Space,
  exact: Wave,
  points: Point[],
  options?: SphereDtnOptions,
  run?: Partial<EvolveOptions>,
): Promise<number> {
  const terms = [equation, drivenWall("inner", exact), sphereDtn("outer", options)];
  const result = await evolve(space, terms, { endTime: 4, times, probes: points, ...run });
  expect(result.warnings).toEqual([]);
  return Math.max(
    ...times.flatMap((time, i) => points.map((point, j) => Math.abs(result.probes[i][j] - exact(point, time)))),
  );
}

test("one sphere lets a pulse out, and tells the field beyond it", async () => {
  const space = axisymmetricSpace(left, { order: 6 });
  expect(await errorOf(space, onAxis, probes)).toBeLessThan(1e-5);
  expect(await errorOf(space, onAxis, probes, { modes: 0 })).toBeGreaterThan(1e-2);
});

test.each(["balanced", "printed"] as const)("two spheres pass a pulse on, in the %s form", async (form) => {
  const modes = ({ radius }: { radius: number }): number => (radius > 0.85 ? 17 : 19);
  expect(
    await errorOf(axisymmetricSpace(pair.mesh, { order: 7 }), onAxis, probes, { form, modes }, { timeStep: 0.005 }),
  ).toBeLessThan(5e-6);
});

test("they do so under Newmark's scheme", async () => {
  expect(await errorOf(pair, onAxis, probes, {}, { scheme: { type: "newmark" }, timeStep: 0.01 })).toBeLessThan(5e-4);
});

test("powers of R/r that are dropped cost little if they are few, and are warned of if they are many", async () => {
  const [all, most] = [12, 11].map((powers) => ({ modes: 12, form: "printed", powers }) as const);
  const apart = axisymmetricSpace(combine([left, meridian(4, 0.5, 0.8)]), { order: 6 });
  const points = [
    [-1, 0.8],
    [3.3, 0.1],
  ];
  expect(await errorOf(apart, onAxis, points, most)).toBeLessThan(1.1 * (await errorOf(apart, onAxis, points, all)));
  const { warnings } = await evolve(pair, [equation, sphereDtn("outer", { ...all, powers: 5 })], { endTime: 0.1 });
  expect(warnings.map(({ code }) => code)).toContain("unstable-form");
  expect(() => sphereDtn("outer", { powers: 5 })).toThrow(/form: "printed"/);
});

test("a meridian carries a dipole, of azimuthal order 1", async () => {
  const dipole: Wave = ([x, y], time) => (onAxis([x, y + 1e-4], time) - onAxis([x, y - 1e-4], time)) / 2e-4;
  const space = axisymmetricSpace(pair.mesh, { order: 6, azimuthalOrder: 1 });
  expect(await errorOf(space, dipole, probes)).toBeLessThan(3e-4);
});

test("three spheres that are not in line converge to the field of a source off every axis", async () => {
  const centers = [
    [0, 0, 0],
    [2, 0.5, 0.3],
    [0.2, -1, 2],
  ];
  const mesh = combine(centers.map((center) => shell({ inner: 0.5, outer: 0.8, center, cells: [1, 2] })));
  const exact = pointPulse([0.1, -0.12, 0.08], 0.4, SPEED);
  const points = [
    [0, 0.7, 0],
    [2, 0.5, 1.05],
    [0.9, -1, 2],
    [1, 1, 1],
  ];
  const coarse = await errorOf(spectralSpace(mesh, { order: 2 }), exact, points);
  const fine = await errorOf(spectralSpace(mesh, { order: 4 }), exact, points);
  expect(fine).toBeLessThan(Math.min(5e-4, coarse / 20));
  // The source's own sphere needs the most modes. The others take its wave in whole, with however few.
  const modes = ({ center }: { center: Point }): number => (Math.hypot(...center) < 0.1 ? 5 : 2);
  expect(await errorOf(spectralSpace(mesh, { order: 3 }), exact, points, { modes })).toBeLessThan(4e-3);
});

test.each([4, 8])("noise dies away between close spheres, at the step that is chosen for order %i", async (order) => {
  const shells = [1, -1].map((x) => meridianShell({ inner: 0.6, outer: 0.9, center: [x, 0], cells: [1, 8] }));
  const space = axisymmetricSpace(combine(shells), { order: 4 });
  const u = new Float64Array(space.size).map((_, unknown) => Math.sin(unknown ** 2));
  const terms = [waveEquation(), soundSoft("inner"), sphereDtn("outer")];
  const { final } = await evolve(space, terms, { endTime: 10, initial: { u }, scheme: { type: "runge-kutta", order } });
  expect(Math.max(...final.u.map(Math.abs))).toBeLessThan(0.2);
});

test("the history does not grow with the end time", async () => {
  const kept = async (endTime: number): Promise<number> => {
    const assembly = await assembleTransient(pair, [equation, sphereDtn("outer")], { endTime });
    assembly.reader([0, 5]);
    const arrays = assembly.system.forces(0.01).flatMap(({ history = [] }) => history);
    return arrays.reduce((sum, { length }) => sum + length, assembly.system.size);
  };
  expect(await kept(1e6)).toBe(await kept(10));
});

test("a run resumes bit for bit", async () => {
  const terms = [equation, drivenWall("inner", onAxis), sphereDtn("outer", { modes: 4 })];
  const options = { endTime: 2, times: [1, 2], probes };
  const saved: NonNullable<NonNullable<EvolveOptions["snapshots"]>["from"]>[] = [];
  const save = ({ step, arrays }: (typeof saved)[number]): void => {
    if (step > 90 && saved.length === 0) saved.push({ step, arrays: arrays.map((array) => array.slice()) });
  };
  const whole = await evolve(pair, terms, { ...options, snapshots: { save, seconds: 0 } });
  expect(saved).toHaveLength(1);
  expect((await evolve(pair, terms, { ...options, snapshots: { from: saved[0] } })).probes).toEqual(whole.probes);
});

test.each(["balanced", "printed"] as const)(
  "the %s form has the exact symbol, and B₁'s above its modes",
  async (form) => {
    const space = axisymmetricSpace(left, { order: 8 });
    const setting = { frequency: 3, medium: { speed: SPEED }, modes: 7 };
    expect((await checkBoundary(space, sphereDtn("outer", { modes: 4, form }), setting)).faults).toEqual([]);
  },
);

test("what it cannot do is refused", async () => {
  const open = sphereDtn("outer");
  const refusal = (space: Space, terms = [equation, open], more = {}): Promise<unknown> =>
    evolve(space, terms, { endTime: 0.1, ...more }).catch(({ code }) => code);
  const overlapping = axisymmetricSpace(combine([left, meridian(0.5, 0.5, 0.8)]), { order: 2 });
  expect(await refusal(overlapping)).toBe("overlap");
  expect(await refusal(spectralSpace(left, { order: 2 }))).toBe("wrong-dimension");
  expect(await refusal(pair, [equation, sphereDtn("inner")])).toBe("not-around");
  expect(await refusal(pair, [equation, open, sphereDtn("inner")])).toBe("several-exteriors");
  expect(await refusal(pair, [waveEquation({ dispersion: 1 }), open])).toBe("bad-medium");
  expect(await refusal(pair, undefined, { scheme: { type: "newmark" }, timeStep: 0.05 })).toBe("time-step");
  expect(await refusal(pair, undefined, { timeStep: 1e-9 })).toBe("too-large");
  const { final } = await evolve(pair, [equation, open], { endTime: 0.1 });
  expect(() => final.at([0, 3])).toThrow(/List it among the probes/);
});

test.each<[string, Partial<TransientProblem>]>([
  ["overlap", { domain: { type: "spheres", spheres: [{ radius: 1 }, { center: [1, 1, 0], radius: 1 }] } }],
  ["bad-value", { domain: { type: "spheres", spheres: [{ radius: 1, inner: 1 }] } }],
  ["outside-mesh", { output: { probes: [[0, 0, 0.2]] } }],
  ["outside-mesh", { boundaries: { inner: "soft", outer: "ahoc" }, output: { probes: [[0, 0, 2]] } }],
])("a problem on spheres is refused as %s", async (code, fault) => {
  const domain = { type: "spheres", spheres: [{ radius: 1, inner: 0.5 }] } as const;
  await expect(propagate({ domain, boundaries: { inner: "soft" }, endTime: 1, ...fault })).rejects.toMatchObject({
    code,
  });
});

test("an anisotropic medium and a source may lie inside each sphere", async () => {
  // The medium is stiffer along the axis within each shell, and the source makes up for it: f = −∂ₓ(b ∂ₓu).
  const bump = (x: number, y: number): number => {
    const depth = x < 0 ? Math.hypot(x + 1, y) - 0.6 : Math.hypot(x - 1, y) - 0.5;
    return 4000 * (depth * (0.3 - depth)) ** 2;
  };
  const step = 1e-4;
  const flux = (x: number, y: number, time: number): number =>
    (bump(x, y) * (onAxis([x + step, y], time) - onAxis([x - step, y], time))) / (2 * step);
  const source = waveSource(([x, y], time) => (flux(x - step, y, time) - flux(x + step, y, time)) / (2 * step));
  const medium: Term = {
    name: "stiffer along the axis",
    transient: (assembly) => assembly.addForms({ stiffness: { diffusion: ([x, y]) => [bump(x, y), 0, 0, 0] } }),
  };
  const errorWith = async (...inside: Term[]): Promise<number> => {
    const terms = [equation, ...inside, drivenWall("inner", onAxis), sphereDtn("outer")];
    const result = await evolve(pair, terms, { endTime: 2, times: [1, 1.5, 2], probes });
    const errors = result.times.flatMap((time, i) =>
      probes.map((point, j) => result.probes[i][j] - onAxis(point, time)),
    );
    return Math.max(...errors.map(Math.abs));
  };
  expect(await errorWith(medium, source)).toBeLessThan(1e-4);
  expect(await errorWith(medium)).toBeGreaterThan(1e-2);
});
