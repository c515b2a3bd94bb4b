import { InputError } from "@anechoic/core";
import type { Form, HarmonicAssembly } from "@anechoic/fem";
import { type Complex, complex, complexArray } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { Layer, type LayerGoal } from "./layer.ts";
import type { Profile } from "./model.ts";
import { claimsOf, sourceWarnings } from "./shared.ts";
import { harmonicWave } from "./waves.ts";

/** With a stretch sᵢ along each axis eᵢ and J = Π sᵢ, the layer has ∇v · J Σ eᵢeᵢᵀ/sᵢ² ∇u − k² J v u. This is that, less the equation. */
function stretchedForm(layer: Layer, wavenumber: Complex): Form {
  const { gain, reaction } = harmonicWave(wavenumber, 0);
  const stretchAt = (point: Point): { axes: readonly Point[]; stretches: Complex[]; volume: Complex } => {
    const { axes, rates } = layer.absorptionAt(point);
    const stretches = rates.map((rate) => gain.mul(rate).add(1));
    // A radial layer stretches round the axis as it does along the meridian.
    if (layer.inside.space.azimuthalOrder !== undefined) stretches.push(stretches[1]);
    return { axes, stretches, volume: stretches.reduce((product, stretch) => product.mul(stretch)) };
  };
  return {
    reaction: (point) => stretchAt(point).volume.sub(1).mul(reaction),
    azimuthalDiffusion: (point) => stretchAt(point).stretches[0].sub(1),
    diffusion(point) {
      const { axes, stretches, volume } = stretchAt(point);
      const factors = stretches.map((stretch) => volume.div(stretch.mul(stretch)).sub(1));
      return point.flatMap((_, row) =>
        point.map((_, column) =>
          axes.reduce((sum, axis, own) => sum.add(factors[own].mul(axis[row] * axis[column])), complex(0)),
        ),
      );
    },
  };
}

export function addHarmonicLayer(
  assembly: HarmonicAssembly,
  region: string,
  options: LayerGoal & Partial<Profile>,
): void {
  const { wavenumber, system } = assembly;
  if (wavenumber.abs() === 0)
    throw new InputError("bad-wavenumber", `The layer "${region}" needs a wavenumber above zero.`);
  const layer = new Layer(assembly.openLayer(region), () => ({ wavenumber, angle: options.angle }), options);
  assembly.addForm(stretchedForm(layer, wavenumber), region);
  const { unknowns } = layer.outside;
  assembly.afterTerms(() => {
    system.fix(unknowns, () => complexArray(unknowns.length));
    const { re, im } = system.rightSide(undefined);
    const sizes = re.map((real, at) => Math.hypot(real, im[at]));
    assembly.warnings.push(...layer.warnings, ...sourceWarnings(layer, sizes, system.fixed));
  });
  const waveOf = (_: number, eigenvalue: number) => harmonicWave(wavenumber, eigenvalue);
  assembly.claims.push(...claimsOf(layer, waveOf, { factor: 1, symmetric: true }));
}
