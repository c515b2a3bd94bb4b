// The first cases of the campaign that `npm run bench -- estimates` runs in full.
import { expect, test } from "vitest";
import { scatteringCase } from "../campaign/scattering.ts";
import { transientCase } from "../campaign/transient.ts";
import { attempt } from "../campaign/trial.ts";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

test.each([...seeds(16).map((seed) => scatteringCase(seed)), ...seeds(8).map(transientCase)])(
  "$label is solved, with an honest estimate",
  async (problem) => {
    const { failure, error, estimate, tolerance } = await attempt(problem);
    expect(failure).toBeUndefined();
    expect(error).toBeLessThan(tolerance);
    expect(error).toBeLessThan(Math.max(3 * estimate, 1e-12));
  },
);
