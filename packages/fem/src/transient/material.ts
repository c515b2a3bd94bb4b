// In a material of index n and density ρ, (n²/ρ)(ü + f²u) − ∇·(c²/ρ ∇u) = source.
import { InputError } from "@anechoic/core";
import { formatPoint, type Point, type Varying } from "@anechoic/mesh";
import type { Force } from "@anechoic/system";
import { type Coefficient, coefficientAt, isConstant } from "../forms/coefficient.ts";
import type { Material } from "../terms/helmholtz.ts";
import type { TransientAssembly } from "./assembly.ts";
import type { Pulse } from "./pulse.ts";
import { CellSamples } from "./samples.ts";
import { finiteAt } from "./signals.ts";

/** By how much the coefficients of ü and of ∇u exceed those of the surrounding medium. */
interface Contrast {
  mass(point: Point): number;
  stiffness(point: Point): number;
}

function positiveAt(what: string, coefficient: Coefficient, point: Point): number {
  const value = coefficientAt(what, coefficient, point);
  if (value.im === 0 && value.re > 0) return value.re;
  const found = `${value.im === 0 ? value.re : value} at ${formatPoint(point)}`;
  throw new InputError("bad-value", `${what} is ${found}, but in time it must be real and positive.`);
}

/** −∫ mass ü v, for the incident pulse u, whose ü is found by central differences of order 4. */
function inertialLoad(samples: CellSamples, { mass }: Contrast, pulse: Pulse, gap: number): Force {
  const { points } = samples;
  const factors = Float64Array.from(points, (point) => mass(point) / (12 * gap * gap));
  const values = new Float64Array(points.length);
  return {
    add(load, time) {
      for (let at = 0; at < points.length; at++) {
        const point = points[at];
        const near = pulse.at(point, time - gap) + pulse.at(point, time + gap);
        const far = pulse.at(point, time - 2 * gap) + pulse.at(point, time + 2 * gap);
        values[at] =
          factors[at] * finiteAt("The incident pulse", 30 * pulse.at(point, time) - 16 * near + far, point, time);
      }
      samples.addLoad(values, load);
    },
  };
}

/** −∫ stiffness ∇u·∇v, for the incident pulse u as the nodes of a region interpolate it. */
function elasticLoad({ space }: TransientAssembly, samples: CellSamples, { stiffness }: Contrast, pulse: Pulse): Force {
  const { dimension } = space.mesh;
  const { gradient, weights, points } = samples;
  const unknowns = [...new Set(gradient.flatMap(({ columnIndex }) => [...columnIndex]))];
  const places = unknowns.map((unknown) => [...space.points.subarray(dimension * unknown, dimension * (unknown + 1))]);
  const factors = weights.map((weight, at) => weight * stiffness(points[at]));
  const values = new Float64Array(space.size);
  return {
    add(load, time) {
      for (let node = 0; node < unknowns.length; node++) values[unknowns[node]] = pulse.at(places[node], time);
      for (const { rowStart, columnIndex, re } of gradient) {
        for (let at = 0; at < factors.length; at++) {
          let slope = 0;
          for (let k = rowStart[at]; k < rowStart[at + 1]; k++) slope += re[k] * values[columnIndex[k]];
          for (let k = rowStart[at]; k < rowStart[at + 1]; k++) load[columnIndex[k]] -= factors[at] * slope * re[k];
        }
      }
    },
  };
}

/** Fills a region with a material. An incident pulse does not solve the equation there, and what it lacks is a load. */
export function addTransientMaterial(assembly: TransientAssembly, region: string, material: Material): void {
  const { index = 1, density = 1 } = material;
  const { space, medium, incident, system } = assembly;
  const samples = new CellSamples(space, region);
  const [anywhere] = samples.points;
  if (samples.points.some((point) => assembly.mediumAt(point).flow.some(Boolean)))
    throw new InputError("flow-through-material", `The flow passes through "${region}", which must be at rest.`);
  const contrast: Contrast = {
    mass: (point) => positiveAt("The index", index, point) ** 2 / positiveAt("The density", density, point) - 1,
    stiffness: (point) => assembly.mediumAt(point).speed ** 2 * (1 / positiveAt("The density", density, point) - 1),
  };
  const isUniform = [index, density, medium.speed, medium.dispersion].every(isConstant);
  const varying = (at: (point: Point) => number): Varying<number> => (isUniform ? at(anywhere) : at);
  const reaction = varying((point) => contrast.mass(point) * assembly.mediumAt(point).dispersion ** 2);
  const diffusion = varying(contrast.stiffness);
  assembly.addForms({ mass: { reaction: varying(contrast.mass) }, stiffness: { diffusion, reaction } }, region);
  if (!incident) return;
  const spacing =
    (samples.weights.reduce((sum, weight) => sum + weight) / samples.points.length) ** (1 / anywhere.length);
  system.addForce(inertialLoad(samples, contrast, incident, spacing / (30 * assembly.mediumAt(anywhere).speed)));
  if (diffusion !== 0) system.addForce(elasticLoad(assembly, samples, contrast, incident));
}
