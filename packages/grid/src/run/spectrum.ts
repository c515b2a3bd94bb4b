import { InputError, requireInteger } from "@anechoic/core";
import type { ComplexArray } from "@anechoic/math";
import { Vectors } from "@anechoic/time/internal";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { volumeOf } from "../algebra/box.ts";
import type { Grid } from "../grid.ts";
import type { DiscretizationOptions } from "../layout.ts";
import type { Model } from "../model.ts";
import type { GridTerm } from "../terms.ts";
import { buildModel, GridEvolution } from "./evolution.ts";

/** See {@link gridSpectrum}. */
export interface GridSpectrumOptions extends Pick<DiscretizationOptions, "differences"> {
  /** The number of waves along the last axis, which must be periodic. Without it, all modes are taken. */
  readonly mode?: number;
  /** The length of run for which boundaries choose their parameters; by default 1. */
  readonly endTime?: number;
}

/** The most unknowns of a dense eigenproblem. */
const MAX_UNKNOWNS = 1500;

/** The real and imaginary parts of the operator on the amplitudes of one mode along the last axis. */
function modeMatrix(model: Model, mode: number | undefined): [number[][], number[][]] {
  const count = mode === undefined ? 1 : model.lines[model.lines.length - 1].size;
  const phases = Array.from({ length: count }, (_, node) => (2 * Math.PI * (mode ?? 0) * node) / count);
  const lines = model.rates().flatMap(({ field: { box, offset } }) => {
    const stride = volumeOf(box) / count;
    return Array.from({ length: stride }, (_, line) => phases.map((_, node) => offset + line + node * stride));
  });
  requireInteger("The number of unknowns in a spectrum", lines.length, 1, MAX_UNKNOWNS);
  const evolution = new GridEvolution(model);
  const [state, rate] = new Vectors(model.size, 2, evolution.workspace).all;
  const norm = phases.reduce((sum, phase) => sum + Math.cos(phase) ** 2, 0);
  const columns = lines.map((line) => {
    state.fill(0);
    for (const [node, entry] of line.entries()) state[entry] = Math.cos(phases[node]);
    evolution.rate(0, state, rate);
    const part = (wave: (phase: number) => number): number[] =>
      lines.map((other) => other.reduce((sum, entry, node) => sum + (rate[entry] * wave(-phases[node])) / norm, 0));
    return [part(Math.cos), part(Math.sin)];
  });
  const [re, im] = [0, 1].map((part) => lines.map((_, row) => columns.map((column) => column[part][row])));
  return [re, im];
}

/** A real matrix with the eigenvalues of re + i im, if multiplying some unknowns by i gives one. */
function realForm(re: number[][], im: number[][]): number[][] | undefined {
  const tiny = 1e-12 * Math.max(new Matrix(re).abs().max(), new Matrix(im).abs().max());
  const links = (part: number[][], i: number, j: number): boolean => Math.abs(part[i][j]) + Math.abs(part[j][i]) > tiny;
  const turns = re.map(() => -1);
  for (let seed = 0; seed >= 0; seed = turns.indexOf(-1)) {
    turns[seed] = 0;
    for (let waiting = [seed], i = waiting.pop(); i !== undefined; i = waiting.pop()) {
      for (let j = 0; j < re.length; j++) {
        const [same, turned] = [links(re, i, j), links(im, i, j)];
        if (!same && !turned) continue;
        const turn = turned ? 1 - turns[i] : turns[i];
        if ((same && turned) || turns[j] === 1 - turn) return undefined;
        if (turns[j] < 0) waiting.push(j);
        turns[j] = turn;
      }
    }
  }
  return re.map((row, i) => row.map((entry, j) => (turns[i] === turns[j] ? entry : (turns[i] - turns[j]) * im[i][j])));
}

/**
 * The eigenvalues λ of a linear problem that is discrete in space: its modes go as exp(λt). For one mode along a
 * periodic axis, those of the mirror mode may be listed too.
 */
export function gridSpectrum(grid: Grid, terms: readonly GridTerm[], options: GridSpectrumOptions = {}): ComplexArray {
  const { mode, endTime = 1 } = options;
  const model = buildModel(grid, terms, options, endTime);
  if (model.isForced || model.dynamics.nonlinear || model.updates.length > 0) {
    throw new InputError("no-spectrum", "A spectrum needs a linear equation, no sources, and no differences in time.");
  }
  const { isPeriodic, nodes } = grid.axes[grid.axes.length - 1];
  if (mode !== undefined) {
    if (!isPeriodic) throw new InputError("no-spectrum", "A single mode needs the last axis to be periodic.");
    requireInteger("The mode", mode, 0, Math.ceil(nodes.length / 2) - 1);
  }
  const [re, im] = modeMatrix(model, mode);
  const real = realForm(re, im) ?? [
    ...re.map((row, at) => [...row, ...im[at].map((entry) => -entry)]),
    ...im.map((row, at) => [...row, ...re[at]]),
  ];
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(real));
  return { re: Float64Array.from(realEigenvalues), im: Float64Array.from(imaginaryEigenvalues) };
}
