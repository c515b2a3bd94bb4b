import { InputError, type Warning } from "@anechoic/core";
import { decodeText } from "@anechoic/io";
import { codePageWarnings } from "@anechoic/io/internal";
import type * as z from "zod";
import { documentLimits } from "./limits.ts";
import type { Tree } from "./yaml.ts";

/** Keys and indices that lead to a value. */
export type KeyPath = readonly PropertyKey[];

/** A fault that belongs to one value of a problem. Its message starts with the keys, and in a file with the line. */
export class KeyError extends InputError {
  readonly path: KeyPath;
  /** The message without the keys. */
  readonly fault: string;

  constructor(path: KeyPath, code: string, fault: string) {
    super(code, under(path, fault));
    this.path = path;
    this.fault = fault;
  }
}

/** Runs a check, and makes its refusal that of a key. */
export function atKey<Value>(path: KeyPath, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError ? new KeyError(path, error.code, error.message) : error;
  }
}

/** The number of keys in a plain value, or NaN if it nests too deeply. */
function countKeys(value: unknown, depth = 0): number {
  if (typeof value !== "object" || value === null) return 0;
  if (depth >= documentLimits.nesting) return Number.NaN;
  const entries = Object.values(value);
  return entries.reduce((sum, entry) => sum + countKeys(entry, depth + 1), Array.isArray(value) ? 0 : entries.length);
}

/** JSON needs no YAML parser, unless something is wrong with it, such as a key given twice. */
function parsePlainJson(text: string): unknown {
  // Each value but the first follows one of these.
  if (text.split(/[,[{]/, documentLimits.values + 1).length > documentLimits.values) return undefined;
  try {
    const value = JSON.parse(text, (key, own) => (key === "__proto__" ? undefined : own));
    return countKeys(value) === text.split(/"\s*:/).length - 1 ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Undoes what editors and web pages do to text: other line ends, hard spaces, and marks that cannot be seen. */
function tidy(text: string): string {
  return text
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u2007\u202f]/g, " ")
    .replace(/[\ufeff\u200b]/g, "");
}

/** A YAML or JSON file, which knows the line of each of its values. */
export class ProblemDocument {
  readonly #name: string;
  readonly #source: Uint8Array | string;
  readonly #text: string;
  #tree: Tree | undefined;

  constructor(source: Uint8Array | string, name: string) {
    const { bytes } = documentLimits;
    if (source.length > bytes) {
      throw new InputError("too-large", `${name} has over ${bytes} bytes, the limit for a problem file.`);
    }
    this.#name = name;
    this.#source = source;
    this.#text = tidy(typeof source === "string" ? source : decodeText(source));
    if (/^\s*\$MeshFormat/i.test(this.#text)) {
      throw new InputError("bad-syntax", `${name} is a mesh. Name it under "mesh:" in a problem file, and run that.`);
    }
  }

  /** The contents as plain values. */
  async read(): Promise<unknown> {
    const json = parsePlainJson(this.#text);
    if (json !== undefined) return json;
    const foreign = /^[ \t]*(```|\/\/|\/\*)/m.exec(this.#text);
    if (foreign)
      this.#refuse(
        foreign.index,
        "bad-syntax",
        `Remove the line that starts with ${foreign[1]}. Comments start with #.`,
      );
    const { parseYaml, plainValues } = await import("./yaml.ts");
    this.#tree = parseYaml(this.#text, this.#refuse);
    return plainValues(this.#tree, this.#refuse);
  }

  /** What is doubtful in the text of the values that were read. Comments do not count. */
  warningsAbout(contents: unknown): Warning[] {
    if (typeof this.#source === "string" || !/[^\0-\x7f]/.test(this.#text)) return [];
    const warnings = codePageWarnings(this.#source, JSON.stringify(contents));
    return warnings.map(({ code, message }) => ({ code, message: `${this.#name}: ${message}` }));
  }

  /** The same fault, with the file, line and keys in its message. */
  async locate({ path, code, fault, message }: KeyError): Promise<InputError> {
    const { findValue, parseYaml } = await import("./yaml.ts");
    try {
      const { offset, keys } = findValue(this.#tree ?? parseYaml(this.#text, this.#refuse), path);
      return this.#errorAt(offset, code, under(keys, fault));
    } catch {
      // A JSON file may be too large for the parser that knows lines.
      return new InputError(code, `${this.#name}: ${message}`);
    }
  }

  readonly #refuse = (offset: number, code: string, message: string): never => {
    throw this.#errorAt(offset, code, message);
  };

  #errorAt(offset: number, code: string, message: string): InputError {
    return new InputError(code, `${this.#name}:${this.#text.slice(0, offset).split("\n").length}: ${message}`);
  }
}

/** A message after its keys, such as `obstacles[0].shape: …`. */
function under(path: KeyPath, message: string): string {
  const keys = path.map((key, k) =>
    typeof key === "number" ? `[${key}]` : `${k > 0 ? "." : ""}${String(key).slice(0, 80)}`,
  );
  return keys.length > 0 ? `${keys.join("")}: ${message}` : message;
}

/** Checks plain values against a schema. A misspelt key is reported first, since it explains a missing one. */
export function validate<Output>(schema: z.ZodType<Output>, value: unknown): Output {
  const { success, data, error } = schema.safeParse(value, { jitless: true });
  if (success) return data;
  const misspelt = error.issues.find((issue) => issue.code === "unrecognized_keys");
  if (misspelt) throw new KeyError([...misspelt.path, misspelt.keys[0]], "unknown-key", misspelt.message);
  throw new KeyError(error.issues[0].path, "bad-value", error.issues[0].message);
}
