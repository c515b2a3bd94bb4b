import { RetardedSum, type SurfacePoint } from "@anechoic/kirchhoff";
import { gaussRule } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { expect, test } from "vitest";

const SPEED = 1.5;
const PLACE = [0.1, -0.2, 0.15];

const { points, weights } = gaussRule(14);
const sphere: SurfacePoint[] = [...points].flatMap((z, circle) =>
  Array.from({ length: 28 }, (_, turn) => {
    const [ring, angle] = [Math.sqrt(1 - z * z), (Math.PI * turn) / 14];
    const point = [ring * Math.cos(angle), ring * Math.sin(angle), z];
    return { point, area: point.map((x) => (x * weights[circle] * Math.PI) / 14) };
  }),
);

function wave([x, y, z]: Point, time: number): number {
  const r = Math.hypot(x - PLACE[0], y - PLACE[1], z - PLACE[2]);
  return Math.exp(-4 * (time - 2 - r / SPEED) ** 2) / r;
}

/** The derivative along a direction in space and time. */
function along(field: typeof wave, point: Point, time: number, direction: Point, rate = 0): number {
  const shifted = (step: number): number =>
    field(
      point.map((x, axis) => x + step * direction[axis]),
      time + step * rate,
    );
  return (shifted(1e-5) - shifted(-1e-5)) / 2e-5;
}

test("the integral gives the field and its derivatives outside, near and far, and nothing inside", () => {
  const [near, far, gradient] = [
    [1.5, 1, -1],
    [0, 9, 0],
    [0.3, -1, 2],
  ];
  const targets = [
    { point: near },
    { point: far },
    { point: near, value: 0.5, rate: 2, gradient },
    { point: [0, 0.1, 0] },
  ];
  const timeStep = 0.04;
  const sum = new RetardedSum(sphere, targets, { medium: { speed: SPEED }, timeStep });
  for (let step = 0; step < 230; step++) {
    const [now, time] = [step * timeStep, (step + 0.3) * timeStep];
    sum.record(
      sphere.map(({ point }) => wave(point, now)),
      sphere.map(({ point, area }) => along(wave, point, now, area)),
    );
    const exact = [wave(near, time), wave(far, time), 0.5 * wave(near, time) + along(wave, near, time, gradient, 2), 0];
    for (const [target, value] of sum.read(time).entries()) expect(Math.abs(value - exact[target])).toBeLessThan(1e-5);
  }
});

test("in a solid it gives a pressure wave, the gradient of that field", () => {
  const medium = { pressureSpeed: SPEED, shearSpeed: 0.8, density: 2 };
  const axes = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  const displacement = (point: Point, time: number): number[] => axes.map((axis) => along(wave, point, time, axis));
  const traction = ({ point, area }: SurfacePoint, time: number): number[] => {
    const swelling =
      (wave(point, time + 1e-4) - 2 * wave(point, time) + wave(point, time - 1e-4)) / (1e-4 * SPEED) ** 2;
    const strain = axes.map((axis) => along((at, now) => along(wave, at, now, axis), point, time, area));
    return strain.map((part, axis) => 2 * ((SPEED ** 2 - 2 * 0.64) * swelling * area[axis] + 2 * 0.64 * part));
  };
  const point = [1.5, 1, -1];
  const sum = new RetardedSum(sphere, [{ point }], { medium, timeStep: 0.08 });
  for (let step = 0; step <= 40; step++) {
    sum.record(
      sphere.flatMap((source) => displacement(source.point, 0.08 * step)),
      sphere.flatMap((source) => traction(source, 0.08 * step)),
    );
  }
  for (const [axis, value] of sum.read(3.2).entries()) expect(value).toBeCloseTo(displacement(point, 3.2)[axis], 3);
});

test("it refuses what it cannot sum", () => {
  const options = { medium: { speed: 1 }, timeStep: 0.1 };
  const medium = { pressureSpeed: 1, shearSpeed: 1, density: 1 };
  const far = [{ point: [3, 0, 0] }];
  expect(() => new RetardedSum(sphere, [{ point: [1.2, 0, 0] }], options)).toThrow(/shorten the time step/);
  expect(() => new RetardedSum(sphere, [{ point: [3, 0] }], options)).toThrow(/3 finite coordinates/);
  expect(() => new RetardedSum(sphere, far, { ...options, medium })).toThrow(/pressure speed/);
  expect(() => new RetardedSum(sphere, far, options).read(1)).toThrow(/last record/);
  expect(() => new RetardedSum(sphere, far, options).record([1], [1])).toThrow(/392 values/);
});
