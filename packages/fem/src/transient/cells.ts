import type { BlockMatrix } from "@anechoic/linalg";
import type { TransientSystem } from "@anechoic/system";
import { isSpectral } from "../elements/element.ts";
import { type CellMatrix, cellMatrix } from "../forms/cell-matrix.ts";
import { oncePerShape } from "../forms/congruence.ts";
import { type Form, isConstantForm, isIsotropicForm, pullBack, sampleForms } from "../forms/form.ts";
import type { FormSum } from "../forms/form-sum.ts";
import type { CellMap, MappedPoints } from "../space/cell-map.ts";
import type { Space } from "../space/space.ts";
import { lineOf } from "./spectral/line-table.ts";
import { type Metric, metricOf } from "./spectral/metric.ts";
import { SpectralStiffness } from "./spectral/operator.ts";

const PARTS = ["mass", "damping", "stiffness"] as const;

/** The forms of M, C and K. */
export type FormSums = Readonly<Record<(typeof PARTS)[number], FormSum>>;

/** What some forms come to on one cell: a diagonal and perhaps a metric if it is spectral, or else a matrix. */
interface Share {
  readonly diagonal?: Float64Array;
  readonly metric?: Metric;
  readonly matrix?: CellMatrix;
}

/** How far toward the middle of its cell a coefficient is read. One that jumps at a side is then read on its own side. */
const INWARD = 1e-11;

function moveInward({ points, dimension, count }: MappedPoints): void {
  for (let axis = 0; axis < dimension; axis++) {
    const middle = (points[axis] + points[(count - 1) * dimension + axis]) / 2;
    for (let at = axis; at < points.length; at += dimension) points[at] += INWARD * (middle - points[at]);
  }
}

/** Integrates the forms of one part of a system, cell by cell. */
class PartBuilder {
  readonly #space: Space;
  readonly #matrix: BlockMatrix;
  /** Takes the diffusion of spectral cells, in the one part that has it. */
  readonly #operator: SpectralStiffness | undefined;
  #diagonal: Float64Array | undefined;
  readonly #caches: { forms: readonly Form[]; once: ReturnType<typeof oncePerShape<Share>> }[] = [];

  constructor(space: Space, matrix: BlockMatrix, operator?: SpectralStiffness) {
    this.#space = space;
    this.#matrix = matrix;
    this.#operator = operator;
  }

  addCell(cell: number, map: CellMap, forms: readonly Form[]): void {
    const unknowns = this.#space.unknownsOf(cell);
    const compute = (): Share => this.#integrate(cell, map, forms);
    const { diagonal, metric, matrix } = forms.every(isConstantForm) ? this.#cacheOf(forms)(map, compute) : compute();
    if (diagonal) this.#addDiagonal(unknowns, diagonal);
    if (metric) this.#operator?.addCell(unknowns, metric);
    if (!matrix) return;
    const { re, im } = matrix;
    for (let at = 0; at < re.length; at++) {
      if (re[at] === 0 && !im?.[at]) continue;
      this.#matrix.addEntry(
        unknowns[Math.floor(at / unknowns.length)],
        unknowns[at % unknowns.length],
        re[at],
        im?.[at],
      );
    }
  }

  finish(): void {
    if (this.#diagonal) this.#matrix.addDiagonal(this.#diagonal);
  }

  #addDiagonal(unknowns: Int32Array, values: Float64Array): void {
    this.#diagonal ??= new Float64Array(this.#space.size);
    const sums = this.#diagonal;
    for (let node = 0; node < values.length; node++) sums[unknowns[node]] += values[node];
  }

  #cacheOf(forms: readonly Form[]): ReturnType<typeof oncePerShape<Share>> {
    const isSame = (other: readonly Form[]): boolean =>
      other.length === forms.length && other.every((form, index) => form === forms[index]);
    const known = this.#caches.find((cache) => isSame(cache.forms));
    if (known) return known.once;
    const once = oncePerShape<Share>(forms.every(isIsotropicForm));
    this.#caches.push({ forms, once });
    return once;
  }

  #integrate(cell: number, map: CellMap, forms: readonly Form[]): Share {
    const space = this.#space;
    const element = space.element(cell);
    const diffuses = forms.some(({ diffusion }) => diffusion !== undefined);
    const line = this.#operator?.line;
    const isPointwise = isSpectral(element) && forms.every(({ advection }) => advection === undefined);
    if (!isPointwise || (diffuses && line?.n !== element.order + 1)) return { matrix: cellMatrix(space, cell, forms) };
    const { mapped, weights } = map.quadrature(element.rule(element.shape));
    moveInward(mapped);
    const { re, im } = sampleForms(forms, mapped);
    const diagonal = weights.map((weight, node) => weight * re[node * (mapped.dimension + 1) ** 2]);
    const metric = diffuses && line ? metricOf(pullBack(re, mapped, weights), mapped.dimension, line) : undefined;
    const isKept = (metric || !diffuses) && !im.some(Boolean);
    return isKept ? { diagonal, metric } : { matrix: cellMatrix(space, cell, forms) };
  }
}

/** Integrates the forms into a system. On spectral cells the mass is diagonal, and the stiffness needs no matrix. */
export function addCells(space: Space, sums: FormSums, system: TransientSystem): void {
  const { dimension, cellCount } = space.mesh;
  const operator = new SpectralStiffness(dimension, lineOf(space.order));
  const builders = PARTS.map(
    (part) => new PartBuilder(space, system[part], part === "stiffness" ? operator : undefined),
  );
  for (let cell = 0; cell < cellCount; cell++) {
    const map = space.map(cell);
    PARTS.forEach((part, index) => {
      const forms = sums[part].on(cell);
      if (forms.length > 0) builders[index].addCell(cell, map, forms);
    });
  }
  for (const builder of builders) builder.finish();
  system.matrixFree.push(operator);
}
