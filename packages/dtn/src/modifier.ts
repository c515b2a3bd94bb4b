import { InputError, requireInteger } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import type { HarmonicAssembly, Term } from "@anechoic/fem";
import type { SparseMatrix } from "@anechoic/linalg";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import type { Facet, Point } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { baylissTurkelRungs, type Rung } from "./bayliss-turkel.ts";
import type { QuadricBoundary } from "./quadric.ts";
import { cross } from "./quadric-fit.ts";
import type { Mode } from "./separation.ts";

/**
 * The local condition that the discarded modes get (Grote and Keller 1995). With `"none"` they see a hard wall, and
 * can resonate. `"first-order"` is Bayliss and Turkel's B₁, with which the problem is uniquely solvable for any number
 * of modes. `"second-order"` is their B₂: more accurate, but it does not absorb every mode. `{ order }` is Bₘ, with
 * auxiliary fields from m = 3. On a circle or sphere it may also be any term for that boundary that states a symbol.
 */
export type Modifier = "none" | "sommerfeld" | "first-order" | "second-order" | { readonly order: number } | Term;

/** A local condition that has been added to a system. */
export interface LocalCondition {
  /** (∂u/∂ρ)/u: the bₙ of (3.2). */
  slope(mode: Pick<Mode, "eigenvalue" | "azimuthalOrder">): Complex;
  readonly symmetric: boolean;
  readonly passive: boolean;
}

const NAMES = ["none", "sommerfeld", "first-order", "second-order"];
const HIGHEST_ORDER = 8;
const ZERO = complex(0);

/** ∂u/∂ρ = (t₀ − 1/(t₁ − …)) u − around · ∂²u/∂φ², where the rungs t are linear in the angular operator. */
interface Operator {
  readonly rungs: readonly Rung[];
  readonly around: Complex;
}

function operatorOf(modifier: Exclude<Modifier, Term>, boundary: QuadricBoundary, k: Complex): Operator {
  if (modifier === "none") return { rungs: [], around: ZERO };
  if (modifier === "sommerfeld") return { rungs: [{ constant: k.mul(complex(0, 1)), linear: ZERO }], around: ZERO };
  if (typeof modifier === "string" && !NAMES.includes(modifier))
    throw new InputError("bad-value", `There is no modifier "${modifier}". ${suggestName(modifier, NAMES)}`);
  const order = typeof modifier === "string" ? NAMES.indexOf(modifier) - 1 : modifier.order;
  const isSolidSpheroid = boundary.center.length === 3 && !boundary.isRound;
  // There Bₘ is a quotient of polynomials in two operators, which is a polynomial only up to m = 2.
  if (isSolidSpheroid) requireInteger("The order of a modifier on a spheroid that is no meridian", order, 1, 2);
  requireInteger("The order of a modifier", order, 1, HIGHEST_ORDER);
  const rungs = baylissTurkelRungs(boundary, k, order, boundary.trace.space.azimuthalOrder ?? 0);
  const around = isSolidSpheroid ? baylissTurkelRungs(boundary, k, order, 1)[0].constant.sub(rungs[0].constant) : ZERO;
  return { rungs, around };
}

/** The boundary's matrices under dω. They share the projections' rule, so that the kept modes lose what they gave them. */
class AngularMatrices {
  readonly #boundary: QuadricBoundary;
  readonly #gaussPoints: (facet: Facet) => number;

  constructor(boundary: QuadricBoundary, highest: number) {
    this.#boundary = boundary;
    this.#gaussPoints = boundary.gaussPoints(highest);
  }

  mass(weight?: (unit: Point) => Scalar): SparseMatrix {
    const boundary = this.#boundary;
    return boundary.trace.mass((point, normal) => {
      const rate = boundary.angleRate(point, normal);
      return weight ? complex(weight(boundary.unitOf(point))).mul(rate) : rate;
    }, this.#gaussPoints);
  }

  /** The sum of the squares of the derivatives round the first `count` axes of the frame. All three make −Δ. */
  turning(count: number): SparseMatrix {
    const boundary = this.#boundary;
    const velocities = (point: Point): Point[] => {
      const unit = boundary.unitOf(point);
      const turned =
        unit.length === 2
          ? [[-unit[1], unit[0]]]
          : unit.slice(0, count).map((_, i) => cross([0, 0, 0].with(i, 1), unit));
      return turned.map((step) =>
        boundary.fromFrame(step.map((x, i) => x * (i === 0 ? boundary.along : boundary.across))),
      );
    };
    return boundary.trace.stiffnessAlong(
      velocities,
      (point, normal) => boundary.angleRate(point, normal),
      this.#gaussPoints,
    );
  }

  /** The parts of −Δ + k²F cos²θ. */
  operator(k: Complex): SparseMatrix[] {
    const { focalSquare, trace } = this.#boundary;
    const m = trace.space.azimuthalOrder ?? 0;
    if (focalSquare === 0 && m === 0) return [this.turning(3)];
    const potential = ([cos, sin]: Point): Complex => k.mul(k.mul(focalSquare * cos * cos)).add(m && (m / sin) ** 2);
    return [this.turning(3), this.mass(potential)];
  }
}

/** −g ∫ v Bu dω, with a field for each rung after the first. The small matrices are tridiagonal and symmetric. */
function addOperator(assembly: HarmonicAssembly, boundary: QuadricBoundary, operator: Operator, highest: number): void {
  const { system, wavenumber } = assembly;
  const { trace, across, dimension } = boundary;
  const { rungs, around } = operator;
  if (rungs.length === 0) return;
  const matrices = new AngularMatrices(boundary, highest);
  const fields = rungs.map((_, j) => (j === 0 ? trace.unknowns : system.addField(`${trace.name} ${j}`, trace.size)));
  const add = (entry: (i: number, j: number) => Scalar, matrix: SparseMatrix): void => {
    const small = rungs.map((_, i) => rungs.map((_, j) => complex(entry(i, j)).mul(-(across ** (dimension - 1)))));
    addLocalBlock(system.matrix, fields, small, matrix);
  };
  add((i, j) => (i === j ? rungs[i].constant : Math.abs(i - j) === 1 ? 1 : 0), matrices.mass());
  if (rungs.some(({ linear }) => linear.abs() > 0))
    for (const part of matrices.operator(wavenumber)) add((i, j) => (i === j ? rungs[i].linear : 0), part);
  if (around.abs() > 0) add(() => around, matrices.turning(1));
}

/** Lets a term add itself, and takes over what it claims. */
function addTerm(assembly: HarmonicAssembly, boundary: QuadricBoundary, term: Term): LocalCondition {
  const { name } = boundary.trace;
  const known = assembly.claims.length;
  term.harmonic?.(assembly);
  const [claims, ...others] = assembly.claims.splice(known);
  const symbol = claims?.symbol;
  if (!symbol || others.length > 0 || claims.trace.name !== name || claims.layer || !boundary.isRound) {
    throw new InputError(
      "bad-value",
      `To modify the DtN map, ${term.name} must act on "${name}" alone and state its symbol, and that must be a circle or sphere.`,
    );
  }
  const frequency = assembly.wavenumber.re;
  return {
    ...claims,
    slope: ({ eigenvalue }) => complex(symbol({ eigenvalue: eigenvalue / boundary.along ** 2, frequency })).neg(),
  };
}

/** Adds a modifier for all modes. `highest` is the order that its integrals must resolve. */
export function addModifier(
  assembly: HarmonicAssembly,
  boundary: QuadricBoundary,
  modifier: Modifier,
  highest: number,
): LocalCondition {
  if (typeof modifier === "object" && "name" in modifier) return addTerm(assembly, boundary, modifier);
  const operator = operatorOf(modifier, boundary, assembly.wavenumber);
  addOperator(assembly, boundary, operator, highest);
  const { rungs, around } = operator;
  return {
    symmetric: true,
    passive: rungs.every(({ linear }) => linear.abs() === 0),
    slope: ({ eigenvalue, azimuthalOrder }) =>
      rungs
        .map(({ constant, linear }) => constant.add(linear.mul(eigenvalue)))
        .reduceRight((below, rung, j) => (j === rungs.length - 1 ? rung : rung.sub(complex(1).div(below))), ZERO)
        .add(around.mul(azimuthalOrder ** 2)),
  };
}
