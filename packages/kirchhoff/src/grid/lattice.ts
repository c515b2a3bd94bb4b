import { InputError } from "@anechoic/core";
import type { Grid } from "@anechoic/grid";
import { isUniform } from "@anechoic/grid/internal";
import type { Point } from "@anechoic/mesh";
import { requireSmallRim } from "../limits.ts";

/** A node on the faces of a box. */
export interface RimNode {
  readonly node: number;
  /** The sum of the outward normals of the faces that it lies on. */
  readonly outward: Point;
  /** m: 1 on a face, 2 on an edge and 3 at a vertex. */
  readonly faces: number;
  /** The node that is one step inward from all of them. */
  readonly inner: number;
}

/** The nodes of a grid of cubes, with a margin of more cubes on every side. x runs fastest. */
export class Lattice {
  readonly spacing: number;
  readonly margin: number;
  readonly counts: readonly number[];
  readonly strides: readonly number[];
  readonly size: number;
  readonly #origin: Point;

  constructor({ axes }: Grid, margin: number) {
    const spacing = axes[0].widths[0];
    const isCubic = axes.every(
      (axis) => !axis.isPeriodic && isUniform(axis) && Math.abs(axis.widths[0] / spacing - 1) < 1e-9,
    );
    if (axes.length !== 3 || !isCubic) {
      const message = "Kirchhoff's formula needs a grid in three dimensions, of equal cubes, with no periodic axis.";
      throw new InputError("unfit-grid", message);
    }
    if (axes.some(({ nodes }) => nodes.length < 3)) {
      throw new InputError("unfit-grid", "Kirchhoff's formula needs two cells or more along each axis of the grid.");
    }
    this.spacing = spacing;
    this.margin = margin;
    this.counts = axes.map(({ nodes }) => nodes.length + 2 * margin);
    this.strides = [1, this.counts[0], this.counts[0] * this.counts[1]];
    this.size = this.strides[2] * this.counts[2];
    requireSmallRim(this.counts);
    this.#origin = axes.map(({ from }) => from - margin * spacing);
  }

  /** A node's number along an axis. */
  place(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.counts[axis];
  }

  point(node: number): Point {
    return this.#origin.map((start, axis) => start + this.spacing * this.place(node, axis));
  }

  /** Half way to the next node along an axis. */
  midpoint(node: number, axis: number): Point {
    return this.point(node).map((x, own) => (own === axis ? x + this.spacing / 2 : x));
  }

  /** The cells between a node and the outside. */
  inset(node: number): number {
    return this.counts.reduce((least, count, axis) => {
      const place = this.place(node, axis);
      return Math.min(least, place, count - 1 - place);
    }, Infinity);
  }

  /** The nodes that are at least so many cells from the outside. */
  within(inset: number): Int32Array {
    return new Int32Array(this.size).map((_, node) => node).filter((node) => this.inset(node) >= inset);
  }

  /** Those that are exactly so many. */
  rim(inset: number): RimNode[] {
    return [...this.within(inset)].flatMap((node) => {
      const outward = this.counts.map(
        (count, axis) =>
          Number(this.place(node, axis) === count - 1 - inset) - Number(this.place(node, axis) === inset),
      );
      const faces = outward.filter((part) => part !== 0).length;
      const inner = outward.reduce((at, part, axis) => at - part * this.strides[axis], node);
      return faces > 0 ? { node, outward, faces, inner } : [];
    });
  }

  /** A rim node's share of each of its faces, by the trapezoidal rule. */
  weight({ faces }: RimNode): number {
    return this.spacing ** 2 / 2 ** (faces - 1);
  }
}
