import type { Solution } from "@anechoic/fem";
import type { Complex } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { Domain } from "./domain.ts";
import { spiral } from "./inclusions.ts";
import type { ScatteringProblem } from "./problem.ts";

/** With fewer outputs of a kind than this, two solutions could agree on all of them by chance. */
export const ENOUGH = 24;

/** The values by which a solution is reported and judged. */
export interface Readings {
  readonly probes: Complex[];
  readonly farField: Complex[];
  /** Values near the outputs, which count in the error estimate only. */
  readonly guards: Complex[];
}

/** The greatest difference between the readings of two solutions. */
export function discrepancy(first: Readings, second: Readings): number {
  const gaps = (["probes", "farField", "guards"] as const).map((key) =>
    first[key].reduce((most, value, index) => Math.max(most, value.sub(second[key][index]).abs()), 0),
  );
  return Math.max(...gaps);
}

/** Whether each probe reads the total field, as it does in a penetrable obstacle. One that reads nothing is refused. */
export function checkedProbes(domain: Pick<Domain, "center" | "mediumAt">, probes: readonly Point[]): boolean[] {
  return probes.map((probe, index) => {
    const refuse = (code: string, reason: string): never => {
      throw new KeyError(["output", "probes", index], code, `The probe at ${formatPoint(probe)} ${reason}.`);
    };
    if (probe.length !== domain.center.length || !probe.every(Number.isFinite)) {
      refuse("bad-point", `needs ${domain.center.length} finite coordinates`);
    }
    const medium = domain.mediumAt(probe);
    if (medium === "solid") refuse("probe-in-obstacle", "is inside an obstacle that no wave enters");
    return medium === "penetrable";
  });
}

/** Reads the same values from each solution of a problem. */
export class Reader {
  readonly #domain: Domain;
  readonly #probes: readonly Point[];
  readonly #isTotal: readonly boolean[];
  readonly #directions: readonly (number | Point)[];
  readonly #watchesAll: boolean;
  #guardPoints: Point[] | undefined;

  constructor(domain: Domain, { probes = [], farField = [] }: ScatteringProblem["output"] = {}) {
    this.#domain = domain;
    this.#probes = probes;
    this.#directions = farField;
    this.#watchesAll = probes.length + farField.length === 0;
    this.#isTotal = checkedProbes(domain, probes);
  }

  /** The points at which the error counts: the probes, or a sample of the whole mesh if nothing is asked for. */
  get watched(): readonly Point[] {
    if (!this.#watchesAll) return this.#probes;
    const { parts = [this.#domain] } = this.#domain;
    return parts
      .flatMap(({ center, radius }) => spiral(center, radius, Math.ceil(200 / Math.min(parts.length, 10))))
      .filter((point) => this.#domain.mediumAt(point) !== "solid");
  }

  /** Whether any of them is in the mesh or within `margin` of it. */
  isPointwise(margin: number): boolean {
    return this.#watchesAll || this.#probes.some((probe) => this.#nearest(probe).gap < margin);
  }

  read(field: Solution): Readings {
    this.#guardPoints ??= this.#watchesAll ? [...this.watched] : this.#guardsOfProbes(field);
    const needsAngles = this.#watchesAll || (this.#directions.length > 0 && this.#directions.length < ENOUGH);
    const angles = Array.from(
      { length: needsAngles ? ENOUGH : 0 },
      (_, index) => (2 * Math.PI * (index + 0.3)) / ENOUGH,
    );
    return {
      probes: this.#probes.map((probe, index) => (this.#isTotal[index] ? field.totalAt(probe) : field.at(probe))),
      farField: this.#directions.map((direction) => field.farField(direction)),
      guards: [...this.#guardPoints.map((point) => field.at(point)), ...angles.map((angle) => field.farField(angle))],
    };
  }

  /** The circle that a point is nearest to, and how far outside it the point is. */
  #nearest([x, y]: Point): { center: Point; radius: number; gap: number } {
    const { parts = [this.#domain] } = this.#domain;
    return parts
      .map(({ center, radius }) => ({ center, radius, gap: Math.hypot(x - center[0], y - center[1]) - radius }))
      .reduce((best, circle) => (circle.gap < best.gap ? circle : best));
  }

  /** A few more points in the cell of each probe, or on its circle if it is beyond the mesh. */
  #guardsOfProbes({ space }: Solution): Point[] {
    if (this.#probes.length >= ENOUGH) return [];
    const count = Math.min(6, Math.ceil(ENOUGH / this.#probes.length));
    return this.#probes.flatMap((probe) => {
      const location = space.locate(probe);
      if (location) {
        // On the way to the middle of the cell, whatever its shape.
        return Array.from({ length: count }, (_, index) => [
          ...space.mesh.place(
            location.cell,
            location.reference.map((x) => x + ((0.3 - x) * (index + 1)) / (count + 2)),
          ),
        ]);
      }
      const { center, radius, gap } = this.#nearest(probe);
      const start = Math.atan2(probe[1] - center[1], probe[0] - center[0]);
      const r = radius + Math.max(gap, 0);
      return Array.from({ length: count }, (_, index) => start + 0.9 * (index + 1))
        .map((angle) => [center[0] + r * Math.cos(angle), center[1] + r * Math.sin(angle)])
        .filter((point) => this.#domain.mediumAt(point) !== "solid");
    });
  }
}
