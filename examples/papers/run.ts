// npm run papers [-- NAME… --full]: runs the file of each paper, or of those whose names begin with a NAME.
// With --write and no NAME, it also makes docs/papers.md.
import { execFile } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { pageOf } from "./page.ts";

const flags = process.argv.slice(2).filter((word) => word.startsWith("--"));
const names = process.argv.slice(2).filter((word) => !word.startsWith("--"));
const papers = readdirSync(new URL(".", import.meta.url)).filter((file) => /-\d{4}\.ts$/.test(file));
const unknown = names.find((name) => !papers.some((file) => file.startsWith(name)));
if (unknown) {
  console.error(`No paper is called "${unknown}". They are: ${papers.map((file) => file.slice(0, -3)).join(", ")}.`);
  process.exit(2);
}

const waiting = papers.filter((file) => names.length === 0 || names.some((name) => file.startsWith(name)));
const total = waiting.length;
const failed: string[] = [];
const outputs = new Map<string, string>();

function runPaper(file: string): Promise<void> {
  const started = performance.now();
  const path = fileURLToPath(new URL(file, import.meta.url));
  return new Promise((done) => {
    execFile(process.execPath, [...process.execArgv, path, ...flags], (error, output, errors) => {
      console.log(
        `\n=== ${file.slice(0, -3)} (${Math.round((performance.now() - started) / 1000)} s)\n${output}${errors}`,
      );
      outputs.set(file, output);
      if (error) failed.push(file);
      done();
    });
  });
}

await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    for (let file = waiting.shift(); file; file = waiting.shift()) await runPaper(file);
  }),
);
if (failed.length > 0) console.log(`Missed: ${failed.join(", ")}`);
else if (flags.includes("--write") && names.length === 0)
  writeFileSync(new URL("../../docs/papers.md", import.meta.url), pageOf(outputs));
console.log(`papers: ${total - failed.length} passed, ${failed.length} failed`);
process.exitCode = failed.length > 0 ? 1 : 0;
