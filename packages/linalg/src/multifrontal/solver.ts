// The multifrontal method of Duff and Reid (1983). A front is complex only if something in it is.
import { NumericalError, Pacer, type TaskOptions } from "@anechoic/core";
import { frontalKernels, Workspace } from "@anechoic/kernels";
import { Batch, type Frontal } from "../batch.ts";
import { singularAt } from "../checks.ts";
import { Elimination, PIVOT_THRESHOLD } from "../elimination.ts";
import type { LinearSolver, Skeleton, SkeletonFactors } from "../solver.ts";
import { type Analysis, analyse } from "./analysis.ts";
import { prepareBorders } from "./border.ts";
import { graphOf } from "./graph.ts";
import { Originals } from "./originals.ts";

/** A scaled pivot that is no larger counts as zero. */
const ZERO_PIVOT = 1e-30;

/** The work of a plan, and the bytes that it needs at least: real factors, and the largest front. */
function estimate({ widths, below }: Analysis, symmetric: boolean): { work: Float64Array; bytes: number } {
  const work = new Float64Array(widths.length + 1);
  let entries = 0;
  let largest = 0;
  for (let f = 0; f < widths.length; f++) {
    const rows = below[f] + widths[f] / 2;
    work[f + 1] = work[f] + widths[f] * rows * (rows + 100);
    entries += widths[f] * rows;
    largest = Math.max(largest, below[f] + widths[f]);
  }
  return { work, bytes: 8 * ((symmetric ? 1 : 2) * entries + largest * largest) };
}

/** Assembles and closes the fronts of one tree. Subtrees share nothing but the contributions that they pass up. */
class Traversal {
  delayedPivots = 0;
  readonly elimination: Elimination;
  readonly originals: Originals;
  readonly #workspace: Frontal;
  readonly #system: Skeleton;
  readonly #analysis: Analysis;
  readonly #labels: number;
  /** The contributions that wait, and the front for which each waits. */
  readonly #contributions: number[] = [];
  readonly #receivers: number[] = [];
  #firstLabel = 0;
  #size = 0;
  #summed = 0;

  constructor(workspace: Frontal, system: Skeleton, analysis: Analysis) {
    this.#workspace = workspace;
    this.#system = system;
    this.#analysis = analysis;
    this.#labels = workspace.allocate(4 * analysis.labelOf.length);
    this.originals = new Originals(workspace, system, analysis);
    this.elimination = new Elimination(workspace);
  }

  /** The rows of a front are the pivots that its children delayed, its own pivots, and the rest in rising order. */
  open(front: number): void {
    const workspace = this.#workspace;
    const { kernels } = workspace;
    const from = this.#firstLabel;
    const to = from + this.#analysis.widths[front];
    this.#firstLabel = to;
    let waiting = this.#receivers.length;
    while (waiting > 0 && this.#receivers[waiting - 1] === front) waiting--;
    this.#receivers.length = waiting;
    const children = this.#contributions.splice(waiting);

    kernels.beginList(this.#labels);
    for (const child of children) kernels.listContribution(child, from);
    this.#summed = kernels.listLength() + to - from;
    let complex = this.originals.list(front, from, to);
    for (const child of children) if (kernels.listContribution(child, 2 ** 31 - 1)) complex = true;
    this.#size = kernels.listLength();
    workspace.ints(this.#labels + 4 * this.#summed, this.#size - this.#summed).sort();

    this.elimination.open({ size: this.#size, labels: this.#labels, complex, symmetric: this.#system.symmetric });
    this.originals.add(front, from, to);
    for (const child of children) {
      kernels.addContribution(child);
      workspace.free(child);
    }
    kernels.forgetLabels();
    kernels.allowPivots(this.#summed, PIVOT_THRESHOLD, ZERO_PIVOT);
  }

  /** Passes what is left of the front to its parent. */
  close(front: number): void {
    const workspace = this.#workspace;
    const { done } = this.elimination;
    if (done === this.#size) return;
    const parent = this.#analysis.parents[front];
    if (parent < 0) throw singularAt(this.#unknownAmong(workspace.ints(this.#labels, this.#size), done));
    this.delayedPivots += this.#summed - done;
    const contribution = workspace.allocate(workspace.kernels.contributionBytes());
    workspace.kernels.storeContribution(contribution);
    this.#contributions.push(contribution);
    this.#receivers.push(parent);
  }

  /** An unknown to blame for a label that found no pivot: for that of a mode, one that the mode touches. */
  #unknownAmong(labels: Int32Array, place: number): number {
    const { size, unknowns, lowRank } = this.#system;
    let index = this.#analysis.labelOf.indexOf(labels[place]);
    if (index < size) return unknowns[index];
    index -= size;
    for (const term of lowRank) {
      if (index < term.weights.re.length) return unknowns[term.unknowns.find((unknown) => unknown >= 0) ?? 0];
      index -= term.weights.re.length;
    }
    return unknowns[0];
  }
}

function factorsOf(workspace: Frontal, traversal: Traversal, labelOf: Int32Array, size: number): SkeletonFactors {
  const { kernels } = workspace;
  const { elimination, delayedPivots } = traversal;
  const { rowScale, columnScale } = traversal.originals;
  const labels = workspace.copy(labelOf);
  const given = new Batch(workspace, size);
  const labelled = new Batch(workspace, labelOf.length);
  return {
    entries: elimination.entries,
    flops: elimination.flops,
    bytes: workspace.bytes,
    delayedPivots,
    smallestPivot: kernels.smallestPivot(),
    solve(values: Float64Array, count: number): void {
      labelled.reset(count);
      given.reset(count).values.set(values);
      kernels.scatter(given.address, labelled.address, labels, 0, size);
      kernels.scaleRows(labelled.address, labelled.rows, rowScale);
      elimination.substitute(labelled, false);
      elimination.substitute(labelled, true);
      kernels.scaleRows(labelled.address, labelled.rows, columnScale);
      kernels.gather(given.address, labelled.address, labels, 0, size);
      values.set(given.values);
    },
    dispose(): void {},
  };
}

async function factor(skeleton: Skeleton, options: TaskOptions): Promise<SkeletonFactors> {
  const system = prepareBorders(skeleton);
  const analysis = await analyse(graphOf(system), system.lowRank.length, options);
  const { work, bytes } = estimate(analysis, system.symmetric);
  if (bytes > Workspace.capacity) {
    throw new NumericalError(
      "out-of-memory",
      `Factoring ${system.size} coupled unknowns needs at least ${(bytes / 2 ** 30).toFixed(1)} GiB, ` +
        "and the embedded solver can address 4 GiB. Use fewer unknowns, or another solver.",
    );
  }

  const pacer = new Pacer("factoring", options);
  const workspace = new Workspace(frontalKernels);
  const traversal = new Traversal(workspace, system, analysis);
  const { elimination } = traversal;
  const fronts = analysis.widths.length;
  for (let front = 0; front < fronts; front++) {
    traversal.open(front);
    for (let panel = elimination.nextPanel(); panel; panel = elimination.nextPanel()) {
      elimination.addStep(panel);
      if (pacer.due()) await pacer.pause(work[front] / work[fronts]);
    }
    traversal.close(front);
  }
  traversal.originals.release();
  elimination.finish();
  return factorsOf(workspace, traversal, analysis.labelOf, system.size);
}

/** The embedded solver, on WebAssembly SIMD kernels. Its factors must fit in 4 GiB. */
export const multifrontalSolver: LinearSolver = { factor };
