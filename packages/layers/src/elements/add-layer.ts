import { InputError, requireFinite, requireInteger, requirePositive } from "@anechoic/core";
import { lagrangeSpace, Trace } from "@anechoic/fem";
import { MAX_ORDER } from "@anechoic/fem/internal";
import { complex, type Scalar } from "@anechoic/math";
import { extrudeBoundary, type Mesh, nameBoundary } from "@anechoic/mesh";
import { designProfile } from "./design.ts";
import { approachTo, cellSizeAt, type Face, facesOf } from "./faces.ts";
import { DEFAULT_TOLERANCE, type LayerGoal } from "./layer.ts";
import { LayerModel } from "./model.ts";
import { checkGoal } from "./pml.ts";
import { type Signal, trialWaves } from "./waves.ts";

/** Settings of {@link addLayer}. The cells across follow from the order and the wavenumber or end time, unless they are given. */
export interface AddLayerOptions extends LayerGoal {
  /** The name of the new region: "layer" by default. */
  readonly region?: string;
  /** That of the elements which the mesh will carry. */
  readonly order?: number;
  readonly wavenumber?: Scalar;
  readonly endTime?: number;
  /** In time, the medium at the layer. */
  readonly speed?: number;
  readonly dispersion?: number;
  readonly cells?: number;
  /** By default, each cell is as deep as those in front of the layer are wide. */
  readonly thickness?: number;
}

/** The numbers of cells that are tried. */
const DEPTHS = [1, 2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32];

function signalOf({ wavenumber, angle, endTime, speed = 1, dispersion = 0 }: AddLayerOptions): Signal {
  if ((wavenumber === undefined) === (endTime === undefined)) {
    throw new InputError("bad-value", "To size a layer, give either a wavenumber or an end time; or give its cells.");
  }
  if (endTime !== undefined) {
    requireFinite("The dispersion", dispersion);
    return {
      endTime: requirePositive("The end time", endTime),
      speed: requirePositive("The speed", speed),
      dispersion,
    };
  }
  requirePositive("The size of the wavenumber", complex(wavenumber as Scalar).abs());
  return { wavenumber: complex(wavenumber as Scalar), angle };
}

/** The fewest cells with which some profile meets the tolerance. */
function cellsBehind(face: Face, faces: readonly Face[], options: AddLayerOptions): number {
  const { tolerance = DEFAULT_TOLERANCE, gap, thickness } = options;
  const signal = signalOf(options);
  const model = new LayerModel(requireInteger("The order of the elements", options.order as number, 1, MAX_ORDER));
  const approach = approachTo(face, faces, model.order, gap);
  const problem = { signal, waves: trialWaves(approach, signal, tolerance), tolerance };
  const size = cellSizeAt(face);
  let before = Infinity;
  const enough = DEPTHS.find((cells) => {
    const { reflection } = designProfile(model, { ...approach, cells, thickness: thickness ?? cells * size }, problem);
    // The cells at the face may be what limits it, and more behind them are then wasted.
    const isStalled = cells > 6 && reflection > 0.8 * before;
    before = reflection;
    return reflection <= tolerance || isStalled;
  });
  return enough ?? DEPTHS[DEPTHS.length - 1];
}

/**
 * Extends a mesh by a region for {@link pml}, as thick as the tolerance needs. The boundaries are a circle or sphere, or
 * flat sides, whose corners are filled too. They lose their names, and the walls that they end on run on through the layer.
 */
export function addLayer(mesh: Mesh, boundaries: string | readonly string[], options: AddLayerOptions): Mesh {
  const { region = "layer", thickness } = options;
  checkGoal(options);
  if (thickness !== undefined) requirePositive("The thickness", thickness);
  if (mesh.regions.has(region))
    throw new InputError("bad-layer", `The mesh has a region "${region}" already. Name another.`);
  const names = [boundaries].flat();
  const facets = names.flatMap((name) => mesh.boundary(name));
  const faces = facesOf(new Trace(lagrangeSpace(mesh, { order: 3 }), names.join(", "), facets));
  const endOf = (index: number): string => `${region} end ${index + 1}`;
  // A side that is extruded lengthens those that it meets, and these then fill the corners.
  const named = faces.reduce((own, { trace }, index) => nameBoundary(own, endOf(index), trace.facets), mesh);
  return faces.reduce((grown, face, index) => {
    const layers = requireInteger("The number of cells", options.cells ?? cellsBehind(face, faces, options), 1);
    const depth = thickness ?? layers * cellSizeAt(face);
    return extrudeBoundary(grown, endOf(index), {
      to: (point) => face.outwardAt(point).map((x, axis) => point[axis] + depth * x),
      layers,
      region,
      boundary: endOf(index),
    });
  }, named);
}
