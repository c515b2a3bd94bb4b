// Orders a graph by nested dissection with greedy leaves, and groups it into a tree of fronts.
import { Pacer } from "@anechoic/core/internal";
import { type GraphKernels, graphKernels, type ThreadPool, threadCount } from "@anechoic/kernels";
import { Recycler } from "../memory.ts";
import type { MatrixParts } from "../parts.ts";
import type { ThreadOptions } from "../solver.ts";
import { type Graph, graphOf } from "./graph.ts";

/** The plan of a factorization, before any pivot is delayed. Fronts are in postorder. */
export interface Analysis {
  /** The place of each unknown in the order of elimination. */
  readonly labelOf: Int32Array;
  /** 1 for each unknown whose row or column may have a complex entry. */
  readonly hasImaginary: Uint8Array;
  /** For each front: the number of its pivots, which are the next labels; its other rows; its parent, or −1. */
  readonly widths: Int32Array;
  readonly below: Int32Array;
  readonly parents: Int32Array;
  /** 1 for a front that has a complex entry, or a complex child. */
  readonly isComplex: Int32Array;
}

/** A run of the order that is still to be arranged, and the weight of the separator that cut it out. */
type Part = readonly [from: number, count: number, separator: number];

/** A subtree takes on a border once it has so many of its unknowns per mode. */
const UNKNOWNS_PER_MODE = 0.3;
const LEAST_QUOTA = 8;
/** The vertices that a thread arranges in one round, if the parts are small. */
const ROUND = 100_000;
/** A graph with fewer edges is ordered before a worker would have started. */
const EDGES_FOR_THREADS = 5e5;

const OUTSIDE = -1;
const IGNORED = -2;

const recycler = new Recycler(graphKernels);

/** For each vertex next to a border: the weight of such vertices that a subtree gathers before it takes them on. */
function borderQuota(graph: Graph, neighbours: Int32Array): Int32Array {
  const quota = new Int32Array(graph.size);
  for (let border = graph.size - graph.borders; border < graph.size; border++) {
    const wanted = Math.max(LEAST_QUOTA, Math.ceil(UNKNOWNS_PER_MODE * graph.weights[border]));
    for (let k = graph.start[border]; k < graph.start[border + 1]; k++) quota[neighbours[k]] = wanted;
    quota[border] = 1;
  }
  return quota;
}

/** The share of the ordering that is done, if each level of cuts takes as long as any other. */
function progressOf(rest: readonly Part[], vertices: number): number {
  const work = (count: number): number => count * Math.log2(2 + count / 1000);
  return 1 - rest.reduce((sum, [, count]) => sum + work(count), 0) / work(vertices || 1);
}

/** A graph and its order, in a workspace that lasts as long as the analysis. */
class Ordering {
  readonly #pool: ThreadPool<GraphKernels>;
  readonly #graph: Graph;
  /** Addresses. That of the quota is 0 if there is no border. */
  readonly #handle: number;
  readonly #order: number;
  readonly #quota: number;

  constructor(pool: ThreadPool<GraphKernels>, graph: Graph) {
    const { workspace } = pool;
    const { size, start, neighbours, weights, borders } = graph;
    this.#pool = pool;
    this.#graph = graph;
    this.#handle = workspace.kernels.makeGraph(size, workspace.copy(start), neighbours, workspace.copy(weights));
    this.#order = workspace.allocate(4 * size);
    this.#quota = borders && workspace.copy(borderQuota(graph, workspace.ints(neighbours, start[size])));
  }

  async dissect(pacer: Pacer): Promise<void> {
    const { workspace, size: threads } = this.#pool;
    const localOf = workspace.allocate(4 * threads * this.#graph.size);
    const ordinary = this.#setAside(localOf);
    const parts: Part[] = [[0, ordinary, 2 ** 30]];
    for (let next = 0; next < parts.length; ) {
      const first = next;
      for (
        let vertices = 0;
        next < parts.length && (next < first + 4 * threads || vertices < ROUND * threads);
        next++
      ) {
        vertices += parts[next][1];
      }
      this.#advance(parts.slice(first, next), localOf, parts);
      if (pacer.due()) await pacer.pause(progressOf(parts.slice(next), ordinary));
    }
    workspace.free(localOf);
  }

  /**
   * Moves the unknowns that touch a border up the tree, in batches. Only the few fronts above them carry the border's
   * rows, and those below stay real if the low-rank term alone is complex.
   */
  holdBackBorders(): void {
    const { workspace } = this.#pool;
    const parents = workspace.allocate(4 * this.#graph.size);
    workspace.kernels.postorder(this.#handle, this.#order, parents);
    workspace.kernels.holdBack(this.#handle, this.#order, parents, this.#quota);
  }

  findFronts(): Analysis {
    const { workspace } = this.#pool;
    const { size, isComplex: vertexIsComplex } = this.#graph;
    const [a, b, c] = [0, 1, 2].map(() => workspace.allocate(4 * size));
    const flags = workspace.copy(vertexIsComplex);
    const count = workspace.kernels.findFronts(this.#handle, this.#order, a, b, c, flags);
    const [widths, below, parents, isComplex] = [a, b, c, flags].map((at) => workspace.ints(at, count).slice());
    return {
      ...labelUnknowns(this.#graph, workspace.ints(this.#order, size)),
      widths,
      below,
      parents,
      isComplex,
    };
  }

  /**
   * Puts last the borders, and after them the vertices with so many neighbours that a greedy ordering would take
   * quadratic time. Returns the number of the others.
   */
  #setAside(maps: number): number {
    const { workspace, size: threads } = this.#pool;
    const { size, start, borders } = this.#graph;
    const dense = Math.max(64, 10 * Math.sqrt(size));
    const order = workspace.ints(this.#order, size);
    const localOf = workspace.ints(maps, threads * size);
    let ordinary = 0;
    for (let v = 0; v < size; v++) {
      localOf[v] = v >= size - borders || start[v + 1] - start[v] > dense ? IGNORED : OUTSIDE;
      if (localOf[v] === OUTSIDE) order[ordinary++] = v;
    }
    for (let v = size - 1, done = ordinary; done < size; v--) if (localOf[v] === IGNORED) order[done++] = v;
    for (let thread = 1; thread < threads; thread++) localOf.copyWithin(thread * size, 0, size);
    return ordinary;
  }

  /** Cuts or orders some parts, and appends what is left of them to `rest`. */
  #advance(parts: readonly Part[], localOf: number, rest: Part[]): void {
    const { workspace } = this.#pool;
    const round = workspace.copy(new Int32Array([0, parts.length, ...parts.flatMap((part) => [...part, 0, 0, 0])]));
    this.#pool.run("dissect", this.#handle, this.#order, this.#quota, localOf, round);
    const words = workspace.ints(round + 8, 6 * parts.length);
    for (let k = 0; k < words.length; k += 3) if (words[k + 1] > 1) rest.push([words[k], words[k + 1], words[k + 2]]);
    workspace.free(round);
  }
}

function labelUnknowns(graph: Graph, order: Int32Array): Pick<Analysis, "labelOf" | "hasImaginary"> {
  const { size, weights, vertexOf, isComplex } = graph;
  const next = new Int32Array(size);
  for (let k = 0, label = 0; k < size; label += weights[order[k++]]) next[order[k]] = label;
  const labelOf = new Int32Array(vertexOf.length);
  const hasImaginary = new Uint8Array(vertexOf.length);
  for (let i = 0; i < labelOf.length; i++) {
    labelOf[i] = next[vertexOf[i]]++;
    hasImaginary[i] = isComplex[vertexOf[i]];
  }
  return { labelOf, hasImaginary };
}

/** Plans the factorization of a system whose sparse part has a symmetric pattern. The plan is the same on any threads. */
export async function analyse(system: MatrixParts, options: ThreadOptions): Promise<Analysis> {
  const pacer = new Pacer("ordering", options);
  const edges = system.sparse.re.length + 20 * system.blocks.length;
  const pool = recycler.launch(edges > EDGES_FOR_THREADS ? threadCount(options.threads) : 1);
  try {
    const ordering = new Ordering(pool, graphOf(system, pool.workspace));
    await pool.ready;
    await ordering.dissect(pacer);
    pool.close();
    if (system.lowRank.length > 0) ordering.holdBackBorders();
    const analysis = ordering.findFronts();
    recycler.give(pool.workspace);
    return analysis;
  } finally {
    pool.close();
  }
}
