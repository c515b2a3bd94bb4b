// The element of two-sided.ts, on a grid. Its fields are further nodes along the normal, so sides and corners are
// tensor products. Solved for the second derivative along the normal, its rows read
//
//   ∂ₙ²ψ = B(∂ₜ) (u, ψ),    ∂ₙu = b(∂ₜ) (u, ψ),
//
// and every field then obeys the wave equation. The terms in ∂ₜ² couple the fields of one node only, and those of a
// corner to no others, so the accelerations follow from small inverses: in the corners first, and then on the sides.
import { InputError } from "@anechoic/core";
import type { GridBoundary, Sides } from "@anechoic/grid";
import {
  characteristics,
  DAMPED_STEPS,
  diagonalMatrix,
  Expression,
  inverseMatrix,
  type Matrix,
  type Model,
  matrixSum,
  type Side,
  type StateField,
  widthAt,
} from "@anechoic/grid/internal";
import { type CrbcOptions, designCrbc } from "../crbc.ts";
import { completeFactors, type Factor, higdonFactors, type SideMedium } from "../factors.ts";
import { kronecker } from "../small-matrices.ts";
import { normalElement } from "../two-sided.ts";
import { hasCorners, requirePlainNeighbours } from "./rim.ts";

/** See {@link gridCrbc}. The default tolerance is 10⁻⁴ here, and the default gap 4 cells. */
export interface GridCrbcOptions extends Pick<CrbcOptions, "tolerance" | "order" | "gap" | "endTime"> {
  /** In place of those: an odd number of Higdon's speeds, as multiples of the speed of each mode. */
  readonly speeds?: readonly number[];
}

const NAME = "the complete radiation condition";
const USUAL_GAP = 4;
const MOST_CORNER_FACTORS = 26;

/** Some fields with their first and second derivatives in time. */
type Motion = readonly (readonly Expression[])[];

/** For 1, ∂ₜ and ∂ₜ²: the row b, and then the rows of B. */
function normalRows(factors: readonly Factor[], medium: SideMedium): Matrix[] {
  return normalElement(factors, medium).stiffness.map((rows) => {
    const solved = rows.map((row) => row.map((entry) => -entry));
    for (let j = rows.length - 2; j >= 0; j--) solved[j] = solved[j].map((entry, at) => entry - solved[j + 1][at]);
    return solved;
  });
}

/** The rows b and B on the motion of u and of the fields ψ beyond it. An acceleration that is missing counts as zero. */
function applyRows(rows: readonly Matrix[], motion: Motion): Expression[] {
  const parts = rows.map((matrix, power) =>
    Expression.mix(
      matrix,
      motion.map((field) => field[power] ?? Expression.zero),
    ),
  );
  return rows[0].map((_, row) => Expression.sum(parts.map((part) => part[row])));
}

/** The auxiliary fields of one mode. */
class ModeRim {
  readonly #model: Model;
  readonly #medium: SideMedium;
  readonly #rows: readonly Matrix[];

  constructor(model: Model, medium: SideMedium, factors: readonly Factor[]) {
    this.#model = model;
    this.#medium = medium;
    this.#rows = normalRows(factors, medium);
  }

  get #count(): number {
    return this.#rows[0].length - 1;
  }

  /** c² ∂ₙu, as it enters the acceleration on a side. */
  #flux(side: Side, motion: Motion): Expression {
    return this.#model.outflow(side, applyRows(this.#rows, motion)[0]).times(side.outward * this.#medium.speed ** 2);
  }

  /** Pairs of a value and a velocity where some sides meet. They are held at zero where the mode is. */
  #addFields(sides: readonly Side[]): StateField[][] {
    const model = this.#model;
    const box = model.box.map(
      (range, axis) => sides.filter((side) => side.axis === axis).map((side) => model.face(side)[axis])[0] ?? range,
    );
    const fields = Array.from({ length: this.#count ** sides.length }, () => [
      model.addField(box),
      model.addField(box),
    ]);
    const held = model.pins.filter(({ field }) => field === model.primary[0]);
    model.pins.push(...held.flatMap(({ side }) => fields.flat().map((field) => ({ field, side }))));
    return fields;
  }

  /** Solves (I − c² inertia) ψ̈ = forces − f²ψ, makes that the fields' rates, and returns their motion. */
  #accelerate(fields: readonly StateField[][], inertia: Matrix, forces: readonly Expression[]): Motion {
    const { speed, dispersion } = this.#medium;
    const mass = matrixSum([1, diagonalMatrix(fields.map(() => 1))], [-(speed ** 2), inertia]);
    const loads = fields.map(([field], at) =>
      forces[at].plus(Expression.of(field), -(dispersion ** 2)).stored(field.box),
    );
    return Expression.mix(inverseMatrix(mass), loads).map((acceleration, at) => {
      const motion = [...fields[at].map(Expression.of), acceleration.stored(fields[at][0].box)];
      this.#model.addRates(fields[at], motion.slice(1));
      return motion;
    });
  }

  /** Adds the fields of all sides and corners, and returns what they add to the acceleration of the mode. */
  add(sides: readonly Side[], mode: readonly Expression[]): Expression {
    if (this.#count === 0) return Expression.sum(sides.map((side) => this.#flux(side, [mode])));
    const squaredSpeed = this.#medium.speed ** 2;
    const stateOf = (fields: readonly StateField[][]): Motion => fields.map((pair) => pair.map(Expression.of));
    const pull = (motion: Motion): Expression[] =>
      applyRows(this.#rows, motion)
        .slice(1)
        .map((part) => part.times(squaredSpeed));
    const inertia = this.#rows[2].slice(1).map((row) => row.slice(1));
    const identity = diagonalMatrix(inertia.map(() => 1));
    const fields = new Map(sides.map((side) => [side, this.#addFields([side])]));
    const states = (side: Side): Motion => stateOf(fields.get(side) ?? []);
    const forces = new Map(sides.map((side) => [side, pull([mode, ...states(side)])]));
    const addForces = (side: Side, more: (state: readonly Expression[], at: number) => Expression): void => {
      forces.set(
        side,
        states(side).map((state, at) => more(state, at).plus(forces.get(side)?.[at] ?? Expression.zero)),
      );
    };

    for (const first of sides.filter(({ axis }) => axis === 0)) {
      for (const second of sides.filter(({ axis }) => axis === 1)) {
        // Field (i, k) lies beyond field i of the first side, and beyond field k of the second.
        const corner = this.#addFields([first, second]);
        const beyondFirst = (motion: Motion, i: number): Motion => [
          states(first)[i],
          ...motion.slice(i * this.#count, (i + 1) * this.#count),
        ];
        const beyondSecond = (motion: Motion, k: number): Motion => [
          states(second)[k],
          ...motion.filter((_, at) => at % this.#count === k),
        ];
        const [alongY, alongX] = [beyondFirst, beyondSecond].map((beyond) =>
          inertia.map((_, at) => pull(beyond(stateOf(corner), at))),
        );
        const cornerForces = alongY.flatMap((row, i) => row.map((force, k) => force.plus(alongX[k][i])));
        const motion = this.#accelerate(
          corner,
          matrixSum([1, kronecker(inertia, identity)], [1, kronecker(identity, inertia)]),
          cornerForces,
        );
        addForces(first, (_, i) => this.#flux(second, beyondFirst(motion, i)));
        addForces(second, (_, k) => this.#flux(first, beyondSecond(motion, k)));
      }
    }
    const fluxes = sides.map((side) => {
      if (this.#model.box.length > 1)
        addForces(side, ([value]) => this.#model.secondDerivative(1 - side.axis, value).times(squaredSpeed));
      return this.#flux(side, [mode, ...this.#accelerate(fields.get(side) ?? [], inertia, forces.get(side) ?? [])]);
    });
    return Expression.sum(fluxes);
  }
}

function factorsOf(model: Model, medium: SideMedium, gap: number, options: GridCrbcOptions): Factor[] {
  if (options.speeds) return higdonFactors(options.speeds.map((multiple) => multiple * medium.speed));
  const design = designCrbc({ tolerance: 1e-4, endTime: model.endTime, ...options, gap, speed: medium.speed });
  return completeFactors(medium, design.cosines, design);
}

/** A corner couples all pairs of factors in one dense matrix. */
function requireSmallCorners({ length }: readonly Factor[]): void {
  if (length <= MOST_CORNER_FACTORS) return;
  throw new InputError(
    "order-too-high",
    `With corners on a grid, ${NAME} takes at most ${MOST_CORNER_FACTORS} factors, but this one has ${length}. ` +
      "Lower its order, or use a super-grid layer.",
  );
}

/**
 * The complete radiation condition, with corners, for the wave equation and shallow water at rest on a grid. Each
 * vertical mode gets its own. With `speeds` it is Higdon's condition in auxiliary fields, stable at any order.
 */
export function gridCrbc(sides: Sides, options: GridCrbcOptions = {}): GridBoundary {
  return {
    role: "boundary",
    name: NAME,
    sides: [sides].flat(),
    plan({ name, waves }, ends, grid) {
      if (!waves || grid.axes.length > 2 || waves.streams.flat().some((part) => part !== 0)) {
        throw new InputError(
          "unfit-boundary",
          `On a grid, ${NAME} serves the wave equation and shallow water, at rest and in one or two dimensions. ` +
            `For ${name} as given, use a super-grid layer.`,
        );
      }
      if (options.speeds && (options.speeds.length % 2 === 0 || !options.speeds.every((speed) => speed > 0))) {
        throw new InputError("bad-value", `On a grid, ${NAME} takes an odd number of positive speeds.`);
      }
      const width = Math.max(...ends.map((side) => widthAt(grid, side)));
      const { gap = USUAL_GAP * width } = options;
      return {
        isOpen: true,
        scheme: DAMPED_STEPS,
        clearance: options.speeds ? 0 : Math.floor(gap / width),
        write(model) {
          requirePlainNeighbours(model, ends, NAME);
          const { speeds: squares, left, right } = characteristics(waves.squaredSpeeds);
          const [values, velocities] = [0, 1].map((half) =>
            Expression.mix(left, model.values.slice(half * squares.length)),
          );
          const accelerations = squares.map((square, mode) => {
            const medium = { speed: Math.sqrt(square), dispersion: waves.dispersion, outflow: 0, crossflow: 0 };
            const factors = factorsOf(model, medium, gap, options);
            if (hasCorners(ends)) requireSmallCorners(factors);
            return new ModeRim(model, medium, factors).add(ends, [values[mode], velocities[mode]]);
          });
          model.addRates(model.primary.slice(squares.length), Expression.mix(right, accelerations));
        },
      };
    },
  };
}
