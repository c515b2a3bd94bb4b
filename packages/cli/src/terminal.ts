import type { Progress, Warning } from "@anechoic/core";

/** Milliseconds before the first report, and between reports on a terminal and in a log. */
const QUIET = 1000;
const INTERVAL = { terminal: 100, log: 5000 };

/** Shows the progress of long runs on standard error: as one changing line on a terminal, and sparingly in a log. */
export class ProgressLine {
  #next = QUIET;
  #isShown = false;

  readonly update = ({ stage, fraction }: Progress): void => {
    const now = performance.now();
    if (now < this.#next) return;
    const line = `${(now / 1000).toFixed(0).padStart(4)} s  ${stage} ${Math.round(100 * fraction)}%`;
    const { isTTY, columns } = process.stderr;
    process.stderr.write(isTTY ? `\r\x1b[K${line.slice(0, columns - 1)}` : `${line}\n`);
    this.#isShown = isTTY;
    this.#next = now + (isTTY ? INTERVAL.terminal : INTERVAL.log);
  };

  clear(): void {
    if (this.#isShown) process.stderr.write("\r\x1b[K");
    this.#isShown = false;
  }
}

/** Prints labelled lines, with their texts aligned. */
export function printSummary(lines: readonly (readonly [string, string])[]): void {
  const width = Math.max(...lines.map(([label]) => label.length));
  process.stdout.write(lines.map(([label, text]) => `${label.padEnd(width)}  ${text}\n`).join(""));
}

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) process.stderr.write(`warning: ${message}\n`);
}
