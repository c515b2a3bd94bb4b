import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import { requireSpatial } from "../retarded/sum.ts";
import { gaugeAt } from "./gauge.ts";
import type { Interior } from "./interior.ts";
import type { Lattice } from "./lattice.ts";
import type { Body } from "./obstacles.ts";

/** Whether a point is far enough outside the faces for the rule of the retarded integral: two cells, or one with no margin. */
function isDistant(lattice: Lattice, point: Point): boolean {
  const { spacing, margin, size } = lattice;
  const [low, high] = [lattice.point(0), lattice.point(size - 1)];
  const beyond = point.map((x, axis) => Math.max(0, margin + Math.max(low[axis] - x, x - high[axis]) / spacing));
  return Math.hypot(...beyond) >= (margin > 0 ? 2 : 1);
}

/** The points at which a run is read: from the nodes round them, or from the retarded integral. */
export class Probes {
  readonly distant: Point[] = [];
  /** The values in one reading. */
  readonly width: number;
  readonly #readers: ((u: Float64Array, heard: Float64Array) => number)[];

  constructor(lattice: Lattice, { components, shares }: Interior, bodies: readonly Body[], points: readonly Point[]) {
    const parts = Array.from({ length: components }, (_, part) => part);
    this.#readers = points.map(requireSpatial).flatMap((point) => {
      if (bodies.some(({ contains }) => contains(point))) {
        throw new InputError("outside-domain", `The probe ${formatPoint(point)} is inside an obstacle.`);
      }
      if (isDistant(lattice, point)) {
        const first = components * (this.distant.push(point) - 1);
        return parts.map((part) => (_: Float64Array, heard: Float64Array) => heard[first + part]);
      }
      const gauge = gaugeAt(lattice, shares, point);
      return parts.map((part) => (u: Float64Array) => gauge(u, part));
    });
    this.width = this.#readers.length;
  }

  /** The components at one probe after another, from the field at the nodes and at the distant probes. */
  read(u: Float64Array, heard: Float64Array): number[] {
    return this.#readers.map((reader) => reader(u, heard));
  }
}
