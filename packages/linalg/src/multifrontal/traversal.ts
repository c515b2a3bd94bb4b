// Drives the kernels over a tree of fronts. The records that are written here are declared in their frontal/tree.ts.
import type { Pacer } from "@anechoic/core/internal";
import type { FrontalKernels, ThreadPool } from "@anechoic/kernels";
import { Elimination, PIVOT_THRESHOLD, tallyOf } from "../elimination.ts";
import type { Analysis } from "./analysis.ts";
import { flopsOf, scheduleOf } from "./schedule.ts";

/** A scaled pivot that is no larger counts as zero. */
const ZERO_PIVOT = 1e-30;
/** The operations after which the threads pause, so that progress can be told. */
const BUDGET = 2e9;
/** Words of the kernels' schedule. */
const FINISHED = 1;
const PAUSED = 2;

/** Factors the originals that the pool's threads have been given. The factors are the same on any number of threads. */
export class Traversal {
  readonly #pool: ThreadPool<FrontalKernels>;
  readonly #analysis: Analysis;
  readonly #flops: number;
  /** Addresses. */
  readonly #contributions: number;
  readonly #steps: number;
  readonly #note: number;

  constructor(pool: ThreadPool<FrontalKernels>, analysis: Analysis, symmetric: boolean) {
    const { workspace } = pool;
    const { widths, parents, isComplex, labelOf } = analysis;
    const fronts = widths.length;
    const firstLabel = new Int32Array(fronts + 1);
    const firstBelow = new Int32Array(fronts).fill(fronts);
    for (let f = 0; f < fronts; f++) {
      firstLabel[f + 1] = firstLabel[f] + widths[f];
      firstBelow[f] = Math.min(firstBelow[f], f);
      if (parents[f] >= 0) firstBelow[parents[f]] = Math.min(firstBelow[parents[f]], firstBelow[f]);
    }
    const arrays = [firstLabel, firstBelow, isComplex, new Int32Array(fronts), new Int32Array(2 * fronts)];
    const addresses = arrays.map((array) => workspace.copy(array));
    const tree = workspace.copy(Int32Array.of(...addresses, +symmetric, labelOf.length));
    pool.run("beginFactors");
    pool.run("useTree", tree, PIVOT_THRESHOLD, ZERO_PIVOT);
    this.#pool = pool;
    this.#analysis = analysis;
    this.#flops = flopsOf(analysis, symmetric);
    [this.#contributions, this.#steps] = addresses.slice(3);
    this.#note = workspace.kernels.allocateNote();
  }

  async factor(pacer: Pacer): Promise<Elimination> {
    const { roots, top } = scheduleOf(this.#analysis, this.#pool.size);
    await this.#factorSubtrees(roots, pacer);
    for (const front of top) await this.#factorTogether(front, pacer);
    return new Elimination(this.#pool, this.#steps, this.#analysis.widths.length);
  }

  /** A label that found no pivot even at its root, or −1. */
  failedLabel(): number {
    const { workspace } = this.#pool;
    const { parents } = this.#analysis;
    const contributions = workspace.ints(this.#contributions, parents.length);
    const root = parents.findIndex((parent, front) => parent < 0 && contributions[front] !== 0);
    return root < 0 ? -1 : workspace.ints((contributions[root] >>> 0) + 8, 1)[0];
  }

  async #factorSubtrees(roots: readonly number[], pacer: Pacer): Promise<void> {
    const { workspace } = this.#pool;
    const schedule = workspace.copy(new Int32Array([0, 0, 0, roots.length].concat(roots)));
    while (workspace.ints(schedule, 3)[FINISHED] < roots.length) {
      workspace.ints(schedule, 3)[PAUSED] = 0;
      this.#pool.run("factorSubtrees", schedule, BUDGET);
      if (pacer.due()) await pacer.pause(this.#fraction());
    }
  }

  async #factorTogether(front: number, pacer: Pacer): Promise<void> {
    const pool = this.#pool;
    const note = this.#note;
    const { kernels } = pool.workspace;
    kernels.listFront(front);
    kernels.postNote(note);
    pool.run("sumTogether", note, front);
    kernels.completeFront(front);
    while (kernels.factorPanel() > 0) {
      kernels.postNote(note);
      pool.run("packTogether", note);
      pool.run("updateTogether", note);
      if (pacer.due()) await pacer.pause(this.#fraction());
    }
    kernels.closeFront(front);
    kernels.postNote(note);
    pool.run("passOnTogether", note, front);
  }

  #fraction(): number {
    return Math.min(1, tallyOf(this.#pool).flops / this.#flops);
  }
}
