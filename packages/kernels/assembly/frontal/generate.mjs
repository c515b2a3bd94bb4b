// Writes the register tiles. Each keeps at most 8 vector sums: more would spill on x86.

const range = (count) => Array.from({ length: count }, (_, index) => index);
const each = (count, line) => range(count).map(line).join("\n");
const grid = (rows, columns, line) => each(rows, (i) => each(columns, (j) => line(i, j)));
const declareSums = (rows, columns) => grid(rows, columns, (i, j) => `let s${i}${j} = f64x2.splat(0);`);

/** Adds `factor` times the sums to `rows` runs of `columns` vectors, the runs `step` bytes apart. */
const addSums = (rows, columns, target, step, factor) =>
  each(
    rows,
    (
      i,
    ) => `${each(columns, (j) => `v128.store(${target}, addProduct(v128.load(${target}, ${16 * j}), s${i}${j}, ${factor}), ${16 * j});`)}
${target} += ${step};`,
  );

const productStep = (k) => `{
const a0 = v128.load(a, ${32 * k});
const a1 = v128.load(a, ${32 * k + 16});
${each(4, (i) => `const b${i} = v128.load64_splat(b, ${32 * k + 8 * i});\n${each(2, (j) => `s${i}${j} = addProduct(s${i}${j}, a${j}, b${i});`)}`)}
}`;

/**
 * With P the 4 × 4 product of two packed strips: C += alpha P and, unless `other` is 0, the tile there += beta P.
 * The depth is at least 1. The branch between the two steps also keeps V8 from hoisting loads until sums spill.
 */
const productTile = `
export function productTile(a: usize, b: usize, depth: i32, c: usize, step: usize, alpha: f64, other: usize, beta: f64): void {
${declareSums(4, 2)}
const end = a + (usize(depth) << 5);
do {
${productStep(0)}
if (a + 32 == end) break;
${productStep(1)}
a += 64;
b += 64;
} while (a != end);
const first = f64x2.splat(alpha);
${addSums(4, 2, "c", "step", "first")}
if (other == 0) return;
const second = f64x2.splat(beta);
${addSums(4, 2, "other", "step", "second")}
}`;

/** y += sign A x for `rows` rows of a strided real A, and `columns` vectors in each row of x and y. */
const applyTile = (rows, columns) => `
export function applyTile${rows}x${columns}(a: usize, rowStep: usize, depthStep: usize, depth: i32, x: usize, y: usize, step: usize, sign: f64): void {
${declareSums(rows, columns)}
for (; depth > 0; depth--) {
${each(columns, (j) => `const x${j} = v128.load(x, ${16 * j});`)}
${each(rows, (i) => `const a${i} = v128.load64_splat(a + ${i} * rowStep);\n${each(columns, (j) => `s${i}${j} = addProduct(s${i}${j}, a${i}, x${j});`)}`)}
a += depthStep;
x += step;
}
const factor = f64x2.splat(sign);
${addSums(rows, columns, "y", "step", "factor")}
}`;

/** y −= G x, for the rows of four doubles from `a` up to `end`, and `vectors` vectors in each row of x and y. */
const pushRows = (vectors) => `
export function pushRows${vectors}(a: usize, end: usize, x: usize, y: usize, step: usize): void {
${grid(4, vectors, (i, j) => `const x${i}${j} = f64x2.neg(v128.load(x + ${i} * step, ${16 * j}));`)}
for (; a < end; a += 32, y += step) {
${each(vectors, (j) => `let y${j} = v128.load(y, ${16 * j});`)}
${each(4, (i) => `const a${i} = v128.load64_splat(a, ${8 * i});\n${each(vectors, (j) => `y${j} = addProduct(y${j}, a${i}, x${i}${j});`)}`)}
${each(vectors, (j) => `v128.store(y, y${j}, ${16 * j});`)}
}
}`;

/** x −= Gᵀ y or i Gᵀ y. It runs backwards, from the ends of G and y, as the back substitution does. */
const pullRows = (vectors) => `
export function pullRows${vectors}(start: usize, a: usize, x: usize, y: usize, step: usize, isImaginary: bool): void {
${declareSums(4, vectors)}
while (a > start) {
a -= 32;
y -= step;
${each(vectors, (j) => `const y${j} = v128.load(y, ${16 * j});`)}
${each(4, (i) => `const a${i} = v128.load64_splat(a, ${8 * i});\n${each(vectors, (j) => `s${i}${j} = addProduct(s${i}${j}, a${i}, y${j});`)}`)}
}
${grid(4, vectors, (i, j) => `v128.store(x + ${i} * step, f64x2.sub(v128.load(x + ${i} * step, ${16 * j}), isImaginary ? timesI(s${i}${j}) : s${i}${j}), ${16 * j});`)}
}`;

export default () =>
  [
    'import { addProduct, timesI } from "../../common/simd";',
    productTile,
    applyTile(4, 2),
    applyTile(4, 1),
    applyTile(1, 4),
    applyTile(1, 1),
    ...[1, 2].flatMap((vectors) => [pushRows(vectors), pullRows(vectors)]),
  ].join("\n");
