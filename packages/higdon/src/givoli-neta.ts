// Higdon's condition through the fields φⱼ = (∂ₙ + ∂ₜ/Cⱼ) φⱼ₋₁, with φ₀ = u and φ_J = 0: Givoli, Neta and
// Patlashenko (2003), (25)-(28), and with a flow Lindquist, Giraldo and Neta (2010), (12) and (13).
import { normalStiffness, type SideMedium } from "./factors.ts";
import { type SideBlock, zerosInTime } from "./small-matrices.ts";

/**
 * Row j of the recursion, with a prime along the side:
 * `α φ̈ⱼ₋₁ + ζ φ̇′ⱼ₋₁ + (c² − V²) φ″ⱼ₋₁ + β φ̇ⱼ − γ φ′ⱼ − f² φⱼ₋₁ + (c² − U²) φⱼ₊₁ = 0`.
 */
export interface RecursionRow {
  readonly alpha: number;
  readonly beta: number;
  readonly gamma: number;
  readonly zeta: number;
}

/** The rows j = 1 … J − 1, in the notation of Lindquist, Giraldo and Neta. At rest, α and β are −c² times those of 2003. */
export function recursionRows(speeds: readonly number[], medium: SideMedium): RecursionRow[] {
  const { outflow, crossflow, speed } = medium;
  return speeds.slice(0, -1).map((phaseSpeed, j) => ({
    // In factors, so that it is exactly zero for C = c + U.
    alpha: ((speed + outflow - phaseSpeed) * (speed - outflow + phaseSpeed)) / phaseSpeed ** 2,
    beta: -normalStiffness(medium) * (1 / phaseSpeed + 1 / speeds[j + 1]) - 2 * outflow,
    gamma: 2 * outflow * crossflow,
    zeta: 2 * crossflow * (outflow / phaseSpeed - 1),
  }));
}

/** Whether no row holds a second time derivative, so that the fields can be stepped explicitly. */
export const isFirstOrder = (rows: readonly RecursionRow[]): boolean => rows.every(({ alpha }) => alpha === 0);

/** The augmented form, (49)-(59) of 2003 and (22), (29) of 2010. It is explicit only if every Cⱼ is c + Uₙ. */
export function givoliNetaBlock(speeds: readonly number[], medium: SideMedium): SideBlock {
  const { speed, dispersion, outflow, crossflow } = medium;
  const size = Math.max(speeds.length, 1);
  const [value, slope, curvature] = [zerosInTime(size), zerosInTime(size), zerosInTime(size)];
  const rows = recursionRows(speeds, medium);
  if (speeds.length > 0) value[1][0][0] = normalStiffness(medium) / speeds[0];
  slope[0][0][0] = outflow * crossflow;
  rows.forEach(({ alpha, beta, gamma, zeta }, below) => {
    const j = below + 1;
    value[0][below][j] = -normalStiffness(medium);
    value[0][j][below] = dispersion ** 2;
    value[1][j][j] = -beta;
    value[2][j][below] = -alpha;
    slope[0][j][j] = gamma;
    slope[1][j][below] = -zeta;
    curvature[0][j][below] = speed ** 2 - crossflow ** 2;
  });
  return { value, slope: crossflow === 0 ? undefined : slope, curvature };
}
