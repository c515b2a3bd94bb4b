// One wavenumber of a scattering sweep. Its row holds the probes and far fields of one angle after another, and then
// the backscatter of each.
import type { FactoredProblem, Incident, SolverOptions, Space } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { LightingOptions } from "../scattering/lighting.ts";
import type { ScatteringProblem } from "../scattering/problem.ts";
import { scatter } from "../scattering/scatter.ts";
import { checkedTolerance } from "../scattering/search.ts";
import { isSolid, type SolidResult } from "../scattering/solid/problem.ts";
import { bestEffort } from "../tolerance.ts";
import { Factors } from "./factors.ts";
import { AngleBasis } from "./interpolation.ts";
import { type JobOptions, type PartKeeper, packed, type Row } from "./jobs.ts";

/** The most waves on which discretizations are compared. */
const WITNESSES = 8;
/** The most fields that are held at once. */
const BATCH = 32;

/** The plane wave at an angle from the x axis, which in space travels in the plane z = 0. */
function planeWave(problem: ScatteringProblem, angle: number): Incident & { direction: Point } {
  return { type: "plane", direction: [Math.cos(angle), Math.sin(angle), 0].slice(0, isSolid(problem) ? 3 : 2) };
}

/** The direction from which a wave comes, if it is plane. */
export function backward(problem: ScatteringProblem, incident: Incident = { type: "plane" }): Point | undefined {
  if (!("type" in incident) || incident.type !== "plane") return undefined;
  return (incident.direction ?? planeWave(problem, incident.angle ?? 0).direction).map((component) => -component);
}

/** The problem for some waves: it is lit by the first, and also asks for the far field toward where each comes from. */
function litBy(problem: ScatteringProblem, waves: readonly (Incident | undefined)[]): ScatteringProblem {
  const back = waves.map((wave) => backward(problem, wave)).filter((direction) => direction !== undefined);
  const { probes, farField = [] } = problem.output ?? {};
  return { ...problem, incident: waves[0], output: { probes, farField: [...farField, ...back] } };
}

const atOnce: PartKeeper = (_, solve) => solve();

async function alone(problem: ScatteringProblem, wave: Incident | undefined, options: SolverOptions): Promise<Row> {
  const { result, failure } = await bestEffort(scatter(litBy(problem, [wave]), options));
  const { probes, farField, errorEstimate, unknowns, warnings } = result;
  return { values: packed([...probes, ...farField]), errorEstimate, unknowns, warnings, failure };
}

/** Solves for each wave apart. */
export async function oneByOne(
  problem: ScatteringProblem,
  waves: readonly (Incident | undefined)[],
  { keep = atOnce, ...options }: JobOptions,
): Promise<Row> {
  const rows: Row[] = [];
  for (const [part, wave] of waves.entries()) rows.push(await keep(part, () => alone(problem, wave, options)));
  const { probes = [], farField = [] } = problem.output ?? {};
  const width = 2 * (probes.length + farField.length);
  const parts = [
    ...rows.map(({ values }) => values.subarray(0, width)),
    ...rows.map(({ values }) => values.subarray(width)),
  ];
  return {
    values: Float64Array.from(parts.flatMap((part) => [...part])),
    errorEstimate: rows.reduce((most, { errorEstimate }) => Math.max(most, errorEstimate), 0),
    unknowns: rows.reduce((most, { unknowns }) => Math.max(most, unknowns), 0),
    warnings: rows.flatMap(({ warnings }) => warnings),
    failure: rows.find(({ failure }) => failure)?.failure,
  };
}

/** The values of a row, from the factors on which a search has settled. */
async function readAngles(
  problem: ScatteringProblem,
  angles: readonly number[],
  settled: SolidResult,
  factored: { space: Space; problem: FactoredProblem },
  { keep = atOnce, ...options }: JobOptions,
): Promise<Float64Array> {
  const { probes = [], farField = [] } = problem.output ?? {};
  // The search has reported the total field in penetrable obstacles, and the scattered one elsewhere.
  const isTotal = probes.map((probe, index) => settled.field.at(probe).sub(settled.probes[index]).abs() > 0);
  const basis = AngleBasis.of(
    angles,
    factored.space.mesh,
    complex(problem.wavenumber),
    checkedTolerance(problem) / 1000,
  );
  const waves = (basis?.angles ?? angles).map((angle) => planeWave(problem, angle));
  const back = angles.map((angle) => backward(problem, planeWave(problem, angle)) as Point);
  const width = 2 * (probes.length + farField.length);
  const [outputs, backscatter] = [new Float64Array(waves.length * width), new Float64Array(2 * angles.length)];
  /** Its values are its share in the backscatter of every angle, and then the outputs of its waves. */
  const batchFrom = async (first: number): Promise<Row> => {
    options.onProgress?.({ stage: `sweeping ${angles.length} angles`, fraction: first / waves.length });
    const fields = await factored.problem.solveAll(waves.slice(first, first + BATCH), { signal: options.signal });
    const values = new Float64Array(backscatter.length + fields.length * width);
    for (const [offset, field] of fields.entries()) {
      const near = probes.map((probe, index) => (isTotal[index] ? field.totalAt(probe) : field.at(probe)));
      const far = farField.map((direction) => field.farField(direction));
      const at = first + offset;
      values.set(packed([...near, ...far]), backscatter.length + offset * width);
      if (basis) basis.addShares(at, (row) => field.farField(back[row]), values.subarray(0, backscatter.length));
      else values.set(packed([field.farField(back[at])]), 2 * at);
    }
    return { values, errorEstimate: settled.errorEstimate, unknowns: settled.unknowns, warnings: [] };
  };
  for (let first = 0; first < waves.length; first += BATCH) {
    const { values } = await keep(first, () => batchFrom(first));
    for (let at = 0; at < backscatter.length; at++) backscatter[at] += values[at];
    outputs.set(values.subarray(backscatter.length), first * width);
  }
  const values = new Float64Array(angles.length * (width + 2));
  values.set(basis?.interpolate(outputs) ?? outputs);
  values.set(backscatter, angles.length * width);
  return values;
}

/** Settles the discretization on a sample of the angles, and solves for them all with its one factorisation. */
export async function together(
  problem: ScatteringProblem,
  angles: readonly number[],
  options: JobOptions,
): Promise<Row> {
  // Steps of the golden ratio fall in with no symmetry of the obstacles.
  const sample = Array.from(
    { length: WITNESSES },
    (_, index) => angles[Math.floor(((index * 0.6180339887) % 1) * angles.length)],
  );
  const witnesses = (angles.length > WITNESSES ? sample : angles).map((angle) => planeWave(problem, angle));
  const factors = new Factors();
  try {
    const lighting: LightingOptions = {
      ...options,
      light: (space, terms, own) => factors.light(space, terms, witnesses, own),
    };
    const { result, failure } = await bestEffort(scatter(litBy(problem, witnesses), lighting));
    const factored = await factors.of(result.field, options);
    if (!factored)
      return await oneByOne(
        problem,
        angles.map((angle) => planeWave(problem, angle)),
        options,
      );
    const { errorEstimate, unknowns, warnings } = result;
    return {
      values: await readAngles(problem, angles, result, factored, options),
      errorEstimate,
      unknowns,
      warnings,
      failure,
    };
  } finally {
    factors.dispose();
  }
}
