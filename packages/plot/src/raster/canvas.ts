import { type Colour, mix, PAPER } from "../colours.ts";

/** A rectangle of whole pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** x and y of one point after another, in pixels. The centre of the top left pixel is (0.5, 0.5). */
export type Path = ArrayLike<number>;

/** Scan lines in a row of pixels, when filling. */
const SCANS = 8;

/** Pixels to draw on, with smooth edges. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  /** A {@link Colour} for each pixel, row by row from the top. */
  readonly pixels: Int32Array;
  /** How much of each pixel the shape being drawn covers, and which pixels those are. */
  readonly #cover: Float32Array;
  readonly #touched: number[] = [];

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.pixels = new Int32Array(width * height).fill(PAPER);
    this.#cover = new Float32Array(width * height);
  }

  /** Fills a rectangle. */
  rectangle({ left, top, width, height }: Box, colour: Colour): void {
    const [from, to] = [Math.max(left, 0), Math.min(left + width, this.width)];
    for (let row = Math.max(top, 0); row < top + height; row++) {
      this.pixels.fill(colour, row * this.width + from, row * this.width + to);
    }
  }

  /** Fills the inside of closed paths, by the nonzero winding rule. */
  fill(paths: readonly Path[], colour: Colour): void {
    for (const [scan, crossings] of crossingsOf(paths, this.height)) {
      crossings.sort((first, second) => first.x - second.x);
      const row = Math.floor(scan / SCANS) * this.width;
      let winding = 0;
      for (let index = 0; index + 1 < crossings.length; index++) {
        winding += crossings[index].direction;
        if (winding === 0) continue;
        const [from, to] = [Math.max(crossings[index].x, 0), Math.min(crossings[index + 1].x, this.width)];
        for (let x = Math.floor(from); x < to; x++) {
          this.#raise(row + x, this.#cover[row + x] + (Math.min(to, x + 1) - Math.max(from, x)) / SCANS);
        }
      }
    }
    this.#paint(colour, 1);
  }

  /** Draws lines. Where they overlap they are no darker. */
  stroke(paths: Iterable<Path>, thickness: number, colour: Colour, opacity = 1): void {
    const reach = Math.max(thickness, 1) / 2 + 0.5;
    for (const path of paths) for (let at = 0; at + 3 < path.length; at += 2) this.#segment(path, at, reach);
    this.#paint(colour, opacity * Math.min(thickness, 1));
  }

  /** Copies in another canvas, with its top left corner at that of a box. */
  paste({ pixels, width, height }: Canvas, { left, top }: Box): void {
    for (let row = 0; row < height; row++) {
      this.pixels.set(pixels.subarray(row * width, (row + 1) * width), (top + row) * this.width + left);
    }
  }

  /** Red, green and blue of each pixel of a box. */
  channels(
    { left, top, width, height }: Box = { left: 0, top: 0, width: this.width, height: this.height },
  ): Uint8Array {
    const bytes = new Uint8Array(3 * width * height);
    for (let row = top, at = 0; row < top + height; row++) {
      for (let column = left; column < left + width; column++) {
        const colour = this.pixels[row * this.width + column];
        bytes[at++] = colour >> 16;
        bytes[at++] = colour >> 8;
        bytes[at++] = colour;
      }
    }
    return bytes;
  }

  #segment(path: Path, at: number, reach: number): void {
    const x = path[at];
    const y = path[at + 1];
    const dx = path[at + 2] - x;
    const dy = path[at + 3] - y;
    const lengthSquared = dx * dx + dy * dy || 1;
    const bottom = Math.min(Math.max(y, y + dy) + reach, this.height);
    for (let row = Math.max(Math.floor(Math.min(y, y + dy) - reach), 0); row < bottom; row++) {
      // Only the part of the segment that comes within reach of this row matters.
      const py = row + 0.5 - y;
      const enters = dy === 0 ? 0 : dx * clamp((py - reach) / dy);
      const leaves = dy === 0 ? dx : dx * clamp((py + reach) / dy);
      const right = Math.min(x + Math.max(enters, leaves) + reach, this.width);
      for (let column = Math.max(Math.floor(x + Math.min(enters, leaves) - reach), 0); column < right; column++) {
        const px = column + 0.5 - x;
        const along = clamp((px * dx + py * dy) / lengthSquared);
        this.#raise(row * this.width + column, reach - Math.sqrt((px - along * dx) ** 2 + (py - along * dy) ** 2));
      }
    }
  }

  #raise(pixel: number, cover: number): void {
    if (!(cover > this.#cover[pixel])) return;
    if (this.#cover[pixel] === 0) this.#touched.push(pixel);
    this.#cover[pixel] = cover;
  }

  #paint(colour: Colour, opacity: number): void {
    for (const pixel of this.#touched) {
      this.pixels[pixel] = mix(this.pixels[pixel], colour, opacity * Math.min(this.#cover[pixel], 1));
      this.#cover[pixel] = 0;
    }
    this.#touched.length = 0;
  }
}

function clamp(share: number): number {
  return Math.min(Math.max(share, 0), 1);
}

interface Crossing {
  readonly x: number;
  readonly direction: number;
}

function crossingsOf(paths: readonly Path[], height: number): Map<number, Crossing[]> {
  const scans = new Map<number, Crossing[]>();
  for (const path of paths) {
    for (let at = 0; at < path.length; at += 2) {
      const next = (at + 2) % path.length;
      const [from, to] = [path[at + 1] * SCANS - 0.5, path[next + 1] * SCANS - 0.5];
      const end = Math.min(Math.max(from, to), height * SCANS);
      for (let scan = Math.max(Math.ceil(Math.min(from, to)), 0); scan < end; scan++) {
        const crossings = scans.get(scan) ?? [];
        const x = path[at] + ((path[next] - path[at]) * (scan - from)) / (to - from);
        crossings.push({ x, direction: Math.sign(to - from) });
        scans.set(scan, crossings);
      }
    }
  }
  return scans;
}
