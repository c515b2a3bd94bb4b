// What the conditions with auxiliary fields share on a first-order system (Dea 2008, chapters V and VI). On each side
// the system reads ∂ₜξ + Λ∂ₙξ = t in its characteristic variables ξ, where t holds the derivatives along the side
// and the coupling. Every auxiliary level φⱼ obeys it too. A corner counts as a side normal to the bisector.
import { InputError } from "@anechoic/core";
import {
  characteristics,
  combinations,
  Expression,
  type FirstOrderSystem,
  type IndexBox,
  type Matrix,
  type Model,
  matrixSum,
  type Side,
  type StateField,
} from "@anechoic/grid/internal";

/** A side without its corners, or a corner. */
interface Piece {
  readonly box: IndexBox;
  readonly normal: readonly number[];
  /** N, the flux along the normal. */
  readonly flux: Matrix;
  readonly speeds: readonly number[];
  readonly left: Matrix;
  readonly right: Matrix;
}

/** One characteristic variable on one piece, at every level. */
export interface Wave {
  readonly box: IndexBox;
  /** λ, positive if it leaves. */
  readonly speed: number;
  /** ξ₁, ξ₂, … */
  readonly levels: readonly StateField[];
  /** t₀, t₁, … */
  readonly drives: readonly Expression[];
  /** ∂ₜξ₀ by the equation itself, with a one-sided difference along the normal. */
  readonly freeRate: Expression;
}

/** What a condition makes of a wave: ∂ₜξ₀, and for each level its rate or its next value. */
export interface Response {
  readonly rate: Expression;
  readonly levels: readonly Expression[];
}

/** Whether some of the sides meet. */
export const hasCorners = (sides: readonly Side[]): boolean => sides.some(({ axis }) => axis !== sides[0].axis);

/** Refuses open sides that meet anything but walls and each other. */
export function requirePlainNeighbours(model: Model, sides: readonly Side[], name: string): void {
  const stranger = model.edges.find(
    ({ side, plan }) =>
      (plan.isOpen || !plan.blocked) && !sides.includes(side) && sides.some(({ axis }) => axis !== side.axis),
  );
  if (!stranger) return;
  throw new InputError(
    "unfit-corner",
    `At a corner, ${name} cannot meet ${stranger.boundary.name} of the ${stranger.side.name} side. Give all the open ` +
      "sides to one term.",
  );
}

function piecesOf(model: Model, { fluxes }: FirstOrderSystem, sides: readonly Side[], falseFlow: number): Piece[] {
  const choices = model.lines.map(({ axis, size }) => {
    const ends = sides.filter((side) => side.axis === axis);
    const has = (outward: number): number => Number(ends.some((side) => side.outward === outward));
    return [
      { outward: 0, range: [has(-1), size - has(1)] as const },
      ...ends.map((side) => ({ outward: side.outward, range: model.face(side)[axis] })),
    ];
  });
  return combinations(choices)
    .slice(1)
    .map((taken) => {
      const length = Math.hypot(...taken.map(({ outward }) => outward));
      const normal = taken.map(({ outward }) => outward / length);
      const flux = matrixSum(...fluxes.map((matrix, axis) => [normal[axis], matrix] as const));
      const { speeds, left, right } = characteristics(flux);
      const drift = falseFlow * (normal.find((part) => part !== 0) ?? 0);
      return {
        box: taken.map(({ range }) => range),
        normal,
        flux,
        left,
        right,
        speeds: speeds.map((speed) => speed || drift),
      };
    });
}

/** The open sides of one condition, with `count` levels of auxiliary fields. */
export class Rim {
  readonly #model: Model;
  readonly #pieces: readonly Piece[];
  /** For each piece, its waves. */
  readonly #waves: readonly (readonly Wave[])[];
  /** For each piece, the rates of its ξ₀ as they stand. */
  readonly #standingRates: readonly (readonly Expression[])[];

  constructor(model: Model, system: FirstOrderSystem, sides: readonly Side[], count: number, falseFlow = 0) {
    const pieces = piecesOf(model, system, sides, falseFlow);
    const fields = pieces.map(({ box, speeds }) =>
      speeds.map(() => Array.from({ length: count }, () => model.addField(box))),
    );
    const levels = Array.from({ length: count }, (_, level) => {
      const parts = pieces.map(({ right }, at) =>
        Expression.mix(
          right,
          fields[at].map((own) => Expression.of(own[level])),
        ),
      );
      return model.values.map((_, index) => Expression.sum(parts.map((part) => part[index])));
    });
    const rates = model.primary.map((field) => model.rateOf(field));
    this.#model = model;
    this.#pieces = pieces;
    this.#standingRates = pieces.map(({ left, box }) => Expression.mix(left, rates).map((rate) => rate.stored(box)));
    this.#waves = pieces.map((piece, at) => {
      const { box, normal, left, flux } = piece;
      const slopes = model.values.map((values) =>
        Expression.sum(normal.map((part, axis) => model.derivative(axis, values.times(part)))),
      );
      const [ownSlopes, transports] = [slopes, Expression.mix(flux, slopes)].map((vector) =>
        Expression.mix(left, vector),
      );
      const drives = levels.map((level) => this.#drives(system, piece, level));
      return piece.speeds.map((speed, wave) => {
        const first = this.#standingRates[at][wave].plus(transports[wave]).stored(box);
        const freeRate = first.plus(ownSlopes[wave], -speed).stored(box);
        return {
          box,
          speed,
          levels: fields[at][wave],
          drives: [first, ...drives.map((level) => level[wave])],
          freeRate,
        };
      });
    });
  }

  /** t = L (−T∂τ + C) φ. */
  #drives(
    { fluxes, coupling }: FirstOrderSystem,
    { normal, flux, left, box }: Piece,
    level: readonly Expression[],
  ): Expression[] {
    const model = this.#model;
    const parts = fluxes.map((matrix, axis) => {
      const along = Expression.mix(matrixSum([-1, matrix], [normal[axis], flux]), level);
      return normal[axis] === 0 ? model.divergence(axis, along) : along.map((part) => model.derivative(axis, part));
    });
    const total = Expression.mix(coupling, level).map((part, index) =>
      model.unpinned(model.primary[index], Expression.sum([part, ...parts.map((each) => each[index])])),
    );
    return Expression.mix(left, total).map((drive) => drive.stored(box));
  }

  /** Makes the responses the rates of the rim and of its levels. */
  addRates(respond: (wave: Wave) => Response): void {
    for (const [at, { right, box }] of this.#pieces.entries()) {
      const responses = this.#waves[at].map(respond);
      const changes = responses.map(({ rate }, wave) => rate.plus(this.#standingRates[at][wave], -1).stored(box));
      this.#model.addRates(this.#model.primary, Expression.mix(right, changes));
      for (const [wave, { levels }] of responses.entries()) this.#model.addRates(this.#waves[at][wave].levels, levels);
    }
  }

  /** Steps the rim by Euler's method (V.11), and makes the responses the next values of its levels. */
  addSteps(respond: (wave: Wave, timeStep: number) => Response): void {
    const { primary, values, updates } = this.#model;
    updates.push((timeStep) =>
      this.#pieces.flatMap(({ right, box }, at) => {
        const responses = this.#waves[at].map((wave) => respond(wave, timeStep));
        const rates = Expression.mix(
          right,
          responses.map(({ rate }) => rate),
        );
        return [
          ...primary.map((field, index) => ({ field, box, value: values[index].plus(rates[index], timeStep) })),
          ...this.#waves[at].flatMap(({ levels }, wave) =>
            levels.map((field, level) => ({ field, value: responses[wave].levels[level] })),
          ),
        ];
      }),
    );
  }
}
