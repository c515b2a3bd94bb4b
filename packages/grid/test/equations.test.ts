import type { Point } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import {
  boxGrid,
  central,
  disturbance,
  elasticity,
  fourier,
  linearizedEuler,
  maxwell,
  navierStokes,
  scalarWave,
  shallowWater,
  simulate,
  wall,
} from "../src/index.ts";
import { errorOf, orderOf } from "./support.ts";

const { sin, cos, exp, sqrt, hypot, PI } = Math;
const around = ["west", "east", "south", "north"];
const torus = (cells: number) =>
  boxGrid({ x: [0, 2 * PI], y: [0, 2 * PI], cells: [cells, cells], periodic: ["x", "y"] });
const spectral = {
  differences: fourier(),
  scheme: { type: "runge-kutta", order: 8 },
  timeStep: 0.05,
  endTime: 1,
} as const;

describe("the linearized Euler equations", () => {
  test("carry an inertia-sound wave in an oblique wind", async () => {
    const [speed, density, rotation] = [2, 1.3, 0.7];
    const frequency = hypot(speed, rotation);
    const phase = ([x]: Point, time: number): number => x - (0.4 + frequency) * time;
    const pressure = (point: Point, time = 0): number => ((density * speed ** 2) / frequency) * cos(phase(point, time));
    const initial = {
      pressure,
      u: (point: Point) => cos(phase(point, 0)),
      v: (point: Point) => (rotation / frequency) * sin(phase(point, 0)),
    };
    const equation = linearizedEuler({ speed, density, rotation, flow: [0.4, -0.3] });
    const { final } = await simulate(torus(5), [equation], { ...spectral, initial });
    expect(errorOf(final, "pressure", (point) => pressure(point, 1))).toBeLessThan(1e-10);
    expect(final.at("pressure", [2 * PI * 0.4, 1])).toBeCloseTo(pressure([2 * PI * 0.4], 1), 9);
  });

  test("carry Lamb's wave along the ground of an isothermal atmosphere", async () => {
    const [speed, gravity] = [1.5, 0.8];
    const grid = boxGrid({ x: [0, 2 * PI], y: [0, 2], cells: [5, 24], periodic: ["x"] });
    const wave = ([x, y]: Point, time = 0): number => exp((-gravity * y) / speed ** 2) * cos(x - speed * time);
    const initial = {
      pressure: wave,
      density: (point: Point) => wave(point) / speed ** 2,
      u: (point: Point) => (wave(point) * exp((1.4 * gravity * point[1]) / speed ** 2)) / speed,
    };
    const terms = [linearizedEuler({ speed, gravity }), wall(["south", "north"])];
    const { final } = await simulate(grid, terms, { ...spectral, differences: [fourier(), central(8)], initial });
    expect(errorOf(final, "pressure", (point) => wave(point, 1))).toBeLessThan(1e-9);
    expect(errorOf(final, "v", () => 0)).toBeLessThan(1e-9);
  });

  test("keep a mode of a box with hard and soft walls", async () => {
    const mode = ([x, y, z]: Point): number => cos(x) * sin(y) * cos(z / 2);
    const error = async (cells: number): Promise<number> => {
      const grid = boxGrid({ x: [0, PI], y: [0, PI], z: [0, PI], cells: [cells, cells, cells] });
      const terms = [
        linearizedEuler({ isentropic: true }),
        wall(["west", "east", "bottom"]),
        wall(["south", "north", "top"], "soft"),
      ];
      const { final } = await simulate(grid, terms, {
        initial: { pressure: mode },
        endTime: 1,
        timeStep: 1 / cells,
      });
      return errorOf(final, "pressure", (point) => mode(point) * cos(1.5));
    };
    expect(await orderOf(error, 10)).toBeGreaterThan(3.8);
  });
});

describe("Maxwell's equations", () => {
  test("keep a mode of a conducting cavity", async () => {
    const grid = boxGrid({ x: [0, PI], y: [0, PI], cells: [48, 48] });
    const terms = [maxwell({ permittivity: 2, permeability: 2.5 }), wall(around)];
    const initial = { Ez: ([x, y]: Point) => sin(x) * sin(2 * y) };
    const { final } = await simulate(grid, terms, {
      initial,
      differences: central(6),
      endTime: 1,
      timeStep: 0.05,
    });
    expect(errorOf(final, "Ez", (point) => initial.Ez(point) * cos(1))).toBeLessThan(1e-6);
    expect(errorOf(final, "Hy", ([x, y]) => (cos(x) * sin(2 * y) * sin(1)) / 2.5)).toBeLessThan(1e-6);
  });

  test("send a plane wave along E × H in three dimensions", async () => {
    const grid = boxGrid({ x: [0, 1], y: [0, 1], z: [0, 2 * PI], cells: [3, 3, 6], periodic: ["x", "y", "z"] });
    const wave = (point: Point): number => sin(point[2]);
    const { final } = await simulate(grid, [maxwell()], { ...spectral, initial: { Ex: wave, Hy: wave } });
    expect(errorOf(final, "Ex", (point) => sin(point[2] - 1))).toBeLessThan(1e-12);
  });
});

describe("elasticity", () => {
  test.each(["velocity-stress", "displacement"] as const)("keeps Lamé's mode of a free square, as %s", async (form) => {
    const [first, second] = form === "displacement" ? ["ux", "uy"] : ["vx", "vy"];
    const initial = { [first]: ([x, y]: Point) => cos(x) * sin(y), [second]: ([x, y]: Point) => -sin(x) * cos(y) };
    const error = async (cells: number): Promise<number> => {
      const grid = boxGrid({ x: [0, PI], y: [0, PI], cells: [cells, cells] });
      const solid = elasticity({ stiffness: { lambda: 3, mu: 1 }, density: 2, form });
      const { final } = await simulate(grid, [solid, wall(around)], { initial, endTime: 1 });
      return errorOf(final, first, (point) => initial[first](point) * cos(1));
    };
    expect(await orderOf(error, 16)).toBeGreaterThan(2.6);
  });

  test.each(["velocity-stress", "displacement"] as const)(
    "has Christoffel's speeds in an anisotropic solid, as %s",
    async (form) => {
      // Along (1, 1) the acoustic tensor is [[8, 6], [6, 13]], whose greater eigenvalue, 17, has the vector (2, 3).
      const stiffness = [
        [4, 2.5, 1],
        [2.5, 10, 0.5],
        [1, 0.5, 2],
      ];
      const [first, second] = form === "displacement" ? ["ux", "uy"] : ["vx", "vy"];
      const initial = { [first]: ([x, y]: Point) => 2 * sin(x + y), [second]: ([x, y]: Point) => 3 * sin(x + y) };
      const { final } = await simulate(torus(5), [elasticity({ stiffness, form })], { ...spectral, initial });
      expect(errorOf(final, first, (point) => initial[first](point) * cos(sqrt(17)))).toBeLessThan(1e-8);
    },
  );

  test.each(["velocity-stress", "displacement"] as const)("holds a clamped end, as %s", async (form) => {
    const field = form === "displacement" ? "ux" : "vx";
    const terms = [elasticity({ stiffness: [[4]], form }), wall("west", "clamped"), wall("east", "free")];
    const { final } = await simulate(boxGrid({ x: [0, PI], cells: [60] }), terms, {
      initial: { [field]: ([x]) => sin(x / 2) },
      endTime: 2,
    });
    expect(errorOf(final, field, ([x]) => sin(x / 2) * cos(2))).toBeLessThan(1e-4);
  });
});

describe("scalar waves and shallow water", () => {
  test("a plane wave has its frequency in an oblique flow", async () => {
    const frequency = 0.3 - 2 * 0.2 + sqrt(1.5 ** 2 * 5 + 0.5 ** 2);
    const initial = { u: ([x, y]: Point) => sin(x + 2 * y), u_t: ([x, y]: Point) => -frequency * cos(x + 2 * y) };
    const equation = scalarWave({ speed: 1.5, dispersion: 0.5, flow: [0.3, -0.2] });
    const { final } = await simulate(torus(6), [equation], { ...spectral, initial });
    expect(errorOf(final, "u", ([x, y]) => sin(x + 2 * y - frequency))).toBeLessThan(1e-9);
  });

  test("a mode between a hard and a soft wall keeps the order of the differences", async () => {
    const error = async (cells: number): Promise<number> => {
      const terms = [scalarWave(), wall("west", "hard"), wall("east", "soft")];
      const options = { ...spectral, differences: central(8), initial: { u: ([x]: Point) => cos(3.5 * x) } };
      const { final } = await simulate(boxGrid({ x: [0, PI], cells: [cells] }), terms, options);
      return errorOf(final, "u", ([x]) => cos(3.5 * x) * cos(3.5));
    };
    expect(await orderOf(error, 16)).toBeGreaterThan(7.7);
  });

  test("the internal mode of two layers has its published speed", async () => {
    const speed = 0.10050896;
    const water = shallowWater({ gravity: 10, layers: [{ thickness: 0.03 }, { thickness: 0.07, density: 1.05 }] });
    const initial = { eta1: ([x]: Point) => cos(x), eta2: ([x]: Point) => (speed ** 2 / 0.3 - 1) * cos(x) };
    const { final } = await simulate(torus(4), [water], { ...spectral, initial, endTime: 5 });
    expect(errorOf(final, "eta1", ([x]) => cos(x) * cos(5 * speed))).toBeLessThan(1e-7);
  });

  test.each(["runge-kutta", "leapfrog"] as const)(
    "a disturbance starts a wave when it comes, under %s",
    async (scheme) => {
      const terms = [scalarWave(), disturbance("u", { time: 0.5, shape: ([x]) => cos(x) })];
      const { frames } = await simulate(torus(24), terms, {
        scheme,
        timeStep: 0.002,
        times: [0.4, 1.5],
        endTime: 1.5,
      });
      expect(errorOf(frames[0], "u", () => 0)).toBe(0);
      expect(errorOf(frames[1], "u", ([x]) => cos(x) * cos(1))).toBeLessThan(2e-3);
    },
  );
});

describe("the Navier-Stokes equations", () => {
  test.each([true, false])("carry a strong vortex unchanged, with dealiasing %s", async (dealias) => {
    const vortex = ([x, y]: Point): Record<string, number> => {
      const swirl = 0.5 * exp((1 - x * x - y * y) / 2);
      const heat = 1 - 0.2 * swirl ** 2;
      return { density: heat ** 2.5, u: 0.5 - y * swirl, v: x * swirl, pressure: heat ** 3.5 / 1.4 };
    };
    const initial = Object.fromEntries(
      Object.keys(vortex([0, 0])).map((name) => [name, (at: Point) => vortex(at)[name]]),
    );
    const grid = boxGrid({ x: [-7, 7], y: [-7, 7], cells: [48, 48], periodic: ["x", "y"] });
    const options = { initial, differences: fourier({ dealias }), endTime: 0.5, timeStep: 0.05 };
    const { final } = await simulate(grid, [navierStokes({ flow: [0.5, 0] })], options);
    expect(errorOf(final, "pressure", ([x, y]) => vortex([x - 0.25, y]).pressure)).toBeLessThan(2e-6);
  });

  test("damp shear by viscosity between slip walls, and drive it by a force", async () => {
    const grid = boxGrid({ x: [0, 1], y: [0, PI], cells: [4, 32], periodic: ["x"] });
    const gas = navierStokes({ viscosity: 0.1, density: 2, force: [1e-5, 0] });
    const { final } = await simulate(grid, [gas, wall(["south", "north"])], {
      initial: { u: ([, y]) => 1e-4 * cos(y) },
      endTime: 2,
    });
    expect(errorOf(final, "u", ([, y]) => 2e-5 + 1e-4 * cos(y) * exp(-0.1))).toBeLessThan(1e-8);
  });

  test("damp shear in a hot gas by Sutherland's law", async () => {
    const grid = boxGrid({ x: [0, 2 * PI], y: [0, 1], cells: [8, 4], periodic: ["x", "y"] });
    const initial = { v: ([x]: Point) => 1e-6 * cos(x), pressure: 2 / 1.4 };
    const gas = navierStokes({ viscosity: 0.05, sutherland: 0.5 });
    const { final } = await simulate(grid, [gas], { differences: fourier(), initial, endTime: 1 });
    expect(final.at("v", [0, 0]) / 1e-6).toBeCloseTo(exp((-0.05 * 2 ** 1.5 * 1.5) / 2.5), 6);
  });

  test("drain the energy of a shear by Smagorinsky's stress, at the rate (Ch)² |v′|³", async () => {
    const [size, constant, speed] = [PI / 16, 0.5, 0.01];
    const grid = boxGrid({ x: [0, 2 * PI], y: [0, 4 * size], cells: [32, 4], periodic: ["x", "y"] });
    const options = { differences: fourier(), initial: { v: ([x]: Point) => speed * cos(x) }, endTime: 0.5 };
    const { final } = await simulate(grid, [navierStokes({ smagorinsky: constant })], options);
    const loss = speed ** 2 / 4 - final.values("v").reduce((sum, v) => sum + v ** 2 / 2, 0) / 128;
    expect(loss / (0.5 * (constant * size) ** 2 * speed ** 3 * (4 / (3 * PI)))).toBeCloseTo(1, 3);
  });

  test("attenuate sound at the classical rate", async () => {
    const [viscosity, size] = [1e-3, 1e-6];
    const decay = (viscosity / 2) * (4 / 3 + 0.4 / 0.7);
    const wave = ([x]: Point): number => size * cos(x);
    const initial = { density: (at: Point) => 1 + wave(at), u: wave, pressure: (at: Point) => 1 / 1.4 + wave(at) };
    const grid = boxGrid({ x: [0, 2 * PI], cells: [8], periodic: ["x"] });
    const { final } = await simulate(grid, [navierStokes({ viscosity })], {
      ...spectral,
      timeStep: PI / 10,
      initial,
      endTime: 20 * PI,
    });
    expect(final.at("u", [0]) / size).toBeCloseTo(exp(-20 * PI * decay), 4);
  });
});
