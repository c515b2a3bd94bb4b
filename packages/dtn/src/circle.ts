import type { Modes, Trace } from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";
import { QuadricBoundary } from "./quadric.ts";

/** The orthonormal functions 1/√2π, cos θ/√π, sin θ/√π, cos 2θ/√π, … on a circle, up to an order. */
export function fourierModes(circle: Pick<QuadricBoundary, "center" | "angleRate">, highest: number): Modes {
  const [centerX, centerY] = circle.center;
  return {
    count: 2 * highest + 1,
    evaluate(point, normal, values) {
      const angle = Math.atan2(point[1] - centerY, point[0] - centerX);
      const turnCos = Math.cos(angle);
      const turnSin = Math.sin(angle);
      let cos = circle.angleRate(point, normal) / Math.sqrt(Math.PI);
      let sin = 0;
      values[0] = cos / Math.SQRT2;
      for (let n = 1; n <= highest; n++) {
        const next = cos * turnCos - sin * turnSin;
        sin = sin * turnCos + cos * turnSin;
        cos = next;
        values[2 * n - 1] = cos;
        values[2 * n] = sin;
      }
    },
  };
}

/** A boundary that is a whole circle. */
export class CircularBoundary extends QuadricBoundary {
  constructor(trace: Trace) {
    super(trace, { shape: "circle" });
  }

  get radius(): number {
    return this.along;
  }

  /** From the centre. */
  distanceTo([x, y]: Point): number {
    return Math.hypot(x - this.center[0], y - this.center[1]);
  }

  /** See {@link fourierModes}. */
  modes(highest: number): Modes {
    return fourierModes(this, highest);
  }
}
