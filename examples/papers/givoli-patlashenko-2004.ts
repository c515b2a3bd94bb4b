// D. Givoli and I. Patlashenko, "Dirichlet-to-Neumann boundary condition for time-dependent dispersive waves in
// three-dimensional guides", J. Comput. Phys. 199 (2004) 339-354.
//
// `guideDtn` of @anechoic/dtn is (29)-(32), and with `cycles` it is stepped by (58)-(68). We depart from print in four
// places. Each φ is one number and not a field, since the matrices (46) are singular. The ladders are scaled, since they
// overflow. They are stepped with u, since a fixed number of passes can be unstable. The modes are the mesh's own, since
// exact ones can make a run grow. The published 3D errors (0.48%, 8.33%, 0.39%) do not reproduce: the paper's mesh alone
// reflects a fifth of its pulse. The errors expected here were recomputed with a separate program.
import { type GuideDtnOptions, guideDtn } from "@anechoic/dtn";
import {
  type EvolveOptions,
  evolve,
  lagrangeSpace,
  type Space,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { box, Mesh, type Point, rectangle } from "@anechoic/mesh";
import { atMost, full, heading, near, within } from "./report.ts";
import { unknownsAt } from "./support/nodes.ts";

// The guides run along x, from a soft end at 0 to the boundary at 3, and are 3 wide.
const across = { y: [0, 3], z: [0, 3] };
const lowestMode = ([, y, z]: Point): number => Math.cos((Math.PI * y) / 3) * Math.cos((Math.PI * z) / 3);
const hat = (x: number, middle: number, half: number): number => Math.max(0, 1 - Math.abs(x - middle) / half);
const steps = (count: number, size: number): number[] => Array.from({ length: count + 1 }, (_, step) => step * size);
const largest = (values: number[]): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** u at some nodes after each step, as one list. */
async function history(space: Space, terms: Term[], nodes: Point[], options: EvolveOptions): Promise<number[]> {
  const watched = unknownsAt(space, nodes);
  const values: number[] = [];
  await evolve(space, [soundSoft("west"), ...terms], {
    ...options,
    onStep: ({ state }) => values.push(...watched.map((unknown) => state[unknown])),
  });
  return values;
}

/** The exact field of case A at (3, 0, 0), by its sine transform. */
function exactA(time: number): number {
  const parts = steps(1500, 0.04).map(
    (k) =>
      Math.exp(-((k / 8) ** 2)) *
      Math.sin(1.5 * k) *
      Math.sin(3 * k) *
      Math.cos(time * Math.sqrt(k * k + 1 + (2 * Math.PI ** 2) / 9)),
  );
  return (0.02 / Math.sqrt(Math.PI)) * parts.reduce((sum, part) => sum + part);
}

/** The greatest errors of case A up to t = 10, 20 and 40, on 12 × 1 × 1 hexahedra of order 8. */
async function errorsA(options: GuideDtnOptions, endTime: number): Promise<number[]> {
  const space = spectralSpace(box({ x: [0, 3], ...across, cells: [12, 1, 1] }), { order: 8 });
  const { times, probes } = await evolve(
    space,
    [waveEquation({ dispersion: 1 }), soundSoft("west"), guideDtn("east", options)],
    {
      ...{
        endTime,
        times: steps(10 * endTime, 0.1).map((time) => Math.min(time, endTime)),
        probes: [[3, 0, 0]],
      },
      scheme: { type: "runge-kutta", order: 8 },
      initial: { u: (point) => Math.exp(-16 * (point[0] - 1.5) ** 2) * lowestMode(point) },
    },
  );
  const errors = times.map((time, at) => probes[at][0] - exactA(time));
  return [100, 200, 400].map((count) => largest(errors.slice(0, count + 1)));
}

heading("A: a smooth pulse in a square duct, in three dimensions, against the exact field");
near("the exact field at t = 10", exactA(10), 0.113958523354, 1e-11);
const TABLE_A: [number, number[]][] = full
  ? [
      [0, [8.9e-2, 8.9e-2, 8.9e-2]],
      [2, [3e-2, 3.4e-2, 3.4e-2]],
      [5, [1e-2, 1.9e-2, 1.9e-2]],
      [10, [2.2e-4, 7.7e-3, 1.3e-2]],
      [20, [0, 9e-5, 6.8e-3]],
      [30, [0, 0, 2.4e-3]],
      [40, [0, 0, 1.7e-5]],
    ]
  : [
      [10, [2.2e-4]],
      [20, [0]],
    ];
for (const [order, expected] of TABLE_A) {
  const errors = await errorsA({ modes: 3, order }, 5 * 2 ** expected.length);
  expected.forEach((value, at) => {
    const label = `J = ${order}, t ≤ ${10 * 2 ** at}`;
    if (value > 0) within(label, errors[at], value, 0.15);
    else atMost(label, errors[at], 1e-6);
  });
}

/** Trilinear cubes of side 3/n, or for a large n the one mode of case 2 on a line, with the mesh's own cut-off. */
function ductOf(n: number, lengths: number): { space: Space; nodes: Point[]; dispersion: number } {
  const [cells, size] = [n * lengths, 3 / n];
  if (n <= 20) {
    const nodes = steps(n, size).flatMap((y) => steps(n, size).map((z) => [3, y, z]));
    return {
      space: lagrangeSpace(box({ x: [0, 3 * lengths], ...across, cells: [cells, n, n] }), { order: 1 }),
      nodes,
      dispersion: 0,
    };
  }
  const line = new Mesh({
    dimension: 1,
    vertices: Float64Array.from(steps(cells, size)),
    shapes: new Array(cells).fill("line"),
    corners: Int32Array.from({ length: 2 * cells }, (_, at) => Math.ceil(at / 2)),
    boundaries: Object.entries({ west: [[0]], east: [[cells]] }),
  });
  const cosine = Math.cos(Math.PI / n);
  return {
    space: lagrangeSpace(line, { order: 1 }),
    nodes: [[3]],
    dispersion: Math.sqrt((12 * (1 - cosine)) / (2 + cosine)) / size,
  };
}

function historyB(
  n: number,
  u: (point: Point) => number,
  endTime: number,
  end: GuideDtnOptions | number,
): Promise<number[]> {
  const { space, nodes, dispersion } = ductOf(n, typeof end === "number" ? end : 1);
  const terms = [waveEquation({ dispersion }), ...(typeof end === "number" ? [] : [guideDtn("east", end)])];
  return history(space, terms, nodes, { endTime, timeStep: 0.1 / n, scheme: { type: "newmark" }, initial: { u } });
}

const difference = (values: number[], reference: number[]): number[] =>
  values.map((value, at) => value - reference[at]);
const relative = (values: number[], reference: number[]): number =>
  largest(difference(values, reference)) / largest(reference);
const SOMMERFELD = { modes: -1 };

heading("B: the paper's duct of 10³ trilinear elements. The greatest error on the boundary for t ≤ 4, over the field");
const plane = ([x]: Point): number => hat(x, 1.2, 0.3);
const oblique = (point: Point): number => plane(point) * lowestMode(point);
const [planeShort, obliqueShort] = [
  await historyB(10, plane, 4, { modes: 3, order: 5 }),
  await historyB(10, oblique, 4, { modes: 3, order: 5 }),
];
const obliqueLong = await historyB(10, oblique, 4, 3);
if (full) within("case 1 (published 0.0048)", relative(planeShort, await historyB(10, plane, 4, 3)), 0.226, 0.02);
within(
  "case 2, Sommerfeld (published 0.0833)",
  relative(await historyB(10, oblique, 4, SOMMERFELD), obliqueLong),
  0.31,
  0.02,
);
within("case 2, N = 3, J = 5 (published 0.0039)", relative(obliqueShort, obliqueLong), 0.263, 0.02);
atMost("case 1 does not depend on N", relative(await historyB(10, plane, 4, SOMMERFELD), planeShort), 1e-10);
atMost(
  "case 2 does not, from N = 3",
  relative(await historyB(10, oblique, 4, { modes: 8, order: 5 }), obliqueShort),
  1e-10,
);
if (full) {
  const uneven = (point: Point): number =>
    point.slice(1).reduce((product, s) => (product * (5 * s - 2 * s * s)) / 3, plane(point));
  const long = (await historyB(10, uneven, 4, 3)).slice(-121);
  for (const [modes, order, expected] of [
    [3, 1, 0.55],
    [3, 4, 0.55],
    [8, 6, 0.48],
  ]) {
    const last = (await historyB(10, uneven, 4, { modes, order })).slice(-121);
    within(
      `case 3, N = ${modes}, J = ${order}, in ℓ² at t = 4`,
      Math.hypot(...difference(last, long)) / Math.hypot(...long),
      expected,
      0.05,
    );
  }
}

heading("Case 2 with a pulse that n³ elements resolve, t ≤ 10. Above n = 20 its mode is run alone");
const smooth = (point: Point): number =>
  Math.abs(point[0] - 1.2) < 0.9
    ? Math.cos((Math.PI * (point[0] - 1.2)) / 1.8) ** 4 * (point.length > 1 ? lowestMode(point) : 1)
    : 0;
for (const [n, ...expected] of [
  [10, 0.26, 4.1e-2, 4.1e-2],
  [20, 0.22, 1.3e-2, 6.7e-3],
  [40, 0.22, 9.7e-3, 1.5e-3],
  [80, 0.22, 9.6e-3, 3.6e-4],
]) {
  if (!full && n !== 40) continue;
  const long = await historyB(n, smooth, 10, 4);
  for (const [at, order] of [0, 5, 10].entries()) {
    within(
      `n = ${n}, J = ${order}`,
      relative(await historyB(n, smooth, 10, { modes: 3, order }), long),
      expected[at],
      0.15,
    );
  }
}

function historyC(dispersion: number, end: GuideDtnOptions | number, endTime = 10): Promise<number[]> {
  const lengths = typeof end === "number" ? end : 1;
  const space = lagrangeSpace(rectangle({ x: [0, 3 * lengths], y: [0, 3], cells: [60 * lengths, 60] }), { order: 1 });
  const terms = [waveEquation({ dispersion }), ...(typeof end === "number" ? [] : [guideDtn("east", end)])];
  const u = ([x, y]: Point): number => hat(x, 0.5, 0.5) * Math.cos((4 * Math.PI * y) / 3);
  return history(
    space,
    terms,
    steps(60, 0.05).map((y) => [3, y]),
    { endTime, timeStep: 0.01, scheme: { type: "newmark" }, initial: { u } },
  );
}

heading("C: the strip of Figs. 5-7. E(10) of (75)");
for (const [f, ...expected] of [
  [0, 1.01, 0.0549, 0.0257, 0.02],
  [1, 1.02, 0.0581, 0.0262, 0.02],
  [10, 1.07, 0.0857, 0.0325, 0.0201],
  [50, 0.082, 0.0211, 0.0201, 0.0199],
]) {
  if (!full && f !== 10) continue;
  const long = await historyC(f, 4);
  for (const [at, order] of [0, 4, 6, 18].entries()) {
    if (!full && order !== 6) continue;
    const errors = difference(await historyC(f, { modes: 4, order }), long);
    within(
      `f = ${f}, J = ${order}`,
      Math.sqrt(0.01 * errors.reduce((sum, error) => sum + error * error, 0)),
      expected[at],
      0.15,
    );
  }
}

/** The rate at which the split scheme grows at f = 50, on one half wave of that strip, from data that touch the end. */
async function growthRate(order: number, cycles: number): Promise<number> {
  const space = lagrangeSpace(rectangle({ x: [0, 3], y: [0, 0.75], cells: [60, 15] }), { order: 1 });
  const terms = [waveEquation({ dispersion: 50 }), guideDtn("east", { modes: 1, order, cycles })];
  const u = ([x, y]: Point): number => hat(x, 3, 0.2) * Math.cos((4 * Math.PI * y) / 3);
  const run = { endTime: 6, timeStep: 0.01, scheme: { type: "newmark" }, initial: { u } } as const;
  const values = await history(space, terms, [[3, 0]], run);
  return Math.log(largest(values.slice(500, 600)) / largest(values.slice(200, 300))) / 3;
}

heading("The split scheme at f = 50: its rate of growth, against the eigenvalues of its step");
within("J = 6, one pass", await growthRate(6, 1), 4.21, 0.05);
within("J = 18, one pass", await growthRate(18, 1), 5.73, 0.05);
if (full) atMost("J = 18, three passes", await growthRate(18, 3), 0);
