import type { Warning } from "@anechoic/core";
import type { Channel } from "@anechoic/dtn";
import type { Field, Material } from "@anechoic/fem";
import type { Complex, Scalar } from "@anechoic/math";
import type { Mesh, Point } from "@anechoic/mesh";
import type { PlaneDomain } from "../outlines.ts";
import type { Obstacle, ScatteringWall, Shorthand } from "../scattering/problem.ts";

/** What a side of a guide is: a wall, or a flat end beyond which the guide goes on for ever. */
export type WaveguideCondition = ScatteringWall | { readonly type: "port" };

/** A junction of guides, given by a domain in the plane or by a mesh of two or three dimensions. */
export interface WaveguideProblem {
  /** A positive imaginary part absorbs. */
  readonly wavenumber: Scalar;
  readonly domain?: PlaneDomain;
  /** Bodies in the domain. */
  readonly obstacles?: readonly Obstacle[];
  readonly mesh?: Mesh;
  /** The condition of each name. Channels are numbered in the order of the ports here. */
  readonly boundaries: Readonly<Record<string, Shorthand<WaveguideCondition>>>;
  /** A medium that varies smoothly over the whole guide. */
  readonly medium?: Material;
  /** The mode whose field is wanted. It comes in with unit amplitude. The default is the first channel. */
  readonly incident?: { readonly port: string; readonly mode?: number };
  /** The absolute error allowed in every entry of the matrix and at every probe. The default is 10⁻⁶. */
  readonly tolerance?: number;
  /** Overrides the automatic order of the elements, or the width of the cells. */
  readonly discretization?: { readonly order?: number; readonly size?: number };
  /** Points in the mesh, or in the guides beyond its ports. */
  readonly output?: { readonly probes?: readonly Point[] };
}

/** What `solveWaveguide` finds. */
export interface WaveguideResult {
  /** The modes that propagate, in one port after another. */
  readonly channels: readonly Channel[];
  /** Entry [i][j] leaves by channel i when 1 comes in by channel j. Its squared modulus is a share of the power. */
  readonly scatteringMatrix: readonly (readonly Complex[])[];
  /** The total field of the incident mode at each probe. */
  readonly probes: readonly Complex[];
  /** The greatest error of any entry or probe, as judged from a second discretization. */
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
  /** The total field of the incident mode, if any mode propagates. */
  readonly field: Field | undefined;
  /** What was chosen. */
  readonly discretization: { readonly order: number; readonly cells: number; readonly boundary: string };
}
