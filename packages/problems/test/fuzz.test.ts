import { InputError } from "@anechoic/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fateOf, samples } from "./mutants.ts";

const MORE = Number(process.env.MORE_RUNS ?? 1);

test("problem files with mutated text are refused with an InputError, or get as far as solving", async () => {
  const files = samples.map(([, file]) => file.replace(/ *#.*/g, "").replace(/\n+/g, "\n"));
  const words = ["", "-", "0", "[]", "{}", "null", ".inf", "&a ", "*a", "!x ", "\n", "\0", ...":,[]{}\"'|>?^(x\t "];
  const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(6), fc.constantFrom(...words));
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  for (const [index, file] of files.entries()) {
    const property = fc.asyncProperty(edits, async (changes) => {
      const mutant = changes.reduce(
        (text, [at, cut, word]) => text.slice(0, at % text.length) + word + text.slice((at % text.length) + cut),
        file,
      );
      const fate = await fateOf(mutant);
      expect(fate === "solving" || fate instanceof InputError || fate.code === "too-large", mutant).toBe(true);
    });
    await fc.assert(property, { seed: index, numRuns: 5 * MORE, endOnFailure: true });
  }
});
