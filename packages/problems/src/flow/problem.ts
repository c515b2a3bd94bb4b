import type { TaskOptions, Warning } from "@anechoic/core";
import type { Equation, Frame, GridOptions, InitialData, Point, Pulsation, SimulationOptions } from "@anechoic/grid";
import type { CheckpointOptions } from "@anechoic/time";
import type { TimeSeries } from "../transient/problem.ts";
import type { FlowCondition } from "./conditions.ts";

/** An equation on a rectangular domain, to be solved to a tolerance by finite differences. */
export interface FlowProblem {
  readonly domain: Pick<GridOptions, "x" | "y" | "z">;
  readonly equation: Equation;
  readonly initial?: InitialData;
  /** The right-hand side of each field that has one. */
  readonly source?: Readonly<Record<string, Pulsation | ((point: Point, time: number) => number)>>;
  /** A condition for every side. */
  readonly boundaries: Readonly<Record<string, FlowCondition>>;
  readonly endTime: number;
  /** The absolute error allowed in every output value; by default 10⁻⁴. */
  readonly tolerance?: number;
  /** Overrides the automatic choice. */
  readonly discretization?: Pick<GridOptions, "size" | "stretch"> &
    Pick<SimulationOptions, "differences" | "stepper" | "timeStep">;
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

/** Options of `simulateFlow`. */
export interface FlowOptions extends TaskOptions {
  readonly checkpoints?: CheckpointOptions;
}

/** What `simulateFlow` found. */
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
  readonly frames: readonly Frame[];
  /** A series for each field and probe, with the probes running fastest. */
  readonly traces?: TimeSeries;
  readonly discretization: {
    readonly size: number;
    readonly cells: readonly number[];
    readonly differences: string;
    readonly stepper: string;
    readonly timeStep: number;
    readonly boundary: string;
  };
}
