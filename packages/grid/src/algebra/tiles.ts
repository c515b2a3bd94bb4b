// Cuts a box into tiles, in each of which an expression is one stencil: the same neighbours at every node.
import { type Band, CANCELLED, type Row } from "./band.ts";
import { combinations, forEachNode, type IndexBox, type Range, volumeOf } from "./box.ts";
import type { Expression, Field, Product } from "./expression.ts";

/** A neighbour in a field, and its weight. */
export interface Tap {
  readonly field: Field;
  /** How far the neighbour is along each axis. */
  readonly shift: readonly number[];
  /** The part of the tile over which the weights are listed: one node along the axes on which they do not depend. */
  readonly span: IndexBox;
  readonly weights: Float64Array;
}

/** A box, and the stencil there of each of some expressions. */
export interface Tile {
  readonly box: IndexBox;
  readonly stencils: readonly (readonly Tap[])[];
}

/** A run of equal rows that is shorter than this stays with the changing rows around it. */
const SHORTEST_STEADY_RUN = 16;

const ONE_NODE: IndexBox = [
  [0, 1],
  [0, 1],
  [0, 1],
];

/** One product's weight for one neighbour: a scale, times a list for each axis along which it changes. */
interface Share {
  readonly scale: number;
  readonly lists: readonly (readonly number[] | undefined)[];
}

/** The rows of a band on the nodes of `range`, as shifts and weights, without what lies outside `source`. */
function shiftedRows(band: Band | undefined, range: Range, [first, end]: Range): Row[] {
  return Array.from({ length: range[1] - range[0] }, (_, index) => {
    const node = range[0] + index;
    const row: Row = band ? (band.rows[node] ?? []) : [[node, 1]];
    return row.filter(([column]) => column >= first && column < end).map(([column, weight]) => [column - node, weight]);
  });
}

/**
 * The same rows, with zeros where that gives one the shifts of the widest stencil that repeats. A stencil that fades
 * out, as at the start of a layer, then needs no tile for each node.
 */
function evened(rows: readonly Row[], [start]: Range, [first, end]: Range): readonly Row[] {
  const widest = rows.reduce((best: Row, row, index) => {
    const repeats = row.length > best.length && row.every(([shift], at) => shift === rows[index + 1]?.[at]?.[0]);
    return repeats ? row : best;
  }, []);
  return rows.map((row, index) => {
    if (row.length === 0 || row.length >= widest.length) return row;
    const weights = new Map(row);
    const isReadable = widest.every(([shift]) => start + index + shift >= first && start + index + shift < end);
    const isPart = widest.filter(([shift]) => weights.has(shift)).length === row.length;
    return isReadable && isPart ? widest.map(([shift]) => [shift, weights.get(shift) ?? 0]) : row;
  });
}

/** Parts `count` rows into runs in which no operator changes its shifts, and long runs of equal weights stand alone. */
function runsOf(operators: readonly (readonly Row[])[], count: number): Range[] {
  const agrees = (index: number, part: 0 | 1): boolean =>
    operators.every((rows) => {
      const before = rows[index - 1];
      return rows[index].length === before.length && rows[index].every((entry, at) => entry[part] === before[at][part]);
    });
  const cuts = new Set([0, count]);
  for (let index = 1, steady = 0; index <= count; index++) {
    const keepsShifts = index < count && agrees(index, 0);
    if (keepsShifts && agrees(index, 1)) continue;
    if (!keepsShifts) cuts.add(index);
    if (index - steady >= SHORTEST_STEADY_RUN) cuts.add(steady).add(index);
    steady = index;
  }
  const sorted = [...cuts].sort((a, b) => a - b);
  return sorted.slice(1).map((end, index) => [sorted[index], end]);
}

/** An entry of the rows of a run. Its weight is 1 if it changes, and then `list` has it. */
interface Strand {
  readonly shift: number;
  readonly weight: number;
  readonly list?: readonly number[];
}

function strandsOf(rows: readonly Row[], [first, end]: Range): Strand[] {
  return rows[first].flatMap(([shift, weight], at): Strand[] => {
    const list = rows.slice(first, end).map((row) => row[at][1]);
    if (list.some((other) => other !== weight)) return [{ shift, weight: 1, list }];
    return weight === 0 ? [] : [{ shift, weight }];
  });
}

/** The tap that some shares add up to, unless they cancel. */
function tapOf(field: Field, shift: readonly number[], shares: readonly Share[], box: IndexBox): Tap[] {
  if (shares.length === 1 && !shares[0].lists.some(Boolean)) {
    return [{ field, shift, span: ONE_NODE.slice(0, box.length), weights: Float64Array.of(shares[0].scale) }];
  }
  const span = box.map(([first, end], axis): Range => [0, shares.some(({ lists }) => lists[axis]) ? end - first : 1]);
  const weights = new Float64Array(volumeOf(span));
  forEachNode(span, (node, entry) => {
    let size = 0;
    for (const { scale, lists } of shares) {
      const weight = lists.reduce((product: number, list, axis) => product * (list?.[node[axis]] ?? 1), scale);
      weights[entry] += weight;
      size += Math.abs(weight);
    }
    if (Math.abs(weights[entry]) <= CANCELLED * size) weights[entry] = 0;
  });
  return weights.some((weight) => weight !== 0) ? [{ field, shift, span, weights }] : [];
}

function tapsOf(products: readonly Product[], strands: readonly (readonly Strand[])[][], box: IndexBox): Tap[] {
  const byField = new Map<Field, Map<string, { shift: number[]; shares: Share[] }>>();
  products.forEach(({ field, scale }, index) => {
    if (strands[index].some((along) => along.length === 0)) return;
    const byShift = byField.get(field) ?? new Map();
    byField.set(field, byShift);
    for (const taken of combinations(strands[index])) {
      const shift = taken.map((strand) => strand.shift);
      const key = shift.join();
      if (!byShift.has(key)) byShift.set(key, { shift, shares: [] });
      byShift.get(key).shares.push({
        scale: taken.reduce((product, { weight }) => product * weight, scale),
        lists: taken.map(({ list }) => list),
      });
    }
  });
  return [...byField].flatMap(([field, byShift]) =>
    [...byShift.values()].flatMap(({ shift, shares }) => tapOf(field, shift, shares, box)),
  );
}

/** The runs of one axis, each with the strands of every product. */
function cutAxis(products: readonly Product[], axis: number, range: Range): { run: Range; strands: Strand[][] }[] {
  const operators: (readonly Row[])[] = [];
  const known = new Map<Band | undefined, Map<string, number>>();
  const operatorOf = products.map(({ field, bands }) => {
    const bySource = known.get(bands[axis]) ?? new Map<string, number>();
    const key = field.box[axis].join();
    const source = field.box[axis];
    const index =
      bySource.get(key) ?? operators.push(evened(shiftedRows(bands[axis], range, source), range, source)) - 1;
    known.set(bands[axis], bySource.set(key, index));
    return index;
  });
  return runsOf(operators, range[1] - range[0]).map((run) => {
    const strands = operators.map((rows) => strandsOf(rows, run));
    return { run: [range[0] + run[0], range[0] + run[1]], strands: operatorOf.map((index) => strands[index]) };
  });
}

/** The tiles that cover a box, for several expressions at once. */
export function tilesOf(values: readonly Expression[], box: IndexBox): Tile[] {
  const all = values.flatMap(({ products }) => products);
  return combinations(box.map((range, axis) => cutAxis(all, axis, range))).map((cuts) => {
    const tile = cuts.map(({ run }) => run);
    const strands = all.map((_, index) => cuts.map((cut) => cut.strands[index]));
    return {
      box: tile,
      stencils: values.map(({ products }) => tapsOf(products, strands.splice(0, products.length), tile)),
    };
  });
}

/** A tap, and the one of opposite weight if there is such: their difference takes a single product. */
export type Pair = readonly [Tap, Tap?];

/** The taps of a stencil, paired where they can be. */
export function pairUp(taps: readonly Tap[]): Pair[] {
  const waiting = new Map<number, Tap[]>();
  const pairs: Pair[] = [];
  for (const tap of taps) {
    const candidates = waiting.get(-tap.weights[0]) ?? [];
    const at = candidates.findIndex(
      ({ field, span, weights }) =>
        field === tap.field &&
        span.every((range, axis) => range[1] === tap.span[axis][1]) &&
        weights.every((weight, entry) => weight === -tap.weights[entry]),
    );
    if (at >= 0) pairs.push([tap, ...candidates.splice(at, 1)] as [Tap, Tap]);
    else waiting.set(tap.weights[0], [...(waiting.get(tap.weights[0]) ?? []), tap]);
  }
  return [...pairs, ...[...waiting.values()].flat().map((tap): [Tap] => [tap])];
}
