// D. Appelö and T. Colonius, "A high-order super-grid-scale absorbing layer and its application to linear hyperbolic
// systems", J. Comput. Phys. 228 (2009) 4200-4217.
//
// `superGrid` of @anechoic/layers is the layer, for equations of first and of second order, and the split form of
// `gridPml` is the PML that it is compared with. The paper has no tables, so the expected values are from an
// independent program. The depth in equation 25 has the wrong sign in print. Equation 30 amplifies as printed: we damp
// with −γ (Δ²)ᵀσΔ² u_t. The damping of order 0 has no factor 1/h. The plate's PML runs in velocity and stress.
import {
  atNodes,
  boxGrid,
  central,
  elasticity,
  fourier,
  type GridFrame,
  type GridTerm,
  gridSpectrum,
  hyperbolicSystem,
  linearizedEuler,
  maxwell,
  scalarWave,
  simulate,
  simulateEnlarged,
  upwind,
  wall,
} from "@anechoic/grid";
import { gridPml, type SuperGridOptions, superGrid, superGridProfile } from "@anechoic/layers";
import type { Point } from "@anechoic/mesh";
import { atLeast, atMost, full, heading, holds, near, within } from "./report.ts";
import { around, ends, errorOf, every, minus, peak, rms } from "./support/frames.ts";

/** Hagstrom's periodic pulses, equation 20, as a Fourier series whose period along x the waves have not yet filled. */
function guideField(name: "Ez" | "Hx" | "Hy", time: number): (point: Point) => number {
  const step = (2 * Math.PI) / (time + 8);
  const wavenumbers = [0, ...every(step, Math.ceil(110 / step))];
  const modes = [0, ...every(2 * Math.PI, 17)];
  const amplitudes = modes.map((l) =>
    wavenumbers.map((k) => {
      const omega = Math.hypot(k, l);
      const size = Math.sqrt(Math.PI / 95) * Math.exp(-(omega ** 2) / 380) * step * (k > 0 ? 2 : 1) * (l > 0 ? 2 : 1);
      const phase = omega * (time + 0.5);
      return size * (name === "Ez" ? Math.cos(phase) : omega && (Math.sin(phase) / omega) * (name === "Hx" ? l : -k));
    }),
  );
  const [alongX, alongY] = ["Hy", "Hx"].map((odd) => (name === odd ? Math.sin : Math.cos));
  const columns = new Map<number, number[]>();
  return ([x, y]) => {
    if (!columns.has(x)) {
      const waves = wavenumbers.map((k) => alongX(k * x));
      columns.set(
        x,
        amplitudes.map((row) => row.reduce((sum, amplitude, at) => sum + amplitude * waves[at], 0)),
      );
    }
    return (columns.get(x) ?? []).reduce((sum, amplitude, at) => sum + amplitude * alongY(modes[at] * y), 0);
  };
}

/** The errors e₂ of Ez and Hx at t = 20, with `count` cells to the unit. */
async function guideErrors(count: number, layer: GridTerm): Promise<number[]> {
  // With 75 cells to the unit, the nodes at ±2.1 would not be those of a grid through the origin.
  const reach = Math.ceil(2.1 * count - 1e-9) / count;
  const grid = boxGrid({ x: [-reach, reach], y: [0, 1], size: 1 / count, periodic: ["y"] });
  const initial = { Ez: guideField("Ez", 0), Hx: guideField("Hx", 0), Hy: guideField("Hy", 0) };
  const chosen = { differences: central(8), scheme: { type: "runge-kutta", order: 8 }, timeStep: 1 / count } as const;
  const { final } = await simulate(grid, [maxwell(), layer], { ...chosen, initial, endTime: 20 });
  return (["Ez", "Hx"] as const).map(
    (name) => rms(minus(final.values(name), atNodes(grid, guideField(name, 20)))) * Math.sqrt(2 * reach),
  );
}

heading("Maxwell's equations in a periodic guide (section 3.2): error at t = 20");
near("the exact Ez at (1, 0.25), t = 10", guideField("Ez", 10)([1, 0.25]), -0.42747031762884, 1e-11);
const guideLayer = (cells: number, damping: SuperGridOptions["damping"]) =>
  superGrid(ends, { cells, damping, fields: ["Ez", "Hy"] });
let coarser: { count: number; error: number } | undefined;
for (const [count, ...expected] of [
  [50, 4.74e-3, 6.19e-3],
  [75, 2.17e-4, 2.75e-4],
  [150, 9.08e-7, 1.15e-6],
].slice(0, full ? 3 : 2)) {
  const computed = await guideErrors(count, guideLayer(0.6 * count, { 4: 0.05 }));
  for (const [at, name] of ["Ez", "Hx"].entries()) within(`h = 1/${count}, ${name}`, computed[at], expected[at], 0.5);
  if (coarser)
    atLeast(
      "order since the grid before",
      Math.log(coarser.error / computed[0]) / Math.log(count / coarser.count),
      7.3,
    );
  coarser = { count, error: computed[0] };
}
within("h = 1/50, damping of order 2", (await guideErrors(50, guideLayer(30, { 1: 5 })))[0], 0.328, 0.1);
within("h = 1/50, stretching alone", (await guideErrors(50, guideLayer(30, {})))[0], 2, 0.1);
const stretched = superGridProfile({ powers: [3, 4] });
const matched = gridPml(ends, {
  cells: 18,
  damping: (depth) => 30 * stretched(depth),
  slowdown: (depth) => 1 - stretched(depth),
});
within("h = 1/50, the PML of equation B.1", (await guideErrors(50, matched))[0], 5.8e-3, 0.5);
if (full) within("h = 1/75, a layer of 15 cells", (await guideErrors(75, guideLayer(15, { 4: 0.05 })))[0], 2.7e-2, 0.5);

heading("An orthotropic solid (section 3.3.1), on a smaller square");
const solid = elasticity({
  stiffness: [
    [4, 7.5, 0],
    [7.5, 20, 0],
    [0, 0, 2],
  ],
});
const bell = ([x, y]: Point): number => Math.exp(-20 * ((x + 0.5) ** 2 + (y - 0.5) ** 2));
const twist = {
  initial: { vx: (at: Point) => at[1] * bell(at), vy: (at: Point) => -at[0] * bell(at) },
  timeStep: 0.01,
};
const square = boxGrid({ x: [-2, 2], y: [-2, 2], size: 0.04 });
const damped = [solid, superGrid(around, { damping: { 4: 0.04 } })];

/** Σ (ρ|v|² + s·C⁻¹s)/(η₁η₂), with the layers. */
function energyOf(frame: GridFrame): number {
  const [vx, vy, sxx, syy, sxy] = frame.fields.map((name) => frame.values(name));
  const speed = (x: number): number => 1 - superGridProfile()(Math.min(1, Math.max(0, (Math.abs(x) - 2) / 1.2)));
  return atNodes(frame.grid, ([x, y]) => speed(x) * speed(y)).reduce((sum, slowdown, at) => {
    const strain = (20 * sxx[at] ** 2 - 15 * sxx[at] * syy[at] + 4 * syy[at] ** 2) / 23.75 + sxy[at] ** 2 / 2;
    return sum + (vx[at] ** 2 + vy[at] ** 2 + strain) / slowdown;
  }, 0);
}

const history = await simulate(square, damped, { ...twist, times: [0, 1, 2, 3, 5], endTime: 5, withLayers: true });
for (const [at, share] of [0.83, 0.513, 0.23, 0.0546].entries()) {
  const frame = history.frames[at + 1];
  within(`share of the energy at t = ${frame.time}`, energyOf(frame) / energyOf(history.frames[0]), share, 0.02);
}
const endTime = full ? 5 : 2;
const free = await simulateEnlarged(square, damped, { ...twist, endTime });
const layered = history.frames[full ? 4 : 2];
const speedError = (name: string): number =>
  peak(
    minus(
      atNodes(square, (at) => layered.at(name, at)),
      free.final.values(name),
    ),
  );
atMost(`largest error of the velocity at t = ${endTime}`, Math.max(speedError("vx"), speedError("vy")), 4e-4);

for (const [wavenumber, expected] of [
  [5, 1.1],
  [15, 2.13],
].slice(0, full ? 2 : 1)) {
  const line = boxGrid({
    x: [-100 / 405, 100 / 405],
    y: [0, (2 * Math.PI) / wavenumber],
    cells: [20, 3],
    periodic: ["y"],
  });
  const growth = (layer: GridTerm): number =>
    Math.max(...gridSpectrum(line, [solid, layer], { mode: 1, differences: [central(8), fourier()] }).re);
  const profile = superGridProfile({ powers: [2, 2], floor: 0 });
  atMost(`growth rate of the layer, k = ${wavenumber}`, growth(superGrid(ends, { damping: { 4: 0.04 } })), 1e-9);
  if (!full) continue;
  const split = gridPml(ends, { cells: 30, form: "split", damping: (depth) => 10 * profile(depth) });
  within(`growth rate of the split PML, k = ${wavenumber}`, growth(split), expected, 0.05);
}

heading("The scalar equation in second-order form: largest error up to t = 20");
for (const [size, expected] of [
  [0.04, 2.8e-2],
  [0.02, 7.3e-3],
  [0.01, 1.8e-3],
]) {
  const grid = boxGrid({ x: [-2, 2], y: [0, 1], cells: [Math.round(4 / size), 3], periodic: ["y"] });
  const initial = { u: ([x, y]: Point) => Math.exp(-25 * x * x) * Math.cos(2 * Math.PI * y) };
  const terms = [scalarWave(), superGrid(ends, { cells: Math.round(1 / size), damping: { 2: 0.1 } })];
  const options = { initial, times: every(2, 10), endTime: 20, timeStep: size / 2 };
  const { frames } = await simulate(grid, terms, { ...options, differences: [central(2), fourier()] });
  const exact = await simulateEnlarged(grid, terms, { ...options, differences: [central(12), fourier()] });
  within(
    `h = ${size}`,
    Math.max(...frames.map((frame, at) => peak(errorOf("u", frame, exact.frames[at])))),
    expected,
    0.1,
  );
}

heading("A plate with free faces, open at one end (section 3.3.3), with λ = μ = ρ = 1 and a wider pulse");
const plate = (size: number) => boxGrid({ x: [-1.5, 4], y: [-2, 0], size });
const burst = ([x, y]: Point): number => Math.exp(-40 * (x * x + (y + 0.75) ** 2));

/** Equation 31 at t = 3: what the layer leaves of the field's symmetry about x = 0, relative to the initial field. */
async function asymmetry(size: number, faces: string): Promise<number> {
  const solid = elasticity({ stiffness: { lambda: 1, mu: 1 }, form: "displacement" });
  const layer = superGrid("west", { cells: Math.round(1 / size), damping: { 2: 0.1 } });
  const initial = { ux: (at: Point) => at[0] * burst(at), uy: (at: Point) => (at[1] + 0.75) * burst(at) };
  const terms = [solid, layer, wall("east", "clamped"), wall(["south", "north"], faces)];
  const { frames } = await simulate(plate(size), terms, {
    initial,
    differences: central(2),
    times: [0, 3],
    endTime: 3,
  });
  const half = boxGrid({ x: [0, 1.5], y: [-2, 0], size: 0.1 });
  const norm = (frame: GridFrame, sign: number): number =>
    rms(
      atNodes(half, ([x, y]) =>
        Math.hypot(
          frame.at("ux", [x, y]) + sign * frame.at("ux", [-x, y]),
          frame.at("uy", [x, y]) - sign * frame.at("uy", [-x, y]),
        ),
      ),
    );
  return norm(frames[1], 1) / norm(frames[0], -1);
}
for (const faces of full ? ["free", "clamped"] : ["free"]) {
  const [coarse, fine] = [await asymmetry(0.05, faces), await asymmetry(0.025, faces)];
  atMost(`${faces} faces, h = 0.025`, fine, 0.01);
  atLeast("gain from halving h", coarse / fine, 2);
}
const slab = boxGrid({ x: [-1, 1], y: [-2, 0], size: 0.1 });
const plated = (layer: GridTerm) =>
  simulate(slab, [elasticity({ stiffness: { lambda: 1, mu: 1 } }), layer, wall(["south", "north"])], {
    initial: { vy: ([x, y]) => Math.exp(-12 * (x * x + (y + 0.75) ** 2)) },
    differences: central(4),
    endTime: 60,
    ceiling: 1e3,
  }).then(
    () => true,
    () => false,
  );
holds("the layer stays bounded until t = 60", await plated(superGrid(ends)));
holds("the PML does not", !(await plated(gridPml(ends))));

heading("Transport with a penalty inflow (section 2.2): order 8 inside, 4 at the ends, Adams-Bashforth steps");
async function transportError(damping: SuperGridOptions["damping"]): Promise<number> {
  const signal = (time: number): number => Math.sin(5 * Math.PI * time);
  const terms = [
    hyperbolicSystem({ fields: ["u"], fluxes: [[[1]]] }),
    upwind("west", { outside: { u: (_, time) => signal(time) } }),
    superGrid("east", { cells: 10, powers: [2, 2], damping }),
  ];
  const grid = boxGrid({ x: [-1, 0], size: 0.01 });
  const { final } = await simulate(grid, terms, { scheme: "adams-bashforth", endTime: 5 });
  return peak(
    minus(
      final.values("u"),
      atNodes(grid, ([x]) => signal(4 - x)),
    ),
  );
}
atMost("γ₁ = 1", await transportError({ 1: 1 }), 1e-2);
atLeast("stretching alone", await transportError({}), 0.5);

heading("Reflection, equation 17, from runs with the layer, with a wall and in free space (section 3.1)");
async function echoes(boundary: GridTerm, run = simulate): Promise<number[][]> {
  const grid = boxGrid({ x: [-1.5, 0], y: [-5, 5], size: 0.04, periodic: ["y"] });
  const traces: number[][] = [[], []];
  const onOutput = (frame: GridFrame): void => {
    for (const [at, y] of [0, 2.8].entries()) traces[at].push(frame.at("pressure", [-0.8, y]));
  };
  const initial = { pressure: ([x, y]: Point) => Math.exp(-((x + 0.8) ** 2 + y * y) / 0.16 ** 2) };
  const terms = [linearizedEuler({ isentropic: true }), superGrid("west", { cells: 40 }), boundary];
  await run(grid, terms, {
    initial,
    differences: central(12),
    timeStep: 0.02,
    times: every(0.08, 75),
    endTime: 6,
    onOutput,
  });
  return traces;
}
const open = await echoes(superGrid("east", { cells: 90 }));
/** The size of the reflected pressure at the frequency 1.5, at 0° and at 60°. */
const reflected = (traces: number[][]): number[] =>
  traces.map((trace, probe) =>
    Math.hypot(
      ...[Math.cos, Math.sin].map((wave) =>
        trace.reduce((sum, value, at) => sum + (value - open[probe][at]) * wave(2 * Math.PI * 1.5 * 0.08 * at), 0),
      ),
    ),
  );
const rigid = reflected(await echoes(wall("east")));
const [low, high] = [
  reflected(await echoes(superGrid("east", { cells: 40, damping: { 1: 1 } }))),
  reflected(await echoes(superGrid("east", { cells: 40, damping: { 4: 0.01 } }))),
];
atMost("damping of order 2 does best head-on (figure 4)", low[0] / rigid[0], low[1] / rigid[1]);
atMost("at 60°, order 8 is a decade below order 2", high[1] / rigid[1], low[1] / rigid[1] / 10);
