import type { Point } from "@anechoic/mesh";
import type { Snapshot } from "@anechoic/time";
import { describe, expect, test } from "vitest";
import {
  boxGrid,
  central,
  compact,
  elasticity,
  fourier,
  type GridTerm,
  hyperbolicSystem,
  linearizedEuler,
  navierStokes,
  type SimulateOptions,
  scalarWave,
  shallowWater,
  simulate,
  simulateEnlarged,
  source,
  upwind,
  wall,
} from "../src/index.ts";
import { errorOf } from "./support.ts";

const strip = boxGrid({ x: [-4, 4], y: [0, 1], cells: [80, 4], periodic: ["y"] });
const ends = ["west", "east"];
const bump = ([x]: Point): number => Math.exp(-2 * x * x);
const sound = [linearizedEuler(), upwind(ends)];

describe("a run", () => {
  test("lets a pulse out head-on, as on an enlarged domain", async () => {
    const terms = [linearizedEuler({ flow: [0.5, 0] }), upwind(ends)];
    const options = { initial: { pressure: bump }, differences: central(8), timeStep: 0.02, endTime: 3 };
    for (const run of [simulate, simulateEnlarged]) {
      const { final, warnings } = await run(strip, terms, options);
      expect(errorOf(final, "pressure", ([x]) => (bump([x - 4.5]) + bump([x + 1.5])) / 2)).toBeLessThan(
        run === simulate ? 2e-3 : 1e-5,
      );
      expect(warnings).toEqual([]);
    }
  });

  test.each(["runge-kutta", "low-dispersion", "adams-bashforth", "leapfrog"] as const)(
    "resumes bit for bit under %s",
    async (scheme) => {
      const terms = [linearizedEuler(), wall(ends)];
      const options = { initial: { pressure: bump }, scheme, endTime: 1 };
      let from: Snapshot | undefined;
      const save = ({ step, arrays }: Snapshot): void => {
        if (step === 5) from = { step, arrays: arrays.map((array) => array.slice()) };
      };
      const whole = await simulate(strip, terms, { ...options, snapshots: { seconds: 0, save } });
      const resumed = await simulate(strip, terms, { ...options, snapshots: { from } });
      expect(from?.step).toBe(5);
      expect(resumed.final.values("pressure")).toEqual(whole.final.values("pressure"));
    },
  );

  test("warns of data that reach an open side", async () => {
    const terms = [...sound, source("u", ([x], time) => time * bump([x + 3]))];
    const { warnings } = await simulate(strip, terms, { initial: { pressure: ([x]) => bump([x - 3]) }, endTime: 0.1 });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/source of u .* west side/),
      expect.stringMatching(/initial pressure .* east side/),
    ]);
  });

  const lagging = [
    { thickness: 1, flow: [0, 1] },
    { thickness: 1, density: 1.01 },
  ];
  const refusals: [string, () => GridTerm[], Partial<SimulateOptions>?][] = [
    ["supersonic-flow", () => [linearizedEuler({ flow: [0.8, 0.8] }), upwind(ends)]],
    ["supersonic-flow", () => [navierStokes({ flow: [0, 1] }), wall(ends)]],
    ["supersonic-flow", () => [scalarWave({ flow: [0, 2] }), wall(ends)]],
    ["step-past-limit", () => sound, { timeStep: 0.3 }],
    ["not-finite", () => sound, { initial: { u: ([x]) => Math.sqrt(x) } }],
    ["not-finite", () => [...sound, source("u", { shape: bump, signal: (time) => Math.sqrt(0.5 - time) })]],
    ["unknown-field", () => sound, { initial: { presure: 0 } }],
    ["unknown-side", () => [linearizedEuler(), wall(["west", "top"])]],
    ["unknown-wall", () => [linearizedEuler(), wall(ends, "free")]],
    ["no-condition", () => [linearizedEuler(), wall("west")]],
    ["two-conditions", () => [...sound, wall("west")]],
    ["periodic-side", () => [...sound, wall("north")]],
    ["bad-terms", () => [wall(ends)]],
    ["flow-through-wall", () => [linearizedEuler({ flow: [0.1, 0] }), wall(ends)]],
    ["unfit-scheme", () => sound, { scheme: "leapfrog" }],
    ["unfit-scheme", () => sound, { scheme: "lax-wendroff" }],
    ["unfit-scheme", () => sound, { differences: compact() }],
    ["unfit-scheme", () => sound, { differences: fourier() }],
    ["unfit-boundary", () => [scalarWave(), upwind(ends)]],
    [
      "not-hyperbolic",
      () => [
        hyperbolicSystem({
          fields: ["a", "b"],
          fluxes: [
            [
              [0, 1],
              [-1, 0],
            ],
            [
              [1, 0],
              [0, 1],
            ],
          ],
        }),
        upwind(ends),
      ],
    ],
    [
      "not-hyperbolic",
      () => [
        hyperbolicSystem({
          fields: ["a", "b"],
          fluxes: [
            [
              [1, 1],
              [0, 1],
            ],
            [
              [1, 0],
              [0, 1],
            ],
          ],
        }),
        upwind(ends),
      ],
    ],
    ["bad-matrix", () => [hyperbolicSystem({ fields: ["a"], fluxes: [[[1, 2]], [[1]]] })]],
    ["bad-medium", () => [elasticity({ stiffness: { lambda: -2, mu: 1 } }), wall(ends)]],
    ["bad-medium", () => [linearizedEuler({ gravity: 1 }), wall(ends)]],
    ["shear-instability", () => [shallowWater({ layers: lagging }), wall(ends)]],
    ["bad-value", () => [navierStokes(), wall(ends)], { initial: { pressure: 0 } }],
    ["lost-positivity", () => [navierStokes(), wall(ends)], { initial: { u: ([x]) => 9 * x * bump([x]) } }],
  ];
  test.each(refusals)("is refused as %s", async (code, terms, options = {}) => {
    await expect((async () => simulate(strip, terms(), { endTime: 1, ...options }))()).rejects.toMatchObject({ code });
  });

  test("refuses unsound grids and probes", async () => {
    expect(() => boxGrid({ x: [1, 0], size: 0.1 })).toThrow(/two rising numbers/);
    expect(() => boxGrid({ x: [0, 1], size: 1e-9 })).toThrow(/limit/);
    expect(() => boxGrid({ x: [0, 1], size: 0.1, periodic: ["y"] })).toThrow(/no axis "y"/);
    expect(() => boxGrid({ x: [0, 1], size: 0.1, stretch: { x: (share) => 2 * share } })).toThrow(/from 0 to 1/);
    await expect(simulate(boxGrid({ x: [0, 1], cells: [4] }), sound, { endTime: 1 })).rejects.toThrow(/need 8 nodes/);
    const { final } = await simulate(strip, sound, { endTime: 0.1 });
    expect(() => final.at("u", [5, 0])).toThrow(/not in the domain/);
  });
});
