// A low-rank term enters the factorization as extra unknowns y = W Vᵀ x, one for each mode:
//   [A  V; Vᵀ  −W⁻¹] [x; y] = [b; 0].
// They are pivoted with all the others, so A may be singular.

import { denseForm, type LowRank, selectModes } from "../parts.ts";
import type { Skeleton } from "../solver.ts";
import { withSymmetricPattern } from "../sparse-matrix.ts";

/** Below so many unknowns per mode, the dense form costs fewer operations than the border. */
const DENSE_RATIO = 1.25;
/** A weight that is smaller has no finite reciprocal worth keeping. */
const LEAST_WEIGHT = 1e-290;

/** The modes that count. */
function withoutZeroWeights(term: LowRank): LowRank {
  const { re, im } = term.weights;
  const modes = [...re.keys()].filter((m) => Math.hypot(re[m], im[m]) > LEAST_WEIGHT);
  return modes.length === re.length ? term : selectModes(term, modes);
}

/** The same system with a symmetric pattern, in which each low-rank term that is left is worth a border. */
export function prepareBorders(skeleton: Skeleton): Skeleton {
  const terms = skeleton.lowRank.map(withoutZeroWeights).filter(({ vectors }) => vectors.length > 0);
  const isDense = ({ unknowns, weights }: LowRank): boolean => unknowns.length < DENSE_RATIO * weights.re.length;
  return {
    ...skeleton,
    sparse: withSymmetricPattern(skeleton.sparse),
    blocks: [...skeleton.blocks, ...terms.filter(isDense).map(denseForm)],
    lowRank: terms.filter((term) => !isDense(term)),
  };
}
