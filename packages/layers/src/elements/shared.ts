import type { Warning } from "@anechoic/core";
import { type BoundaryClaims, type BoundaryResponse, incidentWave } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { dot } from "@anechoic/math/internal";
import { formatPoint } from "@anechoic/mesh";
import type { Layer } from "./layer.ts";
import type { LayerWave } from "./model.ts";

/** The field of a source in the middle of a box, whose flux times `factor` is that which the layer should give. */
function boxResponses({ inside }: Layer, { reaction }: LayerWave, factor: number): BoundaryResponse[] {
  const points = Array.from(inside.unknowns, (_, node) => inside.point(node));
  const position = points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const wave = incidentWave({ type: "point", position }, reaction.neg().sqrt(), position.length);
  const slope = (gradient: readonly Complex[], normal: readonly number[]): Complex =>
    complex(
      dot(
        gradient.map(({ re }) => re),
        normal,
      ),
      dot(
        gradient.map(({ im }) => im),
        normal,
      ),
    );
  return [{ value: wave.at, flux: (point, normal) => slope(wave.gradientAt(point), normal).mul(-factor) }];
}

/** Each face states the symbol of its line elements. A box, whose corners join its faces, states a response. */
export function claimsOf(
  layer: Layer,
  waveOf: (frequency: number, eigenvalue: number) => LayerWave,
  { factor, symmetric }: { readonly factor: number; readonly symmetric: boolean },
): BoundaryClaims[] {
  const common = { layer: layer.region, symmetric, passive: false };
  if (layer.hasCorners) {
    const isClosed = layer.parts.length === 2 * layer.inside.space.mesh.dimension;
    const responses = (frequency: number): BoundaryResponse[] => boxResponses(layer, waveOf(frequency, 0), factor);
    return [{ ...common, trace: layer.inside, responses: isClosed ? responses : undefined }];
  }
  return layer.parts.map(({ face, slab, design }) => ({
    ...common,
    trace: face.trace,
    symbol: ({ eigenvalue, frequency }) => layer.model.symbol(slab, design, waveOf(frequency, eigenvalue)).mul(factor),
  }));
}

/** The share of the greatest load above which one in the layer is warned of. */
const NOTABLE = 1e-6;

/** A warning if some loads, by their sizes at each unknown, act inside a layer. */
export function sourceWarnings(layer: Layer, sizes: Float64Array, fixed: Int32Array): Warning[] {
  for (const unknown of fixed) sizes[unknown] = 0;
  const worst = [...layer.innerUnknowns()].reduce((most, unknown) => (sizes[unknown] > sizes[most] ? unknown : most));
  if (sizes[worst] <= NOTABLE * sizes.reduce((most, size) => Math.max(most, size), 0)) return [];
  const { points, mesh } = layer.inside.space;
  const place = formatPoint(points.subarray(worst * mesh.dimension, (worst + 1) * mesh.dimension));
  const message = `A source acts at ${place}, inside the layer "${layer.region}", where it has no meaning. Move the layer outward.`;
  return [{ code: "source-in-layer", message }];
}
