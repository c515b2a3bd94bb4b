// The exterior by spectral elements along the radius, with one banded factorisation for each angular order. Unlike a
// rule for the Green's function it adds no error of its own to each step, so the cells need not shrink with Δt.
import { lagrangeBasis, lobattoRule } from "@anechoic/math";
import type { RadialGrid, RadialMode, RadialSetting } from "./radial-grid.ts";

/** The lower half of a symmetric matrix: entry (i, i − k) is at i · (width + 1) + k. */
class Band {
  readonly entries: Float64Array;
  readonly width: number;

  constructor(entries: Float64Array, width: number) {
    this.entries = entries;
    this.width = width;
  }

  /** Cholesky's factor, in place, of the rows and columns from 1 on. Those of any leading block are part of it. */
  factor(): void {
    const { entries, width } = this;
    for (let i = 1, row = width + 1; row < entries.length; i++, row += width + 1) {
      const reach = Math.min(width, i - 1);
      for (let k = reach; k >= 0; k--) {
        const other = row - k * (width + 1);
        let sum = entries[row + k];
        for (let far = k + 1; far <= reach; far++) sum -= entries[row + far] * entries[other + far - k];
        entries[row + k] = k === 0 ? 1 / Math.sqrt(sum) : sum * entries[other];
      }
    }
  }

  /** Solves in place for the unknowns from 1 to `count` − 1, with the others zero. */
  solve(values: Float64Array, count: number): void {
    const { entries, width } = this;
    for (let i = 1, row = width + 1; i < count; i++, row += width + 1) {
      let sum = values[i];
      for (let k = Math.min(width, i - 1); k > 0; k--) sum -= entries[row + k] * values[i - k];
      values[i] = sum * entries[row];
    }
    for (let i = count - 1, row = i * (width + 1); i > 0; i--, row -= width + 1) {
      values[i] *= entries[row];
      for (let k = Math.min(width, i - 1); k > 0; k--) values[i - k] -= entries[row + k] * values[i];
    }
  }
}

/** The nodes, ∫ v r dr for each, and the band of ∫ v′u′ r dr. */
function assemble(edges: Float64Array, degree: number): Record<"radii" | "mass" | "stiffness", Float64Array> {
  const { points, weights } = lobattoRule(degree + 1, [0, 1]);
  const { derivatives } = lagrangeBasis(points, points);
  const size = (edges.length - 1) * degree + 1;
  const [radii, mass, stiffness] = [size, size, size * (degree + 1)].map((length) => new Float64Array(length));
  for (let cell = 0; cell < edges.length - 1; cell++) {
    const [first, length] = [cell * degree, edges[cell + 1] - edges[cell]];
    points.forEach((share, point) => {
      const radius = edges[cell] + share * length;
      const slopes = derivatives.subarray(point * (degree + 1));
      radii[first + point] = radius;
      mass[first + point] += weights[point] * length * radius;
      for (let i = 0; i <= degree; i++) {
        const scaled = (weights[point] * radius * slopes[i]) / length;
        for (let k = 0; k <= i; k++) stiffness[(first + i) * (degree + 1) + k] += scaled * slopes[i - k];
      }
    });
  }
  return { radii, mass, stiffness };
}

/** Spectral elements of the given degree on each cell. */
export function spectralGrid({ edges, alpha, highest }: RadialSetting, degree: number): RadialGrid {
  const { radii, mass, stiffness } = assemble(edges, degree);
  const mode = (m: number): RadialMode => {
    const band = new Band(stiffness.slice(), degree);
    radii.forEach((radius, node) => {
      band.entries[node * (degree + 1)] += (alpha ** 2 + (m / radius) ** 2) * mass[node];
    });
    const onCircle = Float64Array.from({ length: degree + 1 }, (_, k) => band.entries[k * (degree + 2)]);
    const flux = (values: Float64Array): number => onCircle.reduce((sum, entry, k) => sum + entry * values[k], 0);
    band.factor();
    const profile = radii.map((_, node) => (node === 0 ? 1 : -(onCircle[node] ?? 0)));
    band.solve(profile, radii.length);
    const solve = (values: Float64Array, count: number): number => {
      for (let node = 0; node < count; node++) values[node] *= alpha * alpha * mass[node];
      const load = values[0];
      values[0] = 0;
      band.solve(values, count);
      return (load - flux(values)) / radii[0];
    };
    return { impedance: flux(profile) / radii[0], profile, solve };
  };
  return { radii, degree, modes: Array.from({ length: highest + 1 }, (_, m) => mode(m)) };
}
