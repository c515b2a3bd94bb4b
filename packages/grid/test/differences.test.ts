import { describe, expect, test } from "vitest";
import { closureOf } from "../src/differences/closure.ts";
import {
  boxGrid,
  central,
  compact,
  type Differences,
  drp,
  fourier,
  hyperbolicSystem,
  linearizedEuler,
  type SimulateOptions,
  scalarWave,
  simulate,
  source,
  upwind,
  wall,
} from "../src/index.ts";
import { errorOf, orderOf } from "./support.ts";

const { sin, cos, PI } = Math;
const advection = hyperbolicSystem({ fields: ["q"], fluxes: [[[1]]] });
const fine = { scheme: { type: "runge-kutta", order: 8 }, timeStep: 0.02, endTime: 1 } as const;

async function periodicError(cells: number, options: Partial<SimulateOptions>, isStretched = false): Promise<number> {
  const stretch = isStretched ? { x: (share: number) => share + 0.05 * sin(2 * PI * share) } : {};
  const grid = boxGrid({ x: [0, 2 * PI], cells: [cells], periodic: ["x"], stretch });
  const { final } = await simulate(grid, [advection], {
    ...fine,
    initial: { q: ([x]) => sin(2 * x) },
    ...options,
  });
  return errorOf(final, "q", ([x]) => sin(2 * (x - 1)));
}

const schemes: [string, Differences][] = [...[2, 4, 6, 8, 10, 12].map(central), drp(), drp("tam-webb"), compact()].map(
  (differences) => [differences.name, differences],
);

describe("differences", () => {
  test.each(schemes)("%s has its order on a periodic axis, stretched or not", async (_, differences) => {
    for (const isStretched of [false, true]) {
      const cells = differences.order > 4 ? 36 : 100;
      const order = await orderOf((count) => periodicError(count, { differences }, isStretched), cells);
      expect(order).toBeGreaterThan(differences.order - 0.6);
    }
  });

  test.each([8, 9, 14, 15, 22, 23, 60])("Fourier differences are exact on %i nodes", async (cells) => {
    expect(await periodicError(cells, { differences: fourier() })).toBeLessThan(1e-13);
  });

  test("the closure of order 4 is the classical one", () => {
    const { weights, rows } = closureOf([2 / 3, -1 / 12], 4);
    expect(weights).toEqual([17, 59, 43, 49].map((weight) => expect.closeTo(weight / 48, 12)));
    expect(rows[0]).toEqual([-24 / 17, 59 / 34, -4 / 17, -3 / 34, 0, 0].map((weight) => expect.closeTo(weight, 12)));
  });

  test.each(schemes.slice(0, -1))("%s gains an order on its closure, with a penalty inflow", async (_, differences) => {
    const error = async (cells: number): Promise<number> => {
      const inflow = upwind(["west", "east"], { outside: { q: ([x], time) => sin(6 * (x - time)) } });
      const options = {
        ...fine,
        timeStep: 0.25 / cells,
        differences,
        initial: { q: ([x]: readonly number[]) => sin(6 * x) },
      };
      const { final } = await simulate(boxGrid({ x: [0, 1], cells: [cells] }), [advection, inflow], options);
      return errorOf(final, "q", ([x]) => sin(6 * (x - 1)));
    };
    expect(await orderOf(error, 60)).toBeGreaterThan(differences.order / 2 + 0.6);
  });

  test.each(schemes.slice(0, -1))(
    "%s keeps a sound wave between walls, at a step near the interior's",
    async (_, differences) => {
      // A stretched axis takes the closures, and not a mirror image.
      const grid = boxGrid({ x: [0, PI], cells: [60], stretch: { x: (share) => share + 0.01 * sin(PI * share) } });
      const initial = { pressure: ([x]: readonly number[]) => cos(x) };
      const run = await simulate(grid, [linearizedEuler(), wall(["west", "east"])], {
        differences,
        initial,
        endTime: 100,
      });
      expect(errorOf(run.final, "pressure", ([x]) => cos(x) * cos(100))).toBeLessThan(0.03);
      expect(run.discretization.timeStep / (PI / 60)).toBeGreaterThan(0.5);
    },
  );

  test.each([central(2), central(4), central(6), fourier()])(
    "the second derivative of $name has its order",
    async (differences) => {
      const error = async (cells: number): Promise<number> => {
        const grid = boxGrid({ x: [0, 2 * PI], cells: [cells], periodic: ["x"] });
        const { final } = await simulate(grid, [scalarWave()], {
          ...fine,
          differences,
          initial: { u: ([x]) => sin(2 * x) },
        });
        return errorOf(final, "u", ([x]) => sin(2 * x) * cos(2));
      };
      if (differences.order === Infinity) expect(await error(5)).toBeLessThan(1e-13);
      else expect(await orderOf(error, 24)).toBeCloseTo(differences.order, 0);
    },
  );
});

describe("steppers", () => {
  test.each([
    [{ type: "leapfrog" }, 2],
    [{ type: "adams-bashforth", order: 3 }, 3],
    [{ type: "adams-bashforth", order: 4 }, 4],
    [{ type: "runge-kutta", order: 3 }, 3],
    [{ type: "low-dispersion" }, 4],
  ] as const)("%o has order %i, also between steps", async (scheme, order) => {
    const error = (steps: number): Promise<number> =>
      periodicError(6, { differences: fourier(), scheme, timeStep: 1 / (steps + 0.5) });
    expect(await orderOf(error, 40)).toBeGreaterThan(order - 0.25);
  });

  test("Lax-Wendroff steps are exact at a Courant number of 1, and otherwise of order 2", async () => {
    const chosen = { differences: central(2), scheme: "lax-wendroff" } as const;
    const grid = boxGrid({ x: [0, 4], cells: [40], periodic: ["x"] });
    const initial = { q: ([x]: readonly number[]) => Math.abs(sin((PI * x) / 2)) };
    const { final } = await simulate(grid, [advection], { ...chosen, initial, timeStep: 0.1, endTime: 1 });
    expect(errorOf(final, "q", ([x]) => initial.q([x - 1]))).toBeLessThan(1e-13);
    expect(await orderOf((cells) => periodicError(cells, { ...chosen, timeStep: 2 / cells }), 40)).toBeCloseTo(2, 0);
  });

  test.each([0, 0.5])("leapfrog is of order 2 for a wave in a stream of %f", async (flow) => {
    const error = async (steps: number): Promise<number> => {
      const grid = boxGrid({ x: [0, 2 * PI], cells: [24], periodic: ["x"] });
      const initial = { u: ([x]: readonly number[]) => sin(x), u_t: ([x]: readonly number[]) => -(1 + flow) * cos(x) };
      const options = {
        initial,
        differences: central(12),
        scheme: "leapfrog",
        timeStep: 1 / (steps + 0.5),
        endTime: 1,
      } as const;
      const { final } = await simulate(grid, [scalarWave({ flow: [flow] })], options);
      return errorOf(final, "u", ([x]) => sin(x - 1 - flow));
    };
    expect(await orderOf(error, 20)).toBeCloseTo(2, 0);
  });

  test.each(["runge-kutta", "low-dispersion", "adams-bashforth"] as const)(
    "%s keeps order 4 under a source",
    async (scheme) => {
      const error = async (steps: number): Promise<number> => {
        const grid = boxGrid({ x: [0, 2 * PI], cells: [5], periodic: ["x"] });
        const terms = [
          advection,
          source("q", { shape: ([x]) => sin(x), signal: (time) => 3 * cos(3 * time) }),
          source("q", ([x], time) => cos(x) * sin(3 * time)),
        ];
        const { final } = await simulate(grid, terms, {
          differences: fourier(),
          scheme,
          timeStep: 1 / steps,
          endTime: 1,
        });
        return errorOf(final, "q", ([x]) => sin(x) * sin(3));
      };
      expect(await orderOf(error, 20)).toBeGreaterThan(3.7);
    },
  );
});
