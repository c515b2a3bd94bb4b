// Writes the stiffness product of a pair of spectral cells, one in each lane, unrolled for each number of nodes.
//
// All the work is products of a small matrix with the lines of a cell. The matrices of Lobatto nodes are symmetric or
// antisymmetric about their centre, so a line is split into its even and odd parts, which halves the products
// (Solomonoff, 1992). line-table.ts of the package fem lays out their entries in the order in which they are read here.

/** The most nodes along a line that are unrolled, by dimension. Larger cells take the loops of any-order.ts. */
const MOST_NODES = { 2: 15, 3: 9 };

const range = (count) => Array.from({ length: count }, (_, index) => index);
const each = (count, line) => range(count).map(line).join("\n");
const [add, sub, mul] = ["add", "sub", "mul"].map((name) => (a, b) => `f64x2.${name}(${a}, ${b})`);
const read = (address, entry) => `v128.load(${address}, ${16 * entry})`;
const write = (address, entry, value) => `v128.store(${address}, ${value}, ${16 * entry});`;

/** The entries of a table, and where each of the three starts: K, D and Dᵀ. */
const tableSize = (n) => Math.ceil(n / 2) * n;
const TABLES = { stiffness: 0, slope: 1, divergence: 2 };

/** From this many nodes on, a line and a row of the table do not fit in the registers together. */
const FEWEST_PARKED = 9;

/**
 * Multiplies the line whose values `input(k)` gives by a matrix, and hands each result to `output(i, value)`.
 * V8 loads all that a result needs before it computes any of it, and so spills much of a long line. There the even
 * half is finished first, and what must wait is parked at `spare`.
 */
function product(n, matrix, input, output) {
  const [half, evens] = [Math.floor(n / 2), Math.ceil(n / 2)];
  const sum = (row, name, first, count) =>
    range(count).reduce((total, k) => {
      const entry = read("tables", TABLES[matrix] * tableSize(n) + row * n + first + k);
      return k === 0 ? mul(entry, `${name}${k}`) : `addProduct(${total}, ${entry}, ${name}${k})`;
    }, "");
  const isParked = n >= FEWEST_PARKED;
  const park = (slot, value) => (isParked ? write("spare", slot, value) : `const parked${slot} = ${value};`);
  const fetch = (slot) => (isParked ? read("spare", slot) : `parked${slot}`);
  const split = (k) => `const a${k} = ${input(k)}, b${k} = ${input(n - 1 - k)}, even${k} = ${add(`a${k}`, `b${k}`)};
${park(k, sub(`a${k}`, `b${k}`))}`;
  const isSymmetric = matrix === "stiffness";
  const evenRow = (i) => park(half + i, sum(i, "even", 0, evens));
  const row = (i) => `${isParked ? "" : evenRow(i)}
const o${i} = ${sum(i, "odd", evens, half)}, e${i} = ${fetch(half + i)};
${output(i, add(`e${i}`, `o${i}`))}
${output(n - 1 - i, isSymmetric ? sub(`e${i}`, `o${i}`) : sub(`o${i}`, `e${i}`))}`;
  const hasMiddle = n % 2 === 1;
  const steps = [
    each(half, split),
    hasMiddle && `const even${half} = ${input(half)};`,
    isParked && each(half, evenRow),
    hasMiddle && isSymmetric && output(half, sum(half, "even", 0, evens)),
    each(half, (k) => `const odd${k} = ${fetch(k)};`),
    each(half, row),
    hasMiddle && !isSymmetric && output(half, sum(half, "odd", evens, half)),
  ];
  return `{\n${steps.filter(Boolean).join("\n")}\n}`;
}

/** Runs `body` on each line along an axis. It sees the line's first node in `node`, `work` and `place`, and `spare`. */
function sweep(n, dimension, axis, body) {
  const strides = range(dimension)
    .filter((other) => other !== axis)
    .map((other) => n ** other);
  const inner = `const node = ${strides.map((stride, depth) => `line${depth} * ${stride}`).join(" + ")};
const work = scratch + (node << 4), spare = scratch + ${16 * (dimension + 1) * n ** dimension};
const place = places + (node << 3);
${body((k) => k * n ** axis)}`;
  return strides.reduce(
    (code, _, depth) => `for (let line${depth}: usize = 0; line${depth} < ${n}; line${depth}++) {\n${code}\n}`,
    inner,
  );
}

const placeOf = (node, lane) => `load<usize>(place, ${8 * node + 4 * lane})`;
const gather = (node) => `v128.load64_lane(u + ${placeOf(node, 1)}, v128.load64_zero(u + ${placeOf(node, 0)}), 1)`;
const scatter = (node, value) => `subtractLanes(out + ${placeOf(node, 0)}, out + ${placeOf(node, 1)}, ${value});`;

/** The same as `gather`, keeping a copy for the sweeps along the other axes. */
const gatherAndKeep = (node) => `kept(work + ${16 * node}, ${gather(node)})`;

/** A cell whose metric is diagonal and constant needs one product along each axis. The metric has a factor for each line. */
function aligned(n, dimension) {
  const size = n ** dimension;
  return each(dimension, (axis) =>
    sweep(n, dimension, axis, (nodeOf) => {
      const line = range(dimension - 1)
        .map((depth) => `line${depth} * ${16 * n ** depth}`)
        .join(" + ");
      const input = (k) => (axis === 0 ? gatherAndKeep(nodeOf(k)) : read("work", nodeOf(k)));
      const output = (i, value) => {
        const sum =
          axis === 0 ? mul("factor", value) : `addProduct(${read("work", size + nodeOf(i))}, factor, ${value})`;
        return axis === dimension - 1 ? scatter(nodeOf(i), sum) : write("work", size + nodeOf(i), sum);
      };
      return `const factor = ${read(`metrics + ${line}`, axis * n ** (dimension - 1))};\n${product(n, "stiffness", input, output)}`;
    }),
  );
}

/** Any cell: the slopes along each axis, their product with the metric at each node, and the transposed slopes. */
function general(n, dimension) {
  const size = n ** dimension;
  const last = dimension - 1;
  // The scratch holds u, which the result replaces, and then a slope or flux for each axis.
  const slot = (axis, node) => (axis + 1) * size + node;
  const entry = (row, column) => (row >= column ? (row * (row + 1)) / 2 + column : entry(column, row));
  const entries = entry(dimension, 0);
  const flux = (node, row) =>
    range(dimension).reduce((total, column) => {
      const factor = read("metric", (node / n ** last) * entries + entry(row, column));
      return column === 0 ? mul(factor, "slope0") : `addProduct(${total}, ${factor}, slope${column})`;
    }, "");
  const fluxes = (node, value) => `{
${each(dimension, (axis) => `const slope${axis} = ${axis === last ? value : read("work", slot(axis, node))};`)}
${each(dimension, (axis) => write("work", slot(axis, node), flux(node, axis)))}
}`;
  const forward = (axis, nodeOf) =>
    product(
      n,
      "slope",
      (k) => (axis === 0 ? gatherAndKeep(nodeOf(k)) : read("work", nodeOf(k))),
      (i, value) => (axis === last ? fluxes(nodeOf(i), value) : write("work", slot(axis, nodeOf(i)), value)),
    );
  const backward = (axis, nodeOf) =>
    product(
      n,
      "divergence",
      (k) => read("work", slot(axis, nodeOf(k))),
      (i, value) => {
        const sum = axis === last ? value : add(read("work", nodeOf(i)), value);
        return axis === 0 ? scatter(nodeOf(i), sum) : write("work", nodeOf(i), sum);
      },
    );
  return [
    each(dimension, (axis) =>
      sweep(
        n,
        dimension,
        axis,
        (nodeOf) => `const metric = metrics + node * ${16 * n * entries};\n${forward(axis, nodeOf)}`,
      ),
    ),
    each(dimension, (index) => sweep(n, dimension, last - index, (nodeOf) => backward(last - index, nodeOf))),
  ].join("\n");
}

const PARAMETERS = "tables: usize, places: usize, metrics: usize, scratch: usize, u: usize, out: usize";

export default () => {
  const cases = [2, 3].flatMap((dimension) =>
    range(MOST_NODES[dimension] - 1).flatMap((index) =>
      [aligned, general].map((body) => ({
        dimension,
        n: index + 2,
        body,
        name: `${body.name}${dimension}d${index + 2}`,
      })),
    ),
  );
  const test = ({ dimension, n, body }) => `dimension == ${dimension} && n == ${n} && isAligned == ${body === aligned}`;
  return `import { addProduct } from "../../common/simd";
import { kept, PairKernel, subtractLanes } from "../lanes";
${cases.map(({ name, n, dimension, body }) => `function ${name}(${PARAMETERS}): void {\n${body(n, dimension)}\n}`).join("\n")}
export function unrolledKernel(dimension: i32, n: i32, isAligned: bool): PairKernel | null {
${cases.map((kernel) => `if (${test(kernel)}) return ${kernel.name};`).join("\n")}
return null;
}`;
};
