import { setFlagsFromString } from "node:v8";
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
    // The run is a long one, so the nursery that bin/chunks.js keeps small may grow as it usually does.
    if (this.#next === QUIET && process.versions.node.startsWith("20."))
      setFlagsFromString("--semi-space-growth-factor=2");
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

/** Text from a file, without the control codes that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\ufffd");
}

/** Prints labelled lines, with their texts aligned. */
export function printSummary(lines: readonly (readonly [string, string])[]): void {
  const width = lines.reduce((most, [label]) => Math.max(most, label.length), 0);
  process.stdout.write(printable(lines.map(([label, text]) => `${label.padEnd(width)}  ${text}\n`).join("")));
}

/** Prints one line of JSON. */
export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Prints warnings on standard error. */
export function printWarnings(warnings: readonly Warning[]): void {
  for (const { message } of warnings) process.stderr.write(`warning: ${printable(message)}\n`);
}
