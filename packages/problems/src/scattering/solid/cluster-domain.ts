import { NumericalError } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { incidentWave, type SolverOptions, type Wave } from "@anechoic/fem";
import { multiplyDense, solveDenseComplex } from "@anechoic/linalg";
import { type ComplexArray, complexArray, sphericalHarmonics } from "@anechoic/math";
import { along, distance, minus } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import { highestOrder } from "../circular-dtn.ts";
import type { Level } from "../level.ts";
import { isUniform, mediumAmong, type SolidBody } from "./bodies.ts";
import { ClusterField, type Member, sphereRule } from "./cluster-field.ts";
import type { Setting, SolidDomain } from "./domain.ts";
import { type Onion, SphereResponse } from "./sphere-response.ts";
import { unit } from "./vectors.ts";

/** The most amplitudes that are coupled: their dense matrix takes 0.8 GB. */
const MOST_AMPLITUDES = 7000;
const FEW_AMPLITUDES = 2500;

/** The bodies as onions whose boundaries stay apart, if they are uniform spheres and those inside others are concentric. */
export function asOnions(bodies: readonly SolidBody[], { first, wavenumber }: Setting): Onion[] | undefined {
  const isSuited = (body: SolidBody): boolean =>
    body.along === body.across &&
    isUniform(body) &&
    body.hosts.every(({ center }) => distance(center, body.center) === 0);
  const skins = bodies.filter(({ hosts }) => hosts.length === 0);
  if (wavenumber.im !== 0 || skins.length < 2 || !bodies.every(isSuited)) return undefined;
  return skins.map((skin) => {
    const { center, along: reach } = skin;
    const gaps = skins.map((other) =>
      other === skin ? Infinity : distance(center, other.center) - reach - other.along,
    );
    const nest = bodies.filter((body) => body === skin || body.hosts.includes(skin)).sort((a, b) => a.along - b.along);
    return { center, nest, reach, radius: reach + Math.min(0.4 * reach, 0.9 * first.size, Math.min(...gaps) / 2) };
  });
}

/**
 * The degree at which the waves that meet an onion fall to the accuracy of a level. They are regular as far as the
 * source, or the point in another sphere at which the images of the two in each other gather.
 */
function decayDegree(onion: Onion, onions: readonly Onion[], { source }: Setting, level: Level): number {
  const { center, reach } = onion;
  const limits = onions.map((other) => {
    const apart = distance(center, other.center);
    const middle = (apart ** 2 + reach ** 2 - other.reach ** 2) / (2 * apart);
    return other === onion ? Infinity : middle + Math.sqrt(middle ** 2 - reach ** 2);
  });
  const free = Math.min(...limits, source ? Math.max(1.01 * reach, distance(center, source)) : Infinity);
  return Math.ceil(Math.log(level.pointAccuracy) / Math.log(reach / free));
}

/** The highest degree that is kept in the waves that meet an onion. */
function degreeOf(onion: Onion, onions: readonly Onion[], setting: Setting, level: Level): number {
  const { wavenumber, open } = setting;
  if (open.type === "multiple-dtn" && open.modes !== undefined) return open.modes;
  const { reach } = onion;
  const byWaves = highestOrder({ radius: reach, reach, singularReach: 0 }, wavenumber, level);
  const byNeighbours = decayDegree(onion, onions, setting, level);
  // The bound rises with the order, so what it costs shows in the estimate.
  return Math.max(byWaves, Math.min(byNeighbours, Math.ceil(wavenumber.re * reach) + 3 * level.order));
}

/** Whether some onions are few and far enough apart for coupling them to be cheaper than one meridian round all. */
export function areCheapToCouple(onions: readonly Onion[], setting: Setting): boolean {
  const { first } = setting;
  // Away from the gaps an error falls as the square of the last amplitude, so a lower degree may do.
  const least = onions.reduce((sum, onion) => sum + (decayDegree(onion, onions, setting, first) / 1.5) ** 2, 0);
  return Math.max(least, amplitudeCount(onions, setting, first)) <= FEW_AMPLITUDES;
}

/** The number of amplitudes that couple some onions. */
function amplitudeCount(onions: readonly Onion[], setting: Setting, level: Level): number {
  return onions.reduce((sum, onion) => sum + (degreeOf(onion, onions, setting, level) + 1) ** 2, 0);
}

/** Expands some regular waves about an onion. `write` gives their values at a point, and each becomes a column. */
function expand(
  target: SphereResponse,
  columns: number,
  write: (point: Point, values: ComplexArray) => void,
): ComplexArray {
  const { onion, sampleRadius, highest } = target;
  const rule = sphereRule(highest);
  const rows = (highest + 1) ** 2;
  const a = new Float64Array(rule.length * rows);
  const { re, im } = complexArray(rule.length * columns);
  rule.forEach(({ direction, weight }, index) => {
    a.set(
      sphericalHarmonics(highest, direction).map((value) => value * weight),
      index * rows,
    );
    const range = [index * columns, (index + 1) * columns];
    write(along(onion.center, direction, sampleRadius), { re: re.subarray(...range), im: im.subarray(...range) });
  });
  const product = (b: Float64Array): Float64Array =>
    multiplyDense({ rows, columns, depth: rule.length, a, transposeA: true, b });
  return { re: product(re), im: product(im) };
}

/** What meets one onion for each regular wave that meets another. */
function transfer(target: SphereResponse, origin: SphereResponse): ComplexArray {
  return expand(target, (origin.highest + 1) ** 2, (point, { re, im }) => {
    const offset = minus(point, origin.onion.center);
    const radial = origin.radialAt(Math.hypot(...offset));
    sphericalHarmonics(origin.highest, offset, re);
    for (let n = 0; n <= origin.highest; n++) {
      for (let mode = n * n; mode < (n + 1) ** 2; mode++) {
        im[mode] = re[mode] * radial.im[n];
        re[mode] *= radial.re[n];
      }
    }
  });
}

/** Solves for what meets each onion: the incident wave, and what all the others scatter. */
async function couple(responses: readonly SphereResponse[], wave: Wave, options: SolverOptions): Promise<Member[]> {
  const starts = [0];
  for (const { highest } of responses) starts.push(starts[starts.length - 1] + (highest + 1) ** 2);
  const size = starts[responses.length];
  const [matrix, load] = [complexArray(size * size), complexArray(size)];
  const pacer = new Pacer("coupling the spheres", options);
  for (const [j, target] of responses.entries()) {
    const given = expand(target, 1, (point, values) => {
      ({ re: values.re[0], im: values.im[0] } = wave.at(point));
    });
    for (const part of ["re", "im"] as const) load[part].set(given[part], starts[j]);
    for (let row = starts[j]; row < starts[j + 1]; row++) matrix.re[row * (size + 1)] = 1;
    for (const [i, origin] of responses.entries()) {
      if (i === j) continue;
      const { re, im } = transfer(target, origin);
      const width = starts[i + 1] - starts[i];
      for (let entry = 0; entry < re.length; entry++) {
        const at = (starts[j] + Math.floor(entry / width)) * size + starts[i] + (entry % width);
        matrix.re[at] = -re[entry];
        matrix.im[at] = -im[entry];
      }
      if (pacer.due()) await pacer.pause((j + i / responses.length) / responses.length);
    }
  }
  const { re, im } = solveDenseComplex(size, matrix, load);
  return responses.map((response, j) => ({
    response,
    incoming: { re: re.subarray(starts[j], starts[j + 1]), im: im.subarray(starts[j], starts[j + 1]) },
  }));
}

/** Spheres in any position, each inside its own DtN map. The cost does not depend on how far apart they are. */
export function clusterDomain(onions: readonly Onion[], setting: Setting): SolidDomain {
  const { wavenumber, incident } = setting;
  const wave = incidentWave(incident, wavenumber, 3);
  const direction = "type" in incident && incident.type === "plane" ? unit(incident.direction ?? [1, 0, 0]) : undefined;
  return {
    balls: onions,
    mediumAt: mediumAmong(onions.flatMap(({ nest }) => nest)),
    requireRoom(level, open) {
      const count = amplitudeCount(onions, { ...setting, open }, level);
      if (count <= MOST_AMPLITUDES) return;
      const remedy = "Lower the wavenumber or the accuracy, or move the spheres apart.";
      throw new NumericalError("too-large", `Coupling ${count} amplitudes would not fit in memory. ${remedy}`);
    },
    async solve(level, open, options) {
      const responses: SphereResponse[] = [];
      for (const onion of onions) {
        const degree = degreeOf(onion, onions, { ...setting, open }, level);
        responses.push(await SphereResponse.solve(onion, wavenumber.re, degree, level, options));
      }
      const highest = Math.max(...responses.map((response) => response.highest));
      return {
        field: new ClusterField(await couple(responses, wave, options), wave, wavenumber.re, direction),
        cells: responses.reduce((sum, { solutions }) => sum + solutions[0].space.mesh.cellCount, 0),
        boundary: `multiple DtN map on ${onions.length} spheres, degrees up to ${highest}`,
      };
    },
  };
}
