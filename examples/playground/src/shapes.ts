// Shapes and walls, as problem files write them.

export const PRESETS: Readonly<Record<string, readonly object[]>> = {
  Kite: [{ type: "curve", x: "cos(t) + 0.65*cos(2*t) - 0.65", y: "1.5*sin(t)" }],
  Disc: [{ type: "circle", center: [0, 0], radius: 1 }],
  Cavity: [{ type: "curve", x: "(1 + 0.4*cos(t))*cos(2.4*sin(t))", y: "(1 + 0.4*cos(t))*sin(2.4*sin(t))" }],
  Star: [{ type: "curve", x: "(1 + 0.3*cos(5*t))*cos(t)", y: "(1 + 0.3*cos(5*t))*sin(t)" }],
  Square: [
    {
      type: "polygon",
      points: [
        [-1, -1],
        [1, -1],
        [1, 1],
        [-1, 1],
      ],
    },
  ],
  "Three bodies": [
    { type: "circle", center: [-0.8, 0.1], radius: 0.4 },
    { type: "ellipse", center: [0.6, 0.5], semiAxes: [0.5, 0.2], angle: 40 },
    { type: "circle", center: [0.3, -0.7], radius: 0.3 },
  ],
};

export const WALLS: Readonly<Record<string, string | object>> = {
  Soft: "soft",
  Hard: "hard",
  Absorbing: { type: "impedance", value: 1 },
  "Glass, index 1.5": { type: "penetrable", index: 1.5 },
};

const HARMONICS = 5;

/** The smooth closed curve nearest to a stroke of x and y in turn: its first harmonics in arc length. */
export function fitStroke(stroke: readonly number[]): object {
  const count = stroke.length / 2;
  const at = (point: number, axis: number): number => stroke[2 * (point % count) + axis];
  const steps = Array.from({ length: count }, (_, point) =>
    Math.hypot(at(point + 1, 0) - at(point, 0), at(point + 1, 1) - at(point, 1)),
  );
  const length = steps.reduce((sum, step) => sum + step);
  const samples: { t: number; point: number[] }[] = [];
  for (let point = 0, passed = 0; point < count; passed += steps[point++]) {
    for (
      let along = (samples.length * length) / 256;
      along < passed + steps[point] && samples.length < 256;
      along += length / 256
    ) {
      const share = (along - passed) / steps[point];
      samples.push({
        t: (2 * Math.PI * along) / length,
        point: [0, 1].map((axis) => at(point, axis) * (1 - share) + at(point + 1, axis) * share),
      });
    }
  }
  const [x, y] = [0, 1].map((axis) => {
    const mean = (weight: (t: number) => number): string =>
      (samples.reduce((sum, { t, point }) => sum + point[axis] * weight(t), 0) / samples.length).toPrecision(4);
    const terms = Array.from({ length: HARMONICS }, (_, index) => index + 1).flatMap((n) =>
      (["cos", "sin"] as const).map((wave) => `${mean((t) => 2 * Math[wave](n * t))}*${wave}(${n}*t)`),
    );
    return [mean(() => 1), ...terms].join(" + ").replaceAll("+ -", "- ");
  });
  return { type: "curve", x, y };
}
