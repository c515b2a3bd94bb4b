import type { Point, Shape } from "./contour.ts";

/** One shape in both forms. It can be passed to `boundaryIntegral` as it is. */
export type StandardShape = Shape & {
  /** The `shape` entry of a problem file. */
  readonly file: Readonly<Record<string, unknown>>;
  /** A point well inside. */
  readonly inside: Point;
};

/** The kite of Colton and Kress, within 2.07 of the origin. */
export const kite: StandardShape = {
  curve: (t) => [Math.cos(t) + 0.65 * Math.cos(2 * t) - 0.65, 1.5 * Math.sin(t)],
  file: { type: "curve", x: "cos(t) + 0.65*cos(2*t) - 0.65", y: "1.5*sin(t)" },
  inside: [0, 0.2],
};

/** A smooth C within 1.4 of the origin, which lies in its hollow. It opens towards −x and is not star-shaped. */
export const cavity: StandardShape = {
  curve: (t) => [
    (1 + 0.4 * Math.cos(t)) * Math.cos(2.4 * Math.sin(t)),
    (1 + 0.4 * Math.cos(t)) * Math.sin(2.4 * Math.sin(t)),
  ],
  file: { type: "curve", x: "(1 + 0.4*cos(t))*cos(2.4*sin(t))", y: "(1 + 0.4*cos(t))*sin(2.4*sin(t))" },
  inside: [1, 0.1],
};

/** A star of five rounded arms, within 1.3 of the origin. */
export const star: StandardShape = {
  curve: (t) => [(1 + 0.3 * Math.cos(5 * t)) * Math.cos(t), (1 + 0.3 * Math.cos(5 * t)) * Math.sin(t)],
  file: { type: "curve", x: "(1 + 0.3*cos(5*t))*cos(t)", y: "(1 + 0.3*cos(5*t))*sin(t)" },
  inside: [0.1, 0.2],
};

/** A circle. */
export function circle(radius: number, center: Point = [0, 0]): StandardShape {
  return { ...ellipse([radius, radius], center), file: { type: "circle", center, radius } };
}

/** An ellipse whose first axis is turned anticlockwise by `degrees`. */
export function ellipse(semiAxes: Point, center: Point = [0, 0], degrees = 0): StandardShape {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  const curve = (t: number): Point => {
    const [x, y] = [semiAxes[0] * Math.cos(t), semiAxes[1] * Math.sin(t)];
    return [center[0] + cos * x - sin * y, center[1] + sin * x + cos * y];
  };
  return { curve, file: { type: "ellipse", center, semiAxes, angle: degrees }, inside: center };
}

/** A polygon, with a point inside it. */
export function polygon(points: readonly Point[], inside: Point): StandardShape {
  return { polygon: points, file: { type: "polygon", points }, inside };
}

/** The square of side 2 about the origin. */
export const square: StandardShape = polygon(
  [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
  [0.1, 0.2],
);

/** The square without its upper right quarter. */
export const lShape: StandardShape = polygon(
  [
    [-1, -1],
    [1, -1],
    [1, 0],
    [0, 0],
    [0, 1],
    [-1, 1],
  ],
  [-0.4, -0.5],
);
