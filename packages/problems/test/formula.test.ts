import { InputError } from "@anechoic/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseFormula } from "../src/formula.ts";

test.each([
  ["-x^2", -9],
  ["(-x)^2", 9],
  ["2^-x^2", 2 ** -9],
  ["2^3^2", 512],
  ["- -x^2", 9],
  ["1 - x - y", -4],
  ["x/y/2", 0.75],
  ["2*-x^2 + 1E-1", -17.9],
  ["exp(-((x-2)^2 + (y-0.4)^2)/10)", Math.exp(-0.356)],
  ["x > y ? t : -t", 0.5],
  ["x < 1 ? 1 : x < 2 ? 2 : 3", 3],
  ["(x >= 3 && y != 2) + 2*(z == 1 || 0) + 4*!0", 6],
  ["SIN (Pi*t) + max(x, y, 7) + mod(-1, 3) + .5", 10.5],
  ["x > 5 ? sqrt(-1) : 1", 1],
  [2.5e-7, 2.5e-7],
])("%s is %d", (text, value) => {
  expect(parseFormula(text)(3, 2, 1, 0.5)).toBeCloseTo(value, 14);
});

test("NaN cannot hide in a comparison", () => {
  expect(parseFormula("sqrt(-x) > 0 ? 1 : 2")(1, 0, 0, 0)).toBeNaN();
});

test.each([
  ["2x", /products with \*/],
  ["2 x", /products with \*/],
  ["2(x+1)", /products with \*/],
  ["1,5", /decimals with a point/],
  ["0 < x < 1", /do not chain/],
  ["sinn(x)", /Did you mean "sin"/],
  ["atan2(x)", /takes 2 values/],
  ["w + 1", /no variable "w"/],
  ["(x", /Expected \)/],
  ["", /one expression/],
  ["x | 1", /no operator/],
  ["constructor('return 1')()", /cannot be read/],
  ["x.constructor", /only numbers/],
  ["toString(1)", /no function/],
  ["'1'", /not a number/],
  [`${"(".repeat(200)}1${")".repeat(200)}`, /nest/],
  ["1+".repeat(60_000), /characters/],
])("case %# is refused", (text, message) => {
  expect(() => parseFormula(text)).toThrow(message);
});

test("any text gives a number or an InputError", () => {
  const tokens = fc.array(
    fc.constantFrom(..."x t 1 2.5 e pi sin max ( ) ( ) , + - * / ^ < ? : ! . [ ] ' this".split(" ")),
    { maxLength: 9 },
  );
  fc.assert(
    fc.property(tokens, (parts) => {
      try {
        return typeof parseFormula(parts.join(""))(1, 2, 3, 4) === "number";
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});
