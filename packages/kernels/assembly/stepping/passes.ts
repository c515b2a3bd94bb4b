// The passes of a time step over whole vectors. Each thread takes an equal share.
import { Doubles, Ints } from "../common/arrays";
import { addProduct } from "../common/simd";
import { shareStart } from "../common/threads";
import { combine } from "../vectors/index";
import { kept } from "./lanes";

/** Where a thread's share of a vector starts, in bytes. Only the last share may be of odd length. */
function byteStart(size: i32, thread: i32, threads: i32): usize {
  return usize(thread === threads ? size : shareStart(size, thread, threads) & ~7) << 3;
}

/** `combine`, on whole vectors. */
export function combineShare(
  thread: i32,
  threads: i32,
  out: usize,
  base: usize,
  terms: usize,
  count: i32,
  size: i32,
): void {
  combine(
    out,
    base,
    terms,
    count,
    i32(byteStart(size, thread, threads) >> 3),
    i32(byteStart(size, thread + 1, threads) >> 3),
  );
}

/** outᵢ = aᵢ bᵢ. */
export function multiplyEntries(thread: i32, threads: i32, out: usize, a: usize, b: usize, size: i32): void {
  const stop = byteStart(size, thread + 1, threads);
  let at = byteStart(size, thread, threads);
  for (; at + 32 <= stop; at += 32) {
    v128.store(out + at, f64x2.mul(v128.load(a + at), v128.load(b + at)));
    v128.store(out + at, f64x2.mul(v128.load(a + at, 16), v128.load(b + at, 16)), 16);
  }
  for (; at < stop; at += 8) store<f64>(out + at, load<f64>(a + at) * load<f64>(b + at));
}

/**
 * out = base + scale · (u̇, reciprocals ∘ loads), for states that hold u and then u̇, with the u̇ of `state`. That may be
 * `out`, and so may `base`. A base of 0 stands for zeros.
 */
export function advanceState(
  thread: i32,
  threads: i32,
  out: usize,
  base: usize,
  state: usize,
  reciprocals: usize,
  loads: usize,
  scale: f64,
  size: i32,
): void {
  const half = usize(size) << 3;
  const stop = byteStart(size, thread + 1, threads);
  const factor = f64x2.splat(scale);
  const velocity = state + half;
  const outVelocity = out + half;
  const baseVelocity = base + half;
  let at = byteStart(size, thread, threads);
  for (; base !== 0 && at + 16 <= stop; at += 16) {
    const acceleration = f64x2.mul(v128.load(reciprocals + at), v128.load(loads + at));
    v128.store(out + at, addProduct(v128.load(base + at), factor, v128.load(velocity + at)));
    v128.store(outVelocity + at, addProduct(v128.load(baseVelocity + at), factor, acceleration));
  }
  for (; at + 16 <= stop; at += 16) {
    v128.store(out + at, f64x2.mul(factor, v128.load(velocity + at)));
    v128.store(outVelocity + at, f64x2.mul(factor, f64x2.mul(v128.load(reciprocals + at), v128.load(loads + at))));
  }
  if (at === stop) return;
  const acceleration = load<f64>(reciprocals + at) * load<f64>(loads + at);
  store<f64>(out + at, (base ? load<f64>(base + at) : 0) + scale * load<f64>(velocity + at));
  store<f64>(outVelocity + at, (base ? load<f64>(baseVelocity + at) : 0) + scale * acceleration);
}

/** At the listed places, the entries of `from` replace those of `to`, or are added to them, and become zero. */
export function moveEntries(places: Ints, count: i32, from: Doubles, to: Doubles, adds: bool): void {
  for (let index = 0; index < count; index++) {
    const place = places[index];
    to[place] = adds ? to[place] + from[place] : from[place];
    from[place] = 0;
  }
}

/** A step of leapfrog on a state: its velocity gains step · reciprocals ∘ loads, and then moves u. */
export function leap(
  thread: i32,
  threads: i32,
  u: usize,
  reciprocals: usize,
  loads: usize,
  step: f64,
  size: i32,
): void {
  const stop = byteStart(size, thread + 1, threads);
  const factor = f64x2.splat(step);
  const velocity = u + (usize(size) << 3);
  let at = byteStart(size, thread, threads);
  for (; at + 16 <= stop; at += 16) {
    const acceleration = f64x2.mul(v128.load(reciprocals + at), v128.load(loads + at));
    const rate = kept(velocity + at, addProduct(v128.load(velocity + at), factor, acceleration));
    v128.store(u + at, addProduct(v128.load(u + at), factor, rate));
  }
  if (at === stop) return;
  store<f64>(velocity + at, load<f64>(velocity + at) + step * load<f64>(reciprocals + at) * load<f64>(loads + at));
  store<f64>(u + at, load<f64>(u + at) + step * load<f64>(velocity + at));
}

/**
 * Feeds the entries of `from` at an even number of places to a filter. `memory` has a row for each of its taps: the
 * results, and then what the past adds to those to come. One more row stays zero.
 */
export function feedFilter(places: Ints, count: i32, from: Doubles, taps: usize, length: i32, memory: usize): void {
  const stride = usize(count) << 3;
  for (let index = 0; index < count; index += 2, memory += 16) {
    const value = f64x2.replace_lane(f64x2.splat(from[places[index]]), 1, from[places[index + 1]]);
    for (let tap = 0, at = memory; tap < length; tap++, at += stride) {
      v128.store(at, addProduct(v128.load(at + stride), v128.load64_splat(taps + (usize(tap) << 3)), value));
    }
  }
}
