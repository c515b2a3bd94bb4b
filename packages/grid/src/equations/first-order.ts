import { InputError } from "@anechoic/core";
import { combinations } from "../algebra/box.ts";
import { Expression, type Matrix } from "../algebra/expression.ts";
import { characteristics, diagonalMatrix, matrixSum, realEigenvalues } from "../matrices.ts";
import type { Dynamics, FirstOrderSystem, GridEquation } from "../terms.ts";

/** See {@link hyperbolicSystem}. */
export interface HyperbolicSystemOptions {
  readonly fields: readonly string[];
  /** Aⱼ: a matrix for each axis. */
  readonly fluxes: readonly (readonly (readonly number[])[])[];
  /** C, by default zero. */
  readonly coupling?: readonly (readonly number[])[];
  /** Its kinds of wall: for each axis, the fields that have no flux through a wall normal to it. */
  readonly walls?: Readonly<Record<string, readonly (readonly string[])[]>>;
}

/** The matrix whose entries a function gives by the names of their row and column. */
export function matrixOn(fields: readonly string[], entry: (row: string, column: string) => number): Matrix {
  return fields.map((row) => fields.map((column) => entry(row, column)));
}

/** The greatest speed in a spread of directions. Refuses a system that is not hyperbolic in one of them. */
export function greatestSpeed(fluxes: readonly Matrix[]): number {
  for (const flux of fluxes) characteristics(flux);
  const steps = fluxes.length === 3 ? [-1, 0, 1, 2] : [-4, -3, -2, -1, 0, 1, 2, 3, 4];
  const speeds = combinations(fluxes.map(() => steps))
    .filter((direction) => direction.some((part) => part !== 0))
    .map((direction) => {
      const length = Math.hypot(...direction);
      const along = realEigenvalues(
        matrixSum(...fluxes.map((flux, axis) => [direction[axis] / length, flux] as const)),
      );
      if (along) return Math.max(...along.map(Math.abs));
      throw new InputError(
        "not-hyperbolic",
        `The system has speeds that are not real in the direction (${direction}).`,
      );
    });
  return Math.max(...speeds);
}

/** The part of the dynamics that follows from a system's matrices. */
export function firstOrder(system: FirstOrderSystem): Pick<Dynamics, "system" | "write"> {
  return {
    system,
    write(model) {
      for (const [axis, flux] of system.fluxes.entries()) {
        model.transport[axis] = model.divergence(axis, Expression.mix(matrixSum([-1, flux]), model.values));
      }
      model.addRates(model.primary, Expression.mix(system.coupling, model.values));
    },
  };
}

/** Returns a matrix, or refuses it by name unless it is square, of a size, and finite. */
export function requireSquare(what: string, matrix: Matrix, size: number): Matrix {
  if (matrix.length === size && matrix.every((row) => row.length === size && row.every(Number.isFinite))) return matrix;
  throw new InputError("bad-matrix", `${what} must have ${size} rows of ${size} finite numbers.`);
}

/** Any strongly hyperbolic system U_t + Σ Aⱼ ∂ⱼU = C U with constant matrices. */
export function hyperbolicSystem({ fields, fluxes, coupling, walls = {} }: HyperbolicSystemOptions): GridEquation {
  if (fields.length === 0 || new Set(fields).size < fields.length) {
    throw new InputError("bad-value", `A system needs fields with different names, but has [${fields}].`);
  }
  const system = {
    fluxes: fluxes.map((flux, axis) => requireSquare(`Flux matrix ${axis + 1}`, flux, fields.length)),
    coupling: requireSquare("The coupling", coupling ?? diagonalMatrix(fields.map(() => 0)), fields.length),
  };
  const rules = Object.entries(walls).map(([name, sealed]) => [name, (axis: number) => ({ sealed: sealed[axis] })]);
  return {
    role: "equation",
    on(dimension) {
      if (fluxes.length !== dimension || Object.values(walls).some((sealed) => sealed.length !== dimension)) {
        throw new InputError(
          "bad-value",
          `The system needs a flux matrix, and a list for each wall, on all ${dimension} axes.`,
        );
      }
      const speed = greatestSpeed(fluxes);
      return { name: "the linear system", fields, speed, walls: Object.fromEntries(rules), ...firstOrder(system) };
    },
  };
}
