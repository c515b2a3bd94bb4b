// The exterior by its Green's function, Givoli and Patlashenko (1998), (32)-(43). The kernel Kₘ(αr>) Iₘ(αr<) is a
// product, so one sweep outwards and one inwards apply it. Only ratios of Bessel functions occur, which cannot overflow.
import { besselILogDerivatives, besselKLogDerivatives, complex, hankelQuotients, type Rule } from "@anechoic/math";
import type { RadialGrid, RadialMode, RadialSetting } from "./radial-grid.ts";

/** Kₘ(x)/Kₘ(x0) for each order. */
const quotients = (highest: number, x: number, x0: number): Float64Array =>
  hankelQuotients(highest, complex(0, x), complex(0, x0)).re;

/** Iₘ(x) Kₘ(x) for each order, by the Wronskian. */
function products(highest: number, x: number): Float64Array {
  const falling = besselKLogDerivatives(highest, x);
  return besselILogDerivatives(highest, x).map((rising, m) => 1 / (x * (rising - falling[m])));
}

/** What one cell gives the sweeps, for each order. */
interface CellWeights {
  /** Kₘ at its outer end over Kₘ at its inner end. */
  readonly fall: Float64Array;
  /** The weights of S at its two ends in α² ∫ Kₘ(αξ) S ξ dξ, over Kₘ at its inner end. */
  readonly inward: readonly Float64Array[];
  /** Their weights in α² ∫ Iₘ(αξ) S ξ dξ, times Kₘ at its outer end. */
  readonly outward: readonly Float64Array[];
}

function cellWeights(inner: number, outer: number, highest: number, rule: Rule): CellWeights {
  const fall = quotients(highest, outer, inner);
  const [inward, outward] = [0, 1].map(() => [new Float64Array(highest + 1), new Float64Array(highest + 1)]);
  rule.points.forEach((share, point) => {
    const x = inner + share * (outer - inner);
    const [fromInner, toOuter] = [quotients(highest, x, inner), quotients(highest, outer, x)];
    const product = products(highest, x);
    [1 - share, share].forEach((shape, end) => {
      const weight = rule.weights[point] * (outer - inner) * x * shape;
      for (let m = 0; m <= highest; m++) {
        inward[end][m] += weight * fromInner[m];
        outward[end][m] += weight * product[m] * toOuter[m];
      }
    });
  });
  return { fall, inward, outward };
}

/** The Green's operator on a source that is linear in each cell, integrated by a rule on [0, 1]. */
export function greenGrid({ edges, alpha, highest }: RadialSetting, rule: Rule): RadialGrid {
  const cells = Array.from(edges.subarray(1), (outer, at) =>
    cellWeights(alpha * edges[at], alpha * outer, highest, rule),
  );
  const nodal = Array.from(edges, (radius) => products(highest, alpha * radius));
  const beyond = new Float64Array(edges.length);

  const mode = (slope: number, m: number): RadialMode => {
    const profile = new Float64Array(edges.length).fill(1);
    cells.forEach(({ fall }, cell) => {
      profile[cell + 1] = profile[cell] * fall[m];
    });
    const solve = (values: Float64Array, count: number): number => {
      beyond[count - 1] = 0;
      for (let cell = count - 2; cell >= 0; cell--) {
        const { fall, inward } = cells[cell];
        beyond[cell] = fall[m] * beyond[cell + 1] + inward[0][m] * values[cell] + inward[1][m] * values[cell + 1];
      }
      // The sweep outwards starts from the image that makes the solution vanish on the circle.
      let within = -nodal[0][m] * beyond[0];
      let source = values[0];
      values[0] = 0;
      for (let node = 1; node < count; node++) {
        const { fall, outward } = cells[node - 1];
        within = fall[m] * within + outward[0][m] * source + outward[1][m] * values[node];
        source = values[node];
        values[node] = within + nodal[node][m] * beyond[node];
      }
      return beyond[0] / edges[0];
    };
    return { impedance: -alpha * slope, profile, solve };
  };
  return { radii: edges, degree: 1, modes: Array.from(besselKLogDerivatives(highest, alpha * edges[0]), mode) };
}
