import { steppingKernels, ThreadPool } from "@anechoic/kernels";
import {
  annulus,
  box,
  circle,
  type Mesh,
  type Point,
  quadrangulate,
  rectangle,
  rotate,
  shell,
  triangulate,
} from "@anechoic/mesh";
import { expect, test } from "vitest";
import { assemble, assembleTransient, evolve, spectralSpace, type Term, waveEquation } from "../src/index.ts";

const varying = ([x, y]: Point): number => 1 + 0.3 * Math.sin(x + 2 * y);

/** The largest difference between the matrix-free product and that of the assembled cell matrices, relative. */
async function misfit(mesh: Mesh, order: number, speed: number | typeof varying): Promise<number> {
  const space = spectralSpace(mesh, { order });
  const diffusion = (point: Point): number => (typeof speed === "number" ? speed : speed(point)) ** 2;
  const plain: Term = { name: "stiffness", harmonic: (assembly) => assembly.addForm({ diffusion }) };
  const u = new Float64Array(space.size).map((_, at) => Math.sin(at * at));
  const expected = assemble(space, [plain]).system.matrix.multiply(u);
  const { system } = await assembleTransient(space, [waveEquation({ speed })], { endTime: 1 });
  const pool = await ThreadPool.start(steppingKernels, 1);
  const subtract = system.matrixFree[0].install(pool, space.size);
  const [from, to] = [u, expected].map((values) => pool.workspace.copy(values));
  subtract(from, to);
  const assembled =
    order < 6
      ? system
          .matrices()
          .stiffness.multiply(u)
          .map((value, at) => value - expected[at])
      : u.fill(0);
  const largest = (values: Float64Array): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return Math.max(largest(pool.workspace.doubles(to, space.size)), largest(assembled)) / largest(expected);
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15])("quads of order %i need no matrix", async (order) => {
  expect(await misfit(rotate(rectangle({ x: [0, 1, 3, 3.5], y: [0, 0.7] }), 0.3), order, 2)).toBeLessThan(1e-12);
  expect(await misfit(annulus({ inner: 1, outer: 2, cells: [1, 5] }), order, varying)).toBeLessThan(1e-10);
});

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9])("hexahedra of order %i need no matrix", async (order) => {
  const bricks = box({ x: order < 6 ? [0, 1, 3, 3.5] : [0, 1], y: [0, 0.7], z: [0, 1.2] });
  expect(await misfit(bricks, order, 2)).toBeLessThan(1e-12);
  expect(await misfit(order < 6 ? shell({ inner: 1, outer: 2, cells: [1, 1] }) : bricks, order, varying)).toBeLessThan(
    1e-10,
  );
});

test("a speed that jumps between cells is read on either side", async () => {
  // A pulse that passes from speed 1 to speed 2 keeps 2/3 of its height.
  const space = spectralSpace(rectangle({ x: [0, 6], y: [0, 0.5], cells: [12, 1] }), { order: 9 });
  const u = ([x]: Point): number => 2 * Math.exp(-16 * (x - 1.5) ** 2);
  const terms = [waveEquation({ speed: ([x]) => (x < 3 ? 1 : 2) })];
  const { probes } = await evolve(space, terms, { endTime: 2, initial: { u }, probes: [[4, 0]], timeStep: 0.002 });
  expect(probes[0][0]).toBeCloseTo(2 / 3, 5);
});

test.each([
  ["structured", rectangle({ x: [0, 1], y: [0, 1], cells: [30, 30] })],
  ["unstructured", quadrangulate(triangulate({ outer: { name: "rim", curve: circle({ radius: 1 }) }, size: 0.15 }))],
])("two threads give the very same run on a large %s mesh", async (_, mesh) => {
  const space = spectralSpace(mesh, { order: 8 });
  const initial = { u: ([x, y]: Point) => Math.cos(Math.PI * x) * Math.cos(Math.PI * y) };
  const run = (threads: number): ReturnType<typeof evolve> =>
    evolve(space, [waveEquation()], { endTime: 0.004, initial, threads, probes: [[0.3, 0.4]] });
  const [one, two] = [await run(1), await run(2)];
  expect(space.size).toBeGreaterThan(50_000);
  expect(two.final.state.every((value, at) => value === one.final.state[at])).toBe(true);
  expect(two.probes[0][0]).toBeCloseTo(initial.u([0.3, 0.4]) * Math.cos(Math.SQRT2 * Math.PI * 0.004), 10);
});
