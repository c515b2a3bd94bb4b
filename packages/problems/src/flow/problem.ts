import type { TaskOptions, Warning } from "@anechoic/core";
import type { BoxGridOptions, GridEquation, GridFrame, InitialFields, SimulateOptions } from "@anechoic/grid";
import type { Point, Unsteady } from "@anechoic/mesh";
import type { CheckpointOptions } from "@anechoic/time";
import type { TimeSeries } from "../transient/problem.ts";
import type { FlowCondition } from "./conditions.ts";

/** An equation on a rectangular domain, to be solved to a tolerance by finite differences. */
export interface FlowProblem {
  /** The ranges that are given settle its dimension, so its `type` may be left out. */
  readonly domain: Pick<BoxGridOptions, "x" | "y" | "z"> & { readonly type?: "interval" | "rectangle" | "box" };
  readonly equation: GridEquation;
  readonly initial?: InitialFields;
  /** The right-hand side of each field that has one. */
  readonly source?: Readonly<Record<string, Unsteady>>;
  /** A condition for every side. */
  readonly boundaries: Readonly<Record<string, FlowCondition>>;
  readonly endTime: number;
  /** The absolute error allowed in every output value; by default 10⁻⁴. */
  readonly tolerance?: number;
  /** Overrides the automatic choice. */
  readonly discretization?: Pick<BoxGridOptions, "size" | "stretch"> &
    Pick<SimulateOptions, "differences" | "scheme" | "timeStep">;
  readonly output?: {
    /** The fields that are reported: by default the pressure, or the first. */
    readonly fields?: readonly string[];
    readonly probes?: readonly Point[];
    /** By default, the end time. */
    readonly times?: readonly number[];
    /** How many equally spaced frames to keep. */
    readonly frames?: number;
    /** Whether to keep the probes' traces. */
    readonly history?: boolean;
  };
}

/** Options of `solveFlow`. */
export interface FlowOptions extends TaskOptions {
  readonly checkpoints?: CheckpointOptions;
}

/** What `solveFlow` found. */
export interface FlowResult {
  readonly times: readonly number[];
  /** For each field that is reported, its value at time i and probe j. */
  readonly fields: Readonly<Record<string, readonly (readonly number[])[]>>;
  /** The same for the first of them. */
  readonly probes: readonly (readonly number[])[];
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly steps: number;
  readonly warnings: readonly Warning[];
  /** The frames of the fields that are reported. */
  readonly frames: readonly GridFrame[];
  /** A series for each field and probe, with the probes running fastest. */
  readonly traces?: TimeSeries;
  readonly discretization: {
    readonly size: number;
    readonly cells: readonly number[];
    readonly differences: string;
    readonly scheme: string;
    readonly timeStep: number;
    readonly boundary: string;
  };
}
