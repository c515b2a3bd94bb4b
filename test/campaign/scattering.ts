import { type Complex, discSeries } from "@anechoic/math";
import { boundaryIntegral, type Incident, type Point, type Wall } from "../reference/boundary-integral.ts";
import { circle, ellipse, polygon, type StandardShape } from "../reference/shapes.ts";
import { type Case, Dice } from "./trial.ts";

const TURN = 2 * Math.PI;

/** A shape that is star-shaped about its centre, with its distance from there at any angle. */
interface Body {
  readonly name: string;
  readonly shape: StandardShape;
  readonly center: Point;
  readonly radius: number;
  /** A point of the wall, or one moved along the ray from the centre by a factor. */
  along(t: number, factor: number): Point;
}

function flower(dice: Dice, radius: number, [x, y]: Point): StandardShape {
  const [arms, depth, phase] = [dice.pick(2, 3, 4, 5, 7), dice.between(0.03, 0.35), dice.between(0, TURN)];
  const mean = radius / (1 + depth);
  const r = `${mean}*(1 + ${depth}*cos(${arms}*t + ${phase}))`;
  const distance = (t: number): number => mean * (1 + depth * Math.cos(arms * t + phase));
  return {
    curve: (t) => [x + distance(t) * Math.cos(t), y + distance(t) * Math.sin(t)],
    file: { type: "curve", x: `${x} + ${r}*cos(t)`, y: `${y} + ${r}*sin(t)` },
    inside: [x, y],
  };
}

function randomBody(dice: Dice, name: string, radius: number, center: Point): Body {
  const sides = dice.pick(3, 4, 5, 6);
  const corners = Array.from({ length: sides }, (_, index): Point => {
    const [angle, r] = [(TURN * (index + dice.between(-0.15, 0.15))) / sides, radius * dice.between(0.6, 1)];
    return [center[0] + r * Math.cos(angle), center[1] + r * Math.sin(angle)];
  });
  const shapes: Record<string, () => StandardShape> = {
    disc: () => circle(radius, center),
    ellipse: () => ellipse([radius, radius * dice.scale(0.12, 1)], center, dice.between(0, 180)),
    flower: () => flower(dice, radius, center),
    polygon: () => polygon(corners, center),
  };
  const shape = shapes[name]();
  const onPolygon = (t: number): Point => {
    const [side, share] = [Math.floor((sides * t) / TURN), ((sides * t) / TURN) % 1];
    const [from, to] = [corners[side], corners[(side + 1) % sides]];
    return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
  };
  const along = (t: number, factor: number): Point => {
    const [x, y] = "curve" in shape ? shape.curve(t) : onPolygon(t);
    return [center[0] + factor * (x - center[0]), center[1] + factor * (y - center[1])];
  };
  return { name, shape, center, radius, along };
}

function randomWall(dice: Dice, { name }: Body): Wall {
  const impedance: Wall = { type: "impedance", value: dice.scale(0.1, 5) };
  const penetrable: Wall = { type: "penetrable", index: dice.scale(0.6, 2), density: dice.pick(1, dice.scale(0.3, 3)) };
  return name === "polygon" ? dice.pick<Wall>("soft", "hard") : dice.pick<Wall>("soft", "hard", impedance, penetrable);
}

/** One to three bodies of any shape, size, place and wall, under a plane wave or a source, read near and far. */
export function scatteringCase(seed: number, { highestPhase = 40 } = {}): Case {
  const dice = new Dice(seed);
  const size = dice.pick(1, 1, dice.scale(0.01, 100));
  const count = dice.pick(1, 1, 1, 2, 3);
  const spacing = size * dice.scale(2.7, 6);
  const [x, y] = [size * dice.between(-3, 3), size * dice.between(-3, 3)];
  const bodies = Array.from({ length: count }, (_, index) =>
    randomBody(dice, dice.pick("disc", "ellipse", "flower", "polygon"), size * (index ? dice.between(0.3, 1) : 1), [
      x + (index === 1 ? spacing : 0),
      y + (index === 2 ? spacing : 0),
    ]),
  );
  const walls = bodies.map((body) => randomWall(dice, body));
  const wavenumber =
    dice.pick(dice.scale(0.01, 2), dice.scale(2, highestPhase / count), dice.scale(2, highestPhase / count)) / size;
  const near = (low: number, high: number): Point => bodies[0].along(dice.between(0, TURN), 1 + dice.scale(low, high));
  const incident: Incident =
    dice.between(0, 1) < 0.7
      ? { type: "plane", angle: dice.between(0, TURN) }
      : { type: "point", position: near(0.2, 0.6) };
  const far: Point = [x - size * dice.scale(2, 100), y - size * dice.scale(2, 100)];
  const probes = dice.pick([], [far], [near(0.03, 0.6)], [near(0.03, 0.6), near(0.03, 0.6), far]);
  const angles = Array.from({ length: dice.pick(probes.length ? 0 : 1, 1, 5) }, () => dice.between(0, TURN));
  // The oracle has some eight digits at corners.
  const tolerance = dice.scale(bodies.some(({ name }) => name === "polygon") ? 1e-6 : 1e-9, 1e-2);
  const degrees = (angle: number): number => (angle * 360) / TURN;
  const names = bodies.map(({ name }, index) => `${Object(walls[index]).type ?? walls[index]} ${name}`);
  return {
    label: `scattering ${seed}: ${names.join(", ")}, ${incident.type}, ka = ${(wavenumber * size).toPrecision(2)}`,
    file: {
      kind: "scattering",
      wavenumber,
      incident: incident.type === "plane" ? { type: "plane", angle: degrees(incident.angle) } : incident,
      obstacles: bodies.map(({ shape }, index) => ({ shape: shape.file, condition: walls[index] })),
      tolerance,
      output: { probes, farField: angles.map(degrees) },
    },
    errorOf(result) {
      const exact =
        count === 1 && bodies[0].name === "disc"
          ? discSeries({ wavenumber, radius: size, center: [x, y], wall: walls[0], incident })
          : boundaryIntegral({
              wavenumber,
              obstacles: bodies.map(({ shape }, index) => ({ shape, wall: walls[index] })),
            }).scatter(incident);
      const values: Complex[] = [
        ...probes.map((probe) => exact.at(probe)),
        ...angles.map((angle) => exact.farField(angle)),
      ];
      const found = [result.probes, result.farField].flat() as number[][];
      return Math.max(...found.map(([re, im], index) => values[index].sub({ re, im }).abs()));
    },
  };
}
