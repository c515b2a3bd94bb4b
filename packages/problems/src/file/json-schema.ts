// The JSON Schema of problem files, for editors. It is read off the checks that files really pass through. zod's own
// converter cannot see past the steps that take formulas for numbers and a bare word for a condition.
import type * as z from "zod";
import { flowSchema } from "../flow/schema.ts";
import { kirchhoffSchema } from "../kirchhoff/schema.ts";
import { scatteringSchema } from "../scattering/schema.ts";
import { sweepSchema } from "../sweep/kind.ts";
import { transientSchema } from "../transient/schema.ts";
import { waveguideSchema } from "../waveguide/schema.ts";
import { FORMAT_VERSION } from "./schema.ts";

type Json = Record<string, unknown>;

interface Mapping extends Json {
  readonly properties: Record<string, Json>;
  readonly required: string[];
}

const definitionOf = (schema: z.core.$ZodType): z.core.$ZodTypes["_zod"]["def"] =>
  (schema as z.core.$ZodTypes)._zod.def;

function mappingOf(shape: z.core.$ZodShape): Mapping {
  const entries = Object.entries(shape);
  return {
    type: "object",
    properties: Object.fromEntries(entries.map(([key, value]) => [key, convert(value)])),
    required: entries.flatMap(([key, value]) => (definitionOf(value).type === "optional" ? [] : key)),
    additionalProperties: false,
  };
}

/** The choices of a union. A variant that needs nothing but its type may be that word alone. */
function choicesOf(options: readonly z.core.$ZodType[]): Json {
  const choices = options.map(convert);
  const words = (choices as Partial<Mapping>[]).flatMap(({ properties, required }) =>
    required?.join() === "type" ? [properties?.type.const] : [],
  );
  return { anyOf: words.length > 0 ? [{ enum: words }, ...choices] : choices };
}

function shapeOf(schema: z.core.$ZodType): Json {
  const definition = definitionOf(schema);
  switch (definition.type) {
    case "pipe":
      return convert(definitionOf(definition.in).type === "transform" ? definition.out : definition.in);
    case "lazy":
      return convert(definition.getter());
    case "optional":
      return convert(definition.innerType);
    case "object":
      return mappingOf(definition.shape);
    case "record":
      return { type: "object", additionalProperties: convert(definition.valueType) };
    case "array":
      return { type: "array", items: convert(definition.element) };
    case "tuple": {
      // A complex value, or its real part alone.
      const part = convert(definition.items[0]);
      return { anyOf: [part, { type: "array", items: part, minItems: 2, maxItems: 2 }] };
    }
    case "union":
      return choicesOf(definition.options);
    case "literal":
      return { const: definition.values[0] };
    case "enum":
      return { enum: Object.values(definition.entries) };
    case "number":
      return { type: ["number", "string"] };
    case "string":
    case "boolean":
      return { type: definition.type };
    default:
      return {};
  }
}

function convert(schema: z.core.$ZodType): Json {
  const { description } = schema as z.ZodType;
  return description ? { ...shapeOf(schema), description } : shapeOf(schema);
}

/** A JSON Schema (draft 7) of every kind of problem file. */
export function jsonSchema(): Json {
  const { sweep } = (convert(sweepSchema) as Mapping).properties;
  const kinds = {
    scattering: scatteringSchema,
    waveguide: waveguideSchema,
    transient: transientSchema,
    flow: flowSchema,
    kirchhoff: kirchhoffSchema,
  };
  const branches = Object.entries(kinds).map(([kind, schema]) => {
    const own = convert(schema) as Mapping;
    const swept = {
      properties: { ...own.properties, sweep },
      required: own.required.filter((key) => key !== "wavenumber"),
    };
    const otherKind = { not: { properties: { kind: { const: kind } } } };
    return { if: otherKind, else: "wavenumber" in own.properties ? { ...own, ...swept } : own };
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: `An anechoic problem file, format ${FORMAT_VERSION}`,
    type: "object",
    properties: { kind: { enum: Object.keys(kinds) } },
    required: ["kind"],
    allOf: branches,
  };
}
