// Stockham transforms of any length. Four real lines travel as two complex ones: a node is (re, re, im, im).
// A plan holds the length, the address of the roots exp(−2πim/length) as (re, im), and the radices, ended by 0.
import { addProduct } from "../common/simd";
import { gatherLines, scatterLines } from "./lines";

function storeTurned(to: usize, re: v128, im: v128, root: usize): void {
  const cos = v128.load64_splat(root);
  const sin = v128.load64_splat(root, 8);
  v128.store(to, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
  v128.store(to, addProduct(f64x2.mul(re, sin), im, cos), 16);
}

// Each pass reads nodes `span` bytes apart, and writes them `step` bytes apart, turned by the roots.

function passOfTwo(from: usize, to: usize, span: usize, step: usize, roots: usize): void {
  for (let group: usize = 0; group < span; group += step) {
    for (let at: usize = 0; at < step; at += 32) {
      const a = from + group + at;
      const b = a + span;
      const out = to + 2 * group + at;
      v128.store(out, f64x2.add(v128.load(a), v128.load(b)));
      v128.store(out, f64x2.add(v128.load(a, 16), v128.load(b, 16)), 16);
      const re = f64x2.sub(v128.load(a), v128.load(b));
      storeTurned(out + step, re, f64x2.sub(v128.load(a, 16), v128.load(b, 16)), roots + group / 2);
    }
  }
}

function passOfFour(from: usize, to: usize, span: usize, step: usize, roots: usize): void {
  for (let group: usize = 0; group < span; group += step) {
    const turn = group / 2;
    for (let at: usize = 0; at < step; at += 32) {
      const a = from + group + at;
      const b = a + span;
      const c = b + span;
      const d = c + span;
      const evenRe = f64x2.add(v128.load(a), v128.load(c));
      const evenIm = f64x2.add(v128.load(a, 16), v128.load(c, 16));
      const oddRe = f64x2.add(v128.load(b), v128.load(d));
      const oddIm = f64x2.add(v128.load(b, 16), v128.load(d, 16));
      const nearRe = f64x2.sub(v128.load(a), v128.load(c));
      const nearIm = f64x2.sub(v128.load(a, 16), v128.load(c, 16));
      const farRe = f64x2.sub(v128.load(b), v128.load(d));
      const farIm = f64x2.sub(v128.load(b, 16), v128.load(d, 16));
      const out = to + 4 * group + at;
      v128.store(out, f64x2.add(evenRe, oddRe));
      v128.store(out, f64x2.add(evenIm, oddIm), 16);
      storeTurned(out + step, f64x2.add(nearRe, farIm), f64x2.sub(nearIm, farRe), roots + turn);
      storeTurned(out + 2 * step, f64x2.sub(evenRe, oddRe), f64x2.sub(evenIm, oddIm), roots + 2 * turn);
      storeTurned(out + 3 * step, f64x2.sub(nearRe, farIm), f64x2.add(nearIm, farRe), roots + 3 * turn);
    }
  }
}

/** Outputs m and radix − m share their sums over mirrored inputs. Output 0 is the case of all cosines 1. */
function passOfOdd(radix: usize, from: usize, to: usize, span: usize, step: usize, roots: usize): void {
  const circle = (radix * span) / 2;
  for (let group: usize = 0; group < span; group += step) {
    for (let at: usize = 0; at < step; at += 32) {
      const first = from + group + at;
      const out = to + radix * group + at;
      for (let m: usize = 0; m * 2 < radix; m++) {
        let evenRe = v128.load(first);
        let evenIm = v128.load(first, 16);
        let oddRe = f64x2.splat(0);
        let oddIm = oddRe;
        let angle: usize = 0;
        for (let a = first + span, b = first + (radix - 1) * span; a < b; a += span, b -= span) {
          angle += (m * span) / 2;
          if (angle >= circle) angle -= circle;
          const cos = v128.load64_splat(roots + angle);
          const sin = v128.load64_splat(roots + angle, 8);
          evenRe = addProduct(evenRe, cos, f64x2.add(v128.load(a), v128.load(b)));
          evenIm = addProduct(evenIm, cos, f64x2.add(v128.load(a, 16), v128.load(b, 16)));
          oddRe = addProduct(oddRe, sin, f64x2.sub(v128.load(a), v128.load(b)));
          oddIm = addProduct(oddIm, sin, f64x2.sub(v128.load(a, 16), v128.load(b, 16)));
        }
        storeTurned(out + m * step, f64x2.sub(evenRe, oddIm), f64x2.add(evenIm, oddRe), roots + (m * group) / 2);
        if (m === 0) continue;
        const n = radix - m;
        storeTurned(out + n * step, f64x2.add(evenRe, oddIm), f64x2.sub(evenIm, oddRe), roots + (n * group) / 2);
      }
    }
  }
}

/** Transforms forward, to and fro between the two buffers, and returns the one that holds the result. */
function transform(plan: usize, from: usize, to: usize): usize {
  const bytes = load<usize>(plan) * 32;
  const roots = load<usize>(plan, 4);
  let step: usize = 32;
  for (let entry = plan + 8; load<usize>(entry) !== 0; entry += 4) {
    const radix = load<usize>(entry);
    if (radix === 4) passOfFour(from, to, bytes / 4, step, roots);
    else if (radix === 2) passOfTwo(from, to, bytes / 2, step, roots);
    else passOfOdd(radix, from, to, bytes / radix, step, roots);
    step *= radix;
    const written = to;
    to = from;
    from = written;
  }
  return from;
}

/**
 * Transforms each source line, maps its spectrum, and transforms the result into a target line, whose length may
 * differ. An entry of the map, 32 bytes, holds (re, im, from, to) as doubles. Both transforms run forward, so `to`
 * is the negated mode. `sources` and `targets` hold (starts, stride, plan); `room` is two buffers of `half` bytes.
 */
export function mapSpectra(
  sources: usize,
  targets: usize,
  lines: usize,
  map: usize,
  entries: usize,
  room: usize,
  half: usize,
): void {
  const forward = load<usize>(sources, 8);
  const back = load<usize>(targets, 8);
  for (let group: usize = 0; group < 4 * lines; group += 16) {
    gatherLines(load<usize>(sources) + group, load<usize>(sources, 4), load<usize>(forward), room);
    const spectrum = transform(forward, room, room + half);
    const mapped = spectrum === room ? room + half : room;
    memory.fill(mapped, 0, 32 * load<usize>(back));
    for (let entry = map; entry < map + 32 * entries; entry += 32) {
      const from = spectrum + 32 * usize(load<f64>(entry, 16));
      const to = mapped + 32 * usize(load<f64>(entry, 24));
      const re = v128.load(to);
      const im = v128.load(to, 16);
      storeTurned(to, v128.load(from), v128.load(from, 16), entry);
      v128.store(to, f64x2.add(re, v128.load(to)));
      v128.store(to, f64x2.add(im, v128.load(to, 16)), 16);
    }
    const result = transform(back, mapped, spectrum);
    scatterLines(load<usize>(targets) + group, load<usize>(targets, 4), load<usize>(back), result);
  }
}
