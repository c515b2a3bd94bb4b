import { assemble, dirichlet, helmholtz, lagrangeSpace, solve, soundSoft, spectralSpace } from "@anechoic/fem";
import { complex, discSeries, hankelLogDerivatives, polar, sphereSeries } from "@anechoic/math";
import { annulus, nameBoundary, rectangle, shell } from "@anechoic/mesh";
import { describe, expect, test } from "vitest";
import {
  ahoc,
  baylissTurkel,
  engquistMajda,
  feng,
  groteKeller,
  localCondition,
  mixedCondition,
  sommerfeld,
  tangentialCondition,
} from "../src/index.ts";

const RADIUS = 1.7;
const ring = spectralSpace(annulus({ inner: 1, outer: RADIUS, cells: [1, 10] }), { order: 12 });
const small = spectralSpace(annulus({ inner: 1, outer: RADIUS, cells: [1, 6] }), { order: 3 });
const guide = spectralSpace(rectangle({ x: [0, 1], y: [0, 2], cells: [1, 2] }), { order: 12 });
const incident = { type: "plane", angle: 0.4 };

/** The stated symbol, by angular order or tangential wavenumber. The acceptance tests hold the matrices to it. */
function symbolOf(term, wavenumber, space = small) {
  const [{ symbol }] = assemble(space, [helmholtz({ wavenumber }), term]).claims;
  return (n) => complex(symbol({ eigenvalue: (n / (space === small ? RADIUS : 1)) ** 2, frequency: wavenumber }));
}
function exactSymbol(k, n) {
  const { re, im } = hankelLogDerivatives(n, complex(k).mul(RADIUS));
  return complex(re[n], im[n]).mul(k).neg();
}
const misfit = (a, b) => a.div(b).sub(1).abs();
const warningsOf = (term) => assemble(small, [helmholtz({ wavenumber: 1 }), term]).warnings.map(({ code }) => code);

describe("ahoc", () => {
  test.each([0.001, 6, complex(4, 1)])("scatters from a disc at k = %s, far field included", async (wavenumber) => {
    const terms = [helmholtz({ wavenumber }), soundSoft("inner"), ahoc("outer", { tolerance: 1e-10 })];
    const u = await solve(ring, terms, { incident });
    const exact = discSeries({ wavenumber, radius: 1, wall: "soft", incident });
    expect(u.warnings).toEqual([]);
    expect(
      u
        .at([1.2, 0.5])
        .sub(exact.at([1.2, 0.5]))
        .abs(),
    ).toBeLessThan(2e-8);
    expect(
      u
        .at([0, 3])
        .sub(exact.at([0, 3]))
        .abs(),
    ).toBeLessThan(1e-9);
    expect(misfit(u.farField(2), exact.farField(2))).toBeLessThan(1e-8);
  });

  test("gains digits steadily with its order", () => {
    const errors = [2, 4, 6, 8].map((order) => {
      const symbol = symbolOf(ahoc("outer", { order, modes: 40 }), 10);
      return Math.max(...Array.from({ length: 41 }, (_, n) => misfit(symbol(n), exactSymbol(10, n))));
    });
    for (let at = 1; at < errors.length; at++) expect(errors[at]).toBeLessThan(errors[at - 1] / 10);
  });

  test("scatters from a sphere", async () => {
    const space = spectralSpace(shell({ inner: 1, outer: 1.2, cells: [1, 2] }), { order: 5 });
    const wave = { type: "plane", direction: [1, 2, 2] };
    const terms = [helmholtz({ wavenumber: 1.5 }), soundSoft("inner"), ahoc("outer", { tolerance: 1e-6, modes: 7 })];
    const u = await solve(space, terms, { incident: wave });
    const exact = sphereSeries({ wavenumber: 1.5, radius: 1, wall: "soft", incident: wave });
    expect(
      u
        .farField([0, 1, 0])
        .sub(exact.farField([0, 1, 0]))
        .abs(),
    ).toBeLessThan(1e-5);
  });

  test("has the recomputed coefficients as its polynomial", () => {
    const unit = lagrangeSpace(annulus({ inner: 0.5, outer: 1, cells: [1, 12] }), { order: 1 });
    const alpha = [
      complex(0.451324186534, -1.07298458726),
      complex(-0.19918819368, -0.304771488543),
      complex(0.0164044449171, -0.0236636133532),
    ];
    const expected = alpha[0].sub(alpha[1].mul(9)).add(alpha[2].mul(81));
    expect(
      symbolOf(
        ahoc("outer", { order: 1, form: "printed" }),
        1,
        unit,
      )(3)
        .sub(expected)
        .abs(),
    ).toBeLessThan(1e-10);
  });

  test("warns where it cannot do what is asked", () => {
    expect(warningsOf(ahoc("outer", { order: 10, form: "balanced" }))).toEqual(["ill-conditioned-boundary"]);
    expect(warningsOf(ahoc("outer", { order: 1, tolerance: 1e-9 }))).toEqual(["symbol-not-met"]);
    expect(warningsOf(ahoc("outer", { order: 0 }))).toEqual([]);
  });
});

describe("the classical conditions", () => {
  test("Feng's of order m errs like (kR)⁻ᵐ⁻¹", () => {
    for (const order of [0, 1, 2, 3, 5]) {
      const [low, high] = [20, 40].map((k) => misfit(symbolOf(feng("outer", { order }), k)(2), exactSymbol(k, 2)));
      expect(Math.log2(low / high)).toBeCloseTo(order + 1, 0);
    }
  });

  test("Bayliss and Turkel's is the product of their operators, and tends to the DtN map", () => {
    // (∂r − ik + 5/2r)(∂r − ik + 1/2r), expanded at r = R, with ∂t = −ik.
    const product = [
      { coefficient: 1, radial: 2 },
      { coefficient: 2, radial: 1, time: 1 },
      { coefficient: 3 / RADIUS, radial: 1 },
      { coefficient: 1, time: 2 },
      { coefficient: 3 / RADIUS, time: 1 },
      { coefficient: 0.75 / RADIUS ** 2 },
    ];
    for (const n of [0, 3, 7]) {
      expect(
        misfit(symbolOf(mixedCondition("outer", product), 2)(n), symbolOf(baylissTurkel("outer"), 2)(n)),
      ).toBeLessThan(1e-13);
      expect(misfit(symbolOf(baylissTurkel("outer", { order: 60 }), 2)(n), exactSymbol(2, n))).toBeLessThan(1e-12);
    }
  });

  test("a radial condition of any order holds for the wave that it is made for", () => {
    // ∂ᵐu/∂rᵐ of H₂(kr), by differences, gives a condition that mode 2 must meet exactly.
    const [k, gap] = [2, 2e-3];
    const slope = (r) => {
      const { re, im } = hankelLogDerivatives(2, k * r);
      return complex(re[2], im[2]).mul(k);
    };
    const [before, z, after] = [-gap, 0, gap].map((step) => slope(RADIUS + step));
    const [first, second] = [
      after.sub(before).div(2 * gap),
      after
        .add(before)
        .sub(z.mul(2))
        .div(gap * gap),
    ];
    const third = second.add(z.mul(first).mul(3)).add(z.mul(z).mul(z));
    const term = mixedCondition("outer", [{ coefficient: 1, radial: 3 }, { coefficient: third.neg() }]);
    expect(misfit(symbolOf(term, k)(2), exactSymbol(k, 2))).toBeLessThan(1e-5);
  });

  test.each([1e-4, 0.1, 0.5, 3, 200])("Grote and Keller's Lₙ is exact up to the angular order n + 1 at k = %d", (k) => {
    for (const order of [0, 1, 2, 4]) {
      const symbol = symbolOf(groteKeller("outer", { order }), k);
      for (let n = 0; n <= order + 1; n++) expect(misfit(symbol(n), exactSymbol(k, n))).toBeLessThan(1e-9);
    }
  });

  test("Engquist and Majda's reflects the factor of Sommerfeld's to the power of its order, between soft walls", async () => {
    const [k, across] = [5, Math.PI];
    const along = Math.sqrt(k * k - across * across);
    for (const [order, term] of [
      [1, sommerfeld("east")],
      ...[2, 5].map((order) => [order, engquistMajda("east", { order })]),
    ]) {
      const inlet = dirichlet("west", ([, y]) => Math.sin(across * y));
      const u = await solve(guide, [helmholtz({ wavenumber: k }), term, inlet, soundSoft("south"), soundSoft("north")]);
      const echo = -(((k - along) / (k + along)) ** order);
      const expected = complex(1 + echo).div(polar(1, -along).add(polar(echo, along)));
      expect(u.at([1, 0.5]).sub(expected).abs()).toBeLessThan(1e-8);
    }
  });
});

describe("conditions of one's own", () => {
  const drive = (n) => dirichlet("inner", ([x, y]) => polar(1, n * Math.atan2(y, x)));

  test("the printed form's fields are the derivatives of u", async () => {
    const term = tangentialCondition("outer", [complex(0.3, -1), -0.2, 0.01, -0.001], { form: "printed" });
    const u = await solve(ring, [helmholtz({ wavenumber: 1 }), drive(2), term]);
    const [second, fourth] = ["outer 1", "outer 2"].map((name) => u.auxiliary(name));
    expect(Math.hypot(second.re[0], second.im[0])).toBeCloseTo(4 * u.at([RADIUS, 0]).abs(), 6);
    expect(fourth.re[0]).toBeCloseTo(-4 * second.re[0], 4);
  });

  test("odd orders tell the two senses of rotation apart", async () => {
    const coefficients = [complex(0.3, -1), 0.2, -0.1, 0.01];
    for (const n of [2, -2]) {
      const symbol = coefficients.reduceRight(
        (sum, coefficient) => sum.mul(complex(0, n)).add(coefficient),
        complex(0),
      );
      const [odd, plain] = await Promise.all(
        [
          tangentialCondition("outer", coefficients, { derivative: "first" }),
          tangentialCondition("outer", [symbol]),
        ].map((term) => solve(ring, [helmholtz({ wavenumber: 1 }), drive(n), term])),
      );
      expect(
        odd
          .at([1.5, 0.2])
          .sub(plain.at([1.5, 0.2]))
          .abs(),
      ).toBeLessThan(1e-8);
    }
  });

  test("a symbol with two poles takes two fields, and one with a jump is warned of", () => {
    const symbol = ({ eigenvalue: x, wavenumber: k }) =>
      complex(0, -1)
        .mul(k)
        .add(x / (x + 2))
        .add(complex(3).div(complex(x, 5)));
    const { system } = assemble(small, [helmholtz({ wavenumber: 1 }), localCondition("outer", { symbol })]);
    expect([...system.fields.keys()]).toEqual(["outer 1", "outer 2"]);
    const rough = localCondition("outer", { symbol: ({ eigenvalue }) => 2 + Math.sign(Math.sin(1e3 * eigenvalue)) });
    expect(warningsOf(rough)).toEqual(["symbol-not-met"]);
  });
});

test.each([
  [() => ahoc("outer", { order: -1 }), /order must be a whole number/],
  [() => ahoc("outer", { form: "printed" }), /order must be/],
  [() => ahoc("outer", { form: "rationale" }), /rational/],
  [() => feng("outer", { order: 2, form: "printed" }), /from 3 to 3/],
  [() => tangentialCondition("outer", [1, Number.NaN]), /all finite/],
  [() => warningsOf(ahoc("inner")), /is a hole/],
  [() => warningsOf(engquistMajda("outer", { order: 3 })), /baylissTurkel/],
  [() => warningsOf(mixedCondition("outer", [{ coefficient: 1, time: 1 }])), /holds no ∂u\/∂n/],
  [() => warningsOf(localCondition("outer", { symbol: ({ eigenvalue }) => 1 / eigenvalue })), /not finite/],
  [() => assemble(small, [helmholtz({ wavenumber: 0 }), ahoc("outer")]), /above zero/],
  [() => assemble(guide, [helmholtz({ wavenumber: 1 }), baylissTurkel("east")]), /is flat/],
  [
    () => {
      const space = lagrangeSpace(
        nameBoundary(guide.mesh, "bent", ([x, y]) => x + y > 1.2),
        { order: 1 },
      );
      assemble(space, [helmholtz({ wavenumber: 1 }), ahoc("bent")]);
    },
    /neither flat/,
  ],
])("bad input %# is refused", (attempt, message) => {
  expect(attempt).toThrow(message);
});
