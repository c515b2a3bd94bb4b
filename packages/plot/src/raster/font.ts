import { INK } from "../colours.ts";
import type { Canvas } from "./canvas.ts";

/** Where and how a line of text is set. */
export interface Setting {
  /** The anchor, which is level with the middle of a digit. */
  readonly x: number;
  readonly y: number;
  /** The em, in pixels. */
  readonly size: number;
  /** The share of the text that comes before the anchor: 0, 0.5 or 1. */
  readonly align: number;
  /** Whether it reads upwards. */
  readonly upright?: boolean;
  /** Longer text is set smaller, and then cut short. */
  readonly room?: number;
}

/** Half the height of a digit, in ems. */
const MIDDLE = 0.365;
const CURVE_STEPS = 5;
/** No line has room for more characters. */
const LONGEST = 300;

/** Draws text from outlines, so that it looks the same everywhere. */
export class Font {
  readonly #glyphs: Readonly<Record<string, string>>;
  readonly #units: number;

  private constructor(glyphs: Readonly<Record<string, string>>, units: number) {
    this.#glyphs = glyphs;
    this.#units = units;
  }

  static async load(): Promise<Font> {
    const { GLYPHS, UNITS } = await import("./glyphs.ts");
    return new Font(GLYPHS, UNITS);
  }

  /** The length of a line of text, in pixels. */
  measure(text: string, size: number): number {
    return (this.#spell(text).reduce((sum, glyph) => sum + Number.parseInt(glyph, 10), 0) * size) / this.#units;
  }

  write(canvas: Canvas, text: string, setting: Setting): void {
    const { x, y, align, upright, room = Infinity } = setting;
    const size = setting.size * Math.min(1, Math.max(0.7, room / this.measure(text, setting.size)));
    let shown = text;
    for (let kept = Math.min(text.length, LONGEST); kept > 0 && this.measure(shown, size) > room + 0.5; kept--) {
      shown = `${text.slice(0, kept - 1)}…`;
    }
    const scale = size / this.#units;
    const baseline = Math.round((upright ? x : y) + MIDDLE * size);
    let pen = -align * this.measure(shown, size);
    for (const glyph of this.#spell(shown)) {
      const place = ([along, down]: number[]): number[] =>
        upright
          ? [baseline + down * scale, y - pen - along * scale]
          : [x + pen + along * scale, baseline + down * scale];
      canvas.fill(
        contoursOf(glyph).map((contour) => contour.flatMap(place)),
        INK,
      );
      pen += Number.parseInt(glyph, 10) * scale;
    }
  }

  #spell(text: string): string[] {
    const characters = [...text.slice(0, LONGEST).normalize().replace(/\s/g, " ")];
    return characters.map((character) => this.#glyphs[character] ?? this.#glyphs["\ufffd"]);
  }
}

/** The outline of a glyph as polygons. */
function contoursOf(glyph: string): number[][][] {
  const contours: number[][][] = [];
  for (const [, kind, numbers] of glyph.matchAll(/([MLQ])([-\d,]+)/g)) {
    const values = numbers.split(",").map(Number);
    if (kind === "M") contours.push([]);
    const contour = contours[contours.length - 1];
    const start = contour[contour.length - 1];
    if (kind !== "Q") contour.push(values);
    for (let step = 1; kind === "Q" && step <= CURVE_STEPS; step++) {
      const t = step / CURVE_STEPS;
      contour.push(
        start.map((from, axis) => (1 - t) ** 2 * from + 2 * t * (1 - t) * values[axis] + t * t * values[axis + 2]),
      );
    }
  }
  return contours;
}
