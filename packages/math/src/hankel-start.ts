import { Complex, complex, polar } from "./complex.ts";

const EULER_GAMMA = 0.5772156649015329;

/** Where the recurrence in the order starts: the function of order 0 times exp(Im z), and order 1 over order 0. */
export interface HankelStart {
  readonly scaled: Complex;
  readonly ratio: Complex;
}

/** H₀(z) exp(Im z) and H₁(z)/H₀(z), for Im z ≥ 0. */
export function hankelStart(z: Complex): HankelStart {
  return z.abs() < 2 ? fromPowerSeries(z) : fromContinuedFraction(z);
}

/** h₀(z) exp(Im z) and h₁(z)/h₀(z). */
export function sphericalHankelStart(z: Complex): HankelStart {
  const inverse = complex(1).div(z);
  return { scaled: inverse.mul(complex(Math.sin(z.re), -Math.cos(z.re))), ratio: inverse.sub(complex(0, 1)) };
}

/** H₀ = Σ (1 + (2i/π)(ln(z/2) + γ − (1 + … + 1/j))) (−z²/4)ʲ/j!² (DLMF 10.8.2), and H₁ = −H₀′. */
function fromPowerSeries(z: Complex): HankelStart {
  const step = z.mul(z).mul(-0.25);
  const factor = z
    .mul(0.5)
    .log()
    .add(EULER_GAMMA)
    .mul(complex(0, 2 / Math.PI))
    .add(1);
  let [termRe, termIm, factorIm] = [1, 0, factor.im];
  let [valueRe, valueIm] = [factor.re, factor.im];
  let [slopeRe, slopeIm] = [0, 2 / Math.PI];
  for (let j = 1; Math.abs(termRe) + Math.abs(termIm) > 1e-18; j++) {
    const nextRe = (termRe * step.re - termIm * step.im) / (j * j);
    termIm = (termRe * step.im + termIm * step.re) / (j * j);
    termRe = nextRe;
    factorIm -= 2 / (Math.PI * j);
    const re = termRe * factor.re - termIm * factorIm;
    const im = termRe * factorIm + termIm * factor.re;
    valueRe += re;
    valueIm += im;
    slopeRe += 2 * j * re - (2 / Math.PI) * termIm;
    slopeIm += 2 * j * im + (2 / Math.PI) * termRe;
  }
  const value = new Complex(valueRe, valueIm);
  return { scaled: value.mul(Math.exp(z.im)), ratio: new Complex(-slopeRe, -slopeIm).div(value).div(z) };
}

/**
 * Temme's (1975) method for K₀(w) at w = −iz: the fraction tⱼ = (j − ½)²/(2(j + w) − tⱼ₊₁) gives the ratio,
 * and the sum S = 1 + t₁/1 (1 + t₂/2 (1 + …)) gives the value √(2/πz) exp(i(z − π/4))/S.
 */
function fromContinuedFraction(z: Complex): HankelStart {
  let [tailRe, tailIm, sumRe, sumIm] = [0, 0, 1, 0];
  const modulus = z.abs();
  for (let j = Math.ceil(340 / modulus) + (modulus < 1000 ? 10 : 5); j > 0; j--) {
    const re = 2 * (j + z.im) - tailRe;
    const im = -2 * z.re - tailIm;
    const scale = ((j - 0.5) * (j - 0.5)) / (re * re + im * im);
    tailRe = scale * re;
    tailIm = -scale * im;
    const nextRe = 1 + (tailRe * sumRe - tailIm * sumIm) / j;
    sumIm = (tailRe * sumIm + tailIm * sumRe) / j;
    sumRe = nextRe;
  }
  const wave = polar(1 / Math.sqrt(Math.PI), z.re).mul(complex(1, -1));
  return {
    scaled: wave.div(z.sqrt().mul(complex(sumRe, sumIm))),
    ratio: new Complex(0.5 - tailRe, -tailIm).div(z).sub(complex(0, 1)),
  };
}
