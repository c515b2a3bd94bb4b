// D. Givoli and I. Patlashenko, "Finite-element solution of nonlinear time-dependent exterior wave problems",
// J. Comput. Phys. 143 (1998) 241-258.
//
// `nonlinearity` of @anechoic/fem is the interior's force, and `nonlinearExterior` of @anechoic/dtn is (32)-(43) with
// Box 1. We depart from print in the sign of the load (49), (59), and in three defaults. The radial equations are solved
// by spectral elements, since the paper's rule "trapezoid" makes runs grow; the rule "linear" mends that integral. The
// iteration is accelerated, since the "plain" one diverges on the paper's own example. The grid keeps ahead of the
// waves, since a fixed r_max reflects. Table 1's "exact" column is off by up to 0.0047, so the values expected here are
// those of the same time steps, converged in space on a long domain.
import { sommerfeld } from "@anechoic/ahoc";
import { type NonlinearExteriorOptions, nonlinearExterior } from "@anechoic/dtn";
import {
  drivenWall,
  evolve,
  lagrangeSpace,
  nonlinearity,
  type Space,
  soundSoft,
  spectralSpace,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { annulus, type Point } from "@anechoic/mesh";
import { BlowUpError } from "@anechoic/time";
import { atLeast, atMost, full, heading, holds, near, within } from "./report.ts";

const ring = (cells: [number, number]): ReturnType<typeof annulus> => annulus({ inner: 0.25, outer: 0.5, cells });
const paperMesh = lagrangeSpace(ring([3, 24]), { order: 1 });
const fineMesh = lagrangeSpace(ring([12, 96]), { order: 1 });
const spectral = spectralSpace(ring([1, 8]), { order: 7 });

/** The paper's grid of so many cells out to r = 50. */
const cellsTo50 = (cells: number, rule: "linear" | "trapezoid" = "linear", modes = 0): Term =>
  nonlinearExterior("outer", { rule, radius: 50, size: 49.5 / cells, modes });

const exterior = (options: NonlinearExteriorOptions = {}): Term => nonlinearExterior("outer", { modes: 0, ...options });

interface Case {
  readonly force?: (u: number) => number;
  readonly steps: number;
  /** u on the obstacle, from the first step on. */
  readonly held?: (angle: number) => number;
  readonly angles?: readonly number[];
}

/** u on the circle after each step. */
async function onCircle(
  space: Space,
  outer: Term,
  { force, steps, held = () => 1, angles = [0] }: Case,
): Promise<number[][]> {
  const wall = drivenWall("inner", ([x, y], time) => (time > 0 ? held(Math.atan2(y, x)) : 0));
  const terms = [waveEquation({ speed: 200 }), wall, outer, ...(force ? [nonlinearity(force)] : [])];
  const times = Array.from({ length: steps }, (_, step) => (step + 1) / 100);
  const probes = angles.map((angle) => [0.5 * Math.cos(angle), 0.5 * Math.sin(angle)]);
  const options = { endTime: steps / 100, timeStep: 0.01, scheme: { type: "newmark" }, times, probes } as const;
  return (await evolve(space, terms, options)).probes;
}

const worst = (rows: number[][], expected: number[]): number =>
  Math.max(...expected.map((value, step) => Math.abs(rows[step][0] - value)));

const TABLE = [
  {
    q: 0,
    published: [0.6022, 0.9441, 0.7528, 0.9081, 0.8174, 0.8825, 0.8558, 0.8673, 0.879, 0.8598],
    converged: [0.599685, 0.945401, 0.750108, 0.908369, 0.816227, 0.881281, 0.856298, 0.864571, 0.880782, 0.856201],
  },
  {
    q: 1e4,
    published: [0.5978, 0.9164, 0.7059, 0.8536, 0.7509, 0.8119, 0.7796, 0.7867, 0.7965, 0.7736],
    converged: [0.595339, 0.917445, 0.702709, 0.853504, 0.749175, 0.810105, 0.779488, 0.783394, 0.797637, 0.769335],
  },
  {
    q: 2e5,
    published: [0.5381, 0.7089, 0.4979, 0.6861, 0.5534, 0.6378, 0.596, 0.608, 0.6167, 0.596],
    converged: [0.53573, 0.708365, 0.493706, 0.685273, 0.550505, 0.635536, 0.59473, 0.604298, 0.616753, 0.591347],
  },
];

for (const { q, published, converged } of TABLE) {
  if (!full && q === 1e4) continue;
  heading(`Table 1, f = −${q} u³: the greatest error on the circle over ten steps`);
  const problem = { force: q ? (u: number): number => -q * u ** 3 : undefined, steps: 10 };
  const values = await onCircle(spectral, exterior(), problem);
  atMost("spectral elements, against the published column", worst(values, published), 5e-3);
  atMost("spectral elements", worst(values, converged), 1e-5);
  const coarse = worst(await onCircle(paperMesh, cellsTo50(250, "linear", 10), problem), converged);
  const fine = worst(await onCircle(fineMesh, cellsTo50(1000), problem), converged);
  atMost("3 × 24 elements, 250 cells, N = 10", coarse, 1e-2);
  atMost("12 × 96 elements, 1000 cells", fine, 1e-3);
  near("the order of convergence", Math.log2(coarse / fine) / 2, 2, 0.25);
}

heading("Long runs with f = 0, against the generating function of the steps");
const LATE = [
  [30, 0.901427],
  [50, 0.902512],
  [100, 0.913046],
  [200, 0.917701],
];
const lateError = async (space: Space, outer: Term, steps: number): Promise<number> => {
  const rows = await onCircle(space, outer, { steps });
  return Math.max(...LATE.flatMap(([step, value]) => (step <= steps ? Math.abs(rows[step - 1][0] - value) : [])));
};
atMost("the defaults, to step 200", await lateError(spectral, exterior(), 200), 1e-4);
atMost(
  "3 × 24 elements, cells of 0.2, to step 200",
  await lateError(paperMesh, exterior({ rule: "linear", size: 0.2 }), 200),
  2e-2,
);
within("the trapezoidal rule, at step 30", await lateError(paperMesh, cellsTo50(250, "trapezoid"), 30), 0.15, 0.2);
atLeast(
  "the trapezoidal rule, at step 100",
  await lateError(paperMesh, exterior({ rule: "trapezoid", size: 0.2 }), 100),
  1,
);
atLeast("r_max = 50, to step 100", await lateError(spectral, exterior({ radius: 50 }), 100), 1e-2);

heading("Figs. 4-6: u = 1 + cos 2θ on the obstacle, f = −2·10⁵ u³, t = 0.12");
const lobed: Case = {
  force: (u) => -2e5 * u ** 3,
  steps: 12,
  held: (angle) => 1 + Math.cos(2 * angle),
  angles: [0, Math.PI / 4, Math.PI / 2],
};
const lobedError = async (space: Space, outer: Term): Promise<number> =>
  Math.max(
    ...(await onCircle(space, outer, lobed))[11].map((value, at) =>
      Math.abs(value - [0.767335, 0.573947, 0.371053][at]),
    ),
  );
atMost("N = 6, spectral elements", await lobedError(spectral, exterior({ modes: 6 })), 1e-4);
if (full) atMost("N = 6, 12 × 96 elements, 1000 cells", await lobedError(fineMesh, cellsTo50(1000, "linear", 6)), 2e-3);
atMost("N = 2, the paper's mesh", await lobedError(paperMesh, cellsTo50(250, "linear", 2)), 2e-2);
atLeast("N = 0, the paper's mesh", await lobedError(paperMesh, cellsTo50(250)), 5e-2);
atLeast("Sommerfeld, the paper's mesh", await lobedError(paperMesh, sommerfeld("outer")), 5e-2);

for (const { q, values, lastGood } of [
  {
    q: 2000,
    values: [
      [5, 0.860633],
      [10, 1.094491],
      [12, 1.447398],
    ],
    lastGood: 13,
  },
  {
    q: 5000,
    values: [
      [3, 0.802594],
      [5, 0.972796],
      [6, 1.160534],
    ],
    lastGood: 7,
  },
]) {
  if (!full && q === 2000) continue;
  heading(`Fig. 3: f = ${q} u² blows up, far outside the circle`);
  const force = (u: number): number => q * u * u;
  const rows = await onCircle(fineMesh, cellsTo50(1000), { force, steps: lastGood - 1 });
  for (const [step, value] of values) within(`step ${step}, 12 × 96 elements`, rows[step - 1][0], value, 0.01);
  const failure = await onCircle(spectral, exterior(), { force, steps: 30 }).catch((error) => error);
  near("the last step that has a solution", failure instanceof BlowUpError ? 100 * failure.time : 30, lastGood, 1e-9);
  const blind = await onCircle(paperMesh, sommerfeld("outer"), { force, steps: 30 });
  holds("Sommerfeld's condition misses it", Math.abs(blind[29][0] - 1) < 0.05);
}

heading("Fig. 7: a pulse crosses the circle, c = 17.5, f = −2·10⁴ u³, against a domain that is too large to reflect");
async function crossing(layers: number, outer: Term[]): Promise<number[]> {
  const space = spectralSpace(annulus({ inner: 0.25, outer: 0.25 + layers / 16, cells: [layers, 8] }), { order: 6 });
  const terms = [waveEquation({ speed: 17.5 }), nonlinearity((u) => -2e4 * u ** 3), soundSoft("inner"), ...outer];
  const u = ([x, y]: Point): number =>
    Math.exp(-(((Math.hypot(x, y) - 0.37) / 0.045) ** 2) - (Math.atan2(y, x) / 0.6) ** 2);
  const probes = [
    [0.5, 0],
    [0.3, 0.3],
    [0.7, 0.1],
  ];
  const options = { endTime: 0.03, times: [0.01, 0.02, 0.03], timeStep: 5e-4, probes, initial: { u } };
  return (await evolve(space, terms, { ...options, scheme: { type: "newmark" } })).probes.flat();
}
const [long, short] = [await crossing(11, []), await crossing(4, [exterior({ modes: 14, size: 1 / 16 })])];
atMost(
  "the greatest difference, within the circle and beyond",
  Math.max(...long.map((value, at) => Math.abs(value - short[at]))),
  1e-3,
);
