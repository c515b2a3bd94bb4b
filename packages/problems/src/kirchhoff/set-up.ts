import type { BoxObstacle, FieldValue, RadiateOptions } from "@anechoic/kirchhoff";
import { distance } from "@anechoic/math/internal";
import { formatPoint, type Point } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { Formula } from "../formula.ts";
import type { KirchhoffFile } from "./schema.ts";

type Box = Omit<KirchhoffFile["domain"], "type">;
type Shape = NonNullable<KirchhoffFile["obstacles"]>[number]["shape"];

/** The share of a shape's size within which a point is on its wall, and so outside it. */
const ON_WALL = 1e-9;

export const isSolid = ({ medium }: KirchhoffFile): boolean => medium !== undefined && "density" in medium;

/** The ranges of a box, or of the box round a sphere. */
export function rangesOf(shape: Box | Shape): number[][] {
  if (!("radius" in shape)) return [shape.x, shape.y, shape.z];
  return (shape.center ?? [0, 0, 0]).map((middle) => [middle - shape.radius, middle + shape.radius]);
}

function containsOf(shape: Shape): (point: Point) => boolean {
  if (shape.type === "sphere")
    return (point) => distance(point, shape.center ?? [0, 0, 0]) < (1 - ON_WALL) * shape.radius;
  const ranges = rangesOf(shape);
  return (point) =>
    ranges.every(([from, to], axis) => Math.abs(2 * point[axis] - from - to) < (1 - ON_WALL) * (to - from));
}

function fieldOf(
  file: KirchhoffFile,
  parts: readonly Formula[],
  key: (string | number)[],
): (point: Point, time?: number) => FieldValue {
  if (parts.length !== (isSolid(file) ? 3 : 1)) {
    throw new KeyError(key, "bad-value", "It must be one formula in a fluid, and a list of three in a solid.");
  }
  if (parts.length === 1) return (point, time = 0) => parts[0](point[0], point[1], point[2], time);
  return (point, time = 0) => parts.map((part) => part(point[0], point[1], point[2], time));
}

function obstaclesOf(file: KirchhoffFile): BoxObstacle[] {
  const domain = rangesOf(file.domain);
  return (file.obstacles ?? []).map(({ shape, condition = { type: "soft" } }, index) => {
    const key = ["obstacles", index, "condition"];
    if (rangesOf(shape).some(([from, to], axis) => from < domain[axis][0] || to > domain[axis][1])) {
      throw new KeyError(["obstacles", index, "shape"], "bad-value", "It must lie in the domain. Enlarge that.");
    }
    if (isSolid(file) && (condition.type === "hard" || condition.type === "neumann")) {
      throw new KeyError(key, "bad-value", "In a solid it must give the displacement: soft or dirichlet.");
    }
    const contains = containsOf(shape);
    if (condition.type === "dirichlet") {
      return { contains, condition: { type: "dirichlet", value: fieldOf(file, condition.value, [...key, "value"]) } };
    }
    if (condition.type !== "neumann") return { contains, condition };
    return { contains, condition: { type: "neumann", value: ([x, y, z], time) => condition.value(x, y, z, time) } };
  });
}

/** What all the runs of a file share. */
export function runOf(file: KirchhoffFile): RadiateOptions {
  const { medium, initial = {}, source, endTime, output } = file;
  const { type, ...settings } = file.boundaries?.outer ?? { type: "open" };
  if (isSolid(file) && type === "one-surface") {
    throw new KeyError(["boundaries", "outer"], "bad-value", "A solid needs the two-surface condition.");
  }
  if (isSolid(file) && initial.support) {
    throw new KeyError(["initial", "support"], "bad-value", "In a solid the initial data must lie in the domain.");
  }
  const obstacles = obstaclesOf(file);
  const buried = output.probes.findIndex((point) => obstacles.some(({ contains }) => contains(point)));
  if (buried >= 0) {
    const message = `The probe ${formatPoint(output.probes[buried])} is inside an obstacle.`;
    throw new KeyError(["output", "probes", buried], "outside-domain", message);
  }
  const [u, velocity] = (["u", "velocity"] as const).map(
    (name) => initial[name] && fieldOf(file, initial[name], ["initial", name]),
  );
  return {
    ...{ medium, obstacles, endTime, probes: output.probes, ...settings },
    condition: type === "open" ? "two-surface" : type,
    initial: { u, velocity, support: initial.support },
    source: source && fieldOf(file, source, ["source"]),
  };
}
