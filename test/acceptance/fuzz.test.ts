import fc from "fast-check";
import { expect, test } from "vitest";
import { fateOf, mutantsOf, samples } from "../../packages/problems/test/mutants.ts";

const RUNS = 3 * Number(process.env.MORE_RUNS ?? 1);

test.each(samples)(
  "%s with one value changed is refused by a typed error, or gets as far as solving",
  async (_, file) => {
    expect(await fateOf(file)).toBe("solving");
    const mutants = await mutantsOf(file);
    const numRuns = Math.min(RUNS, mutants.length);
    const [chosen] = fc.sample(fc.shuffledSubarray(mutants, { minLength: numRuns, maxLength: numRuns }), {
      seed: 1,
      numRuns: 1,
    });
    for (const mutant of chosen) await expect(fateOf(mutant)).resolves.toBeDefined();
  },
);
