import { along, distance } from "@anechoic/math/internal";
import { formatPoint, type Point } from "@anechoic/mesh";
import { KeyError } from "../../file/document.ts";
import { checkedProbes, ENOUGH, type Readings } from "../readings.ts";
import type { SolidDomain } from "./domain.ts";
import type { SolidField, SolidProblem } from "./problem.ts";
import { isSpacePoint, spreadDirections, spreadPoints } from "./vectors.ts";

function checkedDirection(direction: number | Point, index: number): Point {
  if (isSpacePoint(direction) && Math.hypot(...direction) > 0) return direction;
  const found = typeof direction === "number" ? "an angle" : formatPoint(direction);
  throw new KeyError(
    ["output", "farField", index],
    "bad-direction",
    `A direction in space is a vector of 3 components that are not all zero, such as [0, 0, 1], but this is ${found}.`,
  );
}

/** Reads the same values from each solution of a problem in space. */
export class SolidReader {
  /** Whether the error counts at some point in or near the elements. */
  readonly isPointwise: boolean;
  readonly #probes: readonly Point[];
  readonly #isTotal: readonly boolean[];
  readonly #directions: readonly Point[];
  readonly #guardPoints: readonly Point[];
  readonly #guardDirections: readonly Point[];

  /** `spacing` is about the distance over which the error of the elements changes sign. */
  constructor(domain: SolidDomain, spacing: number, { probes = [], farField = [] }: SolidProblem["output"] = {}) {
    const { balls, mediumAt } = domain;
    /** How far a point is beyond the elements, less a share of their radius. */
    const clearance = (point: Point, share = 0): number =>
      Math.min(...balls.map(({ center, radius }) => distance(point, center) - (1 + share) * radius));
    const watchesAll = probes.length + farField.length === 0;
    this.#probes = probes;
    this.#isTotal = checkedProbes({ center: balls[0].center, mediumAt }, probes);
    this.#directions = farField.map(checkedDirection);
    this.isPointwise = watchesAll || probes.some((probe) => clearance(probe, 0.2) < 0);
    this.#guardDirections =
      watchesAll || (farField.length > 0 && farField.length < ENOUGH) ? spreadDirections(ENOUGH) : [];
    const steps = probes.length < ENOUGH ? spreadDirections(6) : [];
    const nearProbes = probes.flatMap((probe) => {
      const reach = Math.max(spacing, clearance(probe) / 2);
      return steps.map((step) => along(probe, step, reach));
    });
    const points = watchesAll
      ? balls.flatMap(({ center, radius }) => spreadPoints(center, radius, Math.ceil(400 / balls.length)))
      : nearProbes;
    this.#guardPoints = points.filter((point) => mediumAt(point) !== "solid");
  }

  read(field: SolidField): Readings {
    return {
      probes: this.#probes.map((probe, index) => (this.#isTotal[index] ? field.totalAt(probe) : field.at(probe))),
      farField: this.#directions.map((direction) => field.farField(direction)),
      guards: [
        ...this.#guardPoints.map((point) => field.at(point)),
        ...this.#guardDirections.map((direction) => field.farField(direction)),
      ],
    };
  }
}
