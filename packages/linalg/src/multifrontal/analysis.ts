// Orders a graph by nested dissection with greedy leaves, and groups it into a tree of fronts.
import { Pacer, type TaskOptions } from "@anechoic/core";
import { type GraphKernels, graphKernels, Workspace } from "@anechoic/kernels";
import type { Graph, SystemGraph } from "./graph.ts";

/** The plan of a factorization, before any pivot is delayed. Fronts come after their children. */
export interface Analysis {
  /** The place of each unknown in the order of elimination. */
  readonly labelOf: Int32Array;
  /** For each front: the number of its pivots, which are the next labels; its other rows; its parent, or −1. */
  readonly widths: Int32Array;
  readonly below: Int32Array;
  readonly parents: Int32Array;
}

/** A run of the order that is still to be arranged, and the weight of the separator that cut it out. */
interface Part {
  readonly from: number;
  readonly count: number;
  readonly separator: number;
}

/** Parts with fewer vertices are ordered greedily. */
const LEAST_PART = 1000;
/** A part is cut only if the cube of its separator, a measure of the work at stake, is this many times its edges. */
const WORTH_CUTTING = 50;
/** A subtree takes on a border once it has so many of its unknowns per mode. */
const UNKNOWNS_PER_MODE = 0.3;
const LEAST_QUOTA = 8;
/** A part with more quotas is cut: a greedy order may be a chain, all of whose fronts would carry the border. */
const MOST_QUOTAS = 1;

const OUTSIDE = -1;
const IGNORED = -2;

function borderQuota(graph: Graph, borders: number): Int32Array {
  const quota = new Int32Array(graph.size);
  for (let border = graph.size - borders; border < graph.size; border++) {
    const wanted = Math.max(LEAST_QUOTA, Math.ceil(UNKNOWNS_PER_MODE * graph.weights[border]));
    for (let k = graph.start[border]; k < graph.start[border + 1]; k++) quota[graph.neighbours[k]] = wanted;
    quota[border] = 1;
  }
  return quota;
}

/** A graph and its order, in a workspace that lasts as long as the analysis. */
class Ordering {
  readonly workspace: Workspace<GraphKernels> = new Workspace(graphKernels);
  readonly handle: number;
  readonly order: number;
  /** For each vertex next to a border: the weight of such vertices that a subtree gathers before it takes them on. */
  readonly quota: Int32Array;
  readonly #graph: Graph;
  readonly #localOf: number;
  readonly #counts: number;
  /** The vertices before this place are to be ordered; the others come last. */
  readonly #ordinary: number;

  constructor(graph: Graph, borders: number) {
    const { workspace } = this;
    const { size, start } = graph;
    const [starts, neighbours, weights] = [start, graph.neighbours, graph.weights].map((array) =>
      workspace.copy(array),
    );
    this.#graph = graph;
    this.quota = borderQuota(graph, borders);
    this.handle = workspace.kernels.makeGraph(size, starts, neighbours, weights);
    this.order = workspace.allocate(4 * size);
    this.#localOf = workspace.allocate(4 * size);
    this.#counts = workspace.allocate(12);

    // A vertex with very many neighbours would make the greedy ordering take quadratic time.
    const dense = Math.max(64, 10 * Math.sqrt(size));
    const order = workspace.ints(this.order, size);
    const localOf = workspace.ints(this.#localOf, size);
    let done = 0;
    for (let v = 0; v < size; v++) {
      localOf[v] = v >= size - borders || start[v + 1] - start[v] > dense ? IGNORED : OUTSIDE;
      if (localOf[v] === OUTSIDE) order[done++] = v;
    }
    this.#ordinary = done;
    for (let v = 0; done < size; v++) if (localOf[v] === IGNORED) order[done++] = v;
  }

  async dissect(pacer: Pacer): Promise<void> {
    const parts: Part[] = [{ from: 0, count: this.#ordinary, separator: Infinity }];
    for (let part = parts.pop(); part; part = parts.pop()) {
      const { from, count, separator } = part;
      const { edges, quotas } = this.#measure(from, count);
      const isCostly = count >= LEAST_PART && separator ** 3 > WORTH_CUTTING * edges;
      if (isCostly || (separator >= 0 && count > 2 && quotas > MOST_QUOTAS)) parts.push(...this.#cut(part));
      else if (count > 1) this.workspace.kernels.orderLeaf(this.handle, this.order + 4 * from, count, this.#localOf);
      if (pacer.due()) await pacer.pause(from / this.#ordinary);
    }
  }

  #cut(part: Part): Part[] {
    const { from, count } = part;
    this.workspace.kernels.bisect(this.handle, this.order + 4 * from, count, this.#localOf, this.#counts);
    const [first, second, between] = this.workspace.ints(this.#counts, 3);
    if (first === 0 || second === 0) return [{ from, count, separator: -1 }];
    // Parts that fall apart by themselves say nothing of the work within them.
    const weight = this.#measure(from + first + second, between).weight;
    const separator =
      weight * weight < count / 16 && count < 20 * Math.min(first, second) ? part.separator / 2 : weight;
    return [
      { from: from + first, count: second, separator },
      { from, count: first, separator },
    ];
  }

  #measure(from: number, count: number): { edges: number; weight: number; quotas: number } {
    const { start, weights } = this.#graph;
    const vertices = this.workspace.ints(this.order + 4 * from, count);
    let edges = 0;
    let weight = 0;
    let quotas = 0;
    for (let k = 0; k < count; k++) {
      edges += start[vertices[k] + 1] - start[vertices[k]];
      weight += weights[vertices[k]];
      if (this.quota[vertices[k]] > 0) quotas += weights[vertices[k]] / this.quota[vertices[k]];
    }
    return { edges, weight, quotas };
  }
}

/**
 * Moves the unknowns that touch a border up the tree, in batches. Only the few fronts above them carry the border's
 * rows, and those below stay real if the low-rank term alone is complex.
 */
function holdBackBorders({ workspace, handle, order, quota }: Ordering, graph: Graph): void {
  const parents = workspace.allocate(4 * graph.size);
  workspace.kernels.postorder(handle, order, parents);
  workspace.kernels.holdBack(handle, order, parents, workspace.copy(quota));
}

function labelUnknowns({ size, weights, vertexOf }: SystemGraph, order: Int32Array): Int32Array {
  const next = new Int32Array(size);
  for (let k = 0, label = 0; k < size; label += weights[order[k++]]) next[order[k]] = label;
  const labelOf = new Int32Array(vertexOf.length);
  for (let i = 0; i < labelOf.length; i++) labelOf[i] = next[vertexOf[i]]++;
  return labelOf;
}

/** Plans the factorization of a graph whose last `borders` vertices are borders. */
export async function analyse(graph: SystemGraph, borders: number, options: TaskOptions): Promise<Analysis> {
  const ordering = new Ordering(graph, borders);
  await ordering.dissect(new Pacer("ordering", options));
  if (borders > 0) holdBackBorders(ordering, graph);

  const { workspace, handle, order } = ordering;
  const addresses = [0, 1, 2].map(() => workspace.allocate(4 * graph.size));
  const count = workspace.kernels.findFronts(handle, order, addresses[0], addresses[1], addresses[2]);
  const [widths, below, parents] = addresses.map((address) => workspace.ints(address, count).slice());
  return { labelOf: labelUnknowns(graph, workspace.ints(order, graph.size)), widths, below, parents };
}
