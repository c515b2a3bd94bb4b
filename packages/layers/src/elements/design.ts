import type { LayerModel, Profile, Slab } from "./model.ts";
import type { Signal, TrialWave } from "./waves.ts";

/** A profile, and the greatest weighted reflection of a layer that has it. */
export interface Design extends Profile {
  readonly reflection: number;
}

const POWERS = [1, 2, 3, 4];
const STRENGTHS = Array.from({ length: 40 }, (_, step) => 0.5 * 1.22 ** step);

/**
 * The weakest profile that meets a tolerance, or else that which reflects least. What is `given` is kept. In time, σ stays
 * below the mesh's own highest frequency, so that it does not shorten an explicit step.
 */
export function designProfile(
  model: LayerModel,
  slab: Slab,
  problem: { readonly signal: Signal; readonly waves: readonly TrialWave[]; readonly tolerance: number },
  given: Partial<Profile> = {},
): Design {
  const waves = [...problem.waves];
  const steepest = "wavenumber" in problem.signal ? Infinity : 0.7 * model.order * (model.order + 1) * slab.cells;
  const candidates = (given.strength === undefined ? STRENGTHS : [given.strength])
    .flatMap((strength) => (given.power === undefined ? POWERS : [given.power]).map((power) => ({ strength, power })))
    .filter(({ strength, power }, index) => index === 0 || (power + 1) * strength <= steepest);
  let best: Design = { ...candidates[0], reflection: Infinity };
  for (const profile of candidates) {
    let reflection = 0;
    for (const [index, wave] of waves.entries()) {
      // Twice the reflection coefficient, since the echo may come back off a wall and double.
      const error = model.symbol(slab, profile, wave).sub(wave.exact).abs() / wave.exact.abs();
      if (wave.weight * error <= reflection) continue;
      reflection = wave.weight * error;
      // The wave that was worst here is likely to rule out the next candidate too.
      waves.unshift(...waves.splice(index, 1));
      if (!(reflection < best.reflection)) break;
    }
    if (reflection < best.reflection) best = { ...profile, reflection };
    if (best.reflection <= problem.tolerance) break;
  }
  return best;
}
