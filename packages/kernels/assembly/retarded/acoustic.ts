// Kirchhoff's integral, Givoli and Cohen (1995), eq. 6, and its derivatives. No weight is stored. What a patch of
// sources sends to a target is known for as many steps ahead as sound takes between them, so the weights are made
// once for up to a whole cycle of steps.
import { Doubles } from "../common/arrays";
import { addProduct } from "../common/simd";
import { convolveEight, convolveOne } from "./convolve";
import {
  between,
  CYCLE,
  coincident,
  future,
  oldestTap,
  ROUNDING,
  recordOf,
  rows,
  SOURCE,
  sourceCount,
  sources,
  TARGET,
  table,
  taps,
  targetCount,
  targets,
} from "./plan";

/** The steps, a power of two, for which the levels that a target reads of the sources in a box are all recorded. */
function blockOf(target: Doubles, box: Doubles, stepsPerLength: f64): i32 {
  let square: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const beyond = abs(target[axis] - box[axis]) - box[3 + axis];
    if (beyond > 0) square += beyond * beyond;
  }
  const known = i32(min(sqrt(square) * stepsPerLength - target[8], 1e6)) - (taps >> 1) + 2;
  return 1 << (31 - clz(max(1, min(known, CYCLE))));
}

/** Writes the filter from each of some sources to a target, and returns the address after the last. */
function writeFilters(out: usize, target: Doubles, first: i32, end: i32, now: i32, stepsPerLength: f64): usize {
  const rowBytes = usize(24 * taps);
  const level = now + i32(target[8]);
  for (let index = first; index < end; index++) {
    const source = recordOf(sources, index, SOURCE);
    const x = source[0] - target[0];
    const y = source[1] - target[1];
    const z = source[2] - target[2];
    const distance = sqrt(x * x + y * y + z * z);
    if (distance <= coincident) continue;
    const inverse = 1 / distance;
    const facing = (source[3] * x + source[4] * y + source[5] * z) * inverse;
    const aim = (target[5] * x + target[6] * y + target[7] * z) * inverse;
    const parallel = source[3] * target[5] + source[4] * target[6] + source[5] * target[7];
    // The factors of u and of its flux, and of their first and second derivatives by the step number.
    const near = target[3] + aim * inverse;
    const far = target[4] + aim * stepsPerLength;
    const dipole = facing * near + (2 * facing * aim - parallel) * inverse;
    const scale = f64x2.splat(inverse * (-0.25 / Math.PI));
    const ofValue = f64x2.mul(scale, f64x2(dipole * inverse, near));
    const ofSlope = f64x2.mul(scale, f64x2(dipole * stepsPerLength + facing * target[4] * inverse, far));
    const ofCurvature = f64x2.mul(scale, f64x2(facing * far * stepsPerLength, 0));

    const delay = distance * stepsPerLength;
    const whole = floor(delay + ROUNDING);
    const place = (delay - whole) * f64(rows);
    const row = i32(place);
    const share = f64x2.splat(place - f64(row));
    store<usize>(out, oldestTap(index, level - i32(whole)));
    out += 16;
    let at = table + usize(row) * rowBytes;
    for (const last = at + rowBytes; at < last; at += 48, out += 32) {
      const values = between(at, rowBytes, share);
      const slopes = between(at + 16, rowBytes, share);
      const curvatures = between(at + 32, rowBytes, share);
      let older = f64x2.mul(ofValue, v128.shuffle<f64>(values, values, 0, 0));
      older = addProduct(older, ofSlope, v128.shuffle<f64>(slopes, slopes, 0, 0));
      v128.store(out, addProduct(older, ofCurvature, v128.shuffle<f64>(curvatures, curvatures, 0, 0)));
      let newer = f64x2.mul(ofValue, v128.shuffle<f64>(values, values, 1, 1));
      newer = addProduct(newer, ofSlope, v128.shuffle<f64>(slopes, slopes, 1, 1));
      v128.store(out, addProduct(newer, ofCurvature, v128.shuffle<f64>(curvatures, curvatures, 1, 1)), 16);
    }
  }
  return out;
}

/** Writes a byte for each patch and target: the steps that are summed at once. A box is a center and half-widths. */
export function planBlocks(blocks: usize, boxes: usize, patchCount: i32, stepsPerLength: f64): void {
  for (let patch = 0; patch < patchCount; patch++) {
    const box = recordOf(changetype<Doubles>(boxes), patch, 6);
    for (let index = 0; index < targetCount; index++) {
      store<u8>(blocks++, blockOf(recordOf(targets, index, TARGET), box, stepsPerLength));
    }
  }
}

/** Adds all that falls due at one phase of the cycle, whose level is `now`. `filters` has room for one patch's. */
export function addAcoustic(
  phase: i32,
  now: i32,
  stepsPerLength: f64,
  blocks: usize,
  patchSize: i32,
  filters: usize,
): void {
  for (let first = 0; first < sourceCount; first += patchSize) {
    for (let index = 0; index < targetCount; index++) {
      const block = i32(load<u8>(blocks++));
      if (phase & (block - 1)) continue;
      const target = recordOf(targets, index, TARGET);
      const end = writeFilters(filters, target, first, min(first + patchSize, sourceCount), now, stepsPerLength);
      const out = changetype<usize>(future) + (usize(index * CYCLE + phase) << 3);
      for (let step: usize = 0; step < usize(block); step += block < 8 ? 1 : 8) {
        if (block < 8) convolveOne(out + 8 * step, filters, end, taps, 16 * step);
        else convolveEight(out + 8 * step, filters, end, taps, 16 * step);
      }
    }
  }
}
