import { InputError, requireChoice, requireInteger, requirePositive } from "@anechoic/core";
import type { Nonlinearity, Term, TransientAssembly } from "@anechoic/fem";
import { slopeOf } from "@anechoic/fem/internal";
import { gaussRule, lobattoRule } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { Force, Projection } from "@anechoic/system";
import { CircularBoundary } from "../circle.ts";
import { ExteriorRun, type ExteriorSetting } from "./exterior-run.ts";
import { greenGrid } from "./green-grid.ts";
import { PolarGrid } from "./polar-grid.ts";
import type { RadialGrid, RadialSetting } from "./radial-grid.ts";
import { spectralGrid } from "./spectral-grid.ts";

const RULES = ["spectral", "linear", "trapezoid"] as const;
const ITERATIONS = ["accelerated", "plain"] as const;

/** Settings of {@link nonlinearExterior}. */
export interface NonlinearExteriorOptions {
  /** The highest angular order kept, N. The others see a hard wall. The default is what the mesh carries. */
  readonly modes?: number;
  /**
   * How each order's radial equation is solved. `"spectral"`, the default, takes spectral elements. `"linear"`
   * integrates the Green's function against a source that is linear in each cell, and needs cells below cΔt/10.
   * `"trapezoid"` is the paper's rule for that integral, which makes runs grow.
   */
  readonly rule?: "spectral" | "linear" | "trapezoid";
  /** The length of the radial cells. The default follows the mesh for `"spectral"`, and else the time step. */
  readonly size?: number;
  /** A fixed end of the radial grid, from which waves come back. By default the grid keeps ahead of them. */
  readonly radius?: number;
  /** `"plain"` is the paper's fixed-point iteration, which fails where βΔt² |f′(u)| exceeds 1. */
  readonly iteration?: "accelerated" | "plain";
  /** The relative change at which a step's iteration ends. The default is 10⁻⁹. */
  readonly tolerance?: number;
}

const MOST_MODES = 512;
const MOST_VALUES = 5e7;

/** The least degree of the spectral rule. */
const LEAST_DEGREE = 4;

/** The default length of a cell of the Green's function, times α. */
const GREEN_CELL = 0.1;

/** The exterior, as far as it is known before the time step is. */
interface Exterior {
  readonly assembly: TransientAssembly;
  readonly circle: CircularBoundary;
  readonly projection: Projection;
  readonly speed: number;
  /** All of ü − c²∇²u there, if it is not zero. */
  readonly force: Nonlinearity | undefined;
  readonly options: NonlinearExteriorOptions;
}

function radialGrid({ circle, options }: Exterior, setting: Omit<RadialSetting, "edges">, reach: number): RadialGrid {
  const { rule = "spectral", radius = reach } = options;
  const { facets, space } = circle.trace;
  const degree = rule === "spectral" ? Math.max(space.order, LEAST_DEGREE) : 1;
  const alongCircle = (2 * Math.PI * circle.radius) / (facets.length * space.order);
  const size = options.size ?? (rule === "spectral" ? degree * alongCircle : GREEN_CELL / setting.alpha);
  const depth = requirePositive("The radius of the exterior's grid, less that of its circle", radius - circle.radius);
  const cells = Math.max(1, Math.round(depth / size));
  if (cells * degree * (4 * setting.highest + 1) > MOST_VALUES) {
    throw new InputError(
      "too-large",
      `The field outside "${circle.trace.name}" would need ${cells} radial cells. End sooner, or keep fewer modes.`,
    );
  }
  const edges = Float64Array.from({ length: cells + 1 }, (_, edge) => circle.radius + (depth * edge) / cells);
  if (rule === "spectral") return spectralGrid({ ...setting, edges }, degree);
  return greenGrid({ ...setting, edges }, rule === "linear" ? gaussRule(4, [0, 1]) : lobattoRule(2, [0, 1]));
}

function reactionOn({ radial, angles }: PolarGrid, center: Point, force: Nonlinearity): ExteriorSetting["react"] {
  const [cosines, sines] = [Math.cos, Math.sin].map((wave) => angles.map(wave));
  const point = [0, 0];
  return (samples) => {
    let [least, most, largest] = [0, 0, -1];
    for (let node = 0, at = 0; at < samples.length; node++) {
      for (let angle = 0; angle < angles.length; angle++, at++) {
        const u = samples[at];
        point[0] = center[0] + radial.radii[node] * cosines[angle];
        point[1] = center[1] + radial.radii[node] * sines[angle];
        samples[at] = force.value(u, point);
        // The range of slopes only steers the iteration, so it is read where u is large.
        if (2 * Math.abs(u) <= largest) continue;
        const slope = slopeOf(force, u, point);
        [least, most, largest] = [Math.min(least, slope), Math.max(most, slope), Math.max(largest, Math.abs(u))];
      }
    }
    return [least, most];
  };
}

function settingOf(
  exterior: Exterior,
  timeStep: number,
  { beta, gamma }: { beta: number; gamma: number },
): ExteriorSetting {
  const { assembly, circle, projection, speed, force, options } = exterior;
  const alpha = 1 / (speed * timeStep * Math.sqrt(beta));
  // Implicit steps leak ahead of the wave, over a width that grows as Airy's function does.
  const front = (time: number): number => circle.radius + speed * time + (20 + 12 * Math.cbrt(time / timeStep)) / alpha;
  const grid = new PolarGrid(
    radialGrid(exterior, { alpha, highest: (projection.modes - 1) / 2 }, front(assembly.endTime)),
  );
  const spare = 2 * (grid.radial.radii[grid.radial.degree] - circle.radius);
  return {
    grid,
    timeStep,
    beta,
    gamma,
    front: (time) => (options.radius === undefined ? front(time) + spare : Infinity),
    react: force && reactionOn(grid, circle.center, force),
    tolerance: options.tolerance ?? 1e-9,
    isPlain: options.iteration === "plain",
  };
}

/** c² ∫ v (H − Mu) dS, the flux (38) through the circle. */
function fluxForce({ circle, projection, speed }: Exterior, { grid }: ExteriorSetting, run: ExteriorRun): Force {
  const { unknowns, vectors, modes } = projection;
  const scale = speed ** 2 * circle.radius;
  const impedances = Float64Array.from(
    { length: modes },
    (_, mode) => grid.radial.modes[Math.ceil(mode / 2)].impedance,
  );
  const amplitudesOf = (state: Float64Array): Float64Array =>
    impedances.map((_, mode) => {
      let sum = 0;
      for (let node = 0, at = mode * unknowns.length; node < unknowns.length; node++)
        sum += vectors[at++] * state[unknowns[node]];
      return sum;
    });
  return {
    history: run.history,
    add(load, time, state) {
      const flux = run.flux(time);
      amplitudesOf(state).forEach((amplitude, mode) => {
        const weight = scale * (flux[mode] - impedances[mode] * amplitude);
        for (let node = 0, at = mode * unknowns.length; node < unknowns.length; node++)
          load[unknowns[node]] += weight * vectors[at++];
      });
    },
    addStiffness: (matrix) =>
      projection.addBlock(matrix, { re: impedances.map((z) => scale * z), im: new Float64Array(modes) }),
    revise: (_, state) => run.revise(amplitudesOf(state)),
  };
}

/** The nonlinearities that reach beyond the mesh, and the dispersion, as one force. */
function forceBeyond({ nonlinearities }: TransientAssembly, dispersion: number): Nonlinearity | undefined {
  const linear = { value: (u: number) => -(dispersion ** 2) * u, slope: () => -(dispersion ** 2) };
  const parts = [...nonlinearities, ...(dispersion > 0 ? [linear] : [])];
  if (parts.length < 2) return parts[0];
  return { value: (u, point) => parts.reduce((sum, part) => sum + part.value(u, point), 0) };
}

function addExterior(assembly: TransientAssembly, circle: CircularBoundary, options: NonlinearExteriorOptions): void {
  const { trace } = circle;
  const { speed, dispersion, flow } = assembly.mediumOn(trace);
  if (!circle.isOuter || flow.some((part) => part !== 0)) {
    throw new InputError("bad-exterior", `The circle "${trace.name}" must go round the mesh, in a medium at rest.`);
  }
  const highest = options.modes ?? Math.min(MOST_MODES, Math.floor(trace.size / 3));
  const projection = trace.project(circle.modes(highest), trace.quadrature(circle.gaussPoints(highest)));
  const exterior = { assembly, circle, projection, speed, force: forceBeyond(assembly, dispersion), options };
  let run: ExteriorRun | undefined;
  assembly.system.requireImplicit(`The exterior of "${trace.name}"`);
  assembly.system.addForce((timeStep, newmark = { beta: 0.25, gamma: 0.5 }) => {
    const setting = settingOf(exterior, timeStep, newmark);
    run = new ExteriorRun(setting);
    return fluxForce(exterior, setting, run);
  });
  assembly.exteriors.push({
    contains: (point) => circle.removes(point),
    reader([x, y]) {
      const angle = Math.atan2(y - circle.center[1], x - circle.center[0]);
      return (time) => run?.valueAt(circle.distanceTo([x, y]), angle, time) ?? 0;
    },
  });
  assembly.warnings.push(...circle.warnings());
  if (options.rule === "trapezoid") {
    const message = `The trapezoidal rule outside "${trace.name}" makes the error grow at each step. Leave out rule.`;
    assembly.warnings.push({ code: "unstable-form", message });
  }
  if (options.radius !== undefined && options.radius < circle.radius + speed * assembly.endTime) {
    const message = `Waves reach the end of the grid outside "${trace.name}", and are reflected. Leave out radius.`;
    assembly.warnings.push({ code: "short-exterior", message });
  }
}

/**
 * The plane outside a circle, where ü − c²∇²u = f(u) holds with each `nonlinearity` that has no region: Givoli and
 * Patlashenko (1998). Each of Newmark's steps is closed by a DtN map with a source, and iterated. The field outside is
 * kept on a polar grid that follows the waves, so probes may lie there, and a blow-up there is seen.
 */
export function nonlinearExterior(boundary: string, options: NonlinearExteriorOptions = {}): Term {
  const { modes = 0, rule = RULES[0], iteration = ITERATIONS[0] } = options;
  requireInteger("modes", modes, 0, MOST_MODES);
  for (const key of ["size", "radius", "tolerance"] as const) requirePositive(key, options[key] ?? 1);
  requireChoice("rule", rule, RULES);
  requireChoice("iteration", iteration, ITERATIONS);
  return {
    name: `nonlinearExterior("${boundary}")`,
    transient(assembly) {
      const circle = new CircularBoundary(assembly.openBoundary(boundary, { isNonlinear: true }));
      assembly.afterTerms(() => addExterior(assembly, circle, options));
    },
  };
}
