import { solveDenseComplex } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complex } from "@anechoic/math";
import { describe, expect, test } from "vitest";
import { cosinesWithin, optimalCosines } from "../src/cosines.ts";
import {
  completeFactors,
  type Factor,
  higdonFactors,
  normalRates,
  normalStiffness,
  reflection,
  type SideMedium,
} from "../src/factors.ts";
import { givoliNetaBlock, recursionRows } from "../src/givoli-neta.ts";
import { automaticSpeeds } from "../src/index.ts";
import type { InTime, SideBlock } from "../src/small-matrices.ts";
import { normalElement, sideBlock } from "../src/two-sided.ts";

const atRest: SideMedium = { speed: 1.7, dispersion: 0.8, outflow: 0, crossflow: 0 };

const flat = (values: Complex[]): ComplexArray => ({
  re: Float64Array.from(values, ({ re }) => re),
  im: Float64Array.from(values, ({ im }) => im),
});

/** The reflection coefficient that is left when the fields of a block are eliminated. */
function blockReflection(block: SideBlock, medium: SideMedium, s: Complex, wavenumber: number): Complex {
  const at = (matrices: InTime | undefined, i: number, j: number): Complex =>
    matrices?.reduceRight((sum, matrix) => sum.mul(s).add(matrix[i][j]), complex(0)) ?? complex(0);
  const [rows] = block.value;
  const entries = rows.flatMap((row, i) =>
    row.map((_, j) =>
      at(block.value, i, j)
        .add(at(block.slope, i, j).mul(complex(0, wavenumber)))
        .add(at(block.curvature, i, j).mul(wavenumber ** 2)),
    ),
  );
  const { re, im } = solveDenseComplex(rows.length, flat(entries), flat(rows.map((_, i) => complex(Number(i === 0)))));
  const flux = complex(1).div(complex(re[0], im[0]));
  const impedance = flux.sub(complex(0, medium.outflow * medium.crossflow * wavenumber)).div(normalStiffness(medium));
  const [outgoing, incoming] = normalRates(medium, s, wavenumber);
  return outgoing.add(impedance).div(incoming.add(impedance)).neg();
}

function expectSymbol(block: SideBlock, factors: Factor[], medium: SideMedium): void {
  for (const s of [complex(0.3, 2), complex(0.05, -0.7), complex(2, 0)]) {
    for (const wavenumber of [0, 1.3, -4]) {
      const error = blockReflection(block, medium, s, wavenumber).sub(reflection(factors, medium, s, wavenumber));
      expect(error.abs()).toBeLessThan(1e-11);
    }
  }
}

describe("optimal cosines", () => {
  test.each([
    [1e-1, [4.51e-3, 1.069e-4, 1.184e-7, 2.068e-10], [2, 5, 7]],
    [1e-2, [3.26e-2, 2.079e-3, 1.275e-5, 1.031e-7], [3, 7, 11]],
    [1e-3, [9.361e-2, 1.082e-2, 1.904e-4, 4.031e-6], [5, 9, 14]],
    [1e-4, [1.781e-1, 3.045e-2, 1.086e-3, 4.419e-5], [6, 11, 17]],
  ])("have the tabulated bounds and orders for η = %f", (eta, bounds, orders) => {
    [2, 4, 8, 12].forEach((order, at) => {
      expect(Math.abs(optimalCosines(order, eta).bound / bounds[at] - 1)).toBeLessThan(1e-3);
    });
    expect([1e-2, 1e-4, 1e-6].map((tolerance) => cosinesWithin(tolerance, eta).order)).toEqual(orders);
  });

  test("have the tabulated values", () => {
    optimalCosines(2, 0.01).cosines.forEach((cosine, at) => {
      expect(cosine).toBeCloseTo([0.38201022, 0.1180421, 0.03561071, 0.01051405][at], 7);
    });
  });

  test("are found at the ends of their range", () => {
    for (const eta of [1e-10, 1e-6, 1]) {
      const bounds = [0, 1, 20, 40].map((order) => optimalCosines(order, eta).bound);
      expect(bounds).toEqual([...bounds].sort((a, b) => b - a));
    }
    expect(() => cosinesWithin(1e-14, 1e-9)).toThrow(/above the tolerance/);
  });

  test("bound the reflection of every mode, in a flow too", () => {
    const [gap, endTime] = [0.4, 30];
    const { cosines, bound } = optimalCosines(5, gap / (atRest.speed * endTime));
    for (const outflow of [0, 0.6, -0.6]) {
      const medium = { ...atRest, outflow };
      const factors = completeFactors(medium, cosines, { endTime });
      let worst = 0;
      for (let frequency = 0; frequency < 8; frequency += 0.01) {
        const s = complex(1 / endTime, frequency);
        const [outgoing, incoming] = normalRates(medium, s, 2);
        const damped = Math.exp((gap * outgoing.sub(incoming).re) / 2);
        worst = Math.max(worst, reflection(factors, medium, s, 2).abs() * damped);
      }
      expect(worst / bound).toBeLessThan(1 + 1e-9);
      expect(worst / bound).toBeGreaterThan(0.9);
    }
  });
});

test("the automatic speeds and their coefficients are those of Table I", () => {
  const speeds = automaticSpeeds(4, { speed: 1, spacing: [0.05, 0.05] });
  const rows = recursionRows(speeds, { ...atRest, speed: 1 });
  const computed = [...speeds, ...rows.map(({ beta }) => -beta), ...rows.map(({ alpha }) => alpha)];
  [1.4394, 1.7321, 3.991, 1, 1.2721, 0.8279, 1.2506, -0.5173, -0.6667, -0.9372].forEach((value, at) => {
    expect(Math.abs(computed[at] - value)).toBeLessThan(1e-4);
  });
});

describe.each([0, 0.5, -0.5])(
  "with an outflow of %f, eliminating the fields leaves the product of factors",
  (outflow) => {
    const medium = { ...atRest, outflow };
    const speeds = [2.1, 1.2, 3.5, 1.7, 2.6, 1.9];

    test.each([0, 1, 3, 8])("complete radiation, P = %i", (order) => {
      const factors = completeFactors(medium, optimalCosines(order, 0.01).cosines, { endTime: 20 });
      expectSymbol(sideBlock(normalElement(factors, medium), medium), factors, medium);
    });

    test.each([1, 2, 3, 4, 5, 6])("Higdon, J = %i", (order) => {
      const factors = higdonFactors(speeds.slice(0, order));
      expectSymbol(sideBlock(normalElement(factors, medium), medium), factors, medium);
      for (const crossflow of [0, 0.4]) {
        const stream = { ...medium, crossflow };
        for (const chosen of [speeds.slice(0, order), new Array(order).fill(medium.speed + outflow)]) {
          expectSymbol(givoliNetaBlock(chosen, stream), higdonFactors(chosen), stream);
        }
      }
    });
  },
);
