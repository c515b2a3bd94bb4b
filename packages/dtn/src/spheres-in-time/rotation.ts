import { gaussRule, sphericalHarmonics } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { frameOf } from "../quadric.ts";

/** Takes the amplitudes of spherical harmonics to a frame whose pole is a given unit vector, and back. */
export class Rotation {
  /** An orthogonal matrix for each degree. */
  readonly #blocks: Float64Array[];

  constructor(pole: Point, highest: number) {
    this.#blocks = Array.from({ length: highest + 1 }, (_, n) => new Float64Array((2 * n + 1) ** 2));
    const [ez, ex, ey] = frameOf(pole);
    const { points, weights } = gaussRule(highest + 1);
    const spacing = (2 * Math.PI) / (2 * highest + 1);
    points.forEach((z, ring) => {
      for (let around = 0; around <= 2 * highest; around++) {
        const [x, y] = [Math.cos, Math.sin].map((part) => Math.sqrt(1 - z * z) * part(around * spacing));
        const direction = ez.map((_, axis) => x * ex[axis] + y * ey[axis] + z * ez[axis]);
        const [turned, plain] = [[x, y, z], direction].map((unit) => sphericalHarmonics(highest, unit));
        this.#addProducts(weights[ring] * spacing, turned, plain);
      }
    });
  }

  /** Turns the rungs 0 to n of every harmonic, which lie one harmonic after another. */
  turnLadders(rungs: Float64Array, highest: number, out: Float64Array): void {
    out.fill(0);
    for (let n = 0, start = 0; n <= highest; start += (2 * n + 1) * (n + 1), n++) {
      const block = this.#blocks[n];
      for (let row = 0, at = 0; row <= 2 * n; row++) {
        const target = start + row * (n + 1);
        for (let column = 0; column <= 2 * n; column++, at++) {
          const source = start + column * (n + 1);
          for (let k = 0; k <= n; k++) out[target + k] += block[at] * rungs[source + k];
        }
      }
    }
  }

  /** Turns one amplitude for each harmonic back, and adds it to `out`. */
  addTurnedBack(amplitudes: Float64Array, out: Float64Array): void {
    for (let n = 0; n * n < amplitudes.length; n++) {
      const block = this.#blocks[n];
      for (let row = 0, at = 0; row <= 2 * n; row++) {
        const amplitude = amplitudes[n * n + row];
        for (let column = 0; column <= 2 * n; column++, at++) out[n * n + column] += block[at] * amplitude;
      }
    }
  }

  #addProducts(weight: number, turned: Float64Array, plain: Float64Array): void {
    this.#blocks.forEach((block, n) => {
      for (let row = 0, at = 0; row <= 2 * n; row++) {
        const factor = weight * turned[n * n + row];
        for (let column = 0; column <= 2 * n; column++, at++) block[at] += factor * plain[n * n + column];
      }
    });
  }
}
