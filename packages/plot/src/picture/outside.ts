import type { Pacer } from "@anechoic/core/internal";
import { type ComplexPart, components, type FieldValues } from "./values.ts";
import type { Viewport } from "./viewport.ts";

/** Cubics through this many samples in a wavelength are within 1% of a wave. */
const SAMPLES_PER_WAVELENGTH = 8;
/** In pixels: the widest spacing of samples, which near fields and small obstacles need, and that for unknown waves. */
const [WIDEST, CAUTIOUS] = [10, 3];
const BATCH = 4096;

/** A field beyond a mesh, with what is needed to sample it. */
export interface Outside {
  readonly evaluate: (points: Float64Array) => FieldValues;
  readonly part: ComplexPart;
  readonly wavelength: number | undefined;
  /** In pixels: the widest spacing of samples, if they are too costly for the usual one. */
  readonly widest?: number;
}

/** The four samples along one axis that serve a pixel, and their weights in a cubic. */
interface Stencil {
  readonly at: readonly number[];
  readonly weights: readonly number[];
}

function stencils(length: number, spacing: number): Stencil[] {
  const last = Math.ceil((length - 1) / spacing);
  return Array.from({ length }, (_, pixel) => {
    const first = Math.max(Math.min(Math.floor(pixel / spacing) - 1, last - 3), 0);
    const at = [0, 1, 2, 3].map((step) => Math.round(((first + step) * (length - 1)) / last));
    const weightOf = (own: number): number =>
      at.reduce((weight, other) => (other === own ? weight : (weight * (pixel - other)) / (own - other)), 1);
    return { at, weights: at.map(weightOf) };
  });
}

/**
 * Fills the pixels of `planes` that are NaN. The field is sampled on a coarse grid and interpolated, with the pixels
 * already set serving as samples. Next to an obstacle, where some samples are NaN, the grid is made finer.
 */
export async function fillOutside(
  viewport: Viewport,
  planes: Float64Array[],
  outside: Outside,
  pacer: Pacer,
): Promise<void> {
  const { width, height } = viewport;
  const isKnown = new Uint8Array(width * height);
  let open: number[] = [];
  planes[0].forEach((value, pixel) => {
    if (Number.isNaN(value)) open.push(pixel);
    else isKnown[pixel] = 1;
  });
  const sample = async (pixels: readonly number[]): Promise<void> => {
    for (let start = 0; start < pixels.length; start += BATCH) {
      sampleBatch(viewport, planes, outside, pixels.slice(start, start + BATCH));
      if (pacer.due()) await pacer.pause(start / pixels.length);
    }
  };
  const needed =
    outside.wavelength === undefined ? CAUTIOUS : outside.wavelength / SAMPLES_PER_WAVELENGTH / viewport.pixelSize;
  for (
    let spacing = Math.min(needed, outside.widest ?? WIDEST, (Math.min(width, height) - 1) / 3);
    spacing > 1.2;
    spacing /= 3
  ) {
    const [columns, rows] = [stencils(width, spacing), stencils(height, spacing)];
    await sample(claimSamples(open, columns, rows, isKnown));
    open = open.filter((pixel) => {
      isKnown[pixel] ||= Number(
        interpolate(planes, pixel, width, columns[pixel % width], rows[Math.floor(pixel / width)]),
      );
      return isKnown[pixel] === 0;
    });
  }
  await sample(open);
}

/** The samples that the open pixels need and that are not yet known. They are marked as known. */
function claimSamples(open: readonly number[], columns: Stencil[], rows: Stencil[], isKnown: Uint8Array): number[] {
  const width = columns.length;
  const claimed: number[] = [];
  let previous = -1;
  for (const pixel of open) {
    const across = columns[pixel % width].at;
    const down = rows[Math.floor(pixel / width)].at;
    if (down[0] * width + across[0] === previous) continue;
    previous = down[0] * width + across[0];
    for (const row of down) {
      for (const column of across) {
        if (isKnown[row * width + column] === 0) claimed.push(row * width + column);
        isKnown[row * width + column] = 1;
      }
    }
  }
  return claimed;
}

function sampleBatch(viewport: Viewport, planes: Float64Array[], outside: Outside, pixels: readonly number[]): void {
  const points = new Float64Array(2 * pixels.length);
  pixels.forEach((pixel, index) => {
    points[2 * index] = viewport.x(pixel % viewport.width);
    points[2 * index + 1] = viewport.y(Math.floor(pixel / viewport.width));
  });
  components("The field outside", outside.evaluate(points), outside.part, pixels.length).forEach((values, plane) => {
    for (let index = 0; index < pixels.length; index++) planes[plane][pixels[index]] = values[index];
  });
}

/** Sets a pixel, and says whether that settles it: its samples must be all in the field or all in an obstacle. */
function interpolate(planes: Float64Array[], pixel: number, width: number, across: Stencil, down: Stencil): boolean {
  for (const plane of planes) {
    let sum = 0;
    let missing = 0;
    for (let j = 0; j < 4; j++) {
      for (let i = 0; i < 4; i++) {
        const value = plane[down.at[j] * width + across.at[i]];
        if (Number.isFinite(value)) sum += down.weights[j] * across.weights[i] * value;
        else missing++;
      }
    }
    if (missing > 0) return missing === 16;
    plane[pixel] = sum;
  }
  return true;
}
