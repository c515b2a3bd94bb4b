// T. Colonius and H. Ran, "A super-grid-scale model for simulating compressible flow on unbounded domains",
// J. Comput. Phys. 182 (2002) 191-212.
//
// `windowBuffer` of @anechoic/layers is the buffer, and `navierStokes` with `fourier` differences of @anechoic/grid is
// the solver. The paper has no tables, so the expected values are from an independent program. Its rule for the time
// step is one-dimensional, and unstable in corners, where two viscosities add: we find the step from the operator. The
// flux-split form, equation 24, takes the Jacobians of the undisturbed gas, and drops the mixed derivatives of its
// viscosity, with which it blows up. In the jet's force, equation 33, we read |x₂| for x₂. The parameters of
// Freund's buffer are only cited. With weak damping and open ends, `sponge` leaves the published 10⁻⁴ of a linear vortex
// at 2.6 radii. For nonlinear flow our layers are joined, and must damp hard enough to stop the vortex from coming
// round again; that makes sound, and it then takes 8 radii. The jet is a test of self-convergence at Re = 100, and
// Table I's runs are not reproduced: at Re = 10⁴, on 60% of their points along each axis, the jet turns supersonic and
// loses its positive pressure before the vortex pair reaches x = 5, whether the force has exp(−x²/δ) or exp(−x²/δ²).
import { characteristic } from "@anechoic/characteristic";
import {
  atNodes,
  boxGrid,
  compact,
  fourier,
  type GridFrame,
  type GridTerm,
  linearizedEuler,
  navierStokes,
  type SimulateOptions,
  simulate,
  simulateEnlarged,
} from "@anechoic/grid";
import { gridPml, sponge, type WindowBufferOptions, windowBuffer } from "@anechoic/layers";
import type { Point } from "@anechoic/mesh";
import { atLeast, atMost, full, heading, holds } from "./report.ts";
import { around, ends, errorOf, every, minus, rms } from "./support/frames.ts";
import { soundPulse } from "./support/sound-pulse.ts";

const bell = ([x, y]: Point): number => Math.exp(-x * x - y * y);
const box = boxGrid({ x: [-8, 8], y: [-8, 8], size: 0.2 });
const sound = linearizedEuler({ flow: [0.5, 0], isentropic: true });
const exactPulses = new Map([12, 20, 30, 40].map((time) => [time, soundPulse(0.5, time)]));

/** The sum of the RMS errors of p, u and v, for a pulse of a size on top of some undisturbed values. */
function pulseError(frame: GridFrame, size = 1, undisturbed = [0, 0, 0]): number {
  const exact = exactPulses.get(frame.time) ?? soundPulse(0.5, frame.time);
  const errors = (["pressure", "u", "v"] as const).map((name, at) =>
    rms(
      minus(
        frame.values(name),
        atNodes(box, (point) => undisturbed[at] + size * exact(point)[name]),
      ),
    ),
  );
  return (errors[0] + errors[1] + errors[2]) / size;
}

heading("A pulse at Mach 0.5 (section 4.1): error against the exact solution");
const times = [...exactPulses.keys()].slice(0, full ? 4 : 2);
for (const [cells, courant, ...expected] of [
  [10, 0.25, 2.4e-3, 6.8e-3, 6.1e-3, 3.6e-3],
  [20, 0.5, 4.3e-4, 3e-3, 3.5e-3, 2.4e-3],
  [30, 0.5, 7.5e-5, 1e-3, 1.7e-3, 1.3e-3],
]) {
  const options = { initial: { pressure: bell }, timeStep: (courant * 0.2) / 1.5, times, endTime: Math.max(...times) };
  const { frames } = await simulate(box, [sound, windowBuffer(around, { cells })], options);
  for (const [at, frame] of frames.entries())
    atMost(`${cells} cells, t = ${frame.time}`, pulseError(frame), 1.5 * expected[at]);
}
const early = { initial: { pressure: bell }, endTime: 12 };
const earlyError = async (options: WindowBufferOptions): Promise<number> =>
  pulseError((await simulate(box, [sound, windowBuffer(around, options)], early)).final);
const split = await earlyError({ form: "flux-split" });
atMost("t = 12: equation 29 is as good as the flux-split 24", await earlyError({}), split);
atMost(
  "flux-split, 30 cells: falls at least as 1/cells",
  await earlyError({ form: "flux-split", cells: 30 }),
  split / 1.5,
);
if (full) {
  const initial = { density: (at: Point) => 1 + 1e-4 * bell(at), pressure: (at: Point) => 1 / 1.4 + 1e-4 * bell(at) };
  const { final } = await simulate(box, [navierStokes({ flow: [0.5, 0], viscosity: 1e-5 }), windowBuffer(around)], {
    initial,
    endTime: 12,
  });
  atMost("20 cells, viscous and dealiased, t = 12", pulseError(final, 1e-4, [1 / 1.4, 0.5, 0]), 1.5 * 4.3e-4);
}

heading("The same in a periodic strip on compact differences: pressure against an enlarged domain, t = 16");
const strip = boxGrid({ x: [-8, 8], y: [-8, 8], size: 0.2, periodic: ["y"] });
const onStrip = {
  initial: { pressure: bell },
  differences: compact(),
  scheme: "runge-kutta",
  timeStep: 0.08,
  endTime: 16,
} as const;
const reference = (await simulateEnlarged(strip, [sound, windowBuffer(ends)], onStrip)).final;
const stripError = async (boundary: GridTerm): Promise<number> =>
  rms(errorOf("pressure", (await simulate(strip, [sound, boundary], onStrip)).final, reference));
const buffered = await stripError(windowBuffer(ends, { cells: 30 }));
atMost("30 cells, against Padé (0,0)", buffered, await stripError(characteristic(ends, { approximant: [0, 0] })));
atMost("Padé (2,2), against 30 cells", await stripError(characteristic(ends, { approximant: [2, 2] })), buffered);
atMost("Hu's PML of 30 cells, against 30 cells", await stripError(gridPml(ends, { cells: 30 })), buffered);

/** A homentropic vortex of radius 1 and no circulation, in a stream. */
function vortex(mach: number, strength: number): SimulateOptions["initial"] {
  const swirl = ([x, y]: Point): number => strength * Math.exp((1 - x * x - y * y) / 2);
  const heat = (at: Point): number => 1 - 0.2 * swirl(at) ** 2;
  return {
    density: (at) => heat(at) ** 2.5,
    u: (at) => mach - at[1] * swirl(at),
    v: (at) => at[0] * swirl(at),
    pressure: (at) => heat(at) ** 3.5 / 1.4,
  };
}

const small = (size: number) => boxGrid({ x: [-5, 5], y: [-5, 5], size });
const aliased = fourier({ dealias: false });

heading("Vortices of any strength at Mach 0.2 (section 4.2): largest |v(0, 0)|/V for 6 < tU ≤ 12");
const echoes: number[] = [];
for (const ratio of full ? [0.005, 0.5, 1.5] : [0.005, 1.5]) {
  const options = { initial: vortex(0.2, 0.2 * ratio), differences: aliased, timeStep: 0.05, endTime: 60 };
  const terms = [navierStokes({ flow: [0.2, 0] }), windowBuffer(around, { cells: 10 })];
  const { frames } = await simulate(small(0.2), terms, { ...options, times: every(0.5, 120).slice(60) });
  echoes.push(Math.max(...frames.map((frame) => Math.abs(frame.at("v", [0, 0])))) / (0.2 * ratio));
  atMost(`V/U = ${ratio}`, echoes[echoes.length - 1], 4e-2);
}
atMost("their spread", Math.max(...echoes) / Math.min(...echoes) - 1, 0.25);

heading("A vortex of V = 0.6 at Mach 0.75: share of its kinetic energy that is left at tU = 12");
async function energyLeft(size: number, layer: GridTerm): Promise<number> {
  const options = {
    initial: vortex(0.75, 0.6),
    differences: aliased,
    timeStep: (0.3 * size) / 1.75,
    times: [0, 16],
    endTime: 16,
  };
  const { frames } = await simulate(small(size), [navierStokes({ flow: [0.75, 0] }), layer], options);
  const [before, after] = frames.map(
    (frame) => rms(frame.values("u").map((u) => u - 0.75)) ** 2 + rms(frame.values("v")) ** 2,
  );
  return after / before;
}
for (const [size, cells, expected] of [
  [0.2, 12, 1.3e-3],
  [0.2, 20, 2.3e-4],
  [0.125, 20, 7e-4],
].slice(0, full ? 3 : 2)) {
  atMost(`Δx = ${size}, ${cells} cells`, await energyLeft(size, windowBuffer(around, { cells })), 3 * expected);
}
const core = ([x, y]: Point): number => Math.exp(-(x * x + y * y) / 2);
const { frames: drifted } = await simulate(
  small(0.2),
  [linearizedEuler({ flow: [0.75, 0] }), sponge(around, { cells: 13, strength: 0.5, drift: 0.3, joined: false })],
  { initial: { u: (at) => -at[1] * core(at), v: (at) => at[0] * core(at) }, times: [0, 16], endTime: 16 },
);
const [whole, left] = drifted.map((frame) => rms(frame.values("u")) ** 2 + rms(frame.values("v")) ** 2);
atMost("Freund's buffer, linear, 2.6 radii: published 10⁻⁴", left / whole, 3 * 1e-4);
if (full) {
  const freund = (cells: number): Promise<number> => energyLeft(0.2, sponge(around, { cells, drift: 0.3 }));
  atMost("nonlinear and joined, 40 cells: below half that of 20", await freund(40), (await freund(20)) / 2);
}

heading("The Courant number that is taken for s = 4, and the paper's 0.5");
for (const [cells, least, most] of [
  [10, 10 / 56, 0.4],
  [20, 20 / 56, 0.6],
]) {
  const { discretization } = await simulate(box, [sound, windowBuffer(around, { cells })], { endTime: 1 });
  atLeast(`${cells} cells: above N/(7sd)`, (1.5 * discretization.timeStep) / 0.2, least);
  atMost(`${cells} cells: below the measured limit`, (1.5 * discretization.timeStep) / 0.2, most);
}
const hasty = await simulate(box, [sound, windowBuffer(around, { cells: 10 })], {
  endTime: 1,
  timeStep: 0.1 / 1.5,
}).catch((error) => error);
holds("10 cells at 0.5 is refused", hasty.code === "step-past-limit");

if (full) {
  heading("A starting jet (section 4.3), at Re = 100 on a coarser grid: error of u against a larger domain, t = 8");
  const push = ([x, y]: Point): number =>
    0.35 * (1 - Math.tanh((Math.abs(y) - 1 / Math.abs(y)) / 0.4)) * Math.exp((-x * x) / 0.2);
  const nozzle = boxGrid({ x: [-1.6, 4.8], y: [-2.4, 2.4], size: 0.16 });
  const jet = async (grid: typeof nozzle, cells: number): Promise<Float64Array> => {
    const terms = [navierStokes({ viscosity: 1 / 100, force: [push, 0] }), windowBuffer(around, { cells, speed: 2 })];
    const { final } = await simulate(grid, terms, { differences: aliased, timeStep: 0.016, endTime: 8 });
    return atNodes(nozzle, (point) => final.at("u", point));
  };
  const far = await jet(boxGrid({ x: [-4.8, 8], y: [-4.8, 4.8], size: 0.16 }), 20);
  atMost("20 cells, against 10", rms(minus(await jet(nozzle, 20), far)), rms(minus(await jet(nozzle, 10), far)));
}
