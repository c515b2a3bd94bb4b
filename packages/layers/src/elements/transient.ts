import { InputError } from "@anechoic/core";
import { CellSamples, type LocalMedium, type TransientAssembly } from "@anechoic/fem";
import type { SparseMatrix } from "@anechoic/linalg";
import { complex } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";
import { type Absorption, Layer, type LayerGoal } from "./layer.ts";
import type { Profile } from "./model.ts";
import { claimsOf, sourceWarnings } from "./shared.ts";
import { transientWave } from "./waves.ts";

// Along axis i, lengths are stretched by 1 + ζᵢ/s, where ζ = cσ and s = ∂/∂t. Clearing the fractions as Grote and Sim
// (2010) do leaves the equation of second order, with a field φᵢ at each quadrature point for each axis.

/** The layer at one quadrature point. Its rates are the ζᵢ. */
interface Sample extends Absorption {
  readonly medium: LocalMedium;
}

/** The factors of 1/s, 1/s² and 1/s³ in J = Π (1 + ζᵢ/s). */
function volumeFactors([a, b, c = 0]: readonly number[]): number[] {
  return [a + b + c, a * b + b * c + c * a, a * b * c];
}

/** The factors of the first three integrals of u in time, in (s² + f²) J u. */
function integralFactors({ rates, medium }: Sample): number[] {
  const factors = volumeFactors(rates);
  return factors.map((factor, power) => medium.dispersion ** 2 * factor + (factors[power + 2] ?? 0));
}

/** The medium at a point, which must be at rest and be that on the face in front of it. */
function mediumAt(assembly: TransientAssembly, layer: Layer, point: Point): LocalMedium {
  const foot = layer.parts.reduce((at, { face }) => {
    const [depth, outward] = [Math.max(0, face.depthOf(at)), face.outwardAt(at)];
    return at.map((x, axis) => x - depth * outward[axis]);
  }, point);
  const [own, front] = [point, foot].map((at) => assembly.mediumAt(at));
  if (own.flow.some((component) => component !== 0)) {
    throw new InputError("bad-medium", `The layer "${layer.region}" is unstable in a flow. In a guide, use crbc().`);
  }
  const differs = (key: "speed" | "dispersion"): boolean => Math.abs(own[key] - front[key]) > 1e-6 * front[key];
  if (!differs("speed") && !differs("dispersion")) return own;
  const message = `The medium changes through the layer "${layer.region}", at ${formatPoint(point)}. Move the layer outward.`;
  throw new InputError("medium-at-boundary", message);
}

/** The unknowns and weights in one row of a sum of matrices. */
function rowOf(row: number, matrices: readonly SparseMatrix[], factors: readonly number[]): Map<number, number> {
  const entries = new Map<number, number>();
  matrices.forEach(({ rowStart, columnIndex, re }, index) => {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      entries.set(columnIndex[at], (entries.get(columnIndex[at]) ?? 0) + factors[index] * re[at]);
    }
  });
  const negligible = 1e-13 * Math.max(...[...entries.values()].map(Math.abs));
  return new Map([...entries].filter(([, weight]) => Math.abs(weight) > negligible));
}

/** Adds so many repeated integrals of u in time, on the layer's nodes. Each maps an unknown of u to its own. */
function addIntegrals(assembly: TransientAssembly, layer: Layer, count: number): Map<number, number>[] {
  const { damping, stiffness } = assembly.system;
  const unknowns = Int32Array.from([...layer.innerUnknowns(), ...layer.inside.unknowns]);
  let integrand: Int32Array = unknowns;
  return Array.from({ length: count }, (_, index) => {
    const integral = assembly.addField(`${layer.region} integral ${index + 1}`, { unknowns });
    integral.forEach((unknown, node) => {
      damping.addEntry(unknown, unknown, 1);
      stiffness.addEntry(unknown, integrand[node], -1);
    });
    integrand = integral;
    return new Map(Array.from(unknowns, (unknown, node) => [unknown, integral[node]]));
  });
}

/** Adds ∫ v ((s² + f²) J − s² − f²) u, and returns the integrals of u that it needs. */
function addVolumeTerms(
  assembly: TransientAssembly,
  layer: Layer,
  rule: CellSamples,
  samples: readonly Sample[],
): Map<number, number>[] {
  const { damping, stiffness } = assembly.system;
  const needed = samples.reduce(
    (most, sample) => Math.max(most, integralFactors(sample).findLastIndex(Boolean) + 1),
    0,
  );
  const integrals = addIntegrals(assembly, layer, Math.max(needed, assembly.space.mesh.dimension - 2));
  samples.forEach((sample, point) => {
    const [onRate, onValue] = volumeFactors(sample.rates);
    const onIntegrals = integralFactors(sample);
    const shapes = rowOf(point, [rule.value], [1]);
    for (const [row, test] of onRate > 0 ? shapes : []) {
      for (const [column, trial] of shapes) {
        const weight = rule.weights[point] * test * trial;
        damping.addEntry(row, column, weight * onRate);
        if (onValue > 0) stiffness.addEntry(row, column, weight * onValue);
        integrals.forEach((integral, power) => {
          if (onIntegrals[power] > 0)
            stiffness.addEntry(row, integral.get(column) as number, weight * onIntegrals[power]);
        });
      }
    }
  });
  return integrals;
}

/** Adds ∫ c² Σ ∂ᵢv φᵢ, where φ̇ᵢ + ζᵢφᵢ = (ζⱼ + ζₖ − ζᵢ) ∂ᵢu + ζⱼζₖ ∂ᵢ∫u. */
function addFluxTerms(
  { system }: TransientAssembly,
  name: string,
  { rule, samples }: { readonly rule: CellSamples; readonly samples: readonly Sample[] },
  integral: ReadonlyMap<number, number> | undefined,
): void {
  const active = [...samples.keys()].filter((point) => samples[point].rates.some(Boolean));
  for (const axis of rule.gradient.keys()) {
    system.addField(`${name} flux ${axis + 1}`, active.length).forEach((flux, index) => {
      const point = active[index];
      const { axes, rates, medium } = samples[point];
      const [second, third = 0] = rates.filter((_, other) => other !== axis);
      system.damping.addEntry(flux, flux, 1);
      system.stiffness.addEntry(flux, flux, rates[axis]);
      for (const [unknown, slope] of rowOf(point, rule.gradient, axes[axis])) {
        system.stiffness.addEntry(unknown, flux, rule.weights[point] * medium.speed ** 2 * slope);
        system.stiffness.addEntry(flux, unknown, (rates[axis] - second - third) * slope);
        if (second * third > 0)
          system.stiffness.addEntry(flux, integral?.get(unknown) as number, -second * third * slope);
      }
    });
  }
}

/** The greatest force on each unknown, as far as a few dozen moments show. */
function forceSizes({ system, endTime }: TransientAssembly): Float64Array {
  const [sizes, load, rest] = [1, 1, 2].map((count) => new Float64Array(count * system.size));
  const forces = system.forces(endTime);
  for (let moment = 0; moment < (forces.length > 0 ? 24 : 0); moment++) {
    load.fill(0);
    for (const force of forces) force.add(load, endTime * ((moment + 0.5) / 24) ** 2, rest);
    load.forEach((value, at) => {
      sizes[at] = Math.max(sizes[at], Math.abs(value));
    });
  }
  return sizes;
}

export function addTransientLayer(
  assembly: TransientAssembly,
  region: string,
  options: LayerGoal & Partial<Profile>,
): void {
  const { space, system, endTime } = assembly;
  if (space.azimuthalOrder !== undefined)
    throw new InputError("bad-layer", `The layer "${region}" is on a meridian mesh, where it works in frequency only.`);
  const inside = assembly.openLayer(region);
  const layer = new Layer(inside, (face) => ({ ...assembly.mediumAt(face.trace.point(0)), endTime }), options);
  // One speed turns σ into ζ, so that the stretch is the same all across a layered guide.
  const reference = assembly.mediumAt(inside.point(0));
  const rule = new CellSamples(space, region);
  const samples = rule.points.map((point): Sample => {
    const { axes, rates } = layer.absorptionAt(point);
    return { axes, rates: rates.map((rate) => rate * reference.speed), medium: mediumAt(assembly, layer, point) };
  });
  const [integral] = addVolumeTerms(assembly, layer, rule, samples);
  addFluxTerms(assembly, region, { rule, samples }, integral);
  system.fix(layer.outside.unknowns);
  assembly.afterTerms(() => {
    assembly.warnings.push(...layer.warnings, ...sourceWarnings(layer, forceSizes(assembly), system.fixed));
  });
  const waveOf = (frequency: number, eigenvalue: number) =>
    transientWave(reference, complex(0, -frequency), eigenvalue);
  assembly.claims.push(...claimsOf(layer, waveOf, { factor: reference.speed ** 2, symmetric: false }));
}
