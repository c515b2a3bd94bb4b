// The words from which the schema of each kind of problem is written. They forgive letter case, and explain refusals.
// Most are lazy, since building every check would take longer than a file takes to pass the few that it meets.
import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import * as z from "zod";
import { parseFormula } from "../formula.ts";

const isMapping = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** The one of `names` that a word spells in any letter case, or else the word. */
export function spelling<Word>(word: Word, names: readonly string[]): Word | string {
  return typeof word === "string"
    ? (names.find((name) => name.toLowerCase() === word.trim().toLowerCase()) ?? word)
    : word;
}

/** A key with no value counts as absent. A key given twice keeps its own spelling, and so is refused. */
function respellKeys(value: unknown, names: readonly string[]): unknown {
  if (!isMapping(value)) return value;
  const entries = new Map<string, unknown>();
  for (const [key, entry] of Object.entries(value)) {
    const name = spelling(key, names);
    const isRepeated = name !== key && (entries.has(name) || Object.hasOwn(value, name));
    if (entry !== null || !names.includes(name)) entries.set(isRepeated ? key : name, entry);
  }
  return Object.fromEntries(entries);
}

export function describeValue(value: unknown): string {
  if (value === undefined || value === null) return "missing";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (isMapping(value)) return "a mapping";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}

const mustBe = (expected: string): { error: (issue: { input?: unknown }) => string } => ({
  error: ({ input }) => `It must be ${expected}, but is ${describeValue(input)}.`,
});

function describeStranger(key: string, names: readonly string[]): string {
  const name = spelling(key, names);
  if (names.includes(name)) return `The key "${name}" is given twice.`;
  if (key.includes(")")) return "A comma has ended the value before this. Put a formula in quotes, and a list in [ ].";
  if (key.includes(":")) return "A key needs a colon and then a space before its value.";
  return `There is no such key. ${suggestName(key, names)}`;
}

function strict<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const names = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === "unrecognized_keys"
        ? describeStranger(issue.keys[0], names)
        : mustBe(`a mapping with the keys ${names.join(", ")}`).error(issue),
  }) as z.ZodObject<Shape, z.core.$strict>;
}

type Fields<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape, z.core.$strict>>;

/** A mapping with these keys and no others. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodType<Fields<Shape>> {
  return z.lazy(() => z.preprocess((value) => respellKeys(value, Object.keys(shape)), strict(shape)));
}

type Variant<Shapes extends Record<string, z.ZodRawShape>> = {
  [Type in keyof Shapes]: Fields<Shapes[Type] & { type: z.ZodLiteral<Type & string> }>;
}[keyof Shapes];

function unionOf<Shapes extends Record<string, z.ZodRawShape>>(shapes: Shapes): z.ZodType<Variant<Shapes>> {
  const types = Object.keys(shapes);
  const [first, ...others] = types.map((type) => strict({ type: z.literal(type), ...shapes[type] }));
  const union = z.discriminatedUnion("type", [first, ...others], {
    error: ({ input }) =>
      isMapping(input) && typeof input.type === "string"
        ? `There is no type "${input.type}". ${suggestName(input.type, types)}`
        : `It must name one of the types ${types.join(", ")}, but is ${describeValue(isMapping(input) ? input.type : input)}.`,
  });
  const normalise = (value: unknown): unknown => {
    const typed = typeof value === "string" ? { type: value } : respellKeys(value, ["type"]);
    if (!isMapping(typed)) return typed;
    const type = spelling(typed.type, types);
    return respellKeys({ ...typed, type }, types.includes(type as string) ? Object.keys(shapes[type as string]) : []);
  };
  return z.preprocess(normalise, union) as z.ZodType as z.ZodType<Variant<Shapes>>;
}

/** A mapping whose `type` says which other keys it has. A type that needs no more may stand alone, as `soft` does. */
export function variants<Shapes extends Record<string, z.ZodRawShape>>(shapes: Shapes): z.ZodType<Variant<Shapes>> {
  return z.lazy(() => unionOf(shapes));
}

/** One of some words. */
export function word<const Words extends readonly string[]>(...words: Words): z.ZodType<Words[number]> {
  const error = ({ input }: { input?: unknown }): string =>
    `It is ${describeValue(input)}. ${suggestName(String(input), words)}`;
  return z.lazy(() => z.preprocess((value) => spelling(value, words), z.enum(words, { error })));
}

/** Runs a conversion, and turns its refusal into a fault of the value at hand. */
export function converting<From, To>(
  convert: (value: From) => To,
): (value: From, context: z.core.$RefinementCtx) => To {
  return (value, context) => {
    try {
      return convert(value);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: "custom", message: error.message, input: value });
      return z.NEVER;
    }
  };
}

/** Where a number belongs, a formula without variables may stand, such as `2*pi`. */
const evaluated = converting((value: unknown): unknown => {
  if (typeof value !== "string") return value;
  if (value.length < 100 && /^[-+\d\s.]*\d,\d[\d\s.,e+-]*$/i.test(value)) {
    throw new InputError("bad-value", `"${value}" is ambiguous: write decimals with a point, and lists in [ ].`);
  }
  return parseFormula(value, [])(0, 0, 0, 0);
});

export const real: z.ZodType<number> = z.preprocess(evaluated, z.number(mustBe("a finite number")));

export const positive: z.ZodType<number> = z.preprocess(evaluated, z.number(mustBe("a positive number")).positive());

export function integer(least: number, most: number): z.ZodType<number> {
  const refusal = mustBe(`a whole number from ${least} to ${most}`);
  return z.lazy(() => z.preprocess(evaluated, z.int(refusal).min(least).max(most)));
}

/** Degrees in the file, radians in the library. */
export const angle: z.ZodType<number> = real.transform((degrees) => (degrees * Math.PI) / 180);

export const text: z.ZodType<string> = z.string(mustBe("text"));

export const flag: z.ZodType<boolean> = z.boolean(mustBe("true or false"));

/** Cuts a long list after its first fault. The schema would report every one, at great cost. */
function untilFault<Entry>(entries: readonly Entry[], isSound: (entry: Entry) => boolean): readonly Entry[] {
  const fault = entries.length > 1000 ? entries.findIndex((entry) => !isSound(entry)) : -1;
  return fault < 0 ? entries : entries.slice(0, fault + 1);
}

const passes = (schema: z.ZodType, value: unknown): boolean => schema.safeParse(value, { jitless: true }).success;

function shortened<Items>(item: z.ZodType, items: z.ZodType<Items>): z.ZodType<Items> {
  return z.preprocess((value) => (Array.isArray(value) ? untilFault(value, (own) => passes(item, own)) : value), items);
}

/** A list of any length. */
export function list<Item>(item: z.ZodType<Item>): z.ZodType<Item[]> {
  return z.lazy(() => shortened(item, z.array(item, mustBe("a list"))));
}

/** A list of from `least` to `most` numbers. */
export function numbers(least: number, most = least, item = real): z.ZodType<number[]> {
  const count = least === most ? least : `${least} or ${most}`;
  const refusal = mustBe(`a list of ${count} numbers (with decimal points, not commas)`);
  return z.lazy(() => shortened(item, z.array(item, refusal).min(least).max(most)));
}

/** A real number, or `[re, im]`. */
export const scalar: z.ZodType<number | { re: number; im: number }> = z
  .preprocess(
    (value) => (Array.isArray(value) || value === undefined ? value : [value, 0]),
    z.tuple([real, real], mustBe("a number, or [re, im]")),
  )
  .transform(([re, im]) => (im === 0 ? re : { re, im }));

const formulaText = z.union([z.number(), z.string()], mustBe("a number or a formula"));

/** A number, or a formula in some of the variables x, y, z and t. */
export function formula(...variables: string[]): z.ZodType<ReturnType<typeof parseFormula>> {
  return z.lazy(() => formulaText.transform(converting((source) => parseFormula(source, variables))));
}

/** A mapping from names that the user chooses. */
export function byName<Item>(item: z.ZodType<Item>): z.ZodType<Record<string, Item>> {
  return z.preprocess(
    (value) =>
      isMapping(value) ? Object.fromEntries(untilFault(Object.entries(value), ([, own]) => passes(item, own))) : value,
    z.record(z.string(), item, mustBe("a mapping from names")),
  );
}

/** The newest format of problem files. A file that states none has format 1. */
export const FORMAT_VERSION = 1;

/** The keys that every kind of problem has. */
export const commonKeys = {
  kind: z.preprocess((kind) => String(kind).trim().toLowerCase(), text),
  version: integer(1, 1e6)
    .refine(
      (version) => version <= FORMAT_VERSION,
      `The file is newer than this anechoic, which reads format ${FORMAT_VERSION}. Update it.`,
    )
    .optional()
    .describe("The format of this file."),
  title: z
    .union([z.string(), z.number()], mustBe("text"))
    .transform((title) => String(title).normalize())
    .optional()
    .describe("The heading of pictures and charts."),
  $schema: text.optional(),
  tolerance: positive.optional().describe("The absolute error allowed in every output value."),
};
