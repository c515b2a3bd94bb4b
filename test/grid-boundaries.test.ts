import { characteristic, characteristicReflection, closureReflection, closureWeights } from "@anechoic/characteristic";
import {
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
  wall,
} from "@anechoic/grid";
import { givoliNeta, gridCrbc, gridHigdon, hagstromWarburton } from "@anechoic/higdon";
import { gridPml, sponge, superGrid, windowBuffer } from "@anechoic/layers";
import type { Point } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import { around, bell, distance, echoOf, ends } from "./support/grid.ts";

describe("boundaries on grids", () => {
  const square = boxGrid({ x: [-4, 4], y: [-4, 4], size: 1 / 3 });
  const [alongX, alongY] = (["y", "x"] as const).map((axis) =>
    boxGrid({ x: [-4, 4], y: [-4, 4], size: 1 / 3, periodic: [axis] }),
  );
  const air = (...flow: number[]): GridTerm => linearizedEuler({ flow, speed: 1.3, density: 0.7 });
  const floor = wall(["south", "north"]);

  // The grid is coarse, at three nodes to the pulse's radius. A wall would leave an echo above 0.1.
  test.each<[string, Grid, GridTerm[], number]>([
    ["the PML in a flow down y", square, [air(0, -0.6), gridPml(around)], 1e-3],
    ["the PML beside walls", square, [air(0.6, 0), gridPml(ends, { form: "split" }), floor], 1e-3],
    ["the PML with ends of its own", square, [air(0.6, 0), gridPml(around, { joined: false })], 1e-3],
    ["the PML on one side", square, [air(0, 0), gridPml("west"), wall(["east", "south", "north"])], 1e-3],
    ["the super-grid layer in an oblique flow", square, [air(0.5, -0.4), superGrid(around)], 3e-3],
    ["the window buffer", alongX, [air(0.5, 0), windowBuffer(ends, { cells: { west: 16, east: 20 } })], 1e-2],
    ["its flux-split form", square, [air(0.5, 0), windowBuffer(around, { form: "flux-split" })], 1e-2],
    ["the sponge", alongX, [air(0.5, 0), sponge(ends)], 2e-2],
    ["characteristics in an oblique flow down y", alongY, [air(0.3, -0.6), characteristic(["south", "north"])], 3e-3],
    ["Hagstrom-Warburton beside walls", square, [air(0.5, 0), hagstromWarburton(ends), floor], 3e-2],
    ["Hagstrom-Warburton with corners", square, [air(0.5, 0.2), hagstromWarburton(around, { order: 3 })], 5e-2],
    ["Givoli-Neta", alongX, [air(0.5, 0), givoliNeta(ends)], 5e-2],
    ["Higdon with corners", square, [air(0.5, 0.2), gridHigdon(around)], 5e-2],
  ])("%s lets sound out", async (_, grid, terms, limit) => {
    expect(await echoOf(grid, terms, "pressure")).toBeLessThan(limit);
  });

  test("Higdon's condition takes Lax-Wendroff steps too", async () => {
    expect(await echoOf(alongX, [air(0.5, 0), gridHigdon(ends)], "pressure", { scheme: "lax-wendroff" })).toBeLessThan(
      1e-2,
    );
  });

  test("the complete radiation condition serves each mode of layered water, with corners and a soft wall", async () => {
    const water = shallowWater({
      gravity: 10,
      rotation: 0.3,
      layers: [{ thickness: 0.1 }, { thickness: 0.1, density: 2 }],
    });
    const terms = [water, gridCrbc(["west", "east", "north"], { order: 4, gap: 0.3 }), wall("south", "soft")];
    expect(await echoOf(square, terms, "eta1", { endTime: 10 })).toBeLessThan(3e-3);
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

  test("characteristics pass a one-way system on any three-point scheme", async () => {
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
    for (const differences of [central(2), compact(), compact(0.3)]) {
      expect(
        await echoOf(alongX, [supersonic, characteristic(ends, { closure: 4 })], "a", { differences, endTime: 3 }),
      ).toBeLessThan(2e-3);
    }
  });

  const column = boxGrid({ x: [0, 4], y: [0, 3], cells: [20, 3], periodic: ["y"] });
  test.each<[string, GridTerm[]]>([
    ["characteristics", [air(1.1, 0.3), characteristic(ends)]],
    ["Hagstrom-Warburton", [air(0.6, 0), hagstromWarburton(ends, { order: 4 })]],
    ["the complete radiation condition", [scalarWave({ dispersion: 0.5 }), gridCrbc(ends, { order: 3 })]],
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
      const single = closureReflection(sense > 0 ? "outgoing" : "incoming", 2, 0.4 * Math.abs(slowness));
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
  test.each<[string, Grid, GridTerm[]]>([
    ["unstable-layer", alongX, [air(0.5, 0), gridPml(ends, { timeShift: false })]],
    ["unstable-layer", alongX, [orthotropic, gridPml(ends)]],
    ["unstable-boundary", alongX, [air(0.5, 0), gridHigdon(ends, { order: 5 })]],
    ["unstable-boundary", square, [air(0.5, 0), hagstromWarburton(around, { order: 1 })]],
    ["ill-posed-boundary", alongX, [air(0.5, 0), characteristic(ends, { rows: "eigenvector" })]],
  ])("warn of %s", async (code, grid, terms) => {
    expect((await simulate(grid, terms, { endTime: 0.01 })).warnings).toMatchObject([{ code }]);
  });

  test.each<[string, Grid, GridTerm[], Partial<SimulateOptions>?]>([
    ["oblique-flow", square, [air(0.5, 0.2), gridPml(around)]],
    ["unfit-boundary", alongX, [scalarWave(), gridPml(ends)]],
    ["unfit-boundary", alongX, [air(0, 0), characteristic(ends)]],
    ["unfit-boundary", square, [air(0.5, 0), characteristic(ends), floor]],
    ["unfit-boundary", alongX, [air(0, 0), windowBuffer("west"), wall("east")]],
    ["unfit-boundary", alongX, [navierStokes(), superGrid("west"), wall("east")]],
    ["unfit-boundary", alongX, [scalarWave({ flow: [0.1, 0] }), gridCrbc(ends)]],
    ["ill-posed-approximant", alongX, [air(0.5, 0), characteristic(ends, { approximant: [4, 0] })]],
    ["unfit-corner", square, [air(0, 0), hagstromWarburton(ends), superGrid(["south", "north"])]],
    ["unfit-scheme", alongX, [air(0.5, 0), characteristic(ends)], { differences: drp() }],
    ["unfit-scheme", alongX, [air(0.5, 0), gridHigdon(ends)], { scheme: "runge-kutta" }],
    ["unfit-scheme", square, [air(0, 0), gridHigdon(ends), gridPml(["south", "north"])]],
    ["too-few-nodes", alongX, [air(0, 0), gridHigdon(ends, { order: 9 })]],
  ])("refuse as %s", async (code, grid, terms, options = {}) => {
    await expect(simulate(grid, terms, { endTime: 1, ...options })).rejects.toMatchObject({ code });
  });
});
