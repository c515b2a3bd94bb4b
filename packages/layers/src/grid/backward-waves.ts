import { type FirstOrderSystem, matrixSum, realEigenvalues } from "@anechoic/grid/internal";

const RAYS = 180;

/**
 * Whether some plane wave's phase and energy cross a layer in opposite senses, once time is shifted by `shift` × x.
 * A PML makes such a wave grow (Bécache, Fauqueux and Joly 2003).
 */
export function hasBackwardWaves({ fluxes }: FirstOrderSystem, axis: number, shift: number): boolean {
  const nudge = 1e-6;
  return fluxes.some((across, other) => {
    if (other === axis && fluxes.length > 1) return false;
    for (let ray = 0.5; ray < RAYS; ray++) {
      const [normal, along] = [Math.cos((Math.PI * ray) / RAYS), other === axis ? 0 : Math.sin((Math.PI * ray) / RAYS)];
      const [before, after] = [-nudge, nudge].map(
        (change) => realEigenvalues(matrixSum([normal + change, fluxes[axis]], [along, across])) ?? [],
      );
      const fastest = Math.max(...after.map(Math.abs));
      const isBackward = (frequency: number, at: number): boolean =>
        (normal + shift * frequency) * frequency * ((frequency - before[at]) / (2 * nudge)) < -1e-5 * fastest ** 2;
      if (after.some(isBackward)) return true;
    }
    return false;
  });
}
