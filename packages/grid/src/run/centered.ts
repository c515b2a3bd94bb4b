// Centered differences in time for ü = a(u) + C u̇. The state holds uⁿ and v = (uⁿ − uⁿ⁻¹)/Δt, and a step solves
//
//   (I − ½ΔtC) uⁿ⁺¹ = uⁿ + Δt v + Δt² a(uⁿ) + ½ΔtC (Δt v − uⁿ),
//
// with the rows of boundaries that are differences in time put in. Without C no matrix is needed.
import { InputError } from "@anechoic/core";
import { factor, SparseMatrix } from "@anechoic/linalg";
import type { Soon, Stepper } from "@anechoic/time";
import type { LeapfrogStart } from "@anechoic/time/internal";
import { Vectors } from "@anechoic/time/internal";
import { entryOf, forEachNode } from "../algebra/box.ts";
import { Expression, type Field, type Memory, type StateField } from "../algebra/expression.ts";
import { type Assignment, compile, nextOf } from "../algebra/program.ts";
import { tilesOf } from "../algebra/tiles.ts";
import type { Model } from "../model.ts";
import type { Method } from "./steppers.ts";

/** Makes the next state from the present one. */
type Advance = (time: number, present: Float64Array, next: Float64Array) => Soon<void>;

/** The equations for uⁿ⁺¹, whose values may read uⁿ⁺¹ too; and after them, those for the other fields. */
function equationsOf(model: Model, timeStep: number): { coupled: Assignment[]; later: Assignment[] } {
  const half = model.primary.length / 2;
  const [displacements, velocities] = [model.primary.slice(0, half), model.primary.slice(half)];
  const partners = new Map<Field, StateField>(velocities.map((velocity, at) => [velocity, displacements[at]]));
  const displacementOf = (field: Field): StateField | undefined => partners.get(field);
  const interior = displacements.map((field, at) => {
    const rate = model.rateOf(velocities[at]);
    const drag = rate.substitute((other) => displacementOf(other) && other);
    const value = Expression.sum([
      model.values[at]
        .plus(model.values[half + at], timeStep)
        .plus(rate, timeStep ** 2)
        .plus(drag, -(timeStep ** 2) / 2),
      drag.substitute(displacementOf).times(-timeStep / 2),
      drag.substitute((other) => nextOf(displacementOf(other) ?? field)).times(timeStep / 2),
    ]);
    return { field, value };
  });
  const updates = model.updates.flatMap((update) => update(timeStep));
  const differences = displacements.map((field, at) => ({
    field: velocities[at],
    value: Expression.of(nextOf(field))
      .plus(model.values[at], -1)
      .times(1 / timeStep),
  }));
  return {
    coupled: [...interior, ...updates.filter(({ field }) => displacements.includes(field))],
    later: [...updates.filter(({ field }) => !displacements.includes(field)), ...differences],
  };
}

const ofNext = (value: Expression): Expression =>
  value.substitute((field) => (field.kind === "next" ? field : undefined));

/** I − (what the equations read of uⁿ⁺¹). Of two equations for one node, the later holds. */
function matrixOf(equations: readonly Assignment[], size: number): SparseMatrix {
  const rows = Array.from({ length: size }, (_, row) => [[row, 1]]);
  for (const { field, box = field.box, value } of equations) {
    for (const tile of tilesOf([ofNext(value)], box)) {
      forEachNode(tile.box, (node) => {
        const row = field.offset + entryOf(field.box, node);
        const entries = tile.stencils[0].map((tap) => {
          const column = entryOf(
            tap.field.box,
            node.map((index, axis) => index + tap.shift[axis]),
          );
          const inSpan = node.map((index, axis) => (tap.span[axis][1] > 1 ? index - tile.box[axis][0] : 0));
          return [column + ("offset" in tap.field ? tap.field.offset : 0), -tap.weights[entryOf(tap.span, inSpan)]];
        });
        rows[row] = [[row, 1], ...entries];
      });
    }
  }
  const [columnIndex, re] = [0, 1].map((part) => rows.flatMap((entries) => entries.map((entry) => entry[part])));
  const rowIndex = rows.flatMap((entries, row) => entries.map(() => row));
  return SparseMatrix.fromTriplets({ rows: size, columns: size, rowIndex, columnIndex, re });
}

async function advanceOf(model: Model, memory: Memory, timeStep: number): Promise<Advance> {
  const { coupled, later } = equationsOf(model, timeStep);
  const half = model.primary.length / 2;
  if (coupled.slice(0, half).every(({ value }) => ofNext(value).isZero)) {
    const program = compile(memory, [...coupled, ...later]);
    return (time, present, next) => program(time, present.byteOffset, next.byteOffset, 0, 1);
  }
  const size = model.primary[half].offset;
  const matrix = matrixOf(coupled, size);
  model.matrix = { rows: size, entries: matrix.re.length };
  const factors = await factor(matrix);
  const known = coupled.map(({ value, ...target }) => ({
    ...target,
    value: value.substitute((field) => (field.kind === "next" ? undefined : field)),
  }));
  const [before, after] = [known, later].map((assignments) => compile(memory, assignments));
  let unknowns: Float64Array | undefined;
  return async (time, present, next) => {
    unknowns ??= next.subarray(0, size);
    before(time, present.byteOffset, next.byteOffset, 0, 1);
    await factors.solveReal(unknowns, unknowns);
    after(time, present.byteOffset, next.byteOffset, 0, 1);
  };
}

async function makeStepper(model: Model, memory: Memory, timeStep: number, start: LeapfrogStart): Promise<Stepper> {
  const advance = await advanceOf(model, memory, timeStep);
  const velocities = model.primary.slice(model.primary.length / 2);
  const stepBack = compile(
    memory,
    velocities.map((field) => ({ field, value: Expression.of(field).plus(model.rateOf(field), -timeStep / 2) })),
  );
  const vectors = new Vectors(model.size, 2, memory);
  const [state, next] = vectors.all;
  const accept = (): void => state.set(next);
  return {
    timeStep,
    state,
    saved: [state],
    start(time) {
      if (start === "copy") return;
      next.set(state);
      stepBack(time, state.byteOffset, next.byteOffset, 0, 1);
      accept();
    },
    step(time) {
      if (time === 0 && start === "copy") return;
      const waiting = advance(time, state, next);
      return waiting ? waiting.then(accept) : accept();
    },
    async peek(time, ahead) {
      await advance(time, state, next);
      vectors.combine(next, state, ahead / timeStep, [
        [1, next],
        [-1, state],
      ]);
      return next;
    },
  };
}

/** Leapfrog for an equation of second order. A stream widens the spectrum more than it shortens the step. */
export function centeredSteps(model: Model, memory: Memory, start: LeapfrogStart = "euler"): Method {
  const { stream } = model.dynamics;
  const mach = stream ? Math.hypot(...stream.velocity) / stream.speed : 0;
  if (mach > 0 && model.differences.some(({ hasClosure }) => !hasClosure)) {
    throw new InputError("unfit-scheme", "In a stream, leapfrog steps need central or DRP differences.");
  }
  return {
    reach: [2, 2 * Math.sqrt((1 + mach) / (1 - mach))],
    make: (timeStep) => makeStepper(model, memory, timeStep, start),
  };
}
