import { type ComplexArray, complexArray } from "@anechoic/math";

const twiddles = new Map<number, ComplexArray>();

/** The least power of two that is not below `least`. */
export function powerOfTwo(least: number): number {
  return 2 ** Math.ceil(Math.log2(least));
}

/** Replaces fⱼ by Σ fⱼ exp(sign · 2πi jm/length). The length is a power of two. */
export function fft({ re, im }: ComplexArray, sign: 1 | -1): void {
  if (sign > 0) transform(re, im);
  else transform(im, re);
}

function transform(re: Float64Array, im: Float64Array): void {
  const length = re.length;
  for (let i = 1, j = 0; i < length; i++) {
    let bit = length >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i > j) continue;
    const keptRe = re[i];
    const keptIm = im[i];
    re[i] = re[j];
    im[i] = im[j];
    re[j] = keptRe;
    im[j] = keptIm;
  }
  const { re: cos, im: sin } = twiddlesOf(length);
  for (let half = 1; half < length; half *= 2) {
    for (let start = 0; start < length; start += 2 * half) {
      for (let j = half, a = start, b = start + half; j < 2 * half; j++, a++, b++) {
        const turnedRe = re[b] * cos[j] - im[b] * sin[j];
        const turnedIm = re[b] * sin[j] + im[b] * cos[j];
        re[b] = re[a] - turnedRe;
        im[b] = im[a] - turnedIm;
        re[a] += turnedRe;
        im[a] += turnedIm;
      }
    }
  }
}

/** exp(iπ j/half) at index half + j, for every stage. */
function twiddlesOf(length: number): ComplexArray {
  let table = twiddles.get(length);
  if (table) return table;
  table = complexArray(length);
  for (let half = 1; half < length; half *= 2) {
    for (let j = 0; j < half; j++) {
      table.re[half + j] = Math.cos((Math.PI * j) / half);
      table.im[half + j] = Math.sin((Math.PI * j) / half);
    }
  }
  twiddles.set(length, table);
  return table;
}

/** The coefficients of exp(imt), m = −modes … modes, of values at t = 2πj/length. The values are overwritten. */
export function analyse(values: ComplexArray, modes: number): ComplexArray {
  const length = values.re.length;
  const coefficients = complexArray(2 * modes + 1);
  fft(values, -1);
  for (let m = -modes; m <= modes; m++) {
    coefficients.re[modes + m] = values.re[m & (length - 1)] / length;
    coefficients.im[modes + m] = values.im[m & (length - 1)] / length;
  }
  return coefficients;
}

/** The values at t = 2πj/length of the series with these coefficients. */
export function synthesise(coefficients: ComplexArray, length: number): ComplexArray {
  const modes = (coefficients.re.length - 1) / 2;
  const values = complexArray(length);
  for (let m = -modes; m <= modes; m++) {
    values.re[m & (length - 1)] += coefficients.re[modes + m];
    values.im[m & (length - 1)] += coefficients.im[modes + m];
  }
  fft(values, 1);
  return values;
}

/** The coefficients of the derivative. */
export function differentiate({ re, im }: ComplexArray): ComplexArray {
  const modes = (re.length - 1) / 2;
  return { re: im.map((value, i) => (modes - i) * value), im: re.map((value, i) => (i - modes) * value) };
}

/** The highest |m| whose coefficient is above `floor`. */
export function bandwidth({ re, im }: ComplexArray, floor: number): number {
  const modes = (re.length - 1) / 2;
  return re.reduce(
    (most, value, i) => (Math.hypot(value, im[i]) > floor ? Math.max(most, Math.abs(i - modes)) : most),
    0,
  );
}
