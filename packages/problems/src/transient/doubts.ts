// Set-ups that run, but whose answer is not that of the problem which the user has in mind.
import type { Warning } from "@anechoic/core";
import { lagrangeSpace, type Medium, Trace } from "@anechoic/fem";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Level } from "../scattering/level.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";
import type { Survey } from "./survey.ts";

/** A point of a side, and the normal out of the mesh there. */
type Station = { readonly point: Point; readonly normal: Point };

function stationsOn({ rough }: Region, side: string): Station[] {
  const rules = new Trace(lagrangeSpace(rough, { order: 2 }), side).quadrature(3);
  return rules.flatMap((rule) =>
    Array.from(rule.weights, (_, at) => ({ point: rule.point(at), normal: rule.normal(at) })),
  );
}

function flowThroughWalls({ flow }: Medium, region: Region): Warning[] {
  if (flow === undefined || (typeof flow !== "function" && flow.every((part) => part === 0))) return [];
  return [...region.walls].flatMap(([name, { type }]) => {
    if (type !== "hard" && type !== "impedance") return [];
    const crossing = stationsOn(region, name).find(({ point, normal }) => {
      const stream = typeof flow === "function" ? flow(point) : flow;
      return Math.abs(normal.reduce((sum, x, axis) => sum + x * stream[axis], 0)) > 0.02 * Math.hypot(...stream);
    });
    if (!crossing) return [];
    const message =
      `The flow passes through the wall "${name}" at ${formatPoint(crossing.point)}, which can make the run ` +
      "unstable. Give a flow that follows the walls.";
    return [{ code: "flow-through-wall", message }];
  });
}

function mediumAtOpenSides({ speed, dispersion }: Medium, region: Region, depth: number, tolerance: number): Warning[] {
  const varying = [speed, dispersion].filter((part) => typeof part === "function");
  if (varying.length === 0) return [];
  return region.opens
    .flatMap(({ sides }) => sides)
    .flatMap((name) => {
      const changing = stationsOn(region, name).find(({ point, normal }) => {
        const beyond = [depth, 10 * depth].map((step) => point.map((x, axis) => x + step * normal[axis]));
        return varying.some((at) =>
          beyond.some((place) => Math.abs(at(place) - at(point)) > tolerance * Math.max(1, Math.abs(at(point)))),
        );
      });
      if (!changing) return [];
      const message =
        `The medium still changes beyond ${formatPoint(changing.point)} on the open boundary "${name}", which takes ` +
        "it to be uniform from there on. Move the boundary outward.";
      return [{ code: "medium-at-boundary", message }];
    });
}

function lackOfData({ initial = {}, source }: TransientProblem, survey: Survey): Warning[] {
  if (survey.amplitude > 0) return [];
  const message =
    (initial.u ?? initial.velocity ?? source)
      ? "The data are zero at every point and time that was sampled. If they are a very narrow pulse, set discretization.size."
      : "Nothing sets the field going: there is no initial data, source, driven wall or incident pulse.";
  return [{ code: "no-data", message }];
}

function coarseness({ discretization = {} }: TransientProblem, survey: Survey, { order, size }: Level): Warning[] {
  const widest = discretization.size === undefined ? Infinity : survey.cellWidth(order, survey.amplitude / 20);
  if (size <= widest) return [];
  const message =
    `Cells of width ${size} and order ${order} have too few points per wavelength for these data. Take a width ` +
    `well under ${widest.toPrecision(2)}, or a higher order.`;
  return [{ code: "under-resolved", message }];
}

/** The warnings that a problem earns before it is run. */
export function doubtsOf(problem: TransientProblem, region: Region, survey: Survey, level: Level): Warning[] {
  const { medium = {} } = problem;
  return [
    ...flowThroughWalls(medium, region),
    ...mediumAtOpenSides(medium, region, survey.extent / 50, level.accuracy),
    ...lackOfData(problem, survey),
    ...coarseness(problem, survey, level),
  ];
}
