import { gaussRule, sphericalHarmonics } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { frameOf } from "../quadric.ts";

function addProducts(blocks: readonly Float64Array[], weight: number, turned: Float64Array, plain: Float64Array): void {
  blocks.forEach((block, n) => {
    for (let row = 0, at = 0; row <= 2 * n; row++) {
      const factor = weight * turned[n * n + row];
      for (let column = 0; column <= 2 * n; column++, at++) block[at] += factor * plain[n * n + column];
    }
  });
}

/** For each degree, the orthogonal matrix that takes the amplitudes of its harmonics to a frame with a given pole. */
export function rotationTo(pole: Point, highest: number): Float64Array[] {
  const blocks = Array.from({ length: highest + 1 }, (_, n) => new Float64Array((2 * n + 1) ** 2));
  const [ez, ex, ey] = frameOf(pole);
  const { points, weights } = gaussRule(highest + 1);
  const spacing = (2 * Math.PI) / (2 * highest + 1);
  points.forEach((z, ring) => {
    for (let around = 0; around <= 2 * highest; around++) {
      const [x, y] = [Math.cos, Math.sin].map((part) => Math.sqrt(1 - z * z) * part(around * spacing));
      const direction = ez.map((_, axis) => x * ex[axis] + y * ey[axis] + z * ez[axis]);
      const [turned, plain] = [[x, y, z], direction].map((unit) => sphericalHarmonics(highest, unit));
      addProducts(blocks, weights[ring] * spacing, turned, plain);
    }
  });
  return blocks;
}
