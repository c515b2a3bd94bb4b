// Procedures that work on whole lines of a field: tridiagonal solves and Fourier transforms.
import type { Band } from "./band.ts";
import { entryOf, forEachNode, type IndexBox, stridesOf, withRange } from "./box.ts";
import { Expression, type Memory, type WorkField } from "./expression.ts";

/** The lines of a field along an axis, as the kernels take them: their starts, padded to a multiple of four. */
function linesOf(memory: Memory, address: number, box: IndexBox, axis: number): [starts: number, count: number] {
  const starts: number[] = [];
  forEachNode(withRange(box, axis, [0, 1]), (node) => starts.push(address + 8 * entryOf(box, node)));
  while (starts.length % 4 !== 0) starts.push(starts[starts.length - 1]);
  return [memory.copy(Int32Array.from(starts)), starts.length];
}

/** For each row: −lower, 1/pivot, −upper/pivot, and the weight of the correction for a cyclic matrix's corners. */
function factorTridiagonal({ rows }: Band, corner: number): Float64Array {
  const last = rows.length - 1;
  const entry = (row: number, column: number): number => rows[row].find(([at]) => at === column)?.[1] ?? 0;
  const factors = new Float64Array(4 * rows.length);
  const spike = new Float64Array(rows.length);
  for (let row = 0; row <= last; row++) {
    const atEnd = row === 0 || row === last ? corner : 0;
    const lower = row > 0 ? entry(row, row - 1) * factors[4 * row - 3] : 0;
    const pivot = entry(row, row) - atEnd - (row > 0 ? lower * entry(row - 1, row) : 0);
    factors.set([-lower, 1 / pivot, -entry(row, row + 1) / pivot], 4 * row);
    spike[row] = atEnd - lower * (spike[row - 1] ?? 0);
  }
  for (let row = last; row >= 0; row--) {
    spike[row] = factors[4 * row + 1] * spike[row] + factors[4 * row + 2] * (spike[row + 1] ?? 0);
  }
  for (let row = 0; row <= last; row++) factors[4 * row + 3] = -spike[row] / (1 + spike[0] + spike[last]);
  return factors;
}

/** matrix⁻¹ × right along an axis. The matrix is tridiagonal, with equal corner entries if the axis is periodic. */
export function solveAlong(axis: number, matrix: Band, right: Expression): Expression {
  const support = right.support();
  if (!support) return Expression.zero;
  const { length } = matrix.rows;
  const box = withRange(support, axis, [0, length]);
  const corner = matrix.rows[0].find(([column]) => column === length - 1)?.[1] ?? 0;
  const field: WorkField = {
    kind: "work",
    box,
    sum: right,
    procedure: {
      inputs: [],
      prepare(memory, addressOf) {
        const [starts, count] = linesOf(memory, addressOf(field), box, axis);
        const factors = memory.copy(factorTridiagonal(matrix, corner));
        const room = memory.allocate(32 * length);
        const stride = 8 * stridesOf(box)[axis];
        return () => memory.kernels.solveTridiagonal(starts, count, stride, length, factors, corner !== 0, room);
      },
    },
  };
  return Expression.of(field);
}

/** The plan of a transform: its length, the address of its roots of unity, and its radices. */
function planTransform(memory: Memory, length: number): number {
  const radices: number[] = [];
  for (let rest = length, radix = 4; rest > 1; ) {
    if (rest % radix === 0) {
      radices.push(radix);
      rest /= radix;
    } else radix = radix === 4 ? 2 : radix + 1 + (radix % 2);
  }
  const roots = Float64Array.from({ length: 2 * length }, (_, at) =>
    (at % 2 === 0 ? Math.cos : Math.sin)((-2 * Math.PI * (at >> 1)) / length),
  );
  return memory.copy(Int32Array.of(length, memory.copy(roots), ...radices, 0));
}

/** A map between the Fourier modes of periodic lines. */
export interface SpectralMap {
  /** The number of nodes on a line, before and after. */
  readonly lengths: readonly [number, number];
  /** What the mode exp(2πi mode × share) is multiplied by. */
  factor(mode: number): readonly [re: number, im: number];
}

/** The entries of the kernel's map. The highest mode of an even line is half of each sign. */
function mapEntries({ lengths: [from, to], factor }: SpectralMap): Float64Array {
  const highest = Math.floor(Math.min(from, to) / 2);
  const entries = Array.from({ length: 2 * highest + 1 }, (_, index) => {
    const mode = index - highest;
    const share = (2 * Math.abs(mode) === from ? 0.5 : 1) / from;
    return [...factor(mode).map((part) => part * share), (from + mode) % from, (to - mode) % to];
  });
  return Float64Array.from(entries.flat());
}

/** Transforms along an axis, maps the modes, and transforms back. */
export function mapSpectrum(axis: number, map: SpectralMap, values: Expression): Expression {
  const support = values.support();
  if (!support) return Expression.zero;
  const [from, to] = map.lengths.map((length) => withRange(support, axis, [0, length]));
  const source: WorkField = { kind: "work", box: from, sum: values };
  const target: WorkField = {
    kind: "work",
    box: to,
    procedure: {
      inputs: [source],
      prepare(memory, addressOf) {
        const [[sources, count], [targets]] = [source, target].map((field) => {
          const [starts, lines] = linesOf(memory, addressOf(field), field.box, axis);
          const plan = planTransform(memory, field.box[axis][1]);
          return [memory.copy(Int32Array.of(starts, 8 * stridesOf(field.box)[axis], plan)), lines];
        });
        const entries = mapEntries(map);
        const [table, size] = [memory.copy(entries), entries.length / 4];
        const half = 32 * Math.max(...map.lengths);
        const room = memory.allocate(2 * half);
        return () => memory.kernels.mapSpectra(sources, targets, count, table, size, room, half);
      },
    },
  };
  return Expression.of(target);
}
