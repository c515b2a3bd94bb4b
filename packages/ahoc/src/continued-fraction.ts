import { type Complex, complex } from "@anechoic/math";
import type { Surface } from "./surface.ts";

/** The eigenvalue aⱼ at which level j of the fraction drops out: (j − ½)² on a circle, and j(j − 1) on a sphere. */
export function levelShift({ isRound, dimension }: Surface, level: number): number {
  return isRound ? (level - 0.5) ** 2 - (dimension - 2) / 4 : 0;
}

/**
 * The symbol of Bayliss and Turkel's condition of order `levels` + 1, where x = −∂²/∂θ² and ζ = (R/c) ∂/∂t = −ikR:
 * R · symbol = ζ + (d − 1)/2 + (x − a₁)/(2(ζ + 1) + (x − a₂)/(2(ζ + 2) + …)). On a flat boundary the terms of the
 * curvature drop out, which leaves Engquist and Majda's Padé approximants of the square root.
 */
export function fractionSymbol(surface: Surface, levels: number, x: Complex, zeta: Complex): Complex {
  const bend = Number(surface.isRound);
  let tail = complex(0);
  for (let level = levels; level > 0; level--) {
    tail = x.sub(levelShift(surface, level)).div(
      zeta
        .add(bend * level)
        .mul(2)
        .add(tail),
    );
  }
  return zeta
    .add((bend * (surface.dimension - 1)) / 2)
    .add(tail)
    .div(surface.scale);
}
