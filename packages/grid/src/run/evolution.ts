import { stencilKernels, Workspace } from "@anechoic/kernels";
import type { FusedEvolution } from "@anechoic/time/internal";
import type { Memory } from "../algebra/expression.ts";
import { compileRates, type Program } from "../algebra/program.ts";
import type { Grid } from "../grid.ts";
import { type DiscretizationOptions, layOut } from "../layout.ts";
import { Model } from "../model.ts";
import type { GridTerm } from "../terms.ts";

/** Lets the equation, the boundaries and the sources write their rates, in that order. */
export function buildModel(
  grid: Grid,
  terms: readonly GridTerm[],
  scheme: DiscretizationOptions,
  endTime: number,
): Model {
  const model = new Model(layOut(grid, terms, scheme), endTime);
  model.dynamics.write(model);
  const plans = [...new Set(model.edges.map(({ plan }) => plan))];
  for (const plan of plans.toSorted((a, b) => Number(a.isOpen) - Number(b.isOpen))) plan.write?.(model);
  for (const term of terms) if (term.role === "source") term.write(model);
  return model;
}

/** A model's rates, compiled. */
export class GridEvolution implements FusedEvolution {
  readonly size: number;
  readonly workspace: Memory = new Workspace(stencilKernels);
  readonly #rates: Program;

  constructor(model: Model) {
    this.size = model.size;
    this.#rates = compileRates(this.workspace, model.rates());
  }

  readonly rate = (time: number, state: Float64Array, out: Float64Array): void =>
    this.#rates(time, state.byteOffset, out.byteOffset, 0, 1);

  stage(time: number, state: Float64Array, out: Float64Array, base: Float64Array, scale: number): void {
    this.#rates(time, state.byteOffset, out.byteOffset, base.byteOffset, scale);
  }
}
