// The multifrontal method of Duff and Reid (1983). A front is complex only if something in it is.
import { NumericalError } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { type FrontalKernels, frontalKernels, type ThreadPool, threadCount } from "@anechoic/kernels";
import { Batch } from "../batch.ts";
import { singularAt } from "../checks.ts";
import type { Elimination } from "../elimination.ts";
import { Recycler, requireRoom, tooLarge } from "../memory.ts";
import type { LinearSolver, Skeleton, SkeletonFactors, ThreadOptions } from "../solver.ts";
import { type Analysis, analyse } from "./analysis.ts";
import { prepareBorders } from "./border.ts";
import { Originals, originalBytes, placeValues } from "./originals.ts";
import { flopsOf, peakBytes } from "./schedule.ts";
import { Traversal } from "./traversal.ts";

type Pool = ThreadPool<FrontalKernels>;

/** The operations that make it worth starting one more thread. */
const FLOPS_PER_THREAD = 1.5e9;

const recycler = new Recycler(frontalKernels);

/** The unknown to blame for a label that found no pivot: for that of a mode, one that the mode touches. */
function unknownOf({ size, unknowns, lowRank }: Skeleton, { labelOf }: Analysis, label: number): number {
  let index = labelOf.indexOf(label);
  if (index < size) return unknowns[index];
  index -= size;
  for (const term of lowRank) {
    if (index < term.weights.re.length) return unknowns[term.unknowns.find((unknown) => unknown >= 0) ?? 0];
    index -= term.weights.re.length;
  }
  return unknowns[0];
}

/** How the unknowns of a skeleton become the labels of its fronts. The scales are addresses. */
interface Labelling {
  readonly size: number;
  readonly labelOf: Int32Array;
  readonly rowScale: number;
  readonly columnScale: number;
}

function factorsOf(pool: Pool, elimination: Elimination, labelling: Labelling): SkeletonFactors {
  const { workspace } = pool;
  const { kernels } = workspace;
  const { size, labelOf, rowScale, columnScale } = labelling;
  const labels = workspace.copy(labelOf);
  const given = new Batch(workspace, size);
  const labelled = new Batch(workspace, labelOf.length);
  return {
    ...elimination.tally,
    bytes: workspace.bytes,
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
    dispose: (): void => recycler.give(workspace),
  };
}

async function eliminate(
  pool: Pool,
  system: Skeleton,
  originals: Originals,
  analysis: Analysis,
  pacer: Pacer,
): Promise<SkeletonFactors> {
  const { real, imaginary, rowOf, firstPieces, rowScale, columnScale } = originals;
  await pool.ready;
  pool.run("useOriginals", real, imaginary, rowOf, firstPieces, rowScale, columnScale);
  const traversal = new Traversal(pool, analysis, system.symmetric);
  const elimination = await traversal.factor(pacer);
  const failed = traversal.failedLabel();
  if (failed >= 0) throw singularAt(unknownOf(system, analysis, failed));
  originals.release();
  return factorsOf(pool, elimination, { size: system.size, labelOf: analysis.labelOf, rowScale, columnScale });
}

async function factor(skeleton: Skeleton, options: ThreadOptions): Promise<SkeletonFactors> {
  const system = prepareBorders(skeleton);
  const { size, symmetric } = system;
  const values = placeValues(system.blocks);
  const loaded = originalBytes(system, values);
  requireRoom(size, loaded);
  const analysis = await analyse(system, options);
  requireRoom(size, loaded + peakBytes(analysis, symmetric));

  const pacer = new Pacer("factoring", options);
  const useful = Math.floor(flopsOf(analysis, symmetric) / FLOPS_PER_THREAD);
  const pool = recycler.launch(useful > 1 ? Math.min(useful, threadCount(options.threads)) : 1);
  try {
    return await eliminate(pool, system, new Originals(pool.workspace, system, values, analysis), analysis, pacer);
  } catch (error) {
    if (!(error instanceof NumericalError) || error.code !== "out-of-memory") throw error;
    throw tooLarge(size, "takes more memory than the embedded solver can get", error);
  } finally {
    pool.close();
  }
}

/** The embedded solver, on WebAssembly SIMD kernels. Its factors must fit in 4 GiB. */
export const multifrontalSolver: LinearSolver = { factor };
