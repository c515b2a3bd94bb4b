// The three kinds of term of which a run is made. Each is a plain value.

import type { Point } from "@anechoic/mesh";
import type { Matrix } from "./algebra/expression.ts";
import type { Differences } from "./differences/differences.ts";
import type { Grid, Side } from "./grid.ts";
import type { Model } from "./model.ts";
import type { GridScheme } from "./run/steppers.ts";

/** An equation, a boundary or a source. */
export type GridTerm = GridEquation | GridBoundary | GridSource;

/** What evolves. A run has exactly one. */
export interface GridEquation {
  readonly role: "equation";
  /** @internal */
  on(dimension: number): Dynamics;
}

/** U_t + Σ Aⱼ ∂ⱼU = C U, with constant matrices. */
export interface FirstOrderSystem {
  /** Aⱼ for each axis. */
  readonly fluxes: readonly Matrix[];
  /** C. */
  readonly coupling: Matrix;
}

/** (∂ₜ + Uᵢ·∇)² uᵢ − Σ Wᵢₘ ∇²uₘ + f² uᵢ = 0. */
export interface WaveSystem {
  /** W. */
  readonly squaredSpeeds: Matrix;
  /** Uᵢ for each unknown. */
  readonly streams: readonly Point[];
  /** f. */
  readonly dispersion: number;
}

/** What a wall does to an equation. */
export interface WallRule {
  /** The fields that have no flux through it. */
  readonly sealed?: readonly string[];
  /** The fields that are zero on it. */
  readonly pinned?: readonly string[];
  /** Whether the field goes on behind it as its mirror image. Differences then keep their full order up to it. */
  readonly isMirror?: boolean;
}

/** An equation in a known dimension, and what boundaries may want to know of it. */
export interface Dynamics {
  /** For messages, as in "the linearized Euler equations". */
  readonly name: string;
  readonly fields: readonly string[];
  /** No signal is faster. */
  readonly speed: number;
  /** Whether the second half of the fields are the time derivatives of the first. */
  readonly isSecondOrder?: boolean;
  /** A nonlinear equation gives its undisturbed state, and the Jacobians of its inviscid fluxes there. */
  readonly nonlinear?: { readonly ambient: readonly number[]; readonly jacobians: readonly Matrix[] };
  readonly system?: FirstOrderSystem;
  readonly waves?: WaveSystem;
  /** The mean flow, and the speed of sound relative to it. */
  readonly stream?: { readonly velocity: Point; readonly speed: number };
  /** For a gas, its mean density. Its fields are then the density if it has one, the velocity, and the pressure. */
  readonly density?: number;
  /** The kinds of wall, by name, each for the axis that it is normal to. */
  readonly walls: Readonly<Record<string, (axis: number) => WallRule>>;
  /** Where the state holds other variables than the fields: turns the values at a point into them, in place. */
  encode?(values: Float64Array, point: Point): void;
  /** Undoes `encode`. */
  decode?(values: Float64Array, point: Point): void;
  /** Adds its rates to a model. */
  write(model: Model): void;
}

/** What a boundary asks of a part of the scheme. */
export interface Need<Choice> {
  /** What it takes if the user does not choose. */
  readonly preferred: Choice;
  /** If it does not work with all: which it takes, and the same in words. */
  readonly only?: { accepts(choice: Choice): boolean; readonly words: string };
}

/** Cells that a boundary adds outside the domain. */
export interface Layer {
  readonly cells: number;
  /** The length of plain medium in front of it. */
  readonly margin?: number;
  /** Whether it is joined to a layer on the opposite side. If not, its outer end lets no energy in. */
  readonly wraps: boolean;
  /** η: the factor on derivatives across the layer, at a depth from 0 to 1. */
  slowdown?(depth: number): number;
}

/** What a boundary needs and does, once it has seen the equation. */
export interface BoundaryPlan {
  /** Whether it stands for more of the same medium. */
  readonly isOpen: boolean;
  /** The differences across it. */
  readonly differences?: Need<Differences>;
  readonly scheme?: Need<GridScheme>;
  /** Whether it gives the derivative at the ends of its axis itself. */
  readonly bringsClosure?: boolean;
  /** How many nodes inside an open side must be free of initial data and sources too. */
  readonly clearance?: number;
  layer?(side: Side): Layer;
  /** The matrix that picks the part of the flux which may not pass through a side. */
  blocked?(side: Side): Matrix;
  /** If a side is a mirror: 1 or −1 for each field, as its flux, or in an equation of second order its value, is even or odd. */
  parities?(side: Side): readonly number[] | undefined;
  /** Adds its rates, fields and updates, after the equation's. */
  write?(model: Model): void;
}

/** The condition on some sides. */
export interface GridBoundary {
  readonly role: "boundary";
  /** For messages, as in "the PML". */
  readonly name: string;
  readonly sides: readonly string[];
  /** @internal Refuses an equation that it cannot serve. */
  plan(dynamics: Dynamics, sides: readonly Side[], grid: Grid): BoundaryPlan;
}

/** Anything else that adds to the rates. */
export interface GridSource {
  readonly role: "source";
  /** @internal */
  write(model: Model): void;
}
