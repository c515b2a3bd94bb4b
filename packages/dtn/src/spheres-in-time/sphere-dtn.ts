import { InputError, requireChoice, requireInteger } from "@anechoic/core";
import { type Term, Trace, type TransientAssembly } from "@anechoic/fem";
import { connectedParts, formatPoint, type Point } from "@anechoic/mesh";
import { SphericalBoundary } from "../sphere.ts";
import { SHORTEST_DELAY } from "./delay-line.ts";
import { Exchange } from "./exchange.ts";
import { Radiator } from "./radiator.ts";

/** Settings of {@link sphereDtn}. */
export interface SphereDtnOptions {
  /**
   * The highest degree kept on every sphere, or on each. The others get Bayliss and Turkel's B₁, and are sent to
   * no other sphere. The default is the degree that has four nodes to its wavelength.
   */
  readonly modes?: number | ((sphere: { readonly center: Point; readonly radius: number }) => number);
  /** The printed equations give the same condition, but rounding spoils them from about degree 40. */
  readonly form?: "balanced" | "printed";
  /**
   * The highest power of R/r kept in the wave of every sphere, or of each: K_B of (90), for the printed form. By
   * default none is dropped. They are far from small unless the spheres are far apart, and that is warned of.
   */
  readonly powers?: SphereDtnOptions["modes"];
}

const MOST_MODES = 500;
const MOST_PRINTED_MODES = 40;
/** Of the dense matrix that takes the nodes of one sphere to its harmonics. */
const MOST_ENTRIES = 2e7;

/**
 * The most that a step may be, times the spectral radius, and times the rate n(n + 1)c/2R at which a harmonic drives
 * its wave. Both are found by trial: noise began to grow at about 2 and 7.
 */
const MOST_PHASE = 1.5;
const MOST_DRIVE = 4;

function spheresOf({ space, name, facets }: Trace): SphericalBoundary[] {
  if (space.physicalDimension !== 3) {
    throw new InputError("wrong-dimension", `The spheres "${name}" need a solid mesh, or an axisymmetric space.`);
  }
  return connectedParts(space.mesh, facets).map((part) => {
    const sphere = new SphericalBoundary(new Trace(space, name, part));
    if (sphere.isOuter) return sphere;
    const place = formatPoint(sphere.center);
    throw new InputError("not-around", `The sphere of "${name}" about ${place} is a hole. Each must hold its mesh.`);
  });
}

function speedOn(assembly: TransientAssembly, trace: Trace): number {
  const { speed, dispersion, flow } = assembly.mediumOn(trace);
  if (dispersion === 0 && flow.every((part) => part === 0)) return speed;
  throw new InputError("bad-medium", `The DtN map on the sphere "${trace.name}" takes no dispersion and no flow.`);
}

/** The degree that has four nodes to its wavelength, on a sphere of a solid mesh. */
const resolvedBy = (nodes: number): number => Math.floor(Math.sqrt(nodes / 6));

const affordableBy = (nodes: number): number => Math.floor(Math.sqrt(MOST_ENTRIES / nodes)) - 1;

function resolvedOn({ trace: { size, space } }: SphericalBoundary): number {
  return Math.min(MOST_MODES, space.mesh.dimension === 3 ? resolvedBy(size) : Math.floor(size / 2));
}

function affordableOn({ trace: { size, space } }: SphericalBoundary): number {
  return space.mesh.dimension === 3 ? affordableBy(size) : MOST_MODES;
}

/** Refuses a sphere of a solid mesh whose nodes and harmonics are too many. It needs only their numbers. */
export function requireFewHarmonics(name: string, nodes: number, highest = resolvedBy(nodes)): void {
  if (highest <= affordableBy(nodes)) return;
  throw new InputError(
    "too-large",
    `The harmonics up to degree ${highest} on the ${nodes} nodes of "${name}" are too many. Keep fewer modes, or on ` +
      "one sphere use Hagstrom and Hariharan's condition, which is local.",
  );
}

function countOn(sphere: SphericalBoundary, name: string, count: NonNullable<SphereDtnOptions["modes"]>): number {
  return requireInteger(name, typeof count === "function" ? count(sphere) : count, 0, MOST_MODES);
}

function highestOn(sphere: SphericalBoundary, modes: SphereDtnOptions["modes"] = resolvedOn(sphere)): number {
  const { size, name, space } = sphere.trace;
  const highest = countOn(sphere, "modes", modes);
  if (space.mesh.dimension === 3) requireFewHarmonics(name, size, highest);
  return highest;
}

/** The least distance between two of the spheres. */
function gapAmong(spheres: readonly SphericalBoundary[]): number {
  const gaps = spheres.flatMap((one, index) =>
    spheres.slice(0, index).map((other) => {
      const gap = Math.hypot(...one.center.map((x, axis) => x - other.center[axis])) - one.radius - other.radius;
      if (gap > 1e-6 * one.radius) return gap;
      const places = `${formatPoint(other.center)} and ${formatPoint(one.center)}`;
      throw new InputError(
        "overlap",
        `The spheres about ${places} touch or overlap. Shrink them, or put one round both.`,
      );
    }),
  );
  return Math.min(...gaps);
}

/** Waves that the steps do not follow would gain a little on each trip between two spheres, and so grow. */
function limitSteps({ system }: TransientAssembly, radiators: readonly Radiator[], transit: number): void {
  system.limitStep(transit / SHORTEST_DELAY, `a wave must take ${SHORTEST_DELAY} steps from one sphere to the next`);
  system.limitPhase(MOST_PHASE, "the mesh's fastest waves would grow on their way between the spheres");
  for (const { sphere, speed, highest } of radiators) {
    const rate = (speed * highest * (highest + 1)) / (2 * sphere.radius);
    system.limitStep(
      MOST_DRIVE / rate,
      `the harmonics of degree ${highest} would grow on their way between the spheres`,
    );
  }
}

function addSpheres(assembly: TransientAssembly, traces: readonly Trace[], options: SphereDtnOptions): void {
  const { modes, form = "balanced", powers } = options;
  const name = traces.map((trace) => trace.name).join(", ");
  const other = assembly.openTraces.find((trace) => !traces.includes(trace));
  if (other) {
    const message = `No wave would pass between "${name}" and the open side "${other.name}". Give all spheres one condition.`;
    throw new InputError("several-exteriors", message);
  }
  const whole = new Trace(
    assembly.space,
    name,
    traces.flatMap(({ facets }) => facets),
  );
  const spheres = spheresOf(whole);
  const speed = speedOn(assembly, whole);
  const gap = gapAmong(spheres);
  const radiators = spheres.map((sphere, index) => {
    const label = `${name} ${index + 1}`;
    const highest = highestOn(sphere, modes);
    const arriving = spheres.length > 1 ? Math.min(resolvedOn(sphere), affordableOn(sphere)) : 0;
    return new Radiator(assembly, sphere, {
      label,
      speed,
      highest,
      highestReceived: Math.max(highest, arriving),
      form,
      powers: powers === undefined ? undefined : countOn(sphere, "powers", powers),
    });
  });
  if (radiators.length > 1) limitSteps(assembly, radiators, gap / speed);
  assembly.exteriors.push(new Exchange(assembly, radiators));
  assembly.claims.push(...radiators.map(({ claims }) => claims));
  assembly.warnings.push(...spheres.flatMap((sphere) => sphere.warnings()));
  if (form === "printed" && radiators.some(({ highest }) => highest > MOST_PRINTED_MODES)) {
    const message = `Rounding spoils the printed form on "${name}" above degree ${MOST_PRINTED_MODES}. Leave out form.`;
    assembly.warnings.push({ code: "unstable-form", message });
  }
}

/**
 * The exact condition in time on one sphere (Grote and Keller, 1995) or on any number that lie apart (Grote and Kirsch,
 * 2007), on a solid mesh or a meridian. The space between them needs no mesh, and probes may lie in it. Of the past,
 * only the waves that are on their way to a sphere or a probe are kept.
 */
export function sphereDtn(boundaries: string | readonly string[], options: SphereDtnOptions = {}): Term {
  const names = [boundaries].flat();
  requireInteger("The number of boundaries", names.length, 1);
  if (typeof options.modes === "number") requireInteger("modes", options.modes, 0, MOST_MODES);
  requireChoice("form", options.form ?? "balanced", ["balanced", "printed"]);
  if (options.powers !== undefined && options.form !== "printed") {
    throw new InputError(
      "bad-value",
      'Only the paper\'s unknowns can be cut at a power. Add form: "printed", or leave out powers.',
    );
  }
  return {
    name: `sphereDtn("${names.join('", "')}")`,
    transient(assembly) {
      const traces = names.map((name) => assembly.openBoundary(name));
      assembly.afterTerms(() => addSpheres(assembly, traces, options));
    },
  };
}
