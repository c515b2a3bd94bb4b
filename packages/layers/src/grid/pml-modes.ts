import { NumericalError } from "@anechoic/core";
import { type Complex, complex, polar } from "@anechoic/math";

/** A uniform PML for the linearized Euler equations, with sound speed 1 and a flow along x. */
export interface UniformPml {
  readonly mach: number;
  /** σₓ and σᵧ. */
  readonly damping: readonly [number, number];
  /** False for the older layer. */
  readonly timeShift?: boolean;
}

/** The roots of a monic quartic that is given by its values, by the iteration of Weierstrass. */
function quarticRoots(value: (at: Complex) => Complex, size: number): Complex[] {
  const roots = [0, 1, 2, 3].map((at) => polar(size, 0.4 + (at * Math.PI) / 2));
  for (let pass = 0; pass < 500; pass++) {
    let most = 0;
    for (const [at, root] of roots.entries()) {
      const change = roots.reduce(
        (rest, other, index) => (index === at ? rest : rest.div(root.sub(other))),
        value(root),
      );
      roots[at] = root.sub(change);
      most = Math.max(most, change.abs());
    }
    if (most <= 1e-14 * size) return roots;
  }
  throw new NumericalError("no-convergence", "The frequencies of the layer were not found.");
}

/**
 * The eight frequencies ω of the modes exp(ik·x − iωt) of a uniform layer: equations 35 and 36 of Hu (2001), or 24
 * for the older layer. A mode grows if Im ω > 0.
 */
export function pmlFrequencies({ mach, damping, timeShift }: UniformPml, [kx, ky]: readonly number[]): Complex[] {
  const [sigmaX, sigmaY] = damping.map((rate) => complex(0, rate));
  const normal = sigmaX.mul(timeShift === false ? 0 : -mach / (1 - mach ** 2)).add(kx);
  const square = (value: Complex): Complex => value.mul(value);
  const sound = (frequency: Complex): Complex => {
    const [x, y] = [frequency.add(sigmaX), frequency.add(sigmaY)];
    return square(y)
      .mul(square(x.sub(normal.mul(mach))).sub(square(normal)))
      .sub(square(x.mul(ky)));
  };
  const carried = normal.mul(mach).sub(sigmaX);
  return [...quarticRoots(sound, 1 + Math.hypot(kx, ky, ...damping)), carried, carried, sigmaY.neg(), sigmaY.neg()];
}
