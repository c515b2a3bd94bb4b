// The retarded integral of elasticity, Givoli and Cohen (1995), eq. 14, with Stokes' kernels. The lanes of a history
// hold a component of the displacement and of the traction times the area.
import { Doubles } from "../common/arrays";
import { addProduct } from "../common/simd";
import {
  between,
  CYCLE,
  future,
  levels,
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

/** The longest stretch, in steps, that one three-point Gauss rule covers between the two arrivals. */
const PANEL = 4.0;

/** The present source, and the level that a delay of zero would read. */
let source: i32 = 0;
let level: i32 = 0;
/** γ, the unit vector from the target to the source. */
let towardX: f64 = 0;
let towardY: f64 = 0;
let towardZ: f64 = 0;
/** The components of a weighted sum of the source's past. */
let pastX = f64x2.splat(0);
let pastY = f64x2.splat(0);
let pastZ = f64x2.splat(0);

/** Adds to that sum a multiple of the source's value (derivative 0) or slope (1), some steps ago. */
function gather(delay: f64, derivative: usize, factor: f64): void {
  const whole = floor(delay + ROUNDING);
  const place = (delay - whole) * f64(rows);
  const row = i32(place);
  const rowBytes = usize(24 * taps);
  const stride = usize(levels) << 4;
  let past = oldestTap(3 * source, level - i32(whole));
  let at = table + usize(row) * rowBytes + 16 * derivative;
  for (const last = at + rowBytes; at < last; at += 48, past += 32) {
    const weights = f64x2.mul(f64x2.splat(factor), between(at, rowBytes, f64x2.splat(place - f64(row))));
    pastX = addTwoTaps(pastX, weights, past);
    pastY = addTwoTaps(pastY, weights, past + stride);
    pastZ = addTwoTaps(pastZ, weights, past + 2 * stride);
  }
}

function addTwoTaps(sum: v128, weights: v128, past: usize): v128 {
  const older = addProduct(sum, v128.shuffle<f64>(weights, weights, 0, 0), v128.load(past));
  return addProduct(older, v128.shuffle<f64>(weights, weights, 1, 1), v128.load(past, 16));
}

/**
 * Adds (g γᵢγⱼγₖ + a δᵢⱼγₖ + b (δᵢₖγⱼ + δⱼₖγᵢ)) uᵢ nⱼ − (along γᵢγₖ + plain δᵢₖ) tᵢ to a target's three outputs, for the
 * gathered displacement u and traction t, and empties the sum.
 */
function emit(out: Doubles, g: f64, a: f64, b: f64, along: f64, plain: f64): void {
  const point = recordOf(sources, source, SOURCE);
  const radial = project(towardX, towardY, towardZ);
  const facing = point[3] * towardX + point[4] * towardY + point[5] * towardZ;
  const stretch = f64x2.extract_lane(radial, 0);
  const normal = f64x2.extract_lane(project(point[3], point[4], point[5]), 0);
  const ofToward = g * stretch * facing + a * normal - along * f64x2.extract_lane(radial, 1);
  out[0] += ofToward * towardX + b * stretch * point[3] + mix(pastX, b * facing, -plain);
  out[CYCLE] += ofToward * towardY + b * stretch * point[4] + mix(pastY, b * facing, -plain);
  out[2 * CYCLE] += ofToward * towardZ + b * stretch * point[5] + mix(pastZ, b * facing, -plain);
  pastX = f64x2.splat(0);
  pastY = pastX;
  pastZ = pastX;
}

function project(x: f64, y: f64, z: f64): v128 {
  return addProduct(addProduct(f64x2.mul(f64x2.splat(x), pastX), f64x2.splat(y), pastY), f64x2.splat(z), pastZ);
}

function mix(pair: v128, first: f64, second: f64): f64 {
  return first * f64x2.extract_lane(pair, 0) + second * f64x2.extract_lane(pair, 1);
}

/** Gathers c_T² J: the integral of s F(t − s · late) over s from `ratio` to 1. */
function gatherBetweenArrivals(late: f64, ratio: f64): void {
  const panels = ceil(((1 - ratio) * late) / PANEL);
  const width = (1 - ratio) / panels;
  for (let panel = 0.5; panel < panels; panel++) {
    for (let node = -1; node <= 1; node++) {
      const s = ratio + width * (panel + f64(node) * sqrt(0.15));
      gather(s * late, 0, (s * width * (node === 0 ? 8 : 5)) / 18);
    }
  }
}

/** Adds the sums of one phase. `stepsPerLength` is that of shear waves, `ratio` is c_T / c_L, and `shear` is μ. */
export function addElastic(phase: i32, now: i32, stepsPerLength: f64, ratio: f64, shear: f64): void {
  const squared = ratio * ratio;
  for (let index = 0; index < targetCount; index++) {
    const target = recordOf(targets, index, TARGET);
    const out = recordOf(future, 3 * index * CYCLE + phase, 1);
    level = now + i32(target[8]);
    for (source = 0; source < sourceCount; source++) {
      const point = recordOf(sources, source, SOURCE);
      const x = point[0] - target[0];
      const y = point[1] - target[1];
      const z = point[2] - target[2];
      const distance = sqrt(x * x + y * y + z * z);
      towardX = x / distance;
      towardY = y / distance;
      towardZ = z / distance;
      const late = distance * stepsPerLength;
      const early = ratio * late;
      // The scales of eq. 12 and of eq. 11.
      const s = 0.25 / (Math.PI * distance * distance);
      const u = (s * distance) / shear;
      gatherBetweenArrivals(late, ratio);
      emit(out, -30 * s, 6 * s, 6 * s, 3 * u, -u);
      gather(early, 0, 1);
      emit(out, -12 * squared * s, (4 * squared - 1) * s, 2 * squared * s, squared * u, 0);
      gather(early, 1, early);
      emit(out, -2 * squared * s, (2 * squared - 1) * s, 0, 0, 0);
      gather(late, 0, 1);
      emit(out, 12 * s, -2 * s, -3 * s, -u, u);
      gather(late, 1, late);
      emit(out, 2 * s, 0, -s, 0, 0);
    }
  }
}
