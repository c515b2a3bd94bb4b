import type { Warning } from "@anechoic/core";
import type { Field, IncidentPulse, Medium, Nonlinearity, SolverOptions } from "@anechoic/fem";
import type { Curve, Mesh, Point, Unsteady, Varying } from "@anechoic/mesh";
import type { CheckpointOptions, Scheme } from "@anechoic/time";
import type { PlaneDomain } from "../outlines.ts";
import type { Shorthand } from "../scattering/problem.ts";
import type { SolidShape } from "../scattering/solid/problem.ts";
import type { TransientOpenBoundary } from "./open-boundary.ts";

/** What a wall does to the total field. An impedance λ means ∂u/∂ν + (λ/c) ∂u/∂t = 0, with ν into the wall. */
export type TransientWall =
  | { readonly type: "soft" }
  | { readonly type: "hard" }
  | { readonly type: "dirichlet"; readonly value: Unsteady }
  | { readonly type: "impedance"; readonly value: Varying<number> }
  /** Both are inside over outside. Under an incident pulse, a probe inside gives the total field. */
  | { readonly type: "penetrable"; readonly index?: Varying<number>; readonly density?: Varying<number> }
  /** It repeats another side: by default the opposite one of a rectangle or box. */
  | { readonly type: "periodic"; readonly with?: string };

/** A ball, or a shell round an obstacle of the radius `inner`. */
export interface MeshedSphere {
  readonly center?: Point;
  readonly radius: number;
  readonly inner?: number;
}

/** A part of the plane or of space. */
export type TransientDomain =
  | PlaneDomain
  /** It has the sides of a rectangle, and bottom and top. */
  | {
      readonly type: "box";
      readonly x: readonly number[];
      readonly y: readonly number[];
      readonly z: readonly number[];
    }
  /** They lie apart, and have the sides outer and inner. */
  | { readonly type: "spheres"; readonly spheres: readonly MeshedSphere[] };

/** (∂t + flow·∇)²u − ∇·(speed² ∇u) + dispersion² u = source, from time 0. */
export interface TransientProblem {
  /** The geometry is a domain with any obstacles in it, obstacles alone in the open plane, or else a mesh. */
  readonly domain?: TransientDomain;
  /** Their walls are soft by default. In space they are spheres with one wall, and need no domain. */
  readonly obstacles?: readonly { readonly shape: Curve | SolidShape; readonly condition?: Shorthand<TransientWall> }[];
  readonly mesh?: Mesh;
  readonly medium?: Medium;
  /** u and ∂u/∂t at time 0. */
  readonly initial?: { readonly u?: Varying<number>; readonly velocity?: Varying<number> };
  readonly source?: Unsteady;
  /** f(u), which is added to the source. It goes on beyond an open circle, and beyond no other side. */
  readonly nonlinearity?: Nonlinearity["value"];
  /** With it, the outputs are the scattered field. */
  readonly incident?: IncidentPulse;
  /** The condition of each side. */
  readonly boundaries?: Readonly<Record<string, Shorthand<TransientWall | TransientOpenBoundary>>>;
  readonly endTime: number;
  /** The absolute error allowed in every output value. The default is 10⁻⁴. */
  readonly tolerance?: number;
  /** Overrides the automatic order of the elements, width of the cells, time step or scheme. */
  readonly discretization?: {
    readonly order?: number;
    readonly size?: number;
    readonly timeStep?: number;
    readonly scheme?: Scheme;
  };
  readonly output?: {
    /** Without any, the tolerance holds for a sample of points. */
    readonly probes?: readonly Point[];
    /** By default, the end time. */
    readonly times?: readonly number[];
    /** Whether to keep the probes' traces and the energy over the whole run. */
    readonly history?: boolean;
    /** How many frames of the field to keep, evenly spaced from time 0 to the end. */
    readonly frames?: number;
  };
}

/** Options of `propagate`. */
export interface PropagateOptions extends SolverOptions {
  readonly checkpoints?: CheckpointOptions;
}

/** Values over a run, at a few thousand of its steps at most. */
export interface TimeSeries {
  readonly times: Float64Array;
  readonly series: readonly Float64Array[];
}

/** What `propagate` finds. */
export interface TransientResult {
  readonly times: readonly number[];
  /** `probes[i][j]` is u at time i and probe j. */
  readonly probes: readonly (readonly number[])[];
  /** The greatest error of any output, from the mesh, the time step and the open boundaries together. */
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly steps: number;
  readonly warnings: readonly Warning[];
  /** u at the end time. */
  readonly field: Field;
  /** If they were asked for: one series for each probe, the energy in the mesh, and the frames. */
  readonly traces?: TimeSeries;
  readonly energy?: TimeSeries;
  readonly frames: readonly { readonly time: number; readonly field: Field }[];
  /** What was chosen. */
  readonly discretization: {
    readonly order: number;
    readonly cells: number;
    readonly timeStep: number;
    readonly boundary: string;
  };
}
