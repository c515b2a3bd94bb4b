// The minimax problem of Hagstrom and Warburton (2009). On the line Re s = 1/T each outgoing mode has a "cosine" x
// in (0, 1], and is reflected with modulus
//
//   e(x) = exp(−η/x) ∏ |aₖ − x|/(aₖ + x),   a₀ = 1,   η = gap/(speed · T).
//
// At the optimum the humps of e between the aₖ are equally high. Remez's iteration levels them, in the logarithms.
import { InputError, NumericalError, requireInteger, requirePositive } from "@anechoic/core";
import { solveDense } from "@anechoic/linalg";

/** The most auxiliary fields that a side may have. */
export const MAX_FIELDS = 40;

/** The parameters of a complete radiation condition. */
export interface Cosines {
  /** The number of auxiliary fields, P. */
  readonly order: number;
  /** The 2P cosines, falling. */
  readonly cosines: readonly number[];
  /** No wave is reflected more strongly than this. */
  readonly bound: number;
}

interface Humps {
  readonly places: number[];
  /** ln e at each. */
  readonly heights: number[];
  readonly spread: number;
}

const LEVEL = 1e-10;
const MAX_STEPS = 60;

/** The top of the hump between two zeros, by Newton's method on d(ln e)/d(ln x), which falls all the way. */
function findTop(zeros: readonly number[], eta: number, lower: number, upper: number): number {
  let [low, high] = [lower, upper];
  let x = Math.sqrt(low * high);
  for (let step = 0; step < MAX_STEPS; step++) {
    let slope = eta / x;
    let curvature = slope;
    for (const zero of zeros) {
      const part = (2 * x * zero) / (x * x - zero * zero);
      slope += part;
      curvature += (part * (x * x + zero * zero)) / (x * x - zero * zero);
    }
    if (Math.abs(slope) < 1e-8 * curvature) break;
    if (slope > 0) low = x;
    else high = x;
    const next = x * Math.exp(slope / curvature);
    x = next > low && next < high ? next : Math.sqrt(low * high);
  }
  return x;
}

function findHumps(cosines: readonly number[], eta: number): Humps {
  const zeros = [1, ...cosines];
  const places = zeros.map((zero, k) => findTop(zeros, eta, zeros[k + 1] ?? 1e-4 * Math.min(eta, zero), zero));
  const heights = places.map(
    (x) => Math.log(zeros.reduce((product, zero) => (product * Math.abs(zero - x)) / (zero + x), 1)) - eta / x,
  );
  return { places, heights, spread: Math.max(...heights) - Math.min(...heights) };
}

/** The changes of the ln aₖ that level the humps, to first order. */
function levellingStep(cosines: readonly number[], { places, heights }: Humps): Float64Array {
  const rows = places.flatMap((x) => [...cosines.map((a) => (2 * x * a) / (x * x - a * a)), 1]);
  return solveDense(places.length, Float64Array.from(rows), Float64Array.from(heights));
}

/** The best cosines for `order` auxiliary fields, where `eta` is gap/(speed · endTime). */
export function optimalCosines(order: number, eta: number): Cosines {
  const count = 2 * requireInteger("order", order, 0, MAX_FIELDS);
  const lowest = Math.min(requirePositive("gap/(speed · endTime)", eta), 0.1) / 2;
  let cosines = Array.from({ length: count }, (_, k) => lowest ** ((k + 1) / (count + 1)));
  let humps = findHumps(cosines, eta);
  for (let pass = 0; humps.spread > LEVEL && pass < MAX_STEPS; pass++) {
    const step = levellingStep(cosines, humps);
    for (let share = 1; share > 1e-6; share /= 2) {
      const trial = cosines.map((a, k) => a * Math.exp(share * step[k]));
      const next = trial.every((a, k) => a < (trial[k - 1] ?? 1)) ? findHumps(trial, eta) : humps;
      if (!(next.spread < humps.spread)) continue;
      [cosines, humps] = [trial, next];
      break;
    }
  }
  if (humps.spread > 1e-6) {
    throw new NumericalError("no-convergence", `No optimal cosines were found for order ${order} and η = ${eta}.`);
  }
  return { order, cosines, bound: Math.exp(Math.max(...humps.heights)) };
}

/** The optimal cosines of the least order whose bound meets a tolerance. */
export function cosinesWithin(tolerance: number, eta: number): Cosines {
  const folds = Math.max(1, -Math.log(requirePositive("tolerance", tolerance)));
  // Zolotarev's estimate, for the cosines above η/folds that the gap does not damp enough.
  const factors = (2 / Math.PI ** 2) * (folds + Math.LN2) * Math.log(folds / requirePositive("η", eta));
  let best = optimalCosines(Math.min(MAX_FIELDS, Math.max(0, Math.ceil((factors - 1) / 2))), eta);
  while (best.bound <= tolerance && best.order > 0) {
    const fewer = optimalCosines(best.order - 1, eta);
    if (fewer.bound > tolerance) break;
    best = fewer;
  }
  while (best.bound > tolerance && best.order < MAX_FIELDS) best = optimalCosines(best.order + 1, eta);
  if (best.bound <= tolerance) return best;
  throw new InputError(
    "tolerance-too-fine",
    `With ${MAX_FIELDS} auxiliary fields an open side reflects ${best.bound.toPrecision(2)}, which is above the ` +
      `tolerance ${tolerance}. Ask for less, end sooner, or move the side away from the data.`,
  );
}
