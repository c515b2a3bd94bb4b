import { requirePositive } from "@anechoic/core";
import type { Evolution, Soon, Stepper } from "./stepper.ts";
import { checkTableau, type Tableau } from "./tableau.ts";
import { type Multiple, Vectors } from "./vectors.ts";

/** For each stage, which vector holds its rate. One that no later row reads is used again. */
function assignSlots(rows: readonly (readonly number[])[]): number[] {
  const lastReaders: number[] = [];
  return rows.map((_, stage) => {
    const free = lastReaders.findIndex((reader) => reader < stage);
    const slot = free < 0 ? lastReaders.length : free;
    lastReaders[slot] = rows.reduce((last, row, index) => (row[stage] ? index : last), stage);
    return slot;
  });
}

/** One evaluation of the rate, and the sum that gives the next stage or the result. */
interface Stage {
  readonly rate: Float64Array;
  readonly next: readonly Multiple[];
  /** The share of the step at which that sum stands. */
  readonly share: number;
}

/** The share of its time by which the stages keep clear of a break, so that each sees the data of its own side. */
const CLEARANCE = 1e-13;

/** Explicit Runge-Kutta steps from any tableau. A step allocates nothing, unless it meets a break in the data. */
export class RungeKutta implements Stepper {
  readonly timeStep: number;
  readonly state: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #evolution: Evolution;
  readonly #vectors: Vectors;
  readonly #trial: Float64Array;
  readonly #stages: readonly Stage[];
  readonly #breaks: readonly number[];
  /** The state at a break within a step, and the state that the stages start from: that one, or the step's own. */
  readonly #atBreak: Float64Array;
  #origin: Float64Array;

  constructor(evolution: Evolution, tableau: Tableau, timeStep: number) {
    const rows = [...checkTableau(tableau).a.slice(1), tableau.b];
    const slots = assignSlots(rows);
    this.timeStep = requirePositive("The time step", timeStep);
    this.#evolution = evolution;
    this.#breaks = evolution.breaks ?? [];
    const count = Math.max(...slots) + (this.#breaks.length > 0 ? 4 : 3);
    this.#vectors = new Vectors(evolution.size, count, evolution.workspace, evolution.combine);
    const [state, trial, ...rates] = this.#vectors.all;
    this.state = state;
    this.saved = [state, ...(evolution.history ?? [])];
    this.#trial = trial;
    this.#atBreak = rates[rates.length - 1];
    this.#origin = state;
    this.#stages = rows.map((row, stage) => ({
      rate: rates[slots[stage]],
      next: row.flatMap((weight, from): Multiple[] => (weight === 0 ? [] : [[weight, rates[slots[from]]]])),
      share: stage === rows.length - 1 ? 1 : row.reduce((sum, weight) => sum + weight, 0),
    }));
  }

  start(time: number): void {
    this.#evolution.constrain?.(time, this.state);
    this.#evolution.record?.(time, this.state);
  }

  step(time: number): Soon<void> {
    return this.#cross(time, this.timeStep, this.state);
  }

  async peek(time: number, ahead: number): Promise<Float64Array> {
    await this.#cross(time, ahead, this.#trial);
    return this.#trial;
  }

  /** Goes from the state over a length of time. */
  #cross(time: number, length: number, result: Float64Array): Soon<void> {
    const breaks = this.#breaks;
    const end = time + length;
    const clearance = CLEARANCE * end;
    let first = 0;
    while (first < breaks.length && breaks[first] < time - clearance) first++;
    if (first === breaks.length || breaks[first] > end + clearance) return this.#advance(time, length, result, 0);
    return this.#crossInPieces(time, end, result, first);
  }

  /** A step over a jump or a kink has order 1 or 2 at best, so each piece between the breaks is a step of its own. */
  async #crossInPieces(time: number, end: number, result: Float64Array, first: number): Promise<void> {
    const clearance = CLEARANCE * end;
    let start = time;
    for (const moment of this.#breaks.slice(first).filter((moment) => moment <= end + clearance)) {
      await this.#advance(start, Math.max(0, moment - clearance - start), this.#atBreak, 0);
      this.#origin = this.#atBreak;
      start = moment + clearance;
    }
    await this.#advance(start, end - start, result, 0);
    this.#origin = this.state;
  }

  /** Runs the stages from `first` on. It goes on in a promise only if a rate makes it wait. */
  #advance(time: number, length: number, result: Float64Array, first: number): Soon<void> {
    const stages = this.#stages;
    for (let index = first; index < stages.length; index++) {
      const share = index === 0 ? 0 : stages[index - 1].share;
      const input = index === 0 ? this.#origin : this.#trial;
      const waiting = this.#evolution.rate(time + share * length, input, stages[index].rate);
      if (waiting) return this.#advanceAfter(waiting, time, length, result, index);
      this.#sum(time, length, result, index);
    }
    if (result === this.state) this.#evolution.record?.(time + length, result);
  }

  async #advanceAfter(
    waiting: Promise<void>,
    time: number,
    length: number,
    result: Float64Array,
    index: number,
  ): Promise<void> {
    await waiting;
    this.#sum(time, length, result, index);
    return this.#advance(time, length, result, index + 1);
  }

  #sum(time: number, length: number, result: Float64Array, index: number): void {
    const { next, share } = this.#stages[index];
    const out = index === this.#stages.length - 1 ? result : this.#trial;
    this.#vectors.combine(out, this.#origin, length, next);
    this.#evolution.constrain?.(time + share * length, out);
  }
}
