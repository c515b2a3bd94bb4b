import type { Interval } from "@anechoic/math";

/** The part of the plane that a picture shows. */
export interface View {
  readonly x: Interval;
  readonly y: Interval;
}

/** A view cut into pixels, which are numbered row by row from the top left. */
export class Viewport {
  readonly view: View;
  readonly width: number;
  readonly height: number;

  constructor(view: View, width: number, height: number) {
    this.view = view;
    this.width = width;
    this.height = height;
  }

  /** The longer side of a pixel, in the plane's units. */
  get pixelSize(): number {
    const { x, y } = this.view;
    return Math.max((x[1] - x[0]) / this.width, (y[1] - y[0]) / this.height);
  }

  /** Carries points of the plane, one after another, to pixel coordinates. */
  toPixels(points: Float64Array): Float64Array {
    const { x, y } = this.view;
    const across = this.width / (x[1] - x[0]);
    const down = this.height / (y[1] - y[0]);
    const pixels = new Float64Array(points.length);
    for (let at = 0; at < points.length; at += 2) {
      pixels[at] = (points[at] - x[0]) * across;
      pixels[at + 1] = (y[1] - points[at + 1]) * down;
    }
    return pixels;
  }

  /** x at the centres of a column of pixels. */
  x(column: number): number {
    const { x } = this.view;
    return x[0] + ((column + 0.5) * (x[1] - x[0])) / this.width;
  }

  /** y at the centres of a row of pixels. */
  y(row: number): number {
    const { y } = this.view;
    return y[1] - ((row + 0.5) * (y[1] - y[0])) / this.height;
  }
}
