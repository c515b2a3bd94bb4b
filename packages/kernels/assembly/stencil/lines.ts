// Work along the lines of a field. Four lines at a time are copied side by side, 32 bytes to a node, so that the
// arithmetic is the same along every axis. `starts` lists the address of each line, padded to a multiple of four.
import { addProduct } from "../common/simd";

export function gatherLines(starts: usize, stride: usize, length: usize, room: usize): void {
  const a = load<usize>(starts);
  const b = load<usize>(starts, 4);
  const c = load<usize>(starts, 8);
  const d = load<usize>(starts, 12);
  for (let at: usize = 0; at < length * stride; at += stride) {
    v128.store(room, v128.load64_lane(b + at, v128.load64_zero(a + at), 1));
    v128.store(room, v128.load64_lane(d + at, v128.load64_zero(c + at), 1), 16);
    room += 32;
  }
}

export function scatterLines(starts: usize, stride: usize, length: usize, room: usize): void {
  const a = load<usize>(starts);
  const b = load<usize>(starts, 4);
  const c = load<usize>(starts, 8);
  const d = load<usize>(starts, 12);
  for (let at: usize = 0; at < length * stride; at += stride) {
    store<f64>(a + at, load<f64>(room));
    store<f64>(b + at, load<f64>(room, 8));
    store<f64>(c + at, load<f64>(room, 16));
    store<f64>(d + at, load<f64>(room, 24));
    room += 32;
  }
}

function substitute(factors: usize, length: usize, room: usize): void {
  let low = f64x2.splat(0);
  let high = low;
  for (let at: usize = 0; at < length * 32; at += 32) {
    const lower = v128.load64_splat(factors + at);
    low = addProduct(v128.load(room + at), lower, low);
    high = addProduct(v128.load(room + at, 16), lower, high);
    v128.store(room + at, low);
    v128.store(room + at, high, 16);
  }
  for (let at: usize = 32 * length; at > 0; ) {
    at -= 32;
    const pivot = v128.load64_splat(factors + at, 8);
    const upper = v128.load64_splat(factors + at, 16);
    low = addProduct(f64x2.mul(pivot, v128.load(room + at)), upper, low);
    high = addProduct(f64x2.mul(pivot, v128.load(room + at, 16)), upper, high);
    v128.store(room + at, low);
    v128.store(room + at, high, 16);
  }
}

/** x += z (x₀ + xₙ₋₁), the Sherman-Morrison correction for the corners of a cyclic matrix. */
function closeCycle(factors: usize, length: usize, room: usize): void {
  const last = room + 32 * (length - 1);
  const low = f64x2.add(v128.load(room), v128.load(last));
  const high = f64x2.add(v128.load(room, 16), v128.load(last, 16));
  for (let at: usize = 0; at < length * 32; at += 32) {
    const z = v128.load64_splat(factors + at, 24);
    v128.store(room + at, addProduct(v128.load(room + at), z, low));
    v128.store(room + at, addProduct(v128.load(room + at, 16), z, high), 16);
  }
}

/** Solves in place along each line. A row of `factors` holds −lower, 1/pivot, −upper/pivot and z. */
export function solveTridiagonal(
  starts: usize,
  lines: usize,
  stride: usize,
  length: usize,
  factors: usize,
  isCyclic: bool,
  room: usize,
): void {
  for (let group = starts; group < starts + 4 * lines; group += 16) {
    gatherLines(group, stride, length, room);
    substitute(factors, length, room);
    if (isCyclic) closeCycle(factors, length, room);
    scatterLines(group, stride, length, room);
  }
}
