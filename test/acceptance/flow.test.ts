import { characteristic } from "@anechoic/characteristic";
import { atNodes, boxGrid, central, type GridFrame, linearizedEuler, simulate, simulateEnlarged } from "@anechoic/grid";
import { hagstromWarburton } from "@anechoic/higdon";
import { gridPml, superGrid } from "@anechoic/layers";
import { runProblemFile } from "@anechoic/problems";
import { describe, expect, test } from "vitest";
import { pulseAt } from "../reference/gaussian-pulse.ts";
import { around, bell, distance, ends } from "../support/grid.ts";

describe("one pulse at Mach 0.5, periodic in y", () => {
  const grid = boxGrid({ x: [-5, 5], y: [-5, 5], size: 1 / 7, periodic: ["y"] });
  // The pulse and its images are those of a guide with hard walls, and the flow only carries them.
  const exact = ({ time }: GridFrame): Float64Array => {
    const still = pulseAt({ center: [0, 0], width: 1, walls: [-5, 5], reach: 12 }, time);
    return atNodes(grid, ([x, y]) => still([x - time / 2, y]));
  };
  test.each([
    [gridPml, "drp(tam-shen)", "low-dispersion"],
    [superGrid, "central(8)", "runge-kutta"],
    [characteristic, "compact(0.25)", "runge-kutta"],
    [hagstromWarburton, "central(6)", "runge-kutta"],
  ])("is right to 1e-3 under %o, which takes %s and %s", async (boundary, differences, scheme) => {
    const terms = [linearizedEuler({ flow: [0.5, 0] }), boundary(ends)];
    const run = await simulate(grid, terms, { initial: { pressure: bell }, times: [2, 4, 6, 8, 10, 12], endTime: 12 });
    expect([run.discretization.differences[0].name, run.discretization.scheme.type, run.warnings]).toEqual([
      differences,
      scheme,
      [],
    ]);
    for (const frame of run.frames) expect(distance(frame.values("pressure"), exact(frame))).toBeLessThan(1e-3);
  });
});

test("in three dimensions the PML errs less than the differences, and its echo falls as the square of its cells", async () => {
  const cube = boxGrid({ x: [-3.5, 3.5], y: [-3.5, 3.5], z: [-3.5, 3.5], size: 0.5 });
  const options = { initial: { pressure: bell }, differences: central(4), endTime: 6 };
  const pressure = async (cells: number, run = simulate): Promise<Float64Array> => {
    const layer = gridPml([...around, "bottom", "top"], { cells });
    const { final } = await run(cube, [linearizedEuler({ flow: [0, 0, 0.3], isentropic: true }), layer], options);
    return final.values("pressure");
  };
  const exact = atNodes(cube, ([x, y, z]) => {
    const radius = Math.hypot(x, y, z - 1.8);
    return ((radius - 6) * bell([radius - 6])) / (2 * radius);
  });
  const unbounded = await pressure(10, simulateEnlarged);
  const [thin, thick] = [distance(await pressure(5), unbounded), distance(await pressure(10), unbounded)];
  expect(thick).toBeLessThan(distance(unbounded, exact));
  // So it does in the plane, in the table of examples/papers/hu-2001.ts.
  expect(Math.log2(thin / thick)).toBeCloseTo(2, 0);
});

describe("a flow problem file meets its tolerance, with an honest estimate", () => {
  const probes = [
    [3.9, 0.3],
    [-4, 3],
    [0.37, -2.2],
  ];
  const times = [1.5, 4, 9];
  const closed = { south: "hard", north: "hard" };
  const open = { south: "open", north: "open" };
  test.each([
    ["in a duct", { type: "euler", flow: [0.6, 0], speed: 1.2 }, closed, 1e-5],
    ["in an oblique wind", { type: "euler", flow: [0.4, -0.3], speed: 1.2, isentropic: true }, open, 1e-4],
    ["for the wave equation", { type: "wave", flow: [0, 0], speed: 1.2 }, open, 1e-5],
  ])("%s", async (_, equation, sides, tolerance) => {
    const file = {
      kind: "flow",
      domain: { type: "rectangle", x: [-4, 4], y: [-4, 4] },
      equation,
      initial: { [equation.type === "wave" ? "u" : "pressure"]: "exp(-x^2 - y^2)" },
      boundaries: { west: "open", east: "open", ...sides },
      endTime: 9,
      tolerance,
      output: { probes, times },
    };
    const { result, failure } = await runProblemFile(JSON.stringify(file));
    const errors = times.flatMap((time, row) => {
      const walls = sides === closed ? ([-4, 4] as const) : undefined;
      const still = pulseAt({ center: [0, 0], width: 1, speed: 1.2, walls, reach: 12 }, time);
      const values = (result.probes as number[][])[row];
      return probes.map((point, at) =>
        Math.abs(values[at] - still(point.map((part, axis) => part - equation.flow[axis] * time))),
      );
    });
    expect(failure).toBeUndefined();
    expect(Math.max(...errors)).toBeLessThan(result.errorEstimate as number);
    expect(result.errorEstimate).toBeLessThan(tolerance);
  });
});
