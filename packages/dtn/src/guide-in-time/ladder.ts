// The ladder of Givoli and Patlashenko (2004), (29)-(32). For one mode with the cut-off ω and the amplitude U,
//
//   ψ̇ⱼ = (ω/2)(ψⱼ₊₁ − ψⱼ₋₁),   ψ₀ = U,   ψ_{J+1} = 0,   and   −c ∂ₙU = U̇ − ω ψ₁.
//
// Each ψⱼ is one number: the paper's φⱼ over μʲ, which would overflow.
import { type Complex, complex } from "@anechoic/math";
import type { TransientSystem } from "@anechoic/system";

/** A mode of a guide's cross-section, as its ladder sees it. */
export interface LadderMode {
  /** ω = cμ. */
  readonly cutOff: number;
  /** J. */
  readonly rungs: number;
  /** ∫ Y v dS for each node of the cross-section, where ∫ Y² dS = 1. */
  readonly projection: Float64Array;
}

/**
 * The fewest rungs that meet a tolerance until ωt reaches `phase`. A ladder's echo of an impulse is the Bessel function
 * of order 2J + 2, which Kapteyn's inequality bounds.
 */
export function rungsFor(phase: number, tolerance: number): number {
  const logEcho = (order: number): number => Math.sqrt(order ** 2 - phase ** 2) - order * Math.acosh(order / phase);
  let rungs = Math.floor(phase / 2);
  while (phase > 0 && logEcho(2 * rungs + 2) > Math.log(tolerance)) rungs++;
  return rungs;
}

/** s + ω²/(2s + ω²/(2s + …)), which the ladder puts in the place of √(s² + ω²). */
export function ladderSymbol({ cutOff, rungs }: LadderMode, s: Complex): Complex {
  let tail = complex(0);
  for (let rung = 0; rung < rungs; rung++) tail = complex(cutOff ** 2).div(s.mul(2).add(tail));
  return s.add(tail);
}

/**
 * Adds the ladders of some modes, and `−speed · ω ψ₁ ∫ Y v dS` for each. Returns the unknowns of each ladder. The rungs'
 * rows alternate in sign, which makes the matrices symmetric. With `isIntegrated` the unknowns are the time integrals
 * of the ψⱼ, so that Newmark's scheme predicts the ψⱼ as velocities: by the trapezoidal rule, as the paper's passes do.
 */
export function addLadders(
  system: TransientSystem,
  { name, unknowns }: { readonly name: string; readonly unknowns: Int32Array },
  modes: readonly LadderMode[],
  { speed, isIntegrated }: { readonly speed: number; readonly isIntegrated: boolean },
): Int32Array[] {
  const [values, rates] = isIntegrated ? [system.damping, system.mass] : [system.stiffness, system.damping];
  const join = (below: number, rung: number, weight: number, readsBelow = values): void => {
    values.addEntry(below, rung, weight);
    readsBelow.addEntry(rung, below, weight);
  };
  return modes.map(({ cutOff, rungs, projection }, mode) => {
    const ladder = system.addField(`${name}, ladder ${mode}`, rungs);
    for (const [rung, unknown] of ladder.entries()) {
      const sign = rung % 2 === 0 ? -speed : speed;
      rates.addEntry(unknown, unknown, 2 * sign);
      if (rung > 0) join(ladder[rung - 1], unknown, sign * cutOff);
      else
        for (const [node, share] of projection.entries())
          join(unknowns[node], unknown, sign * cutOff * share, system.stiffness);
    }
    return ladder;
  });
}

/** The unknowns of some ladders, gathered by rung. */
export function byRung(ladders: readonly Int32Array[]): Int32Array[] {
  const longest = ladders.reduce((most, { length }) => Math.max(most, length), 0);
  return Array.from({ length: longest }, (_, rung) => Int32Array.from(ladders.flatMap((ladder) => ladder[rung] ?? [])));
}
