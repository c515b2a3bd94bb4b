// What every paper's file shares: it prints expected beside computed values, and a miss fails the process.

/** Whether to run the cases that are too large for continuous integration too. */
export const full = process.argv.includes("--full");

const show = (value: number): string =>
  value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e5)
    ? value.toExponential(3)
    : String(Number(value.toPrecision(6)));

function row(label: string, expected: string, computed: string, isMet: boolean): void {
  console.log(`  ${label.padEnd(52)} ${expected.padStart(24)} ${computed.padStart(12)}  ${isMet ? "ok" : "MISSED"}`);
  if (!isMet) process.exitCode = 1;
}

/** Starts a table. */
export function heading(title: string): void {
  console.log(`\n${title}\n  ${"".padEnd(52)} ${"expected".padStart(24)} ${"computed".padStart(12)}`);
}

/** The computed value must be within `tolerance` of the expected one. */
export function near(label: string, computed: number, expected: number, tolerance: number): void {
  row(
    label,
    `${show(expected)} ± ${Number(tolerance.toPrecision(2))}`,
    show(computed),
    Math.abs(computed - expected) <= tolerance,
  );
}

/** The computed value must be within a share of the expected one. */
export function within(label: string, computed: number, expected: number, share: number): void {
  row(
    label,
    `${show(expected)} ± ${Number((100 * share).toPrecision(3))}%`,
    show(computed),
    Math.abs(computed / expected - 1) <= share,
  );
}

export function atMost(label: string, computed: number, limit: number): void {
  row(label, `≤ ${show(limit)}`, show(computed), computed <= limit);
}

export function atLeast(label: string, computed: number, limit: number): void {
  row(label, `≥ ${show(limit)}`, show(computed), computed >= limit);
}

/** A claim that is no number, such as that a set-up is refused. */
export function holds(label: string, isTrue: boolean): void {
  row(label, "yes", isTrue ? "yes" : "no", isTrue);
}
