// Makes docs/papers.md from the opening comment of each paper's file, and from what the file printed.
import { readFileSync } from "node:fs";

/** The most rows that the page shows of one table, and of one paper. */
const ROWS = { table: 4, paper: 16 };

const INTRODUCTION = `# The papers

Each paper has a file in [examples/papers](../examples/papers), which prints expected beside computed values and fails
on a miss. \`npm run papers -- NAME\` runs one, and \`--full\` adds its long cases. Where a paper shows only plots, or its
figures are wrong, the expected values come from an exact solution or from a separate program, as its entry says.

This page has the first rows of each table. \`npm run papers -- --write\` makes it.`;

function sectionOf(file: string, output: string): string {
  const comment = readFileSync(new URL(file, import.meta.url), "utf8").match(/^(\/\/.*\n)+/)?.[0] ?? "";
  const tables = output
    .trim()
    .split("\n\n")
    .map((table) => table.split("\n"));
  const shown = tables
    .slice(0, ROWS.paper / 2)
    .map((lines, _, all) => lines.slice(0, 2 + Math.min(ROWS.table, Math.floor(ROWS.paper / all.length))));
  const checks = output.match(/ {2}ok$/gm)?.length ?? 0;
  return [
    `## ${file.slice(0, -3)}`,
    comment.replace(/^\/\/ ?/gm, "").trim(),
    `<details><summary>Some of its ${checks} checks</summary>`,
    `\`\`\`text\n${shown.map((lines) => lines.join("\n")).join("\n\n")}\n\`\`\``,
    "</details>",
  ].join("\n\n");
}

/** Takes the output of each file by its name. */
export function pageOf(outputs: ReadonlyMap<string, string>): string {
  const sections = [...outputs.keys()].sort().map((file) => sectionOf(file, outputs.get(file) as string));
  return `${[INTRODUCTION, ...sections].join("\n\n")}\n`;
}
