import { InputError, requireInteger, requirePositive, type Warning } from "@anechoic/core";
import { Field, lagrangeSpace } from "@anechoic/fem";
import { MAX_ORDER } from "@anechoic/fem/internal";
import { formatPoint, type Mesh, type Point, referenceCells } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { outputTimes } from "../output-times.ts";
import { higherOrder, type Level, smallerCells } from "../scattering/level.ts";
import { converge, isTooLarge, type Verdict } from "../scattering/refinement.ts";
import { conclude } from "../scattering/search.ts";
import { withFailure } from "../tolerance.ts";
import { doubtsOf } from "./doubts.ts";
import { type Started, startEarly } from "./early-start.ts";
import { resolveFronts, UNCHECKED_FRONTS } from "./fronts.ts";
import { checkGaps } from "./gaps.ts";
import { Journal } from "./journal.ts";
import { firstLevel } from "./levels.ts";
import { incidentAtProbes } from "./materials.ts";
import { isCapped } from "./open-boundary.ts";
import type { PropagateOptions, TransientProblem, TransientResult } from "./problem.ts";
import { frameTimes, historyOf } from "./recorder.ts";
import { type Region, regionOf } from "./region.ts";
import { requireRoomAsGiven } from "./room.ts";
import { type Campaign, ladderOf, type Trial } from "./runs.ts";
import { beyondSpheres, hasNonlinearExterior } from "./side-shapes.ts";
import { Survey } from "./survey.ts";

const DEFAULT_TOLERANCE = 1e-4;

/** The share of the first run's accuracy beyond which later ones ask no more of their steps. */
const NEGLIGIBLE = 1e-3;

/** How many orders higher the run is that measures one whose settings the user has fixed. */
const REFERENCE_ORDERS = 2;

/** A kink that is interpolated to within this share of the tolerance does no harm as it travels. */
const NOTABLE_FRONT = 0.1;

/** Two runs are compared at this many values at least, since a few may agree by chance. */
const FEWEST_READINGS = 24;

const isCurved = (mesh: Mesh): boolean => mesh.shapes.some((_, cell) => mesh.degree(cell) > 1);

function checkProbes(problem: TransientProblem, region: Region): void {
  const { rough } = region;
  const space = lagrangeSpace(rough, { order: isCurved(rough) ? 10 : 1 });
  const mayBeOutside =
    region.opens.some(({ open }) => open.type === "kirchhoff") || hasNonlinearExterior(problem, region);
  const isBeyondSpheres = beyondSpheres(problem, region);
  problem.output?.probes?.forEach((point, index) => {
    const refuse = (code: string, fault: string): never => {
      throw new KeyError(["output", "probes", index], code, `The probe ${formatPoint(point)} ${fault}.`);
    };
    if (point.length !== rough.dimension) refuse("bad-point", `needs ${rough.dimension} coordinates`);
    if (!mayBeOutside && !isBeyondSpheres(point) && !space.locate(point))
      refuse("outside-mesh", "is inside an obstacle, or beyond the domain");
  });
}

/** Points all over a region. Those near a curved side could lie outside cells of low order, so it takes their middles. */
function spreadOver(rough: Mesh, survey: Survey): readonly Point[] {
  const middleOf = (cell: number): Point => {
    const { corners } = referenceCells[rough.shapes[cell]];
    const mean = corners[0].map((_, axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
    return [...rough.place(cell, Float64Array.from(mean))];
  };
  const sample = <Item>(items: readonly Item[]): Item[] => {
    const stride = Math.ceil(items.length / FEWEST_READINGS);
    return items.filter((_, at) => at % stride === stride >> 1);
  };
  return isCurved(rough) ? sample([...rough.shapes.keys()]).map(middleOf) : sample(survey.points);
}

/** The outputs, and if they are few, the same probes a little earlier. */
function watchedOf(
  { output = {}, endTime }: TransientProblem,
  { rough }: Region,
  survey: Survey,
  period: number,
): Campaign["watched"] {
  const probes = output.probes?.length ? output.probes : spreadOver(rough, survey);
  const times = outputTimes({ output, endTime });
  const extra = Math.max(0, Math.ceil(FEWEST_READINGS / (probes.length * times.length)) - 1);
  const earlier = Array.from({ length: extra }, (_, index) => (period * (index + 1)) / (extra + 1));
  return { probes, times: [...times, ...times.flatMap((time) => earlier.map((lead) => Math.max(0, time - lead)))] };
}

/** Text that tells a problem from any other. Functions are known by their values. */
function identityOf(problem: TransientProblem, { rough }: Region, survey: Survey): string {
  const { domain, obstacles = [], mesh, ...plain } = problem;
  const walls = obstacles.map(({ condition }) => condition);
  const groups = [...rough.boundaries];
  return JSON.stringify([plain, walls, groups, survey.points, survey.fingerprint], (_, value) =>
    typeof value === "function" ? (value.text ?? "function") : value,
  );
}

/** Runs what the user has fixed, and measures it against a run of higher order with nothing else fixed. */
async function measure(
  campaign: Campaign,
  first: Level,
  tolerance: number,
  mayNarrow: boolean,
): Promise<Verdict<Trial>> {
  const [given, free] = [ladderOf(campaign, false), ladderOf(campaign, true)];
  const obstacle = "the given discretization or boundary does not allow it";
  let best: Verdict<Trial> | undefined;
  try {
    for (let level = first; ; ) {
      const finer =
        level.order + REFERENCE_ORDERS <= MAX_ORDER ? higherOrder(level, REFERENCE_ORDERS) : smallerCells(level, 0.7);
      await free.requireRoom(finer);
      const trial = await given.solve(level);
      // The better run errs too, by a third as much at most.
      const estimate = 1.5 * given.discrepancy(trial, await free.solve(finer));
      if (estimate <= tolerance) return { trial, level, estimate };
      if (best && estimate > 0.6 * best.estimate) break;
      best = { trial, level, estimate, obstacle };
      if (!mayNarrow) break;
      level = smallerCells(
        level,
        Math.max(0.4, Math.min(0.8, 0.9 * (tolerance / estimate) ** (1 / (level.order + 1)))),
      );
    }
  } catch (error) {
    // A step that was given may be too long for smaller cells.
    if (!best || !(isTooLarge(error) || (error instanceof InputError && error.code === "time-step"))) throw error;
  }
  return best;
}

/** Data that cross an open side are cut off there. No refinement shows that error, so it is added. */
function withSpill(verdict: Verdict<Trial>, spill: number, tolerance: number): Verdict<Trial> {
  const estimate = verdict.estimate + spill;
  if (verdict.obstacle || estimate <= tolerance) return { ...verdict, estimate };
  return { ...verdict, estimate, obstacle: "the initial data or the source reach an open boundary. Move it outward" };
}

function resultOf(
  { problem, region, watched }: Campaign,
  { trial, level, estimate }: Verdict<Trial>,
  warnings: readonly Warning[],
): TransientResult {
  const { facts, space, boundary, readings, traces, energy } = trial;
  const { probes = [], times = [] } = problem.output ?? {};
  const im = new Float64Array(space.size);
  const shown = times.length > 0 ? times : [problem.endTime];
  const incident = incidentAtProbes(problem, region);
  const history = traces && historyOf(traces, probes.length);
  return {
    times: shown,
    probes: shown.map((time, row) =>
      incident.map((at, probe) => readings[row * watched.probes.length + probe] + at(time)),
    ),
    errorEstimate: estimate,
    unknowns: facts.unknowns,
    steps: facts.steps,
    warnings,
    field: new Field(space, { re: trial.final, im }),
    traces: history && {
      ...history,
      series: history.series.map((own, probe) =>
        own.map((value, step) => value + incident[probe](history.times[step])),
      ),
    },
    energy: energy && historyOf(energy, 1),
    frames: frameTimes(problem, space.size).map((time, index) => ({
      time,
      field: new Field(space, { re: trial.frames.subarray(index * space.size, (index + 1) * space.size), im }),
    })),
    discretization: { order: level.order, cells: space.mesh.cellCount, timeStep: facts.timeStep, boundary },
  };
}

/** Checks a problem, surveys its data, and chooses the level to start from. */
export async function prepare(
  given: TransientProblem,
  options: PropagateOptions,
): Promise<{ campaign: Campaign; first: Level; tolerance: number; restore: Started["restore"] }> {
  const { order, size } = given.discretization ?? {};
  const tolerance = requirePositive("The tolerance", given.tolerance ?? DEFAULT_TOLERANCE);
  requirePositive("The end time", given.endTime);
  requireInteger("The number of frames", given.output?.frames ?? 0, 0, 10_000);
  if (order !== undefined) requireInteger("The order", order, 1, MAX_ORDER);
  if (size !== undefined) requirePositive("The size of the cells", size);
  const region = await regionOf(given);
  if (given.mesh) requireRoomAsGiven(region, order === undefined ? 3 : Math.min(MAX_ORDER, order + REFERENCE_ORDERS));
  checkProbes(given, region);
  const { problem, restore } = startEarly(given, region, tolerance);
  const survey = new Survey(problem, region);
  const first = firstLevel({ tolerance, order, size }, survey, region);
  const watched = watchedOf(problem, region, survey, 1 / survey.frequency(first.size / first.order));
  const { checkpoints } = options;
  const journal = new Journal(checkpoints ?? {}, checkpoints ? identityOf(problem, region, survey) : "");
  const negligible = NEGLIGIBLE * first.accuracy;
  return { campaign: { problem, region, survey, watched, negligible, journal, options }, first, tolerance, restore };
}

/**
 * Runs a transient problem to its tolerance: it chooses the open boundaries, mesh, order and time step, and refines
 * all of them until two runs agree. If they will not, it throws a `ToleranceError` that holds the best result.
 */
export async function propagate(given: TransientProblem, options: PropagateOptions = {}): Promise<TransientResult> {
  const { campaign, first, tolerance, restore } = await prepare(given, options);
  const { problem, region } = campaign;
  const gaps = checkGaps(problem, region);
  const { order, size, timeStep, scheme } = problem.discretization ?? {};
  const keepsSize = size !== undefined || region.keepsSize === true;
  const isConstrained = (order ?? timeStep ?? scheme) !== undefined || region.opens.some(({ open }) => isCapped(open));
  const spill = campaign.survey.spillOver(region.opens.flatMap(({ sides }) => sides));
  // There is no use in refining far below an error that is certain to stay.
  const target = spill < tolerance ? Math.max(tolerance - spill, tolerance / 4) : spill;
  const found = isConstrained
    ? await measure(campaign, first, target, !keepsSize && problem.tolerance !== undefined)
    : await converge(ladderOf(campaign, false), first, target, { keepsSize });
  const hasFronts = campaign.survey.hasFronts(found.level, NOTABLE_FRONT * tolerance);
  const isFree = !isConstrained && !keepsSize;
  const verdict = hasFronts && isFree ? await resolveFronts(campaign, first, found, target) : found;
  const isLenient = problem.tolerance === undefined && (isConstrained || size !== undefined);
  const final = withSpill({ ...verdict, trial: await verdict.trial.recorded() }, spill, tolerance);
  // Tails that are lost in the tolerance are not worth a warning.
  const isWorthSaying = ({ code }: Warning): boolean =>
    spill > tolerance / 10 || !/^(data|source)-at-boundary$/.test(code);
  const warnings = [
    ...gaps,
    ...doubtsOf(problem, region, campaign.survey, first),
    ...(hasFronts && !isFree ? [UNCHECKED_FRONTS] : []),
    ...final.trial.facts.warnings.filter(isWorthSaying),
  ];
  return conclude(final, tolerance, isLenient, (failure) =>
    restore(resultOf(campaign, final, withFailure(warnings, failure))),
  );
}
