import type { ComplexArray, Rule } from "@anechoic/math";
import type { CellShape, Point } from "@anechoic/mesh";
import { sideShape } from "@anechoic/mesh/internal";
import { cellRule } from "../elements/quadrature.ts";
import { FacetQuadrature } from "../space/facet-quadrature.ts";
import type { Space } from "../space/space.ts";

/** A field and its derivative along the normal out of the mesh, at the nodes of a trace or the points of a rule. */
export interface CauchyData {
  readonly value: ComplexArray;
  readonly flux: ComplexArray;
}

/** Where a patch lies in the unit cell of its facet. The middle quarter of a triangle has a negative scale. */
interface Placement {
  readonly origin: readonly number[];
  readonly scale: number;
}

/** A rule serves points that are this many radii from its patch's centre. */
const WELL_APART = 2.2;

/** Patches below the first scale are not kept, and those below the second are not divided. */
const [SMALLEST_KEPT, SMALLEST] = [2 ** -4, 2 ** -32];

function quarters(shape: CellShape, { origin, scale }: Placement): Placement[] {
  const half = scale / 2;
  const at = (steps: number[], size: number): Placement => ({
    origin: origin.map((x, axis) => x + half * steps[axis]),
    scale: size,
  });
  if (origin.length === 1) return [at([0], half), at([1], half)];
  return [at([0, 0], half), at([1, 0], half), at([0, 1], half), at([1, 1], shape === "quad" ? half : -half)];
}

function placedRule(whole: Rule, { origin, scale }: Placement): Rule {
  if (scale === 1) return whole;
  return {
    points: whole.points.map((x, at) => origin[at % origin.length] + scale * x),
    weights: whole.weights.map((weight) => weight * Math.abs(scale) ** origin.length),
  };
}

function interpolated({ count, nodes, values }: FacetQuadrature, { re, im }: ComplexArray): ComplexArray {
  const atPoints = (nodal: Float64Array): Float64Array =>
    new Float64Array(count).map((_, point) =>
      nodes.reduce((sum, node, local) => sum + values[point * nodes.length + local] * nodal[node], 0),
    );
  return { re: atPoints(re), im: atPoints(im) };
}

/** A facet, or a part of one, with Cauchy data at its Gauss points. It divides itself for points that are near it. */
export class Patch {
  readonly rule: FacetQuadrature;
  readonly data: CauchyData;
  readonly #center: Point;
  readonly #radius: number;
  readonly #divide: (() => Patch[]) | undefined;
  readonly #isKept: boolean;
  #parts: Patch[] | undefined;

  constructor(space: Space, on: Pick<FacetQuadrature, "facet" | "nodes">, nodal: CauchyData, part?: Placement) {
    const { dimension, shapes } = space.mesh;
    const shape = sideShape(shapes[on.facet.cell], on.facet.side);
    const placement = part ?? { origin: new Array<number>(dimension - 1).fill(0), scale: 1 };
    const rule = placedRule(cellRule(shape, Math.max(6, space.order + 3)), placement);
    this.rule = new FacetQuadrature(space, on.facet, on.nodes, rule);
    this.data = { value: interpolated(this.rule, nodal.value), flux: interpolated(this.rule, nodal.flux) };
    const points = Array.from(rule.weights, (_, index) => this.rule.point(index));
    this.#center = points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
    this.#radius = Math.max(...points.map((point) => this.#distanceTo(point)));
    this.#isKept = Math.abs(placement.scale) > SMALLEST_KEPT;
    if (Math.abs(placement.scale) <= SMALLEST) return;
    this.#divide = () => quarters(shape, placement).map((quarter) => new Patch(space, on, nodal, quarter));
  }

  /** Appends the patches whose rules together integrate a kernel that is singular at a point. */
  collect(point: Point, patches: Patch[]): void {
    if (this.#distanceTo(point) > WELL_APART * this.#radius) patches.push(this);
    else if (this.#divide) {
      const parts = this.#parts ?? this.#divide();
      if (this.#isKept) this.#parts = parts;
      for (const part of parts) part.collect(point, patches);
    }
  }

  #distanceTo(point: Point): number {
    let square = 0;
    for (let axis = 0; axis < point.length; axis++) square += (point[axis] - this.#center[axis]) ** 2;
    return Math.sqrt(square);
  }
}
