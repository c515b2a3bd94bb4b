import { solveDenseComplex } from "@anechoic/linalg";
import { besselJ, complex, complexArray, hankel, polar } from "@anechoic/math";
import { expect, test } from "vitest";
import * as shapes from "../reference/shapes.ts";
import { radians, runFile, scatteringCase } from "../support/scattering.ts";

const wavenumber = 2 * Math.PI;

function solved(problem) {
  const { status, stdout, stderr } = runFile({ ...problem, tolerance: 1e-6 }, "--json");
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

test("three unlike bodies cost the same 3 and 100 wavelengths apart, and meet the tolerance", () => {
  const [near, far] = [5, 102].map((step) => {
    const obstacles = [
      [shapes.circle(1), "soft"],
      [shapes.ellipse([1, 0.6], [step, 0], 40), "hard"],
      [shapes.circle(1, [0, step]), { type: "penetrable", index: 1.3 }],
    ];
    const { file, errorOf } = scatteringCase({
      wavenumber,
      obstacles,
      probes: [
        [1.1, 0],
        [2.5, 2.5],
        [0.2, step],
      ],
      farField: [0, 130],
    });
    const result = solved(file);
    expect(errorOf(result)).toBeLessThan(1e-6);
    expect(result.discretization.boundary).toMatch(/multiple DtN map on 3 circles/);
    return result.unknowns;
  });
  expect(far).toBeLessThan(1.2 * near);
});

/** Soft unit discs by multipoles: the wave of each is Σ cₙ Hₙ(kr) exp(inθ) / Hₙ(k). */
function multipoles(centers, angle, highest) {
  const orders = Array.from({ length: 2 * highest + 1 }, (_, at) => at - highest);
  const [regular, own] = [besselJ, hankel].map((of) => orders.map((n) => complex(of(n, wavenumber))));
  const waveAt = (n, [x, y], [x0, y0]) =>
    hankel(n, wavenumber * Math.hypot(x - x0, y - y0)).mul(polar(1, n * Math.atan2(y - y0, x - x0)));
  const phaseAt = ([x, y], bearing) => wavenumber * (x * Math.cos(bearing) + y * Math.sin(bearing));
  const size = centers.length * orders.length;
  const [matrix, right] = [complexArray(size * size), complexArray(size)];
  const put = (array, at, { re, im }) => {
    [array.re[at], array.im[at]] = [re, im];
  };
  centers.forEach((target, m) => {
    const moved = centers.map((source, l) =>
      l === m ? [] : Array.from({ length: 4 * highest + 1 }, (_, at) => waveAt(at - 2 * highest, target, source)),
    );
    orders.forEach((n, i) => {
      const row = m * orders.length + i;
      put(right, row, polar(-1, phaseAt(target, angle) + n * (Math.PI / 2 - angle)).mul(regular[i]));
      for (let column = 0; column < size; column++) {
        const [l, j] = [Math.floor(column / orders.length), column % orders.length];
        put(
          matrix,
          row * size + column,
          l === m ? complex(Number(i === j)) : moved[l][j - i + 2 * highest].mul(regular[i]).div(own[j]),
        );
      }
    });
  });
  const { re, im } = solveDenseComplex(size, matrix, right);
  const sum = (term) =>
    re.reduce((total, real, at) => {
      const j = at % orders.length;
      return total.add(
        term(orders[j], centers[Math.floor(at / orders.length)])
          .mul(complex(real, im[at]))
          .div(own[j]),
      );
    }, complex(0));
  const leading = Math.sqrt(2 / (Math.PI * wavenumber));
  return {
    at: (point) => sum((n, center) => waveAt(n, point, center)),
    farField: (bearing) =>
      sum((n, center) => polar(leading, n * (bearing - Math.PI / 2) - Math.PI / 4 - phaseAt(center, bearing))),
  };
}

test("fifty discs, each two wavelengths across, solve to 1e-6", () => {
  const centers = Array.from({ length: 50 }, (_, at) => [
    5 * (at % 10) + 0.5 * Math.sin(at),
    5 * Math.floor(at / 10) + 0.5 * Math.cos(3 * at),
  ]);
  const output = {
    probes: [
      [1.1, 0.5],
      [22.5, 12.5],
      [60, 5],
    ],
    farField: [20, 90, 200],
  };
  const obstacles = centers.map((center) => ({ shape: { type: "circle", center, radius: 1 } }));
  const result = solved({ kind: "scattering", wavenumber, incident: { type: "plane", angle: 20 }, obstacles, output });
  const exact = multipoles(centers, radians(20), 20);
  const values = [...output.probes.map(exact.at), ...output.farField.map(radians).map(exact.farField)];
  const errors = [...result.probes, ...result.farField].map(([re, im], at) => values[at].sub({ re, im }).abs());
  expect(Math.max(...errors)).toBeLessThan(1e-6);
});
