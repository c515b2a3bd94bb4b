// The boundary of Rowley and Colonius (2000). It overwrites no value: it gives the derivative at the end nodes, which
// closes the three-point scheme, and auxiliary fields hⱼ on the side keep it of first order (their equation 3.64):
//
//   E₀ ∂ₓq = D E₀ q + ∂ᵧ(F₀ q + h₁),    (∂ₜ + V∂ᵧ) hⱼ = D Eⱼ q + ∂ᵧ(Fⱼ q + hⱼ₊₁),    Fⱼ = Eⱼ A⁻¹B + Eⱼ₊₁ A⁻¹.
import { InputError } from "@anechoic/core";
import { compact, type Grid, type GridBoundary, type Sides } from "@anechoic/grid";
import {
  DAMPED_STEPS,
  Expression,
  inverseMatrix,
  isUniform,
  type Model,
  matrixFunction,
  matrixProduct,
  matrixSum,
  type Side,
  threePointDerivative,
} from "@anechoic/grid/internal";
import { type ClosureDirection, closureWeights, PADE, type ThreePointScheme } from "./closures.ts";
import { type ConditionOptions, type Conditions, conditionsOf, NAME } from "./conditions.ts";
import { halfPlaneOn } from "./half-plane.ts";
import { wellPosednessOf } from "./well-posedness.ts";

/** The orders of the closures at one end. */
export type ClosureOrders = Readonly<Record<ClosureDirection, number>>;

/** See {@link characteristic}. */
export interface CharacteristicOptions extends ConditionOptions {
  /**
   * The orders of the closures: one for all, or for each side by name. By default all are 8, but for the sound that
   * enters a gas at its outflow, where 0 is more accurate: the paper's bc8.0.
   */
  readonly closure?: number | Readonly<Record<string, ClosureOrders>>;
}

const USUAL_ORDER = 8;

/** For each row of E, the weights of its closure from a side inward. */
export function closuresAt(
  side: Side,
  { senses, matrices }: Conditions,
  { closure }: CharacteristicOptions,
  scheme: ThreePointScheme,
): number[][] {
  const isGasOutflow = matrices.length > 1 && senses[0] === side.outward;
  const orders =
    typeof closure === "number"
      ? { outgoing: closure, incoming: closure }
      : (closure?.[side.name] ?? { outgoing: USUAL_ORDER, incoming: isGasOutflow ? 0 : USUAL_ORDER });
  return senses.map((sense) => {
    const direction = sense === side.outward ? "outgoing" : "incoming";
    return closureWeights(direction, orders[direction], scheme);
  });
}

/** Adds the auxiliary fields of a side, and returns ∂ₓq there. */
function slopesAt(
  model: Model,
  side: Side,
  conditions: Conditions,
  closures: readonly (readonly number[])[],
): Expression[] {
  const { matrices, normalFlux, sideFlux, crossflow } = conditions;
  const scale = -side.outward * model.metrics[side.axis][0];
  const along = (values: Expression): Expression =>
    model.box.length > 1 ? model.derivative(1 - side.axis, values) : Expression.zero;
  const slowness = matrixFunction(normalFlux, (speed) => 1 / speed);
  const edgeValues = model.values.map((values) => model.inward(side, [1], values));
  // A row has as many fields as its degree.
  const auxiliaries = normalFlux.map((_, row) => {
    const degree = matrices.findLastIndex((matrix) => matrix[row].some((entry) => entry !== 0));
    return Array.from({ length: degree }, () => model.addField(model.face(side)));
  });
  // hⱼ grows as the speed to the power j − 1. It is stored without that, so that it is as large as q in any units.
  const unitOf = (index: number): number => model.dynamics.speed ** index;
  const [first, ...rest] = matrices.map((matrix, power) => {
    const following = matrices[power + 1] ?? matrixSum([0, matrix]);
    const turned = matrixProduct(matrix, matrixProduct(slowness, sideFlux));
    const fluxes = Expression.mix(
      matrixSum([Number(power > 0), turned], [1, matrixProduct(following, slowness)]),
      edgeValues,
    );
    return Expression.mix(matrix, model.values).map((values, row) => {
      const [own, next] = [power - 1, power].map((at) =>
        auxiliaries[row][at] ? Expression.of(auxiliaries[row][at]).times(unitOf(at)) : Expression.zero,
      );
      return model
        .inward(side, closures[row], values)
        .times(scale)
        .plus(along(fluxes[row].plus(next).plus(own, -crossflow)));
    });
  });
  for (const [row, fields] of auxiliaries.entries())
    model.addRates(
      fields,
      rest.map((rates, at) => rates[row].times(1 / unitOf(at))),
    );
  return Expression.mix(inverseMatrix(matrices[0]), first);
}

function closeAxis(model: Model, ends: readonly Side[], conditions: Conditions, options: CharacteristicOptions): void {
  const { axis } = ends[0];
  const scheme = model.differences[axis].threePoint ?? PADE;
  const metric = model.metrics[axis][0];
  const slopes = ends.map((side) => {
    const closures = closuresAt(side, conditions, options, scheme);
    if (closures.some(({ length }) => length > model.lines[axis].size)) {
      throw new InputError(
        "too-few-nodes",
        `The closure on the ${side.name} side is longer than the grid. Lower its order.`,
      );
    }
    return slopesAt(model, side, conditions, closures);
  });
  const derivatives = model.values.map((values, index) =>
    threePointDerivative(
      scheme,
      model.lines[axis],
      values.times(metric),
      Expression.sum(slopes.map((end) => end[index])),
    ),
  );
  model.transport[axis] = Expression.mix(matrixSum([-1, conditions.normalFlux]), derivatives);
}

function requireStrip(ends: readonly Side[], { axes }: Grid): number {
  const { axis } = ends[0];
  const isStrip = ends.length === 2 && axes.every((line, at) => (at === axis ? isUniform(line) : line.isPeriodic));
  if (isStrip) return axis;
  throw new InputError(
    "unfit-boundary",
    "The characteristic boundary has no corners: it must have both sides of an axis that is not stretched, and the " +
      "other axis must be periodic. Use a layer.",
  );
}

/** The named rows but the eigenvector are well-posed with every approximant that is taken, and need no test. */
function warnIfIllPosed(model: Model, ends: readonly Side[], options: CharacteristicOptions): void {
  if (typeof options.rows !== "object" && options.rows !== "eigenvector") return;
  for (const side of ends) {
    const { isWellPosed, freeModes } = wellPosednessOf(halfPlaneOn(side, model.dynamics, options));
    if (isWellPosed) continue;
    const [{ growthRate, z }] = freeModes;
    const fault =
      growthRate > 0
        ? `a mode along it grows at the rate ${Number(growthRate.toPrecision(3))}|k|`
        : `it reflects without bound at z = ${Number(z.re.toPrecision(3))}`;
    const message = `These rows are ill-posed on the ${side.name} side: ${fault}. Take the default ones.`;
    model.warnings.push({ code: "ill-posed-boundary", message });
  }
}

function warnIfLowOrder(model: Model, { matrices, senses }: Conditions): void {
  if (model.box.length > 1 && matrices.length === 1 && new Set(senses).size > 1) {
    const message = `For ${model.dynamics.name}, the characteristic boundary passes only waves that meet it head-on.`;
    model.warnings.push({ code: "low-order-boundary", message });
  }
}

/**
 * Conditions on both ends of a strip that reflect neither physical waves nor the sawtooth waves of the scheme. They
 * need three-point differences across the strip, and prefer Padé's.
 */
export function characteristic(sides: Sides, options: CharacteristicOptions = {}): GridBoundary {
  return {
    role: "boundary",
    name: NAME,
    sides: [sides].flat(),
    plan(dynamics, ends, grid) {
      const conditions = conditionsOf(dynamics, requireStrip(ends, grid), options);
      return {
        isOpen: true,
        bringsClosure: true,
        differences: {
          preferred: compact(),
          only: {
            accepts: ({ threePoint }) => threePoint !== undefined,
            words: "three-point differences, such as compact ones",
          },
        },
        scheme: DAMPED_STEPS,
        write(model) {
          closeAxis(model, ends, conditions, options);
          warnIfIllPosed(model, ends, options);
          warnIfLowOrder(model, conditions);
        },
      };
    },
  };
}
