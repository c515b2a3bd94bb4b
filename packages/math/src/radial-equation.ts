import { Complex, complex } from "./complex.ts";

/** (ξ² − σ) w″ + 2νξ w′ + (c²ξ² − Λ) w = 0, which radial Mathieu and spheroidal functions all obey. */
export interface RadialEquation {
  /** σ: 1 for ellipses and prolate spheroids, where ξ > 1, and −1 for oblate spheroids, where ξ ≥ 0. */
  readonly sign: 1 | -1;
  /** ν */
  readonly decay: number;
  /** c */
  readonly size: number;
  /** Λ */
  readonly separation: number;
}

/** A solution at one place: w = value · exp(logScale), and w′ = slope · exp(logScale). */
export interface RadialState {
  /** How far ξ is above its least value. Unlike ξ, this stays accurate on a slender boundary. */
  readonly height: number;
  readonly value: Complex;
  readonly slope: Complex;
  readonly logScale: number;
}

const FAR_TERMS = 44;
const TAYLOR_TERMS = 30;

/**
 * The solution that tends to exp(icξ)/ξ^ν, as a function of the height. Well beyond the turning point it is an
 * asymptotic series. From there Taylor steps carry it inwards, the direction in which it grows. Steps are kept,
 * so that each later evaluation costs one.
 */
export function outgoingSolution(equation: RadialEquation): (height: number) => RadialState {
  let far: FarSeries | undefined;
  const steps: RadialState[] = [];
  return (height) => {
    far ??= farSeries(equation);
    if (height >= far.height) return sumFarSeries(equation, far, height);
    let last = steps.at(-1) ?? sumFarSeries(equation, far, far.height);
    if (steps.length === 0) steps.push(last);
    while (last.height >= height) {
      last = taylorStep(equation, last, last.height - stepLength(equation, last.height));
      steps.push(last);
    }
    let [above, below] = [0, steps.length - 1];
    while (below - above > 1) {
      const middle = (above + below) >> 1;
      if (steps[middle].height >= height) above = middle;
      else below = middle;
    }
    return taylorStep(equation, steps[above], height);
  };
}

/** ξ at a height. */
export function coordinateAt({ sign }: RadialEquation, height: number): number {
  return sign > 0 ? 1 + height : height;
}

/** ξ² − σ at a height. */
export function leadingFactor({ sign }: RadialEquation, height: number): number {
  return sign > 0 ? height * (2 + height) : height * height + 1;
}

/** X w′/w = Σ bⱼ (X/ξ)ʲ, good to rounding from the `height` of X outwards. */
interface FarSeries {
  readonly height: number;
  readonly coefficients: Complex[];
}

/**
 * From Riccati's equation for w′/w. The series of w itself would need cξ above Λ; this needs it only above √Λ.
 * `curvature` is the series of X² w″/w.
 */
function farSeries(equation: RadialEquation): FarSeries {
  const { sign, decay, size, separation } = equation;
  const height = (3 * Math.sqrt(Math.abs(separation) + decay ** 2 + size ** 2) + 30) / size;
  const start = coordinateAt(equation, height);
  const coefficients = [complex(0, size * start), complex(-decay)];
  const curvature = [complex(-((size * start) ** 2)), coefficients[0].mul(-2 * decay)];
  for (let j = 2; j < FAR_TERMS; j++) {
    const previous = coefficients[j - 1];
    curvature[j] = curvature[j - 2]
      .mul(sign / start ** 2)
      .sub(previous.mul(2 * decay))
      .add(j === 2 ? separation : 0);
    let rest = curvature[j].add(previous.mul(j - 1));
    for (let i = 1; i < j; i++) rest = rest.sub(coefficients[i].mul(coefficients[j - i]));
    coefficients[j] = rest.div(coefficients[0].mul(2));
  }
  return { height, coefficients };
}

function sumFarSeries(equation: RadialEquation, far: FarSeries, height: number): RadialState {
  const xi = coordinateAt(equation, height);
  const ratio = coordinateAt(equation, far.height) / xi;
  let [slopeRe, slopeIm, logRe, logIm] = [0, 0, 0, 0];
  for (let j = FAR_TERMS - 1; j >= 2; j--) {
    const { re, im } = far.coefficients[j];
    slopeRe = (slopeRe + re) * ratio;
    slopeIm = (slopeIm + im) * ratio;
    logRe = (logRe - re / (j - 1)) * ratio;
    logIm = (logIm - im / (j - 1)) * ratio;
  }
  const value = complex(0, equation.size * xi)
    .exp()
    .mul(complex(0, logIm).exp());
  const slope = value.mul(complex((slopeRe - equation.decay) / xi, equation.size + slopeIm / xi));
  return { height, value, slope, logScale: logRe - equation.decay * Math.log(xi) };
}

/** A quarter of the way to the nearest singular point, or a few radians of the solution if that is less. */
function stepLength(equation: RadialEquation, height: number): number {
  const { sign, decay, size, separation } = equation;
  const xi = coordinateAt(equation, height);
  const leading = leadingFactor(equation, height);
  const rate = Math.sqrt(Math.abs((size * xi) ** 2 - separation) / leading) + (2 * decay * xi) / leading + size;
  return Math.min((sign > 0 ? height : Math.sqrt(leading)) / 4, 3.5 / rate);
}

/** 1/((j + 1)(j + 2)). */
const OVER_PAIRS = Float64Array.from({ length: TAYLOR_TERMS }, (_, j) => 1 / ((j + 1) * (j + 2)));

/** The solution one step on. Term j is wⱼ stepʲ, and its real and imaginary parts obey the same recurrence. */
function taylorStep(equation: RadialEquation, from: RadialState, height: number): RadialState {
  const step = height - from.height;
  if (step === 0) return from;
  const { decay, size, separation } = equation;
  const { value, slope } = from;
  const xi = coordinateAt(equation, from.height);
  const potential = (size * xi) ** 2 - separation;
  const reach = -step / leadingFactor(equation, from.height);
  const wave = size * size * step * step;
  const re = TERMS_RE;
  const im = TERMS_IM;
  re[2] = value.re;
  im[2] = value.im;
  re[3] = slope.re * step;
  im[3] = slope.im * step;
  for (let j = 0; j < TAYLOR_TERMS; j++) {
    const factor = reach * OVER_PAIRS[j];
    const older = factor * wave * step;
    const old = factor * wave * 2 * xi;
    const current = factor * step * (j * (j - 1 + 2 * decay) + potential);
    const next = factor * 2 * (j + 1) * (j + decay) * xi;
    re[j + 4] = older * re[j] + old * re[j + 1] + current * re[j + 2] + next * re[j + 3];
    im[j + 4] = older * im[j] + old * im[j + 1] + current * im[j + 2] + next * im[j + 3];
  }
  return summed(from, height);
}

/** The terms of one step, after two zeros that start the recurrence. */
const TERMS_RE = new Float64Array(TAYLOR_TERMS + 4);
const TERMS_IM = new Float64Array(TAYLOR_TERMS + 4);

/** Sums those terms, from the smallest. */
function summed(from: RadialState, height: number): RadialState {
  let valueRe = 0;
  let valueIm = 0;
  let slopeRe = 0;
  let slopeIm = 0;
  for (let j = TAYLOR_TERMS + 1; j >= 0; j--) {
    valueRe += TERMS_RE[j + 2];
    valueIm += TERMS_IM[j + 2];
    slopeRe += j * TERMS_RE[j + 2];
    slopeIm += j * TERMS_IM[j + 2];
  }
  const size = Math.abs(valueRe) + Math.abs(valueIm);
  // Rescaling seldom keeps rounding out of the logarithm.
  const scale = size > 1e30 ? size : 1;
  const run = scale * (height - from.height);
  return {
    height,
    value: new Complex(valueRe / scale, valueIm / scale),
    slope: new Complex(slopeRe / run, slopeIm / run),
    logScale: scale === 1 ? from.logScale : from.logScale + Math.log(scale),
  };
}
