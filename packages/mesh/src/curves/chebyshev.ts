import type { Point } from "../mesh.ts";

/** The number of samples, and of coefficients, in a series. */
export const TERMS = 20;

let table: Float64Array | undefined;

/** Tₖ at node j, as entry TERMS · k + j. */
function cosines(): Float64Array {
  table ??= new Float64Array(TERMS * TERMS).map((_, entry) =>
    Math.cos((Math.PI * Math.floor(entry / TERMS) * (TERMS - 0.5 - (entry % TERMS))) / TERMS),
  );
  return table;
}

/** The ascending Chebyshev points of the first kind, carried to (0, 1). */
export function chebyshevShare(node: number): number {
  return (1 + cosines()[TERMS + node]) / 2;
}

/** Samples a path on (0, 1) at the Chebyshev points. */
export function sampleChebyshev(at: (share: number) => Point): Point[] {
  const samples: Point[] = [];
  for (let node = 0; node < TERMS; node++) samples.push(at(chebyshevShare(node)));
  return samples;
}

/** The Chebyshev coefficients, x and y in turn, of the path through `samples`, relative to the first sample. */
export function chebyshevSeries(samples: readonly Point[]): Float64Array {
  const basis = cosines();
  const series = new Float64Array(2 * TERMS);
  for (let node = 1; node < TERMS; node++) {
    const x = ((samples[node][0] - samples[0][0]) * 2) / TERMS;
    const y = ((samples[node][1] - samples[0][1]) * 2) / TERMS;
    for (let k = 0; k < TERMS; k++) {
      series[2 * k] += x * basis[TERMS * k + node];
      series[2 * k + 1] += y * basis[TERMS * k + node];
    }
  }
  series[0] /= 2;
  series[1] /= 2;
  return series;
}

/** The largest of the last three coefficients, which estimates the error of the series. */
export function tailOf(series: Float64Array): number {
  let tail = 0;
  for (let entry = series.length - 6; entry < series.length; entry++) tail = Math.max(tail, Math.abs(series[entry]));
  return tail;
}

/** Adds `weight` times the value of a series at ξ in [−1, 1] to the point at `target[offset]` (Clenshaw). */
export function addSeries(
  series: Float64Array,
  xi: number,
  weight: number,
  target: Float64Array,
  offset: number,
): void {
  let x = 0;
  let y = 0;
  let lastX = 0;
  let lastY = 0;
  for (let entry = series.length - 2; entry > 0; entry -= 2) {
    const nextX = 2 * xi * x - lastX + series[entry];
    const nextY = 2 * xi * y - lastY + series[entry + 1];
    lastX = x;
    lastY = y;
    x = nextX;
    y = nextY;
  }
  target[offset] += weight * (xi * x - lastX + series[0]);
  target[offset + 1] += weight * (xi * y - lastY + series[1]);
}
