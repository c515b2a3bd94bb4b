// Givoli and Cohen's model in one dimension (1995), eq. 29 to 54. There Kirchhoff's formula is a delay: the last node
// repeats one that lies some cells inside, as many steps later as a wave takes to cross them.
import { InputError, requireChoice, requireInteger, requirePositive } from "@anechoic/core";
import { type Complex, complex, polar } from "@anechoic/math";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { laxWendroffLine, leapfrogLine } from "./line.ts";

/** A line whose first node is held at zero. */
export interface DelayModel {
  /** N, the number of nodes after that one. */
  readonly points: number;
  /** N_dis, the cells between the two ends of the delay. */
  readonly cells: number;
  /** ν = cΔt/h, by default ½. The delay, `cells` / ν, must be a whole number of steps. */
  readonly courant?: number;
  /** By default leapfrog. */
  readonly scheme?: "leapfrog" | "lax-wendroff";
}

function delayOf({ cells, courant = 0.5 }: Pick<DelayModel, "cells" | "courant">): number {
  const steps = requireInteger("The number of cells", cells, 1) / requirePositive("The Courant number", courant);
  if (Math.abs(steps - Math.round(steps)) < 1e-9 && courant <= 1) return Math.round(steps);
  const message = `The Courant number must be at most 1, and divide ${cells} cells into whole steps, but is ${courant}.`;
  throw new InputError("bad-value", message);
}

/** The matrix of one step, eq. 42. A state is the two arrays of the scheme, and then the values that are on their way. */
export function amplificationMatrix(model: DelayModel): number[][] {
  const { cells, courant = 0.5, scheme = "leapfrog" } = model;
  const isLeapfrog = requireChoice("The scheme", scheme, ["leapfrog", "lax-wendroff"]) === "leapfrog";
  const waiting = requireInteger("The delay in steps", delayOf(model), 1, 600) - 1;
  const points = requireInteger("The number of points", model.points, cells + 1, 300) + 1;
  const delayed = isLeapfrog ? 1 : 2;
  const size = 2 * points + delayed * waiting;
  const step = (state: Float64Array): number[] => {
    const [first, second] = [state.slice(0, points), state.slice(points, 2 * points)];
    if (isLeapfrog) first[0] = 0;
    const next = isLeapfrog ? [leapfrogLine(first, second, courant), first] : laxWendroffLine(first, second, courant);
    const queues = [first, second].slice(0, delayed).flatMap((field, index) => {
      const start = 2 * points + index * waiting;
      const queue = [field[points - 1 - cells], ...state.subarray(start, start + waiting)];
      next[index][points - 1] = queue[waiting];
      return queue.slice(0, waiting);
    });
    return [...next[0], ...next[1], ...queues];
  };
  const columns = Array.from({ length: size }, (_, column) => step(new Float64Array(size).fill(1, column, column + 1)));
  return columns.map((_, row) => columns.map((column) => column[row]));
}

/** The moduli of that matrix's eigenvalues, falling. The first is its spectral radius. */
export function amplificationFactors(model: DelayModel): number[] {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(amplificationMatrix(model)));
  return realEigenvalues.map((re, index) => Math.hypot(re, imaginaryEigenvalues[index])).sort((a, b) => b - a);
}

/**
 * The boundary's characteristic function, eq. 54, for a mode that is multiplied by z in each step and by κ in each cell
 * inward. Where it vanishes the delay admits the mode. Von Neumann's test is that |z| ≤ 1 there whenever |κ| ≤ 1.
 */
export function delayCharacteristic(model: Pick<DelayModel, "cells" | "courant">, z: Complex, kappa: Complex): Complex {
  const steps = delayOf(model);
  const size = Math.hypot(kappa.re, kappa.im) ** model.cells / Math.hypot(z.re, z.im) ** steps;
  return complex(1).sub(polar(size, model.cells * Math.atan2(kappa.im, kappa.re) - steps * Math.atan2(z.im, z.re)));
}
