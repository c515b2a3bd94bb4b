import { InputError } from "@anechoic/core";
import type { ComplexArray } from "@anechoic/math";

/** The entries of one column of a table. */
export type Column = ArrayLike<number | string> | ComplexArray;

/**
 * A table as CSV, quoted as in RFC 4180, from its columns by name or as `[name, column]` pairs. A complex column `u`
 * becomes `u_re` and `u_im`. Numbers read back exactly. Text that a spreadsheet would run as a formula gets an
 * apostrophe in front.
 */
export function writeCsv(columns: Readonly<Record<string, Column>> | Iterable<readonly [string, Column]>): string {
  const named = Symbol.iterator in columns ? [...columns] : Object.entries(columns);
  const flat = named.flatMap(([name, column]) =>
    "re" in column
      ? [
          { name: `${name}_re`, entries: column.re },
          { name: `${name}_im`, entries: column.im },
        ]
      : [{ name, entries: column }],
  );
  if (flat.length === 0) throw new InputError("bad-value", "A table needs at least one column.");
  const rows = flat[0].entries.length;
  const odd = flat.find(({ entries }) => entries.length !== rows);
  if (odd) {
    const lengths = `"${odd.name}" has ${odd.entries.length} entries, but "${flat[0].name}" has ${rows}`;
    throw new InputError("bad-value", `The columns of a table must be equally long: ${lengths}.`);
  }
  const lines = [flat.map(({ name }) => formatEntry(name)).join()];
  for (let row = 0; row < rows; row++) lines.push(flat.map(({ entries }) => formatEntry(entries[row])).join());
  return `${lines.join("\n")}\n`;
}

function formatEntry(entry: number | string): string {
  // Spreadsheets take "-Infinity" for a formula, which is harmless, and every numerical reader knows the word.
  if (typeof entry === "number") return Object.is(entry, -0) ? "-0" : String(entry);
  // Where the list separator is a semicolon or a tab, a spreadsheet starts a new cell after one, even inside quotes.
  const inert = entry.replace(/(^|[;\t\r\n])(?=[ "\u00a0\u3000]*[=+\-@＝＋－＠])|^(?=[\t\r])/g, "$1'");
  return /^$|^\s|[",;\t\r\n]|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
