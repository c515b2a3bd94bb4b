import { requireInteger } from "@anechoic/core";
import { nestedTableau } from "./nested.ts";
import type { Tableau } from "./tableau.ts";

const HEUN: Tableau = { a: [[], [1]], b: [1 / 2, 1 / 2] };

const SHU_OSHER: Tableau = { a: [[], [1], [1 / 4, 1 / 4]], b: [1 / 6, 1 / 6, 2 / 3] };

const CLASSICAL: Tableau = { a: [[], [1 / 2], [0, 1 / 2], [0, 0, 1]], b: [1 / 6, 1 / 3, 1 / 3, 1 / 6] };

const DORMAND_PRINCE_5: Tableau = {
  a: [
    [],
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  ],
  b: [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
};

const BUTCHER_6: Tableau = {
  a: [
    [],
    [1 / 3],
    [0, 2 / 3],
    [1 / 12, 1 / 3, -1 / 12],
    [-1 / 16, 9 / 8, -3 / 16, -3 / 8],
    [0, 9 / 8, -3 / 8, -3 / 4, 1 / 2],
    [9 / 44, -9 / 11, 63 / 44, 18 / 11, 0, -16 / 11],
  ],
  b: [11 / 120, 0, 27 / 40, 27 / 40, -4 / 15, -4 / 15, 11 / 120],
};

const FEHLBERG_7: Tableau = {
  a: [
    [],
    [2 / 27],
    [1 / 36, 1 / 12],
    [1 / 24, 0, 1 / 8],
    [5 / 12, 0, -25 / 16, 25 / 16],
    [1 / 20, 0, 0, 1 / 4, 1 / 5],
    [-25 / 108, 0, 0, 125 / 108, -65 / 27, 125 / 54],
    [31 / 300, 0, 0, 0, 61 / 225, -2 / 9, 13 / 900],
    [2, 0, 0, -53 / 6, 704 / 45, -107 / 9, 67 / 90, 3],
    [-91 / 108, 0, 0, 23 / 108, -976 / 135, 311 / 54, -19 / 60, 17 / 6, -1 / 12],
    [2383 / 4100, 0, 0, -341 / 164, 4496 / 1025, -301 / 82, 2133 / 4100, 45 / 82, 45 / 164, 18 / 41],
  ],
  b: [41 / 840, 0, 0, 0, 0, 34 / 105, 9 / 35, 9 / 35, 9 / 280, 9 / 280, 41 / 840],
};

const DORMAND_PRINCE_8: Tableau = {
  a: [
    [],
    [0.05260015195876773],
    [0.0197250569845379, 0.0591751709536137],
    [0.02958758547680685, 0, 0.08876275643042054],
    [0.2413651341592667, 0, -0.8845494793282861, 0.924834003261792],
    [0.037037037037037035, 0, 0, 0.17082860872947386, 0.12546768756682242],
    [0.037109375, 0, 0, 0.17025221101954405, 0.06021653898045596, -0.017578125],
    [0.03709200011850479, 0, 0, 0.17038392571223998, 0.10726203044637328, -0.015319437748624402, 0.008273789163814023],
    [
      0.6241109587160757, 0, 0, -3.3608926294469414, -0.868219346841726, 27.59209969944671, 20.154067550477894,
      -43.48988418106996,
    ],
    [
      0.47766253643826434, 0, 0, -2.4881146199716677, -0.590290826836843, 21.230051448181193, 15.279233632882423,
      -33.28821096898486, -0.020331201708508627,
    ],
    [
      -0.9371424300859873, 0, 0, 5.186372428844064, 1.0914373489967295, -8.149787010746927, -18.52006565999696,
      22.739487099350505, 2.4936055526796523, -3.0467644718982196,
    ],
    [
      2.273310147516538, 0, 0, -10.53449546673725, -2.0008720582248625, -17.9589318631188, 27.94888452941996,
      -2.8589982771350235, -8.87285693353063, 12.360567175794303, 0.6433927460157636,
    ],
  ],
  b: [
    0.054293734116568765, 0, 0, 0, 0, 4.450312892752409, 1.8915178993145003, -5.801203960010585, 0.3111643669578199,
    -0.1521609496625161, 0.20136540080403034, 0.04471061572777259,
  ],
};

/**
 * Extrapolates runs of 1, 2, … `runs` Euler substeps to substeps of length zero, which gives order `runs`; or runs of
 * 2, 4, … midpoint substeps, whose error has even powers only, which gives twice that order.
 */
function extrapolated(rule: "euler" | "midpoint", runs: number): Tableau {
  const power = rule === "euler" ? 1 : 2;
  const counts = Array.from({ length: runs }, (_, run) => power * (run + 1));
  const a: number[][] = [[]];
  const b: number[] = [];
  for (const count of counts) {
    let before: number[] = [];
    let present = [1 / count];
    for (let substep = 1; substep < count; substep++) {
      const base = rule === "euler" ? present : before;
      a.push(a.map((_, stage) => present[stage] ?? 0));
      before = present;
      present = a.map((_, stage) => (stage === a.length - 1 ? power / count : (base[stage] ?? 0)));
    }
    const share = counts.reduce((all, other) => (other === count ? all : all / (1 - (other / count) ** power)), 1);
    for (const [stage, weight] of present.entries()) b[stage] = (b[stage] ?? 0) + share * weight;
  }
  return { a, b };
}

/** The library's explicit Runge-Kutta method of an order from 2 to 10. Orders 4 and 8 suit waves best. */
export function rungeKuttaTableau(order: number): Tableau {
  requireInteger("The order of a Runge-Kutta method", order, 2, 10);
  if (order === 9) return extrapolated("euler", 9);
  if (order === 10) return extrapolated("midpoint", 5);
  return [HEUN, SHU_OSHER, CLASSICAL, DORMAND_PRINCE_5, BUTCHER_6, FEHLBERG_7, DORMAND_PRINCE_8][order - 2];
}

/**
 * The coefficients times k! of a polynomial of degree 20 that matches exp to order 8. The rest were found by linear
 * programming, to keep |R| ≤ 1 on the left half of the largest disc, of radius 12.4, under an error of 10⁻⁸ in a
 * radian at a tenth of that. So a stage goes a quarter further than one of Dormand and Prince.
 */
const LONG_STEP = [
  1, 1, 1, 1, 1, 1, 1, 1, 1, 0.999402006238517, 0.996056930834104, 0.985332733208485, 0.95964786070245,
  0.909199364589312, 0.824568489657471, 0.701181266795048, 0.544310855321438, 0.371821730713515, 0.211299874237174,
  0.0901851728236898, 0.0223759507119094,
];

/** A method with that polynomial. It has order 8 only for linear equations without sources. */
export function longStepTableau(): Tableau {
  const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));
  return nestedTableau([LONG_STEP.map((share, power) => share / factorial(power))]);
}
