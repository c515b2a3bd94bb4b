import type { BlockMatrix } from "@anechoic/linalg";
import { revolveForm } from "../axisymmetric/revolution.ts";
import type { Space } from "../space/space.ts";
import { type CellValues, cellMatrices } from "./cell-matrix.ts";
import type { Form } from "./form.ts";

/** Forms on regions of a mesh. They are summed before they are integrated, so each cell costs one matrix. */
export class FormSum {
  readonly #space: Space;
  readonly #parts: { readonly form: Form; readonly applies: Uint8Array | undefined }[] = [];

  constructor(space: Space) {
    this.#space = space;
  }

  /** Adds a form on the cells of a region, or on all. */
  add(form: Form, region?: string): void {
    const applies = region === undefined ? undefined : new Uint8Array(this.#space.mesh.cellCount);
    if (applies) for (const cell of this.#space.cellsOf(region)) applies[cell] = 1;
    const { azimuthalOrder } = this.#space;
    this.#parts.push({ form: azimuthalOrder === undefined ? form : revolveForm(form, azimuthalOrder), applies });
  }

  /** The forms that apply on a cell. */
  on(cell: number): Form[] {
    return this.#parts.filter(({ applies }) => !applies || applies[cell]).map(({ form }) => form);
  }

  /** Adds each cell's matrix as a dense block, so that the solver can condense the cell's inner unknowns. */
  assembleInto(matrix: BlockMatrix): void {
    const byParts = new Map<string, (cell: number) => CellValues>();
    for (let cell = 0; cell < this.#space.mesh.cellCount; cell++) {
      const key = this.#parts.map(({ applies }) => applies?.[cell] ?? 1).join("");
      if (!key.includes("1")) continue;
      const matrixOf = byParts.get(key) ?? cellMatrices(this.#space, this.on(cell));
      byParts.set(key, matrixOf);
      const rows = this.#space.unknownsOf(cell);
      const values = matrixOf(cell);
      if (typeof values === "function") matrix.addRecipe(rows, values);
      else matrix.addBlock({ rows, ...values });
    }
  }
}
