import { InputError, requireInteger } from "@anechoic/core";
import { combinations } from "../algebra/box.ts";
import { Expression, type Matrix } from "../algebra/expression.ts";
import { AXES } from "../grid.ts";
import { characteristics, diagonalMatrix, matrixSum, realEigenvalues } from "../matrices.ts";
import { fieldIndex } from "../model.ts";
import type { Dynamics, FirstOrderSystem, GridEquation, WallRule } from "../terms.ts";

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

/** The waves of a larger system cannot be told apart reliably. */
export const MOST_FIELDS = 32;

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

/** Refuses a wall unless the rows of the flux that it stops are one condition for each wave that leaves it. */
function requireOneForEachWave(what: string, flux: Matrix, rows: Matrix): void {
  const units = rows.map((row) => row.map((entry) => entry / (Math.hypot(...row) || 1)));
  const gram = units.map((row) => units.map((other) => row.reduce((sum, entry, at) => sum + entry * other[at], 0)));
  const rank = rows.length && (realEigenvalues(gram) ?? []).filter((value) => value > 1e-12).length;
  const { speeds } = characteristics(flux);
  const [rising, falling] = [1, -1].map((sense) => speeds.filter((speed) => Math.sign(speed) === sense).length);
  if (rank === rising && rank === falling) return;
  throw new InputError(
    "ill-posed-boundary",
    `${what} is ill-posed. Its independent conditions (${rank}) must be as many as the waves that travel up that ` +
      `axis (${rising}), and as those that travel down it (${falling}). List other fields, or use an upwind side.`,
  );
}

/** Any strongly hyperbolic system U_t + Σ Aⱼ ∂ⱼU = C U with constant matrices. */
export function hyperbolicSystem({ fields, fluxes, coupling, walls = {} }: HyperbolicSystemOptions): GridEquation {
  requireInteger("The number of fields", fields.length, 1, MOST_FIELDS);
  const unfit = fields.find((name, at) => name === "" || name in Object.prototype || fields.indexOf(name) < at);
  if (unfit !== undefined) {
    throw new InputError("bad-value", `The name "${unfit}" is empty, reserved or given twice. Rename that field.`);
  }
  const system = {
    fluxes: fluxes.map((flux, axis) => requireSquare(`Flux matrix ${axis + 1}`, flux, fields.length)),
    coupling: requireSquare("The coupling", coupling ?? diagonalMatrix(fields.map(() => 0)), fields.length),
  };
  const rules = Object.entries(walls).map(([name, sealed]) => [
    name,
    (axis: number): WallRule => {
      const rows = sealed[axis].map((field) => fluxes[axis][fieldIndex(fields, field)]);
      requireOneForEachWave(`The wall "${name}" normal to ${AXES[axis]}`, fluxes[axis], rows);
      return { sealed: sealed[axis] };
    },
  ]);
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
      if (speed === 0) throw new InputError("not-hyperbolic", "No wave of the system moves: all its fluxes are zero.");
      return { name: "the linear system", fields, speed, walls: Object.fromEntries(rules), ...firstOrder(system) };
    },
  };
}
