import { InputError, requirePositive } from "@anechoic/core";
import { Expression } from "../algebra/expression.ts";
import { AXES } from "../grid.ts";
import { realEigenvalues } from "../matrices.ts";
import type { Model } from "../model.ts";
import type { Dynamics, GridEquation } from "../terms.ts";
import { firstOrder, greatestSpeed, matrixOn, requireSquare } from "./first-order.ts";

/** See {@link elasticity}. */
export interface ElasticityOptions {
  /** Lamé's constants, or Voigt's matrix on (xx, yy, xy) or on (xx, yy, zz, yz, xz, xy). */
  readonly stiffness: readonly (readonly number[])[] | { readonly lambda: number; readonly mu: number };
  /** By default 1. */
  readonly density?: number;
  /** The first-order system for `vx`, … and `sxx`, … (the default), or the second-order one for `ux`, … and `ux_t`, …. */
  readonly form?: "velocity-stress" | "displacement";
}

/** The components of stress in Voigt's order, by dimension. */
const PAIRS = [["xx"], ["xx", "yy", "xy"], ["xx", "yy", "zz", "yz", "xz", "xy"]];

/** cᵢⱼₖₗ, for the pairs ij and kl written as letters in either order. */
type Moduli = (first: string, second: string) => number;

const sorted = (pair: string): string => [...pair].sort().join("");

function moduliOf(stiffness: ElasticityOptions["stiffness"], pairs: readonly string[]): Moduli {
  const isNormal = (pair: string): number => Number(pair[0] === pair[1]);
  const voigt =
    "mu" in stiffness
      ? matrixOn(
          pairs,
          (a, b) => stiffness.lambda * isNormal(a) * isNormal(b) + (a === b ? stiffness.mu * (1 + isNormal(a)) : 0),
        )
      : stiffness;
  const isSymmetric = requireSquare("The stiffness", voigt, pairs.length).every((row, i) =>
    row.every((entry, j) => entry === voigt[j][i]),
  );
  if (!isSymmetric || !realEigenvalues(voigt)?.every((value) => value > 0)) {
    throw new InputError("bad-medium", "The stiffness of a solid must be symmetric and positive definite.");
  }
  return (first, second) => voigt[pairs.indexOf(sorted(first))][pairs.indexOf(sorted(second))];
}

/** ρ ∂ₜ²uᵢ = ∂ⱼ(cᵢⱼₖₗ ∂ₗuₖ), in a weak form whose natural condition is a free surface. */
function writeDisplacements(model: Model, moduli: Moduli, density: number): void {
  const letters = AXES.slice(0, model.box.length);
  const displacements = model.values.slice(0, letters.length);
  const slopes = letters.map((_, l) => displacements.map((values) => model.derivative(l, values).stored()));
  const parts = letters.flatMap((jName, j) =>
    letters.map((lName, l) => {
      const block = matrixOn(letters, (i, k) => moduli(i + jName, k + lName) / density);
      return j === l
        ? Expression.mix(block, displacements).map((values) => model.secondDerivative(j, values))
        : Expression.mix(block, slopes[l]).map((flux) => model.sealedDerivative(j, flux));
    }),
  );
  const accelerations = letters.map((_, i) => Expression.sum(parts.map((part) => part[i])));
  model.addRates(model.primary, [...model.values.slice(letters.length), ...accelerations]);
}

function elasticDynamics({ stiffness, density = 1, form }: ElasticityOptions, dimension: number): Dynamics {
  const letters = AXES.slice(0, dimension);
  const moduli = moduliOf(stiffness, PAIRS[dimension - 1]);
  const velocities = letters.map((letter) => `v${letter}`);
  const stresses = PAIRS[dimension - 1].map((pair) => `s${pair}`);
  const fields = [...velocities, ...stresses];
  const volume = 1 / requirePositive("The density", density);
  const fluxes = letters.map((axis) =>
    matrixOn(fields, (row, column) => {
      if (row[0] === "v") return column === `s${sorted(row[1] + axis)}` ? -volume : 0;
      return column[0] === "v" ? -moduli(row.slice(1), column[1] + axis) : 0;
    }),
  );
  const speed = greatestSpeed(fluxes);
  if (form !== "displacement") {
    const walls = { free: () => ({ sealed: velocities }), clamped: () => ({ sealed: stresses }) };
    return { name: "elasticity", fields, speed, walls, ...firstOrder({ fluxes, coupling: matrixOn(fields, () => 0) }) };
  }
  const pinned = ["", "_t"].flatMap((suffix) => letters.map((letter) => `u${letter}${suffix}`));
  return {
    name: "elasticity in displacements",
    fields: pinned,
    speed,
    isSecondOrder: true,
    walls: { free: () => ({}), clamped: () => ({ pinned }) },
    write: (model) => writeDisplacements(model, moduli, density),
  };
}

/** Waves in a uniform solid, isotropic or not. Walls are `free` or `clamped`. */
export function elasticity(options: ElasticityOptions): GridEquation {
  return { role: "equation", on: (dimension) => elasticDynamics(options, dimension) };
}
