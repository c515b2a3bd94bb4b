// Stokes' solution for a point force with a Gaussian pulse, and the elastic retarded integral of its data on a sphere.
import { RetardedSum } from "@anechoic/kirchhoff";
import { gaussRule } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";

const [FAST, SLOW, DENSITY] = [2, 1, 1.5];
const FORCE = [1, 2, -1];
const PLACE = [0.1, -0.2, 0.15];
const AXES = [0, 1, 2];
const BETWEEN = gaussRule(12, [1 / FAST, 1 / SLOW]);

const pulse = (time: number): number => Math.exp(-4 * (time - 2) ** 2);
const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function displacement(point: Point, time: number): number[] {
  const offset = point.map((x, axis) => x - PLACE[axis]);
  const r = Math.sqrt(dot(offset, offset));
  let near = 0;
  for (const [index, s] of BETWEEN.points.entries()) near += BETWEEN.weights[index] * s * pulse(time - r * s);
  const [pressure, shear] = [FAST, SLOW].map((speed) => pulse(time - r / speed) / speed ** 2);
  const radial = ((3 * near + pressure - shear) * dot(offset, FORCE)) / r ** 2;
  return offset.map((x, axis) => (radial * x + (shear - near) * FORCE[axis]) / (4 * Math.PI * DENSITY * r));
}

function traction(point: Point, area: Point, time: number): number[] {
  const slopes = AXES.map((by) => {
    const [ahead, behind] = [1e-5, -1e-5].map((shift) => displacement(point.with(by, point[by] + shift), time));
    return ahead.map((value, axis) => (value - behind[axis]) / 2e-5);
  });
  const swelling = (FAST ** 2 - 2 * SLOW ** 2) * (slopes[0][0] + slopes[1][1] + slopes[2][2]);
  const shearing = (i: number): number =>
    dot(area, slopes[i]) +
    dot(
      area,
      AXES.map((j) => slopes[j][i]),
    );
  return AXES.map((i) => DENSITY * (swelling * area[i] + SLOW ** 2 * shearing(i)));
}

/** The displacement at (0.9, 0.5, −0.6) when t = 3, from the sphere of radius 0.7 with so many circles of latitude. */
export function displacementFromSphere(circles: number, timeStep: number): Float64Array {
  const { points, weights } = gaussRule(circles);
  const sources = [...points].flatMap((z, circle) =>
    Array.from({ length: 2 * circles }, (_, turn) => {
      const [ring, angle] = [Math.sqrt(1 - z * z), (Math.PI * turn) / circles];
      const normal = [ring * Math.cos(angle), ring * Math.sin(angle), z];
      const weight = (0.7 ** 2 * weights[circle] * Math.PI) / circles;
      return { point: normal.map((x) => 0.7 * x), area: normal.map((x) => weight * x) };
    }),
  );
  const medium = { pressureSpeed: FAST, shearSpeed: SLOW, density: DENSITY };
  const sum = new RetardedSum(sources, [{ point: [0.9, 0.5, -0.6] }], { medium, timeStep });
  for (let step = 0; step * timeStep <= 3; step++) {
    sum.record(
      sources.flatMap(({ point }) => displacement(point, step * timeStep)),
      sources.flatMap(({ point, area }) => traction(point, area, step * timeStep)),
    );
  }
  return sum.read(3);
}

/** What it should be. */
export const DISPLACEMENT = [0.040318938394655, 0.052087883185626, -0.038732827638895];
