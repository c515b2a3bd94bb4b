import { readFileSync } from "node:fs";
import { complex } from "../src/index.ts";

/** A file of reference values from the repository's test/data. */
export const referenceData = (name) =>
  JSON.parse(readFileSync(new URL(`../../../test/data/${name}.json`, import.meta.url), "utf8"));

/** Entry n of a complex array. */
export const entry = ({ re, im }, n) => complex(re[n], im[n]);

/** |value − exact| / |exact|, with magnitudes under 1e-300 counted as zero. */
export const relativeError = (value, exact) => {
  const error = complex(value).sub(exact).abs();
  return error < 1e-300 ? 0 : error / complex(exact).abs();
};
