import { InputError, requireInteger } from "@anechoic/core";
import {
  type BoundaryResponse,
  type Exterior,
  type HarmonicAssembly,
  incidentWave,
  type Term,
  Trace,
} from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { type Circle, connectedParts, formatPoint, type Point } from "@anechoic/mesh";
import { addMultipleDtn } from "@anechoic/system/internal";
import { CircularBoundary } from "../circle.ts";
import { spectrumWarnings } from "../dtn.ts";
import { fourierExterior } from "../fourier-exterior.ts";
import { outgoing } from "../radial.ts";

/** Settings of {@link multipleDtn}. */
export interface MultipleDtnOptions {
  /** The highest angular order kept on every circle, or on each. The default is some way past kR. */
  readonly modes?: number | ((circle: Circle) => number);
}

/** The field outside all circles. */
export interface MultipleExterior extends Exterior {
  /** The outgoing wave of each circle. They add up to the field. */
  readonly waves: readonly Exterior[];
}

const MOST_MODES = 3000;

const sum = (terms: readonly Complex[]): Complex => terms.reduce((total, term) => total.add(term), complex(0));

/** Acosta and Villamizar (2010), (20) and (32). `bandwidth` bounds the angular orders of the far field's square. */
function superpose(waves: readonly Required<Exterior>[], bandwidth: number): MultipleExterior {
  const farField = (direction: Point): Complex => sum(waves.map((wave) => wave.farField(direction)));
  return {
    waves,
    contains: (point) => waves.every((wave) => wave.contains(point)),
    at: (point) => sum(waves.map((wave) => wave.at(point))),
    gradientAt(point) {
      const gradients = waves.map((wave) => wave.gradientAt(point));
      return point.map((_, axis) => sum(gradients.map((gradient) => gradient[axis])));
    },
    farField,
    radiated() {
      const step = (2 * Math.PI) / (bandwidth + 1);
      let total = 0;
      for (let at = 0; at <= bandwidth; at++) total += farField([Math.cos(at * step), Math.sin(at * step)]).abs() ** 2;
      return step * total;
    },
  };
}

/** The field of a source at the centre of a circle, which the map lets out through all. */
function responseTo({ center }: Circle, k: Complex): BoundaryResponse {
  const wave = incidentWave({ type: "point", position: center }, k, 2);
  return {
    value: wave.at,
    flux: (point, normal) => sum(wave.gradientAt(point).map((slope, axis) => slope.mul(-normal[axis]))),
  };
}

function circlesOf(whole: Trace): CircularBoundary[] {
  const { space, name, facets } = whole;
  const parts = connectedParts(space.mesh, facets).sort((a, b) => a[0].cell - b[0].cell);
  return parts.map((part) => {
    const circle = new CircularBoundary(new Trace(space, name, part));
    if (circle.isOuter) return circle;
    const place = formatPoint(circle.center);
    throw new InputError("not-around", `The circle of "${name}" about ${place} is a hole. Each must hold its mesh.`);
  });
}

function addMap(assembly: HarmonicAssembly, names: readonly string[], { modes }: MultipleDtnOptions): void {
  const { space, system, wavenumber: k } = assembly;
  if (space.physicalDimension !== 2 || k.abs() === 0) {
    throw new InputError("bad-value", "The multiple DtN map is for waves in the plane, with a wavenumber above zero.");
  }
  const trace = new Trace(
    space,
    names.join(", "),
    names.flatMap((name) => assembly.openBoundary(name).facets),
  );
  const boundaries = circlesOf(trace);
  const circles = boundaries.map((circle) => {
    const kR = k.re * circle.radius;
    const wanted = typeof modes === "function" ? modes(circle) : (modes ?? Math.ceil(kR + 6 * Math.cbrt(kR) + 20));
    const highest = requireInteger("modes", wanted, 0, MOST_MODES);
    const projection = circle.trace.project(
      circle.modes(highest),
      circle.trace.quadrature(circle.gaussPoints(highest)),
    );
    return { center: circle.center, radius: circle.radius, highest, projection };
  });
  const read = addMultipleDtn(system, trace.name, circles, k);
  const radials = circles.map(({ radius, highest }) => outgoing(k, radius, highest));
  const [[x, y]] = circles.map(({ center }) => center);
  const orders = circles.map(
    ({ center, highest }) => highest + 1.2 * k.abs() * Math.hypot(center[0] - x, center[1] - y),
  );
  const bandwidth = 2 * Math.ceil(Math.max(...orders)) + 40;

  assembly.warnings.push(...boundaries.flatMap((circle) => circle.warnings()).slice(0, 1));
  const responses = (): BoundaryResponse[] => circles.slice(0, 4).map((circle) => responseTo(circle, k));
  assembly.claims.push({ trace, symmetric: true, passive: true, responses });
  assembly.onSolved((values) => {
    const waves = read(values).map(
      (amplitudes, index) => fourierExterior(boundaries[index], k, radials[index], amplitudes) as Required<Exterior>,
    );
    const warnings = waves.flatMap(({ spectrum }, index) =>
      spectrumWarnings(trace.name, spectrum, k.re * circles[index].radius, false),
    );
    return { exterior: superpose(waves, bandwidth), warnings: warnings.slice(0, 1) };
  });
}

/**
 * The exact map on any number of disjoint circles, each round a mesh of its own (Grote and Kirsch 2004; Acosta and
 * Villamizar 2010). The space between them is not meshed, so their distances cost nothing. One name may stand for
 * several circles. The solution's exterior is a {@link MultipleExterior}.
 */
export function multipleDtn(boundaries: string | readonly string[], options: MultipleDtnOptions = {}): Term {
  const names = [...new Set([boundaries].flat())];
  return { name: `multipleDtn("${names.join('", "')}")`, harmonic: (assembly) => addMap(assembly, names, options) };
}
