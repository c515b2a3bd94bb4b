import { InputError } from "@anechoic/core";
import { decodeText } from "@anechoic/io";
import type * as z from "zod";

/** The most bytes of a problem file, the most levels inside one another, and the most that aliases may repeat. */
export const documentLimits = { bytes: 4 * 2 ** 20, nesting: 64, aliases: 1000 } as const;

/** Keys and indices that lead to a value. */
export type KeyPath = readonly PropertyKey[];

/** A fault that belongs to one value of a problem. In a file it is reported with its line. */
export class KeyError extends InputError {
  readonly path: KeyPath;

  constructor(path: KeyPath, code: string, message: string) {
    super(code, message);
    this.path = path;
  }
}

const countKeys = (value: unknown, depth = 0): number =>
  typeof value !== "object" || value === null
    ? 0
    : depth > documentLimits.nesting
      ? Number.NaN
      : Object.values(value).reduce(
          (sum: number, entry) => sum + countKeys(entry, depth + 1) + (Array.isArray(value) ? 0 : 1),
          0,
        );

/** JSON needs no YAML parser, unless something is wrong with it, such as a key given twice. */
function parsePlainJson(text: string): unknown {
  try {
    const value = JSON.parse(text);
    return countKeys(value) === text.split(/"\s*:/).length - 1 ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A YAML or JSON file, which knows the line of each of its values. */
export class ProblemDocument {
  readonly #name: string;
  readonly #text: string;

  constructor(source: Uint8Array | string, name: string) {
    if (source.length > documentLimits.bytes) {
      throw new InputError(
        "too-large",
        `${name} has over ${documentLimits.bytes} bytes, the limit for a problem file.`,
      );
    }
    this.#name = name;
    this.#text = typeof source === "string" ? source.replace(/^\uFEFF/, "") : decodeText(source);
  }

  /** The contents as plain values. */
  async read(): Promise<unknown> {
    const json = parsePlainJson(this.#text);
    if (json !== undefined) return json;
    const document = await this.#parseYaml();
    const [fault] = document.errors;
    if (fault) throw this.#refuse(fault.pos[0], "bad-syntax", `${fault.message}.`);
    try {
      return document.toJS({ maxAliasCount: documentLimits.aliases });
    } catch (error) {
      throw new InputError("bad-syntax", `${this.#name}: ${(error as Error).message}.`);
    }
  }

  /** The same fault, with the file, line and keys in its message. */
  async locate({ path, code, message }: KeyError): Promise<InputError> {
    const { isMap, isSeq, isNode } = await import("./yaml.ts");
    let node: unknown = (await this.#parseYaml()).contents;
    let offset = 0;
    let keys = "";
    for (const key of path) {
      const isWanted = (pair: { key: unknown }): boolean =>
        String(pair.key).toLowerCase() === String(key).toLowerCase();
      const pair = isMap(node) ? node.items.findLast(isWanted) : undefined;
      // The key of a value that was written in short, as `soft` is for `{type: soft}`, means nothing to the reader.
      if (node && !isMap(node) && !isSeq(node)) break;
      keys += typeof key === "number" ? `[${key}]` : `${keys ? "." : ""}${String(key)}`;
      node = isSeq(node) ? node.items[Number(key)] : pair?.value;
      const marked = pair?.key ?? node;
      if (isNode(marked)) offset = marked.range?.[0] ?? offset;
    }
    return this.#refuse(offset, code, keys ? `${keys}: ${message}` : message);
  }

  async #parseYaml(): Promise<import("./yaml.ts").Document> {
    this.#checkNesting();
    const { parseDocument } = await import("./yaml.ts");
    return parseDocument(this.#text, { prettyErrors: false, merge: true, logLevel: "error" });
  }

  #checkNesting(): void {
    let depth = 0;
    for (const { 0: token, index } of this.#text.matchAll(/[[\]{}]|#.*|(?:[-?] +){2,}/g)) {
      if (token === "[" || token === "{") depth++;
      else if (token === "]" || token === "}") depth = Math.max(0, depth - 1);
      if (depth <= documentLimits.nesting && (token[0] === "#" || token.length <= 4 * documentLimits.nesting)) continue;
      throw this.#refuse(index, "too-large", `Values nest over ${documentLimits.nesting} deep.`);
    }
  }

  #refuse(offset: number, code: string, message: string): InputError {
    return new InputError(code, `${this.#name}:${this.#text.slice(0, offset).split("\n").length}: ${message}`);
  }
}

/** Checks plain values against a schema. A misspelt key is reported first, since it explains a missing one. */
export function validate<Output>(schema: z.ZodType<Output>, value: unknown): Output {
  const { success, data, error } = schema.safeParse(value, { jitless: true });
  if (success) return data;
  const misspelt = error.issues.find((issue) => issue.code === "unrecognized_keys");
  if (misspelt) throw new KeyError([...misspelt.path, misspelt.keys[0]], "unknown-key", misspelt.message);
  throw new KeyError(error.issues[0].path, "bad-value", error.issues[0].message);
}
