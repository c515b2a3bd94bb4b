import { characteristic, characteristicReflection, closureReflection, closureWeights } from "@anechoic/characteristic";
import {
  atNodes,
  boxGrid,
  central,
  compact,
  drp,
  elasticity,
  type Grid,
  type GridTerm,
  gridSpectrum,
  hyperbolicSystem,
  linearizedEuler,
  navierStokes,
  type SimulateOptions,
  scalarWave,
  shallowWater,
  simulate,
  simulateEnlarged,
  upwind,
  wall,
} from "@anechoic/grid";
import { givoliNeta, gridCrbc, gridHigdon, hagstromWarburton } from "@anechoic/higdon";
import { gridPml, sponge, superGrid, windowBuffer } from "@anechoic/layers";
import type { Point } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { pulseAt } from "../reference/gaussian-pulse.ts";
import { around, bell, distance, echoOf, ends } from "../support/grid.ts";

describe("boundaries on grids", () => {
  const square = boxGrid({ x: [-4, 4], y: [-4, 4], size: 1 / 3 });
  const [alongX, alongY] = (["y", "x"] as const).map((axis) =>
    boxGrid({ x: [-4, 4], y: [-4, 4], size: 1 / 3, periodic: [axis] }),
  );
  const air = (...flow: number[]): GridTerm => linearizedEuler({ flow, speed: 1.3, density: 0.7 });
  const floor = wall(["south", "north"]);

  const echoIn = (grid: Grid, terms: GridTerm[], options?: Partial<SimulateOptions>): Promise<number> =>
    echoOf(grid, terms, "pressure", options);
  const [free, ducted] = [undefined, [-4, 4] as const].map((walls) =>
    pulseAt({ center: [0, 0], width: 1, speed: 1.3, walls, reach: 18 }, 7),
  );

  // These reflect nothing before they are discretized. The grid is coarse, at three nodes to the pulse's radius.
  test.each<[string, Grid, GridTerm[], (point: Point) => number]>([
    ["the PML in a flow down y", square, [air(0, -0.6), gridPml(around)], ([x, y]) => free([x, y + 4.2])],
    [
      "the PML beside walls",
      square,
      [air(0.6, 0), gridPml(ends, { form: "split" }), floor],
      ([x, y]) => ducted([x - 4.2, y]),
    ],
    [
      "the PML with ends of its own",
      square,
      [air(0.6, 0), gridPml(around, { joined: false })],
      ([x, y]) => free([x - 4.2, y]),
    ],
    [
      "the PML on one side",
      square,
      [air(0, 0), gridPml("west"), wall(["east", "south", "north"])],
      ([x, y]) => ducted([x, y]) + ducted([8 - x, y]),
    ],
    [
      "characteristics in an oblique flow down y",
      alongY,
      [air(0.3, -0.6), characteristic(["south", "north"])],
      ([x, y]) => ducted([y + 4.2, x - 2.1]),
    ],
  ])("%s errs less than the differences do on the exact pulse", async (_, grid, terms, exact) => {
    const options = { initial: { pressure: bell }, endTime: 7 };
    const [run, enlarged] = [await simulate(grid, terms, options), await simulateEnlarged(grid, terms, options)];
    const unbounded = enlarged.final.values("pressure");
    expect(distance(run.final.values("pressure"), unbounded)).toBeLessThan(distance(unbounded, atNodes(grid, exact)));
  });

  // The weakest of these has a viscosity of the order of the spacing, and so an echo of the order of 1/cells.
  test.each<[string, Grid, (cells: number) => GridTerm[]]>([
    ["the super-grid layer in an oblique flow", square, (cells) => [air(0.5, -0.4), superGrid(around, { cells })]],
    [
      "the window buffer",
      alongX,
      (cells) => [air(0.5, 0), windowBuffer(ends, { cells: { west: cells - 2, east: cells } })],
    ],
    ["its flux-split form", square, (cells) => [air(0.5, 0), windowBuffer(around, { cells, form: "flux-split" })]],
    ["the sponge", alongX, (cells) => [air(0.5, 0), sponge(ends, { cells })]],
  ])("twice the cells at least halve the echo of %s", async (_, grid, termsOf) => {
    expect(await echoIn(grid, termsOf(20))).toBeLessThan((await echoIn(grid, termsOf(10))) / 2);
  });

  test.each<[string, Grid, GridTerm, GridTerm, string[]]>([
    ["Hagstrom-Warburton with corners", square, air(0.5, 0.2), hagstromWarburton(around, { order: 3 }), around],
    ["Higdon with corners", square, air(0.5, 0.2), gridHigdon(around), around],
    ["Givoli-Neta", alongX, air(0.5, 0), givoliNeta(ends), ends],
  ])("%s reflects less than the condition of first order", async (_, grid, equation, boundary, sides) => {
    expect(await echoIn(grid, [equation, boundary])).toBeLessThan(await echoIn(grid, [equation, upwind(sides)]));
  });

  test.each([1, 2, 3])("Higdon's %d factors each reflect at most (1 − cos θ)/(1 + cos θ)", async (order) => {
    // The echo of a hard wall, and the most slanting ray that reaches it by the end.
    const whole = Math.max(...atNodes(alongX, ([x, y]) => Math.abs(ducted([8 - x, y]) + ducted([8 + x, y]))));
    const cosine = 4 / (1.3 * 7);
    const echo = await echoIn(alongX, [air(0, 0), gridHigdon(ends, { order })], { scheme: "lax-wendroff" });
    expect(echo).toBeLessThan(whole * ((1 - cosine) / (1 + cosine)) ** order);
  });

  test("each side of Higdon's condition reflects (C − c)/(C + c) for its own speed C", async () => {
    const line = boxGrid({ x: [-10, 10], size: 0.02 });
    const terms = [scalarWave(), gridHigdon(ends, { speeds: { west: [2], east: [0.25] } })];
    const { final } = await simulate(line, terms, { initial: { u: ([x]) => Math.exp(-x * x) }, endTime: 15 });
    expect([-5, 5].map((x) => 2 * final.at("u", [x]))).toEqual([expect.closeTo(1 / 3, 2), expect.closeTo(-0.6, 2)]);
  });

  const water = shallowWater({
    gravity: 10,
    rotation: 0.3,
    layers: [{ thickness: 0.1 }, { thickness: 0.1, density: 2 }],
  });
  const supersonic = hyperbolicSystem({
    fields: ["a", "b"],
    fluxes: [
      [
        [2, 1],
        [1, 2],
      ],
      [
        [1, 0],
        [0, -1],
      ],
    ],
  });
  const oneWay = [supersonic, characteristic(ends, { closure: 4 })];
  test.each<[string, number, GridTerm[], string, Partial<SimulateOptions>]>([
    ["Hagstrom-Warburton beside walls", 3, [air(0.5, 0), hagstromWarburton(ends), floor], "pressure", { endTime: 4 }],
    [
      "the complete radiation condition on layered water, with corners and a soft wall",
      2,
      [water, gridCrbc(["west", "east", "north"], { order: 4, gap: 0.3 }), wall("south", "soft")],
      "eta1",
      { endTime: 6 },
    ],
    ["a one-way system on central differences", 4, oneWay, "a", { differences: central(2), endTime: 3 }],
    ["a one-way system on Padé's", 4, oneWay, "a", { differences: compact(), endTime: 3 }],
    ["a one-way system on other compact ones", 4, oneWay, "a", { differences: compact(0.3), endTime: 3 }],
  ])("the echo of %s falls at the order of its closure, %d", async (_, order, terms, field, options) => {
    const echo = (size: number): Promise<number> =>
      echoOf(boxGrid({ x: [-4, 4], y: [-4, 4], size, periodic: terms === oneWay ? ["y"] : [] }), terms, field, options);
    expect(await echo(1 / 8)).toBeLessThan((await echo(1 / 4)) / 2 ** order);
  });

  test.each<[string, GridTerm, string]>([
    ["advection", hyperbolicSystem({ fields: ["u"], fluxes: [[[-1]]] }), "u"],
    ["sound in a pipe", air(0.4), "pressure"],
  ])("in one dimension, the characteristic echo of %s falls at the order of Table I", async (_, equation, field) => {
    const echo = (size: number): Promise<number> =>
      echoOf(boxGrid({ x: [-5, 5], size }), [equation, characteristic(ends, { closure: 2 })], field, { endTime: 6 });
    expect(Math.log2((await echo(1 / 16)) / (await echo(1 / 32)))).toBeCloseTo(3, 0);
  });

  // A pulse goes once through both layers, of 4 units each, and comes back to its start.
  test.each<[string, GridTerm, number]>([
    ["a sponge", sponge(ends, { cells: 80, strength: 2 }), 1],
    [
      "damping of order 0 without stretching",
      superGrid(ends, { cells: 80, damping: { 0: 0.25 }, stretch: false, powers: [2, 2], floor: 0 }),
      (0.25 * 8 * 8) / 15,
    ],
  ])("%s passes exp(−∫σ dx) of a wave", async (_, layer, integral) => {
    const terms = [hyperbolicSystem({ fields: ["u"], fluxes: [[[1]]] }), layer];
    const { final } = await simulate(boxGrid({ x: [-4, 4], size: 0.05 }), terms, { initial: { u: bell }, endTime: 16 });
    expect(final.at("u", [0])).toBeCloseTo(Math.exp(-integral), 3);
  });

  test("the window buffer acts alike along each axis, in one dimension or three, and takes any window", async () => {
    const options = { differences: central(6), timeStep: 0.02, endTime: 8 };
    const window = (depth: number): [number, number, number] => {
      const step = Math.tanh(3 * (2 * depth - 1));
      return [(1 - step) / 2, -3 * (1 - step ** 2), 36 * step * (1 - step ** 2)];
    };
    const line = await simulate(
      boxGrid({ x: [-4, 4], size: 1 / 3 }),
      [air(0.5), windowBuffer(ends, { steepness: 3 })],
      {
        ...options,
        initial: { pressure: bell },
      },
    );
    const tower = await simulate(
      boxGrid({ x: [0, 7], y: [0, 4], z: [-4, 4], cells: [7, 7, 24], periodic: ["x", "y"] }),
      [air(0, 0, 0.5), windowBuffer(["bottom", "top"], { window })],
      { ...options, initial: { pressure: ([, , z]) => bell([z]) } },
    );
    const upright = atNodes(line.final.grid, ([x]) => tower.final.at("pressure", [0, 0, x]));
    expect(distance(line.final.values("pressure"), upright)).toBeLessThan(1e-12);
  });

  const heavy = linearizedEuler({ speed: 1.3, density: 0.7, gravity: 0.05 });
  test.each<[string, Grid, GridTerm, (sides: string[]) => GridTerm, string[]]>([
    ["Hagstrom-Warburton at the sides", square, floor, hagstromWarburton, ends],
    ["Givoli-Neta at the top", alongY, wall("south"), givoliNeta, ["north"]],
  ])("%s of an atmosphere reflects less than the condition of first order", async (_, grid, walls, boundary, open) => {
    const echo = (side: GridTerm): Promise<number> => echoIn(grid, [heavy, walls, side]);
    expect(await echo(boundary(open))).toBeLessThan(await echo(upwind(open)));
  });

  test.each([0, 0.5])("by default, a pulse dies out between Givoli-Neta's corners in a flow of %d", async (flow) => {
    const options = { initial: { pressure: bell }, endTime: 60 };
    const { final } = await simulate(square, [air(flow, 0), givoliNeta(around)], options);
    expect(Math.max(...final.values("pressure").map(Math.abs))).toBeLessThan(0.01);
  });

  test("a margin keeps a layer away from data that pass the side", async () => {
    const terms = [scalarWave(), superGrid(ends, { margin: { east: 8 } })];
    const initial = { u: ([x]: Point) => bell([x - 7]) };
    const { final, warnings } = await simulate(boxGrid({ x: [-4, 4], size: 0.1 }), terms, { initial, endTime: 7 });
    expect([final.at("u", [0]), warnings]).toEqual([expect.closeTo(1 / 2, 3), []]);
  });

  test("a weak pulse leaves a gas as it leaves its linearization, and a uniform flow stays", async () => {
    const initial = { density: (at: Point) => 1 + 1e-6 * bell(at), pressure: (at: Point) => 1 / 1.4 + 1e-6 * bell(at) };
    const options = { differences: central(6), timeStep: 0.1, endTime: 5 };
    for (const layer of [windowBuffer(ends, { form: "flux-split" }), superGrid(ends), sponge(ends, { drift: 0.3 })]) {
      const gas = await simulate(alongX, [navierStokes({ flow: [0.5, 0] }), layer], { ...options, initial });
      const linear = await simulate(alongX, [linearizedEuler({ flow: [0.5, 0] }), layer], {
        ...options,
        initial: { density: bell, pressure: bell },
      });
      expect(
        distance(
          gas.final.values("pressure").map((p) => 1e6 * (p - 1 / 1.4)),
          linear.final.values("pressure"),
        ),
      ).toBeLessThan(1e-5);
    }
  });

  const weak = { cells: 10, strength: 0.5, joined: false };
  const column = boxGrid({ x: [0, 4], y: [0, 3], cells: [20, 3], periodic: ["y"] });
  test.each<[string, GridTerm[]]>([
    ["characteristics", [air(1.1, 0.3), characteristic(ends)]],
    ["Hagstrom-Warburton", [air(0.6, 0), hagstromWarburton(ends, { order: 4 })]],
    ["the complete radiation condition", [scalarWave({ dispersion: 0.5 }), gridCrbc(ends, { order: 3 })]],
    ["a weak sponge with a drift and ends of its own", [air(0.9, 0), sponge(ends, { ...weak, drift: 0.3 })]],
    ["a weak sponge with ends of its own, in a stream", [scalarWave({ flow: [0.5, 0.6] }), sponge(ends, weak)]],
  ])("no mode grows under %s", (_, terms) => {
    expect(Math.max(...gridSpectrum(column, terms, { mode: 1 }).re)).toBeLessThan(1e-6);
  });

  test("closures are those of Table I, and reflect on a grid as single modes do", () => {
    expect(closureWeights("incoming", 4).map((weight) => 4 * weight)).toEqual([45, 120, 132, 72, 15]);
    const { modes, matrix } = characteristicReflection(air(0.65, 0), {
      side: "east",
      z: 0,
      closure: 2,
      grid: { frequency: 0.4 },
    });
    for (const [at, { slowness, sense }] of modes.entries()) {
      const single = closureReflection(sense > 0 ? "outgoing" : "incoming", 2, 0.4 * slowness.abs());
      expect(matrix[at][at].abs()).toBeCloseTo(single, 10);
    }
  });

  const orthotropic = elasticity({
    stiffness: [
      [4, 7.5, 0],
      [7.5, 20, 0],
      [0, 0, 2],
    ],
  });
  test.each<[string, Grid, GridTerm[], SimulateOptions["scheme"]?]>([
    ["unstable-layer", alongX, [air(0.5, 0), gridPml(ends, { timeShift: false })]],
    ["unstable-layer", alongX, [orthotropic, gridPml(ends)]],
    ["unstable-boundary", alongX, [air(0.5, 0), gridHigdon(ends, { order: 5 })]],
    ["unstable-boundary", square, [air(0.5, 0), hagstromWarburton(around, { order: 1 })]],
    ["ill-posed-boundary", alongX, [air(0.5, 0), characteristic(ends, { rows: "eigenvector" })]],
    ["ill-posed-boundary", alongY, [air(0.2, -0.65), characteristic(["south", "north"], { rows: [0, 1, 1] })]],
    ["unstable-boundary", alongX, [air(0, 0), hagstromWarburton(ends, { form: "wave" })], "leapfrog"],
  ])("warn of %s", async (code, grid, terms, scheme = undefined) => {
    expect((await simulate(grid, terms, { endTime: 0.01, scheme })).warnings).toMatchObject([{ code }]);
  });

  test.each<[string, Grid, GridTerm[], Partial<SimulateOptions>?]>([
    ["oblique-flow", square, [air(0.5, 0.2), gridPml(around)]],
    ["unfit-boundary", alongX, [scalarWave(), gridPml(ends)]],
    ["unfit-boundary", alongX, [air(0, 0), characteristic(ends)]],
    ["unfit-boundary", square, [air(0.5, 0), characteristic(ends), floor]],
    ["unfit-boundary", alongX, [air(0, 0), windowBuffer("west"), wall("east")]],
    ["unfit-boundary", alongX, [navierStokes(), superGrid("west"), wall("east")]],
    ["unfit-boundary", alongX, [scalarWave({ flow: [0.1, 0] }), gridCrbc(ends)]],
    ["unfit-boundary", alongX, [scalarWave(), sponge(ends, { drift: 0.3, joined: false })]],
    ["ill-posed-approximant", alongX, [air(0.5, 0), characteristic(ends, { approximant: [4, 0] })]],
    ["unfit-corner", square, [air(0, 0), hagstromWarburton(ends), superGrid(["south", "north"])]],
    ["unfit-scheme", alongX, [air(0.5, 0), characteristic(ends)], { differences: drp() }],
    ["unfit-scheme", alongX, [air(0.5, 0), gridHigdon(ends)], { scheme: "runge-kutta" }],
    ["unfit-scheme", square, [air(0, 0), gridHigdon(ends), gridPml(["south", "north"])]],
    ["order-too-high", square, [scalarWave(), gridCrbc(around, { order: 40 })]],
    ["bad-value", alongX, [air(0, 0), gridHigdon(ends, { speeds: { eats: [1] } })]],
    ["too-few-nodes", alongX, [air(0, 0), gridHigdon(ends, { order: 9 })]],
  ])("refuse as %s", async (code, grid, terms, options = {}) => {
    await expect(simulate(grid, terms, { endTime: 1, ...options })).rejects.toMatchObject({ code });
  });
});
