import type { Complex } from "@anechoic/math";
import type { ProblemFileResult } from "./kind.ts";

/** The most values of one kind that a summary lists. */
const LISTED = 8;

/** A complex number as results hold it. */
export const pair = ({ re, im }: Complex): number[] => [re, im];

/** The first few of some values, to the digits that their error leaves. */
export function listValues(
  what: string,
  values: readonly (Complex | number)[],
  labelOf: (index: number) => string,
  error: number,
): ProblemFileResult["summary"] {
  const digits = Math.max(3, Math.min(15, Math.ceil(-Math.log10(error)) + 1));
  const textOf = (value: Complex | number): string =>
    typeof value === "number" ? value.toFixed(digits) : value.toString(digits);
  const lines = values.slice(0, LISTED).map((value, index) => [labelOf(index), textOf(value)] as const);
  if (values.length <= LISTED) return lines;
  return [...lines, ["…", `${values.length - LISTED} more ${what}: see --json or --out`]];
}

/** What a search chose, and how far to trust it. */
export function describeSearch(result: {
  readonly discretization: { readonly order: number; readonly cells: number; readonly boundary: string };
  readonly unknowns: number;
  readonly errorEstimate: number;
}): ProblemFileResult["summary"] {
  const { order, cells, boundary } = result.discretization;
  return [
    ["elements", `${cells} cells of order ${order}, ${result.unknowns} unknowns`],
    ["boundary", boundary],
    ["error estimate", result.errorEstimate.toExponential(1)],
  ];
}
