import { requireInteger, requirePositive } from "@anechoic/core";

/** What the automatic choice of speeds must know of the medium and the mesh at a side. */
export interface SpeedSetting {
  readonly speed: number;
  readonly dispersion?: number;
  /** The distances between nodes: along the normal, and along the side. */
  readonly spacing: readonly [number, number];
}

/** The shortest wave that counts as resolved has this many nodes in half its length. */
const NODES_PER_HALF_WAVE = 5;

/**
 * The phase speeds C₁ … C_J that Higdon's condition is to pass exactly: those of Chebyshev's points among the resolved
 * normal wavenumbers, and last the medium's own. This gives Table I of Givoli, Neta and Patlashenko (2003).
 */
export function automaticSpeeds(order: number, { speed, dispersion = 0, spacing }: SpeedSetting): number[] {
  const [normal, along] = spacing.map((step) => Math.PI / (NODES_PER_HALF_WAVE * requirePositive("spacing", step)));
  const cutOff = Math.hypot(requirePositive("speed", speed) * along, dispersion);
  return Array.from({ length: requireInteger("order", order, 0) }, (_, j) => {
    if (j === order - 1) return speed;
    const wavenumber = normal * Math.cos(((2 * j + 1) * Math.PI) / (4 * (order - 1)));
    return Math.hypot(speed, cutOff / wavenumber);
  });
}
