// Penetrable obstacles in time.
import { lagrangeSpace } from "@anechoic/fem";
import { incidentPulse } from "@anechoic/fem/internal";
import type { Point } from "@anechoic/mesh";
import type { Conditions } from "./conditions.ts";
import type { TransientProblem, TransientWall } from "./problem.ts";
import type { Region } from "./region.ts";

/** The penetrable walls, each by the name of its region. */
export function materialsOf({ walls }: Conditions): [string, TransientWall & { type: "penetrable" }][] {
  return [...walls].flatMap(([name, wall]) => (wall.type === "penetrable" ? [[name, wall]] : []));
}

/** What each probe adds to the scattered field: in a penetrable obstacle the incident pulse, and elsewhere nothing. */
export function incidentAtProbes(problem: TransientProblem, region: Region): ((time: number) => number)[] {
  const { incident, medium: { speed = 1 } = {}, output: { probes = [] } = {} } = problem;
  const { rough } = region;
  const cells = new Set(materialsOf(region).flatMap(([name]) => [...rough.region(name)]));
  if (!incident || cells.size === 0 || typeof speed === "function") return probes.map(() => () => 0);
  const space = lagrangeSpace(rough, { order: 10 });
  const pulse = incidentPulse(incident, { speed, dispersion: 0, flow: new Array(rough.dimension).fill(0) }, 1);
  const isInside = (probe: Point): boolean => cells.has(space.locate(probe)?.cell ?? -1);
  return probes.map((probe) => (isInside(probe) ? (time) => pulse.at(probe, time) : () => 0));
}
