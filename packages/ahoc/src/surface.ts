import { InputError } from "@anechoic/core";
import { type BoundaryClaims, type BoundaryResponse, type Trace, type UniformShape, uniformShape } from "@anechoic/fem";
import { SparseMatrix } from "@anechoic/linalg";
import { type Complex, complex, polar } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";

/** The tangential derivative whose powers a condition is written in: ∂²/∂θ² or ∂/∂θ. */
export type Tangential = "second" | "first";

function diagonalOf(matrix: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(matrix.rows);
  matrix.forEach((row, column, entry) => {
    if (row === column) diagonal[row] = entry;
  });
  return diagonal;
}

/**
 * A flat or round boundary as local conditions see it. Where it is round, θ is the angle, and on a sphere ∂²/∂θ²
 * stands for the Laplacian of the unit sphere. Where it is flat, θ is the length along it.
 */
export class Surface {
  readonly trace: Trace;
  /** Infinite if it is flat. */
  readonly radius: number;
  /** The length of one unit of θ. */
  readonly scale: number;
  /** That of the space round it. */
  readonly dimension: number;
  readonly mass: SparseMatrix;
  readonly #shape: UniformShape;
  readonly #condition: string;
  #stiffness: SparseMatrix | undefined;

  /** `condition` is what messages call the term. */
  constructor(trace: Trace, condition: string) {
    this.trace = trace;
    this.#condition = condition;
    const shape = uniformShape(trace) ?? this.refuse("is neither flat, nor part of a circle or sphere");
    if (shape.type === "round" && !shape.isOuter) this.refuse("is a hole, from which no wave leaves");
    if (shape.type === "round" && trace.space.azimuthalOrder !== undefined) {
      if (Math.abs(shape.center[1]) > 1e-5 * shape.radius) this.refuse("sweeps no sphere round the axis");
    }
    this.#shape = shape;
    this.radius = shape.type === "round" ? shape.radius : Infinity;
    this.scale = shape.type === "round" ? shape.radius : 1;
    this.dimension = trace.space.physicalDimension;
    this.mass = trace.mass();
  }

  get isRound(): boolean {
    return this.#shape.type === "round";
  }

  get stiffness(): SparseMatrix {
    this.#stiffness ??= this.trace.stiffness();
    return this.#stiffness;
  }

  /** About the highest angular order that the mesh can hold, however badly. */
  get highestOrder(): number {
    const masses = diagonalOf(this.mass);
    const steepest = diagonalOf(this.stiffness).reduce((most, entry, node) => Math.max(most, entry / masses[node]), 0);
    return 2 * this.scale * Math.sqrt(steepest);
  }

  refuse(reason: string): never {
    const near = formatPoint(this.trace.point(0));
    throw new InputError(
      "wrong-shape",
      `${this.#condition} cannot be used: the boundary through ${near} ${reason}. sommerfeld() takes any shape.`,
    );
  }

  requireRound(): this {
    return this.isRound ? this : this.refuse("is flat, but must be a circle or sphere");
  }

  /** ∫ v X u dS. Seen from inside the mesh, θ grows to the left. */
  operator(tangential: Tangential): SparseMatrix {
    if (tangential === "second") return SparseMatrix.combine([[-(this.scale ** 2), this.stiffness]]);
    if (this.dimension !== 2) this.refuse("is a surface, on which odd derivatives have no direction");
    return this.trace.derivative((_, [x, y]) => [-y, x], this.scale);
  }

  /** θ at a point of a plane boundary. */
  coordinate([x, y]: Point): number {
    const shape = this.#shape;
    if (shape.type === "flat") return shape.normal[0] * y - shape.normal[1] * x;
    return Math.atan2(y - shape.center[1], x - shape.center[0]);
  }

  /** How a condition states its symbol, which is given as a function of X and of the frequency. */
  statement(
    tangential: Tangential,
    symbol: (X: Complex, frequency: number) => Complex,
  ): Pick<BoundaryClaims, "trace" | "symbol" | "responses"> {
    const { trace, scale } = this;
    if (tangential === "second") {
      return { trace, symbol: ({ eigenvalue, frequency }) => symbol(complex(-eigenvalue * scale ** 2), frequency) };
    }
    const responses = (frequency: number): BoundaryResponse[] =>
      [0, 1, -1, 2, -2].map((order) => {
        const value = (point: Point): Complex => polar(1, order * this.coordinate(point));
        return { value, flux: (point) => value(point).mul(symbol(complex(0, order), frequency)) };
      });
    return { trace, responses };
  }
}
