import { writeCsv } from "@anechoic/io";
import type { Comparison } from "./contest.ts";

/** A comparison as text: a row for each boundary, with a bar as long as the digits that it gets right. */
export function comparisonTable({ tolerance, referenceError, boundaries, skipped }: Comparison): string {
  const rows = [
    ["boundary", "error", "unknowns", "seconds", "digits", "chosen"],
    ...boundaries.map(({ boundary, error, unknowns, time, description }) => [
      boundary,
      error.toExponential(1),
      String(unknowns),
      time.toFixed(3),
      "#".repeat(Math.max(0, Math.min(15, Math.round(-Math.log10(error)) || 0))),
      description,
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const isNumber = (column: number): boolean => column > 0 && column < 4;
  const aligned = (row: string[]): string =>
    row
      .map((cell, column) => (isNumber(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join("  ")
      .trimEnd();
  return [
    ...rows.map(aligned),
    "",
    `The tolerance is ${tolerance.toExponential()}. Errors are taken from a reference that is good to about ${referenceError.toExponential(0)}.`,
    ...skipped.map(({ boundary, reason }) => `Left out: ${boundary}. ${reason}`),
  ].join("\n");
}

/** A chart of error against cost, as SVG, with a curve for each boundary. */
export async function comparisonChart({ boundaries }: Comparison, cost: "time" | "unknowns" = "time"): Promise<string> {
  const { lineChart } = await import("@anechoic/plot");
  return lineChart({
    series: boundaries.map(({ boundary, runs }) => ({
      name: boundary,
      x: runs.map((run) => run[cost]),
      y: runs.map(({ error }) => Math.max(error, 1e-16)),
    })),
    x: { label: cost === "time" ? "seconds" : "unknowns", scale: "log" },
    y: { label: "greatest error of an output", scale: "log" },
  });
}

/** Stores the charts, and every run as a row of a table. */
export async function saveComparison(
  comparison: Comparison,
  save: (name: string, contents: string) => Promise<void>,
): Promise<void> {
  const runs = comparison.boundaries.flatMap(({ boundary, runs }) => runs.map((run) => ({ boundary, ...run })));
  if (runs.length === 0) return;
  const keys = ["boundary", "error", "unknowns", "time"] as const;
  await save("comparison.csv", writeCsv(keys.map((key) => [key, runs.map((run) => run[key])] as const)));
  for (const cost of ["time", "unknowns"] as const)
    await save(`error-against-${cost}.svg`, await comparisonChart(comparison, cost));
}
