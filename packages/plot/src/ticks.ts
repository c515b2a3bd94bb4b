import type { Interval } from "@anechoic/math";
import { tickStep, ticks } from "d3-array";

/** A labelled place on an axis. */
export interface Tick {
  readonly value: number;
  readonly label: string;
}

/** A range with some width, even for data that is constant or absent. */
export function widen([low, high]: Interval): Interval {
  if (!(low <= high)) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-290) return [-1, 1];
  if (high - low <= 1e-12 * size) return [low - size / 10, high + size / 10];
  return [Math.max(low, -1e307), Math.min(high, 1e307)];
}

/** The least and greatest finite value. With none, low is above high. */
export function extent(lists: Iterable<ArrayLike<number>>): Interval {
  let low = Infinity;
  let high = -Infinity;
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (value < low && value > -Infinity) low = value;
      if (value > high && value < Infinity) high = value;
    }
  }
  return [low, high];
}

/** Extends a range to the nearest of about `count` round values. */
export function roundOut([low, high]: Interval, count: number): Interval {
  const step = tickStep(low, high, count);
  const round = (steps: number): number => Number((steps * step).toPrecision(15));
  return [round(Math.floor(low / step + 1e-9)), round(Math.ceil(high / step - 1e-9))];
}

/** Such as 10⁻³. */
export function powerOfTen(exponent: number): string {
  return `10${[...String(exponent)].map((digit) => (digit === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)])).join("")}`;
}

/** The power of ten to take out of the labels of a range, which is 0 unless they would be long. */
export function commonExponent([low, high]: Interval): number {
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(low), Math.abs(high))) + 1e-9);
  return magnitude < -2 || magnitude > 3 ? magnitude : 0;
}

/** About `count` round values in a range, with equally many decimals, and a common power of ten if they need one. */
export function linearTicks([low, high]: Interval, count: number): Tick[] {
  const step = tickStep(low, high, count);
  if (!(step > 1e-305 && step < Infinity)) return [];
  const exponent = commonExponent([low, high]);
  const decimals = Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-9));
  return ticks(low, high, count).map((value) => {
    const digits = (value / 10 ** exponent).toFixed(decimals).replace("-", "−");
    if (exponent === 0) return { value, label: digits };
    return { value, label: value === 0 ? "0" : `${digits}×${powerOfTen(exponent)}` };
  });
}

/** Ticks for a range of positive values: powers of ten, and values between them, which are labelled if there is room. */
export function logTicks([low, high]: Interval, count: number): Tick[] {
  const decades = Math.log10(high) - Math.log10(low);
  if (decades < 0.8) return linearTicks([low, high], count);
  const stride = Math.ceil(decades / (1.5 * count));
  const result: Tick[] = [];
  for (let exponent = Math.floor(Math.log10(low)); exponent <= Math.log10(high) + 1e-9; exponent++) {
    for (let digit = 1; digit < (stride > 1 ? 2 : 10); digit++) {
      const value = Number(`${digit}e${exponent}`);
      let label = digit === 1 && exponent % stride === 0 ? powerOfTen(exponent) : "";
      if (decades < 2.2 && [1, 2, 5].includes(digit)) {
        label = low >= 1e-4 && high < 1e5 ? String(value) : `${digit}×${powerOfTen(exponent)}`;
      }
      if (value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9)) result.push({ value, label });
    }
  }
  return result;
}
