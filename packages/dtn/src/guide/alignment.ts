// An eigensolver leaves the sign of each mode open, and the basis of modes with one eigenvalue. Here they are settled
// by moments against polynomials, which every mesh of a cross-section agrees on.

import { type Eigenpairs, multiplyDense, type SparseMatrix } from "@anechoic/linalg";
import { dot } from "@anechoic/linalg/internal";
import type { CrossSection } from "./cross-section.ts";

/** A moment below this share of the polynomial's norm may vanish by symmetry, and settles nothing. */
const SIGNIFICANT = 1e-3;
/** Past this degree, modes are left as they came. */
const HIGHEST_DEGREE = 60;

/** M times each product of Chebyshev polynomials, by rising degree, for unit norm. Each is positive at (−1, −1). */
function* weighedPolynomials({ coordinates, trace }: CrossSection, mass: SparseMatrix): Generator<Float64Array> {
  const [first, second] = coordinates.map((axis) => axis.map((x) => Math.acos(Math.max(-1, Math.min(1, -x)))));
  for (let degree = 0; degree <= HIGHEST_DEGREE; degree++) {
    for (let n = 0; n <= (second ? degree : 0); n++) {
      const values = new Float64Array(trace.size).map(
        (_, node) => Math.cos((degree - n) * (first?.[node] ?? 0)) * Math.cos(n * (second?.[node] ?? 0)),
      );
      const weighed = mass.multiply(values);
      const norm = Math.sqrt(dot(values, weighed));
      yield weighed.map((x) => x / norm);
    }
  }
}

/** Modes that share an eigenvalue, and the orthonormal combinations of them that are settled so far. */
interface Cluster {
  readonly start: number;
  readonly modes: Float64Array[];
  readonly turns: Float64Array[];
}

/** Adds what is new in a combination, if that is significant. */
function settle({ turns }: Cluster, moments: Float64Array): void {
  const without = (rest: Float64Array, turn: Float64Array): Float64Array => {
    const share = dot(rest, turn);
    return rest.map((x, at) => x - share * turn[at]);
  };
  const rest = [...turns, ...turns].reduce(without, moments);
  const norm = Math.sqrt(dot(rest, rest));
  if (norm > SIGNIFICANT) turns.push(rest.map((x) => x / norm));
}

/** The same modes with settled signs and bases. Eigenvalues that count as equal are replaced by their mean. */
export function alignModes(
  section: CrossSection,
  mass: SparseMatrix,
  { values, vectors }: Eigenpairs,
  areEqual: (low: number, high: number) => boolean,
): Eigenpairs {
  const { size } = section.trace;
  const clusters: Cluster[] = [];
  values.forEach((value, start) => {
    const mode = vectors.subarray(start * size, (start + 1) * size);
    const last = clusters.at(-1);
    if (last && areEqual(values[last.start], value)) last.modes.push(mode);
    else clusters.push({ start, modes: [mode], turns: [] });
  });
  let open = clusters;
  for (const polynomial of weighedPolynomials(section, mass)) {
    for (const cluster of open)
      settle(
        cluster,
        Float64Array.from(cluster.modes, (mode) => dot(mode, polynomial)),
      );
    open = open.filter(({ modes, turns }) => turns.length < modes.length);
    if (open.length === 0) break;
  }
  for (const cluster of open) {
    for (const mode of cluster.modes)
      settle(
        cluster,
        Float64Array.from(cluster.modes, (other) => +(other === mode)),
      );
  }
  const aligned = { values: values.slice(), vectors: new Float64Array(vectors.length) };
  for (const { start, turns } of clusters) {
    const rows = turns.length;
    const [b, out] = [vectors, aligned.vectors].map((all) => all.subarray(start * size));
    multiplyDense({
      rows,
      columns: size,
      depth: rows,
      a: Float64Array.from(turns.flatMap((turn) => [...turn])),
      b,
      out,
    });
    aligned.values.fill(
      values.subarray(start, start + rows).reduce((sum, value) => sum + value) / rows,
      start,
      start + rows,
    );
  }
  return aligned;
}
