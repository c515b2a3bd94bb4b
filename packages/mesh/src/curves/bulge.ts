import type { Point } from "../mesh.ts";
import { addSeries, chebyshevSeries, chebyshevShare, sampleChebyshev, TERMS, tailOf } from "./chebyshev.ts";
import { chordOf, overChord, type Span } from "./piece.ts";
import { between, distance } from "./plane.ts";

/**
 * How an edge leaves its chord: at a share s of the way it is displaced by s (1 − s) g(2s − 1). This is the
 * Chebyshev series of g, x and y in turn, to rounding. With the zeros divided out, cells are accurate at corners.
 */
export type Bulge = Float64Array;

/** The bulge of the path with a given series. It uses Tₖ − Tₖ₋₂ = −2 (1 − ξ²) Uₖ₋₂. */
export function bulgeOfSeries(series: Float64Array, noise: number): Bulge {
  let length = series.length;
  while (length > 6 && Math.max(Math.abs(series[length - 1]), Math.abs(series[length - 2])) < noise / 2) length -= 2;
  const bulge = new Float64Array(length - 4);
  for (let lane = 0; lane < 4; lane++) {
    // Each coordinate and each parity of k sums on its own. Uₖ = 2 (Tₖ + Tₖ₋₂ + …), less 1 if k is even.
    let ofU = 0;
    let ofT = 0;
    for (let entry = length - 5 - lane; entry >= 0; entry -= 4) {
      ofU -= 8 * series[entry + 4];
      ofT += 2 * ofU;
      bulge[entry] = entry < 2 ? ofT / 2 : ofT;
    }
  }
  return bulge;
}

/** Whether a path keeps its speed within a factor of two between Chebyshev samples. */
function isSteady(samples: readonly Point[]): boolean {
  let [slowest, fastest] = [Infinity, 0];
  for (let node = 1; node < TERMS; node++) {
    const speed = distance(samples[node - 1], samples[node]) / (chebyshevShare(node) - chebyshevShare(node - 1));
    slowest = Math.min(slowest, speed);
    fastest = Math.max(fastest, speed);
  }
  return fastest < 2 * slowest;
}

/** A span as an edge of a mesh. */
export interface Fit {
  /** None if it is straight. */
  readonly bulge: Bulge | undefined;
  /** Whether the series has converged. If not, the span is too long for cells of high order. */
  readonly converged: boolean;
  /** About how far the edge strays from the curve. */
  readonly error: number;
}

const fits = new WeakMap<Span, Fit>();

function fitCurved(span: Span): Fit {
  const { piece, start, end } = span;
  const tolerance = 1e-12 * piece.extent + 8 * piece.noise;
  const samples = sampleChebyshev((share) => piece.at(start + share * (end - start)));
  let series = chebyshevSeries(samples);
  if (!isSteady(samples) || tailOf(series) > tolerance) {
    const graph = chebyshevSeries(sampleChebyshev((share) => overChord(span, share).point));
    if (!isSteady(samples) || tailOf(graph) < tailOf(series)) series = graph;
  }
  const bulge = bulgeOfSeries(series, piece.noise);
  const isFlat = bulge.every((coefficient) => Math.abs(coefficient) < 16 * piece.noise);
  return {
    bulge: isFlat ? undefined : bulge,
    error: tailOf(series),
    converged: tailOf(series) <= tolerance || chordOf(span) < 1e4 * tolerance,
  };
}

/** Follows a span in its curve's own parameter if that is steady and smooth, and else as a graph over its chord. */
export function fitSpan(span: Span): Fit {
  if (span.piece.straight) return { bulge: undefined, converged: true, error: 0 };
  const fit = fits.get(span) ?? fitCurved(span);
  fits.set(span, fit);
  return fit;
}

/** The point a `share` of the way along the edge that follows a span. */
export function alongSpan(span: Span, share: number): Point {
  const { bulge } = fitSpan(span);
  const point = share === 1 ? span.to : between(span.from, span.to, share);
  if (!bulge) return point;
  const bent = Float64Array.from(point);
  addSeries(bulge, 2 * share - 1, share * (1 - share), bent, 0);
  return [bent[0], bent[1]];
}

/** The same bulge, for the edge run backwards. */
export function reverseBulge(bulge: Bulge): Bulge {
  return bulge.map((coefficient, entry) => (entry & 2 ? -coefficient : coefficient));
}
