import type { SteppingKernels, ThreadPool, Workspace } from "@anechoic/kernels";
import type { BlockMatrix } from "@anechoic/linalg";
import type { MatrixFree } from "@anechoic/system/internal";
import { divideIntoRounds, type Rounds } from "./batches.ts";
import { type Line, lineTables } from "./line-table.ts";
import { type Metric, placeOf } from "./metric.ts";

/** A cell of a {@link SpectralStiffness}. */
interface Member {
  readonly unknowns: Int32Array;
  readonly metric: Metric;
}

/** Fewer nodes than this are one batch, as they are never worth threads. */
const FEWEST_DIVIDED = 50_000;

/** Writes two arrays, or one and zeros, as the two lanes of a third. */
function interleave(first: Float64Array, second: Float64Array | undefined, out: Float64Array): void {
  for (let at = 0; at < first.length; at++) {
    out[2 * at] = first[at];
    out[2 * at + 1] = second ? second[at] : 0;
  }
}

/** The metrics of pairs of cells in a workspace. Pairs of congruent cells share theirs, which then stays in the cache. */
class PairedMetrics {
  readonly #workspace: Workspace<SteppingKernels>;
  readonly #known = new Map<Metric, Map<Metric | undefined, number>>();

  constructor(workspace: Workspace<SteppingKernels>) {
    this.#workspace = workspace;
  }

  addressOf(first: Metric, second: Metric | undefined, isAligned: boolean): number {
    const partners = this.#known.get(first) ?? new Map<Metric | undefined, number>();
    this.#known.set(first, partners);
    let address = partners.get(second);
    if (address !== undefined) return address;
    const valuesOf = ({ entries, lineFactors }: Metric): Float64Array => (isAligned && lineFactors) || entries;
    const { length } = valuesOf(first);
    address = this.#workspace.allocate(16 * length);
    interleave(valuesOf(first), second && valuesOf(second), this.#workspace.doubles(address, 2 * length));
    partners.set(second, address);
    return address;
  }
}

/**
 * ∫ ∇v·A∇u on spectral quads or hexahedra of one order, without a matrix. Sum factorisation takes each derivative along
 * the lines of a cell, so that a node costs work in proportion to the order, in any dimension and on curved cells too.
 */
export class SpectralStiffness implements MatrixFree {
  readonly line: Line;
  readonly #dimension: number;
  readonly #members: Member[] = [];

  constructor(dimension: number, line: Line) {
    this.#dimension = dimension;
    this.line = line;
  }

  addCell(unknowns: Int32Array, metric: Metric): void {
    this.#members.push({ unknowns, metric });
  }

  assembleInto(matrix: BlockMatrix): void {
    const size = this.line.n ** this.#dimension;
    const local = new Float64Array(size * size);
    let integrated: Metric | undefined;
    for (const { unknowns, metric } of this.#members) {
      if (metric !== integrated) this.#integrate(metric, local.fill(0));
      integrated = metric;
      for (let at = 0; at < local.length; at++) {
        if (local[at] !== 0) matrix.addEntry(unknowns[Math.floor(at / size)], unknowns[at % size], local[at]);
      }
    }
  }

  install(pool: ThreadPool<SteppingKernels>, unknowns: number): (u: number, load: number) => void {
    const { workspace } = pool;
    const [dimension, { n, slopes }, members] = [this.#dimension, this.line, this.#members];
    const size = n ** dimension;
    const isUnrolled = workspace.kernels.isUnrolled(dimension, n) === 1;
    const rounds: Rounds =
      members.length * size < FEWEST_DIVIDED
        ? [[[...members.keys()]]]
        : divideIntoRounds(members.length, (item) => members[item].unknowns, unknowns);
    const metrics = new PairedMetrics(workspace);
    const pairs: number[] = [];
    const batches = rounds.map((round) =>
      round.flatMap((batch) => {
        const start = pairs.length / 3;
        for (let at = 0; at < batch.length; at += 2) {
          const [first, second]: (Member | undefined)[] = [members[batch[at]], members[batch[at + 1]]];
          const isAligned = isUnrolled && !!first.metric.lineFactors && !!(second ?? first).metric.lineFactors;
          const places = placePair(workspace, first.unknowns, (second ?? first).unknowns);
          pairs.push(places, metrics.addressOf(first.metric, second?.metric, isAligned), Number(isAligned));
        }
        return [start, pairs.length / 3];
      }),
    );
    const tables = workspace.copy(isUnrolled ? lineTables(this.line) : slopes);
    const pairList = workspace.copy(Int32Array.from(pairs));
    const batchLists = batches.map((list) => workspace.copy(Int32Array.from(list)));
    const bytes = 16 * size * (dimension + 2) + 128;
    const scratch = workspace.allocate(bytes * pool.size);
    return (u, load) => {
      for (let round = 0; round < rounds.length; round++) {
        const count = rounds[round].length;
        pool.run("subtractCells", dimension, n, tables, pairList, batchLists[round], count, scratch, bytes, u, load);
      }
    };
  }

  /** Adds Σ Dᵀ G D, over the pairs of axes, to a cell's matrix. */
  #integrate({ entries, lineFactors }: Metric, local: Float64Array): void {
    const [dimension, { n, slopes }] = [this.#dimension, this.line];
    const size = n ** dimension;
    const place = placeOf(dimension, n);
    for (let pair = 0; pair < dimension * dimension; pair++) {
      const [test, trial] = [Math.floor(pair / dimension), pair % dimension];
      if (lineFactors && test !== trial) continue;
      const [down, across] = [n ** test, n ** trial];
      for (let node = 0; node < size; node++) {
        const [row, column] = [Math.floor(node / down) % n, Math.floor(node / across) % n];
        for (let i = 0; i < n; i++) {
          const factor = entries[place(node, test, trial)] * slopes[row * n + i];
          const start = (node + (i - row) * down) * size + node - column * across;
          for (let j = 0; j < n; j++) local[start + j * across] += factor * slopes[column * n + j];
        }
      }
    }
  }
}

/** Stores the byte offsets of the unknowns of two cells, node by node. */
function placePair(workspace: Workspace<SteppingKernels>, first: Int32Array, second: Int32Array): number {
  const address = workspace.allocate(8 * first.length);
  const places = workspace.ints(address, 2 * first.length);
  for (let node = 0; node < first.length; node++) {
    places[2 * node] = 8 * first[node];
    places[2 * node + 1] = 8 * second[node];
  }
  return address;
}
