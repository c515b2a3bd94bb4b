// Unrolls the sums of taps over a block of nodes. tiles.ts describes the records.

const each = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

/** A loop over the taps up to `end`, with `source` and `partner` at the block's first node. */
const overTaps = (end, position, body) => `
  for (; tap < ${end}; tap += 20) {
    const source = load<usize>(tap) + ${position};
    const partner = load<usize>(tap, 4) + ${position};
    const weight = load<usize>(tap, 8);
${body}
  }`;

const SIGNATURE = "tap: usize, pairs: usize, singles: usize, varying: usize, end: usize, i: usize";

/** 2 × count nodes that are neighbours in memory. */
function vectorBlock(count) {
  const at = (pointer, v) => `v128.load(${pointer}, ${16 * v})`;
  const single = (v) => at("source", v);
  const pair = (v) => `f64x2.sub(${at("source", v)}, ${at("partner", v)})`;
  const sums = (weight, value) => each(count, (v) => `s${v} = addProduct(s${v}, ${weight(v)}, ${value(v)});`);
  const steady = (value) => `const c = v128.load64_splat(weight);\n${sums(() => "c", value)}`;
  const changing = (value) => sums((v) => at("weight + 8 * i", v), value);
  return `
export function sum${2 * count}(${SIGNATURE}, target: usize, base: usize, scale: f64): void {
${each(count, (v) => `let s${v} = f64x2.splat(0);`)}
${overTaps("pairs", "8 * i", steady(pair))}
${overTaps("singles", "8 * i", steady(single))}
${overTaps("varying", "8 * i", changing(pair))}
${overTaps("end", "8 * i", changing(single))}
  const factor = f64x2.splat(scale);
  if (base) {
${each(count, (v) => `v128.store(target, addProduct(${at("base", v)}, factor, s${v}), ${16 * v});`)}
  } else {
${each(count, (v) => `v128.store(target, f64x2.mul(factor, s${v}), ${16 * v});`)}
  }
}`;
}

/** `count` nodes at any distance in memory. */
function scalarBlock(count) {
  const at = (pointer, n) => `load<f64>(${pointer} + ${n} * stride)`;
  const single = (n) => at("source", n);
  const pair = (n) => `(${at("source", n)} - ${at("partner", n)})`;
  const sums = (weight, value) =>
    `const stride = load<usize>(tap, 12);\n${each(count, (n) => `s${n} += ${weight(n)} * ${value(n)};`)}`;
  const steady = (value) => `const c = load<f64>(weight);\n${sums(() => "c", value)}`;
  const changing = (value) => sums((n) => `load<f64>(weight + load<usize>(tap, 16) * (i + ${n}))`, value);
  const position = "load<usize>(tap, 12) * i";
  return `
export function gather${count}(${SIGNATURE}, target: usize, base: usize, scale: f64, step: usize): void {
${each(count, (n) => `let s${n} = 0.0;`)}
${overTaps("pairs", position, steady(pair))}
${overTaps("singles", position, steady(single))}
${overTaps("varying", position, changing(pair))}
${overTaps("end", position, changing(single))}
${each(count, (n) => `store<f64>(target + ${n} * step, (base ? load<f64>(base + ${n} * step) : 0) + scale * s${n});`)}
}`;
}

export default function generate() {
  const blocks = [...[4, 2, 1].map(vectorBlock), ...[4, 1].map(scalarBlock)];
  return `import { addProduct } from "../../common/simd";\n${blocks.join("\n")}\n`;
}
