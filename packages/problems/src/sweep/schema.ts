import * as z from "zod";
import { integer, list, mapping, positive, real, scalar } from "../file/schema.ts";

/** A list of values, or `{from, to, count}` at equal steps, both ends included. */
function steps<Value>(item: z.ZodType<Value>, end: z.ZodType<number>): z.ZodType<(Value | number)[]> {
  const range = mapping({ from: end, to: end, count: integer(2, 100_000) }).transform(({ from, to, count }) =>
    Array.from({ length: count }, (_, index) => from + ((to - from) * index) / (count - 1)),
  );
  const listed = list(item);
  // A union would blame both forms for a fault in either.
  return z.unknown().transform((value, context) => {
    const parsed = (Array.isArray(value) ? listed : range).safeParse(value);
    for (const issue of parsed.error?.issues ?? []) context.addIssue({ ...issue });
    return parsed.data ?? z.NEVER;
  });
}

export const sweptWavenumbers = steps(scalar, positive);

/** In degrees. */
export const sweptAngles = steps(real, real);
