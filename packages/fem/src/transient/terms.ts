import type { Unsteady } from "@anechoic/mesh";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Force } from "@anechoic/system";
import type { Term } from "../term.ts";
import type { TransientAssembly } from "./assembly.ts";
import { type Medium, waveForms } from "./medium.ts";
import { CellSamples } from "./samples.ts";
import { finiteAt, type Signal, sampler } from "./signals.ts";

/**
 * (∂t + flow·∇)²u − ∇·(speed² ∇u) + dispersion² u = source. Spectral elements give it a diagonal mass, and Lagrange
 * elements the consistent one.
 */
export function waveEquation(medium: Medium = {}): Term {
  return {
    name: "waveEquation",
    medium,
    transient(assembly) {
      const { vertices, dimension, corners } = assembly.space.mesh;
      const anywhere = [...vertices.subarray(corners[0] * dimension, (corners[0] + 1) * dimension)];
      assembly.addForms(waveForms(medium, anywhere));
    },
  };
}

/** A load of fixed shape, times a signal. */
function modulated(unknowns: Int32Array, weights: Float64Array, signal: Signal): Force {
  return {
    add(load, time) {
      const strength = finiteAt("The signal of a source", signal(time), undefined, time);
      if (strength === 0) return;
      for (let node = 0; node < unknowns.length; node++) load[unknowns[node]] += strength * weights[node];
    },
  };
}

/** The share of a source's peak below which it is taken to vanish. */
const NEGLIGIBLE = 1e-18;

/** The share of a source's peak above which it is said to reach an open boundary. */
const REACHES = 1e-6;

/** Warns of a source that does not vanish on an open boundary, as far as a few dozen moments show. */
function checkSource(assembly: TransientAssembly, density: Unsteady, points: readonly Point[]): void {
  const peakAt = (places: readonly Point[]): { peak: number; place: Point } => {
    const sample = sampler(
      "The source",
      typeof density === "object" ? { ...density, signal: () => 1 } : density,
      places,
    );
    const values = new Float64Array(places.length);
    let found = { peak: 0, place: places[0] };
    for (let moment = 0; moment < (typeof density === "function" ? 40 : 1); moment++) {
      sample(assembly.endTime * ((moment + 0.5) / 40) ** 2, values);
      values.forEach((value, at) => {
        if (Math.abs(value) > found.peak) found = { peak: Math.abs(value), place: places[at] };
      });
    }
    return found;
  };
  const overall = assembly.openTraces.length > 0 ? peakAt(points).peak : 0;
  for (const trace of assembly.openTraces) {
    const { peak, place } = peakAt(Array.from(trace.unknowns, (_, node) => trace.point(node)));
    if (peak <= REACHES * overall) continue;
    assembly.warnings.push({
      code: "source-at-boundary",
      message:
        `The source reaches ${peak.toPrecision(2)} at ${formatPoint(place)} on the open boundary "${trace.name}", ` +
        "which takes it to vanish there and beyond. Move the boundary outward.",
    });
  }
}

/** The source of the wave equation, on a region or on the whole mesh. It must vanish on and beyond any open boundary. */
export function waveSource(density: Unsteady, { region }: { readonly region?: string } = {}): Term {
  return {
    name: "waveSource",
    transient(assembly) {
      const { space, system } = assembly;
      const samples = new CellSamples(space, region);
      const values = new Float64Array(samples.points.length);
      if (region === undefined) assembly.afterTerms(() => checkSource(assembly, density, samples.points));
      if (typeof density === "function") {
        const sample = sampler("The source", density, samples.points);
        system.addForce({
          add(load, time) {
            sample(time, values);
            samples.addLoad(values, load);
          },
        });
        return;
      }
      const { shape, signal } = typeof density === "number" ? { shape: density, signal: () => 1 } : density;
      const load = new Float64Array(space.size);
      sampler("The source", { shape, signal: () => 1 }, samples.points)(0, values);
      samples.addLoad(values, load);
      const least = NEGLIGIBLE * load.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      const unknowns = Int32Array.from(load.keys()).filter((unknown) => Math.abs(load[unknown]) > least);
      system.addForce(
        modulated(
          unknowns,
          Float64Array.from(unknowns, (unknown) => load[unknown]),
          signal,
        ),
      );
    },
  };
}

/** A delta function, times a signal, as the source of the wave equation. Near it the mesh cannot follow the field. */
export function wavePointSource(position: Point, signal: Signal): Term {
  return {
    name: "wavePointSource",
    transient({ space, system }) {
      const { unknowns, value } = space.probe(position);
      system.addForce(modulated(unknowns, value, signal));
    },
  };
}
