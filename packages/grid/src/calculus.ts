import type { Point } from "@anechoic/mesh";
import { Band } from "./algebra/band.ts";
import { type IndexBox, withRange } from "./algebra/box.ts";
import type { Expression } from "./algebra/expression.ts";
import { type NodeFunction, pointwise } from "./algebra/pointwise.ts";
import type { Line, LineOperators } from "./differences/differences.ts";
import { type Grid, SIDES, type Side, sideOf } from "./grid.ts";
import type { Edge, Layout } from "./layout.ts";

/** Places and derivatives on a grid with its layers. Stretched axes and layers that slow waves are a metric here. */
export class Calculus {
  readonly grid: Grid;
  /** All nodes. */
  readonly box: IndexBox;
  /** The nodes that are not in a layer. */
  readonly domain: IndexBox;
  readonly edges: readonly Edge[];
  readonly lines: readonly Line[];
  /** For each axis, di/dx at each node. */
  readonly metrics: readonly Float64Array[];
  readonly #operators: readonly LineOperators[];
  readonly #metricBands: readonly Band[];
  readonly #layout: Layout;
  readonly #mirrored = new Map<string, LineOperators>();

  constructor(layout: Layout) {
    const { grid, domain, edges, differences } = layout;
    this.#layout = layout;
    this.grid = grid;
    this.box = grid.axes.map(({ nodes }) => [0, nodes.length]);
    this.domain = domain;
    this.edges = edges;
    this.lines = grid.axes.map(({ nodes, isPeriodic }, axis) => ({ axis, size: nodes.length, isPeriodic }));
    this.#operators = this.lines.map((line) => differences[line.axis].on(line));
    this.metrics = grid.axes.map(({ widths }) => widths.map((width) => 1 / width));
    for (const { side, layer } of edges) {
      this.depths(side).forEach((depth, node) => {
        if (depth > 0) this.metrics[side.axis][node] *= layer?.slowdown?.(depth) ?? 1;
      });
    }
    this.#metricBands = this.metrics.map(Band.diagonal);
  }

  /** The coordinates of a node. */
  pointOf(node: readonly number[]): Point {
    return node.map((index, axis) => this.grid.axes[axis].nodes[index]);
  }

  /** The two sides of an axis, or none if it is periodic or its layers are joined. */
  endsOf(axis: number): Side[] {
    return this.lines[axis].isPeriodic
      ? []
      : SIDES.slice(2 * axis, 2 * axis + 2).map((name) => sideOf(this.grid, name));
  }

  /** The index, along its axis, of the node that lies so many nodes inside the outer end of a side. */
  indexAt({ axis, outward }: Side, inset = 0): number {
    return outward < 0 ? inset : this.lines[axis].size - 1 - inset;
  }

  /** The nodes on the outer end of a side. */
  face(side: Side): IndexBox {
    return withRange(this.box, side.axis, [this.indexAt(side), this.indexAt(side) + 1]);
  }

  /** On a side: the sum of the weights times the values at 0, 1, 2, … nodes inside it. Zero elsewhere. */
  inward(side: Side, weights: readonly number[], values: Expression): Expression {
    const row = weights.map((weight, inset) => [this.indexAt(side, inset), weight] as const);
    return values.along(
      side.axis,
      new Band(this.indexAt(side) + 1, (node) => (node === this.indexAt(side) ? row : [])),
    );
  }

  /** How deep each node of its axis lies in a side's layer, from 0 to 1. Joined layers share their seam. */
  depths({ name, axis, outward }: Side): Float64Array {
    const { layer, clearCells = 0 } = this.edges.find(({ side }) => side.name === name) ?? {};
    const [first, end] = this.domain[axis];
    return Float64Array.from(this.grid.axes[axis].nodes, (_, node) =>
      Math.max(0, ((outward < 0 ? first - node : node - end + 1) - clearCells) / (layer?.cells ?? Infinity)),
    );
  }

  /** The nodes of a side's layer. */
  layer({ axis, outward }: Side): IndexBox {
    const [first, end] = this.domain[axis];
    return withRange(this.box, axis, outward < 0 ? [0, first] : [end, this.lines[axis].size]);
  }

  /** The quadrature weights of an axis, in units of its spacing. */
  weights(axis: number): Float64Array {
    return this.#operators[axis].weights;
  }

  /** The parity of one of the equation's fields at a side, or 0 if that is no mirror. */
  parityAt(side: Side, index: number): number {
    return this.edges.find((edge) => edge.side.name === side.name)?.plan.parities?.(side)?.[index] ?? 0;
  }

  /** The operators of an axis: for values with the parities of one of the equation's fields, if that is given. */
  #operatorsFor(axis: number, index: number | undefined): LineOperators {
    const parities = index === undefined ? [] : this.endsOf(axis).map((side) => this.parityAt(side, index));
    if (!parities.some(Boolean)) return this.#operators[axis];
    const key = `${axis} ${parities}`;
    const operators = this.#mirrored.get(key) ?? this.#layout.differences[axis].on({ ...this.lines[axis], parities });
    this.#mirrored.set(key, operators);
    return operators;
  }

  /** The first derivative. If the values are the flux of one of the equation's fields, say which: mirrors then count. */
  derivative(axis: number, values: Expression, fluxOf?: number): Expression {
    return this.#operatorsFor(axis, fluxOf).first(values).along(axis, this.#metricBands[axis]);
  }

  /** The second derivative on a narrow stencil, with a slope of zero at the ends. */
  secondDerivative(axis: number, values: Expression): Expression {
    const operators = this.#operatorsFor(axis, this.#layout.dynamics.waves ? 0 : undefined);
    return operators.second(values, this.metrics[axis]).along(axis, this.#metricBands[axis]);
  }

  /** What a flux through a side adds to the derivative of that flux along its axis. */
  outflow(side: Side, flux: Expression): Expression {
    const node = this.indexAt(side);
    return this.inward(side, [(side.outward * this.metrics[side.axis][node]) / this.weights(side.axis)[node]], flux);
  }

  /** The derivative of a flux that does not pass the ends: the negated adjoint of the derivative. */
  sealedDerivative(axis: number, flux: Expression): Expression {
    return this.endsOf(axis).reduce((sum, side) => sum.plus(this.outflow(side, flux), -1), this.derivative(axis, flux));
  }

  /** Values times a function of one coordinate, dealiased if the differences ask for it. */
  scaled(axis: number, factor: (coordinate: number) => number, values: Expression): Expression {
    const { fine } = this.#operators[axis];
    const { nodes, from, to } = this.grid.axes[axis];
    if (!fine) return values.along(axis, Band.diagonal(nodes.map(factor)));
    const factors = Array.from({ length: fine.size }, (_, node) => factor(from + ((to - from) * node) / fine.size));
    return fine.down(fine.up(values).along(axis, Band.diagonal(factors)));
  }

  /** `count` nonlinear functions of some values, dealiased if the differences ask for it. */
  products(values: readonly Expression[], count: number, compute: NodeFunction): Expression[] {
    const fines = this.#operators.map(({ fine }) => fine);
    const box: IndexBox = this.box.map((range, axis) => [0, fines[axis]?.size ?? range[1]]);
    const inputs = values.map((value) => fines.reduce((raised, fine) => fine?.up(raised) ?? raised, value));
    return pointwise(box, inputs, count, compute).map((value) =>
      fines.reduce((lowered: Expression, fine) => fine?.down(lowered) ?? lowered, value),
    );
  }
}
