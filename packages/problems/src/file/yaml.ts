// Loaded on demand: a sound JSON file needs none of this.
import {
  Composer,
  type CST,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  type Node,
  Parser,
  type YAMLMap,
} from "yaml";
import { documentLimits } from "./limits.ts";

/** The syntax of a document: null if it is empty. */
export type Tree = Node | null;

/** Throws an error about the character at an offset. */
export type Refuse = (offset: number, code: string, message: string) => never;

/** What to say for the parser's faults that have a usual cause. */
const EXPLANATIONS: Readonly<Record<string, string>> = {
  TAB_AS_INDENT: "Indent with spaces, not tabs",
  MULTILINE_IMPLICIT_KEY: "A key needs a colon and then a space before its value",
  BAD_DQ_ESCAPE: "In double quotes a backslash starts an escape. Write paths with /, or in single quotes",
  BLOCK_AS_IMPLICIT_KEY: 'A value holds ": ", or the next line is indented too far. Put such a formula in quotes',
};

/** The parser's tokens. It is stopped at a limit, before it has spent the time and the memory. */
function* tokensOf(text: string, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser();
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      if (token.type === "error") refuse(token.offset, "bad-syntax", `${token.message}.`);
      yield token;
    }
    if (parser.stack.length > documentLimits.nesting + 2) {
      refuse(parser.offset, "too-large", `Values nest over ${documentLimits.nesting} deep.`);
    }
    if (++count > documentLimits.tokens) {
      refuse(
        parser.offset,
        "too-large",
        `There are over ${documentLimits.tokens} tokens, the limit for YAML. Use JSON.`,
      );
    }
  }
  yield* parser.end();
}

/** The syntax tree of the one document in a text. */
export function parseYaml(text: string, refuse: Refuse): Tree {
  const composer = new Composer({ uniqueKeys: false, stringKeys: true, resolveKnownTags: false });
  const { stackTraceLimit } = Error;
  // The composer makes an Error for each of any number of faults, and their stacks would take most of the time.
  Error.stackTraceLimit = 0;
  const trees: Tree[] = [];
  try {
    for (const { errors, warnings, contents, range } of composer.compose(tokensOf(text, refuse))) {
      const fault = errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
      if (fault) refuse(fault.pos[0], "bad-syntax", `${EXPLANATIONS[fault.code] ?? fault.message}.`);
      if (isScalar(contents) && contents.value === null) continue;
      if (trees.push(contents) > 1) refuse(range[0], "bad-syntax", "A second document starts. Give each its own file.");
    }
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
  return trees[0] ?? null;
}

const offsetOf = (node: unknown): number | undefined => (isNode(node) ? node.range?.[0] : undefined);

/** A plain value, and what it amounts to once its aliases are written out. */
interface Expansion {
  readonly value: unknown;
  readonly count: number;
  readonly depth: number;
}

/** Turns a tree into plain values. The library's own way takes quadratic time, and lets aliases form cycles. */
class Expander {
  readonly #anchors = new Map<string, Expansion>();
  readonly #refuse: Refuse;
  #count = 0;

  constructor(refuse: Refuse) {
    this.#refuse = refuse;
  }

  expand(node: unknown): Expansion {
    if (isAlias(node)) {
      const known = this.#anchors.get(node.source) ?? this.#fail(node, `No value above is called &${node.source}.`);
      this.#add(node, known.count);
      return known;
    }
    const before = this.#count;
    this.#add(node, isScalar(node) && typeof node.value === "string" ? 1 + (node.value.length >> 3) : 1);
    const children = (isMap(node) ? node.items.map((pair) => pair.value) : isSeq(node) ? node.items : []).map((child) =>
      this.expand(child),
    );
    const depth = children.reduce((most, child) => Math.max(most, child.depth + 1), 0);
    if (depth > documentLimits.nesting)
      this.#fail(node, `Values nest over ${documentLimits.nesting} deep.`, "too-large");
    const values = children.map((child) => child.value);
    const value = isMap(node) ? this.#mapping(node, values) : isSeq(node) ? values : isScalar(node) ? node.value : null;
    const expansion = { value, depth, count: this.#count - before };
    if (isNode(node) && node.anchor) this.#anchors.set(node.anchor, expansion);
    return expansion;
  }

  /** Keys that `<<` brings in give way to the mapping's own, and to those brought in before. */
  #mapping({ items, flow }: YAMLMap, values: readonly unknown[]): Record<string, unknown> {
    const own = new Map<string, unknown>();
    items.forEach(({ key, value }, index) => {
      const name = String(key);
      if (flow && value === null && /^\d/.test(name) && typeof values[index - 1] === "number") {
        this.#fail(key, `"${values[index - 1]},${name}" is ambiguous: write decimals with a point, and lists in [ ].`);
      }
      if (own.has(name)) this.#fail(key, `The key "${name}" is given twice.`);
      if (name === "__proto__") this.#fail(key, `No key can be called "${name}".`);
      own.set(name, values[index]);
    });
    const merged = own.has("<<") ? [own.get("<<")].flat() : [];
    own.delete("<<");
    for (const source of merged) {
      if (source?.constructor !== Object) this.#fail(items[0].key, "Only mappings can be merged with <<.");
      for (const [name, value] of Object.entries(source)) if (!own.has(name)) own.set(name, value);
    }
    return Object.fromEntries(own);
  }

  #add(node: unknown, count: number): void {
    this.#count += count;
    if (this.#count <= documentLimits.values) return;
    this.#fail(node, `With its aliases written out, the file has over ${documentLimits.values} values.`, "too-large");
  }

  #fail(node: unknown, message: string, code = "bad-syntax"): never {
    return this.#refuse(offsetOf(node) ?? 0, code, message);
  }
}

/** The plain values of a tree. Keys stay as they are spelt, so that groups may be called `01` or `null`. */
export function plainValues(tree: Tree, refuse: Refuse): unknown {
  return new Expander(refuse).expand(tree).value;
}

/** Where the value at the end of some keys is written, or the nearest one round it, and the keys that lead there. */
export function findValue(tree: Tree, path: readonly PropertyKey[]): { offset: number; keys: PropertyKey[] } {
  let node: unknown = tree;
  let offset = 0;
  const keys: PropertyKey[] = [];
  for (const key of path) {
    // The key of a value that was written in short, as `soft` is for `{type: soft}`, means nothing to the reader.
    if (isScalar(node)) break;
    const pairs = isMap(node) ? node.items : [];
    const pair =
      pairs.find((own) => String(own.key) === String(key)) ??
      pairs.find((own) => String(own.key).toLowerCase() === String(key).toLowerCase());
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    offset = offsetOf(pair?.key ?? node) ?? offset;
    keys.push(key);
  }
  return { offset, keys };
}
