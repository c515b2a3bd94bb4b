import {
  assembleTransient,
  evolve,
  nonlinearity,
  type Space,
  spectralSpace,
  type Term,
  waveEquation,
  waveSource,
} from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";
import { BlowUpError, type Scheme, type Snapshots } from "@anechoic/time";
import { damagedCheckpoint } from "@anechoic/time/internal";
import type { Level } from "../scattering/level.ts";
import type { Ladder } from "../scattering/refinement.ts";
import { labelled } from "../scattering/search.ts";
import { wallTerms } from "./conditions.ts";
import type { Journal, RunRecord } from "./journal.ts";
import { gradedMesh, highestFastOrder } from "./levels.ts";
import { isCapped, referenceFor, truncate } from "./open-boundary.ts";
import type { PropagateOptions, TransientProblem } from "./problem.ts";
import { frameTimes, Recorder } from "./recorder.ts";
import type { Region } from "./region.ts";
import { requireFit, requireRoom } from "./room.ts";
import type { Survey } from "./survey.ts";

/** What all the runs of one problem share. */
export interface Campaign {
  readonly problem: TransientProblem;
  readonly region: Region;
  readonly survey: Survey;
  /** Where and when runs are compared. They start with the outputs' own. */
  readonly watched: { readonly probes: readonly Point[]; readonly times: readonly number[] };
  /** A share of the amplitude so far below the tolerance that no step is shortened for it. */
  readonly negligible: number;
  readonly journal: Journal;
  readonly options: PropagateOptions;
}

/** One run, at one level. */
export interface Trial {
  readonly facts: RunRecord["facts"];
  readonly space: Space;
  readonly boundary: string;
  /** u at each watched time and probe, by rows of times. */
  readonly readings: Float64Array;
  readonly final: Float64Array;
  readonly frames: Float64Array;
  readonly traces?: Float64Array;
  readonly energy?: Float64Array;
  /** The same with its frames and histories. Leapfrog leaves them out, and they then take a run of their own. */
  recorded(): Promise<Trial>;
}

/** One level's problem, ready to run. */
interface Discretized {
  readonly space: Space;
  readonly terms: readonly Term[];
  readonly boundary: string;
  readonly scheme?: Scheme;
  readonly timeStep?: number;
  /** Set for a run that is made for its frames and histories. */
  readonly mustRecord?: boolean;
}

/** Unknowns times steps that take a minute or two. */
const MINUTES_OF_WORK = 1e9;

/** Radians of the shortest waves over a run, past which its steps cost far more than its set-up. */
const LONG_PHASE = 1000;

/** The share of the field's amplitude that arrives at an open side and then at a probe, about. */
const ECHO = 0.3;

/** The share to which a chosen step is cut after a blow-up. What blows up even then is put down to the equation. */
const CAUTIOUS_SHARE = 0.25;

async function discretize(
  { problem, region, survey, watched }: Campaign,
  level: Level,
  isFree: boolean,
): Promise<Discretized> {
  const given = isFree ? {} : (problem.discretization ?? {});
  requireRoom(region, level);
  // Only closed surfaces in space have conditions that join all their nodes.
  const surfaces = region.rough.dimension === 3 ? await import("./surface-limits.ts") : undefined;
  await surfaces?.requireSmallSurfaces(problem, region, level, isFree);
  let mesh = gradedMesh(region, level, watched.probes, survey.extent);
  await surfaces?.requireSmallSurfaces(problem, region, level, isFree, mesh);
  let { scheme } = given;
  const terms = [
    waveEquation(problem.medium),
    ...wallTerms(region),
    ...(problem.source ? [waveSource(problem.source)] : []),
    ...(problem.nonlinearity ? [nonlinearity(problem.nonlinearity)] : []),
  ];
  const descriptions: string[] = [];
  for (const { open, sides } of region.opens) {
    const reflection = Math.min(0.01, Math.max(1e-13, level.accuracy / ECHO));
    const gap = survey.gapTo(sides, level.accuracy * survey.amplitude);
    const site = { problem, region, mesh, sides, level, reflection, gap };
    const truncation = await truncate(isFree && isCapped(open) ? referenceFor(open, site) : open, site);
    mesh = truncation.mesh ?? mesh;
    scheme ??= truncation.scheme;
    terms.push(...truncation.terms);
    descriptions.push(truncation.description);
  }
  requireFit(mesh.cellCount, region, level);
  return {
    space: spectralSpace(mesh, { order: level.order }),
    terms,
    boundary: descriptions.join("; ") || "none is open",
    scheme,
    timeStep: given.timeStep,
  };
}

async function run(
  campaign: Campaign,
  level: Level,
  discretized: Discretized,
  snapshots: Snapshots,
  stepShare: number,
): Promise<RunRecord> {
  const { problem, watched, options } = campaign;
  const { space, terms, scheme, timeStep, mustRecord } = discretized;
  const { endTime, initial, incident, output } = problem;
  const filmed = frameTimes(problem, space.size);
  const times = [...new Set([...watched.times, ...filmed])].sort((a, b) => a - b);
  const frames = new Float64Array(filmed.length * space.size);
  const recorder = output?.history ? await Recorder.of(problem, space) : undefined;
  const kept = [frames, ...(recorder ? [recorder.traces, recorder.energy] : [])];
  let isRecorded = mustRecord || (!recorder && filmed.length === 0);
  const evolved = await evolve(space, terms, {
    ...labelled(options, space),
    ...{ endTime, initial, incident, scheme, timeStep, stepShare, times, snapshots },
    accuracy: {
      frequency: campaign.survey.frequencyAt(level),
      error: Math.max(level.accuracy, campaign.negligible) / 2,
    },
    mostSteps: Math.min(1e9, affordable(campaign.journal.played) / space.size),
    meets: output?.times,
    breaks: campaign.survey.breaksAt(level),
    probes: watched.probes,
    readings: [...kept, Float64Array.of(stepShare)],
    mayOmitObservers: !mustRecord,
    onStep: recorder?.observe,
    onOutput({ u }, index) {
      isRecorded = true;
      if (filmed.includes(times[index])) frames.set(u, filmed.indexOf(times[index]) * space.size);
    },
  });
  const rows = new Map(times.map((time, index) => [time, evolved.probes[index]]));
  const readings = Float64Array.from(watched.times.flatMap((time) => rows.get(time) ?? []));
  const { unknowns, steps, warnings } = evolved;
  return {
    facts: { unknowns, steps, timeStep: evolved.timeStep, stepShare, warnings },
    arrays: [readings, evolved.final.u.slice(), ...(isRecorded ? kept : [])],
  };
}

/** Runs a level, and again with a shorter step if the one that was chosen blows up. Later levels keep the caution. */
async function runStably(
  campaign: Campaign,
  level: Level,
  discretized: Discretized,
  snapshots: Snapshots,
): Promise<RunRecord> {
  // A snapshot ends with the share that its run was taking.
  const share = snapshots.from?.arrays.at(-1)?.[0] ?? campaign.journal.played.at(-1)?.facts.stepShare ?? 1;
  try {
    return await run(campaign, level, discretized, snapshots, share);
  } catch (error) {
    if (!(error instanceof BlowUpError) || discretized.timeStep !== undefined || share === CAUTIOUS_SHARE) throw error;
    return run(campaign, level, discretized, { ...snapshots, from: undefined }, CAUTIOUS_SHARE);
  }
}

/** The most unknowns times steps that a run may take. The first two may take any, as they give the first estimate. */
export function affordable(earlier: readonly RunRecord[]): number {
  return earlier.length < 2
    ? Infinity
    : Math.max(MINUTES_OF_WORK, 40 * earlier[1].facts.unknowns * earlier[1].facts.steps);
}

async function trialOf(campaign: Campaign, level: Level, discretized: Discretized): Promise<Trial> {
  const { space, boundary } = discretized;
  const { facts, arrays } = await campaign.journal.next((snapshots) =>
    runStably(campaign, level, discretized, snapshots),
  );
  const [readings, final, frames, traces, energy] = arrays;
  if (final?.length !== space.size) throw damagedCheckpoint("it was made with other meshes");
  const recorded = async (): Promise<Trial> =>
    frames
      ? trial
      : { ...(await trialOf(campaign, level, { ...discretized, mustRecord: true })), facts, readings, final };
  const trial: Trial = { facts, space, boundary, readings, final, frames, traces, energy, recorded };
  return trial;
}

/** Whether a run is under a DtN map, and so long that setting it up twice costs little. */
function mayHaveLongLadders({ problem, region, survey }: Campaign, level: Level): boolean {
  const hasMap = region.opens.some(({ open }) => open.type === "dtn");
  return hasMap && survey.frequency(level.size / level.order) * problem.endTime > LONG_PHASE;
}

/** The runs of a problem at any level. If `isFree`, they are without the user's time step and capped boundaries. */
export function ladderOf(campaign: Campaign, isFree: boolean): Ladder<Trial> {
  const { region, problem } = campaign;
  const mayNarrow = !region.keepsSize && problem.discretization?.size === undefined;
  // A level is checked by setting it up, and then waits for its run.
  const waiting = new WeakMap<Level, Discretized>();
  return {
    isSequential: true,
    async requireRoom(level) {
      const discretized = await discretize(campaign, level, isFree);
      // The ladders of a guide are counted only once its modes are known.
      if (mayHaveLongLadders(campaign, level)) await assembleTransient(discretized.space, discretized.terms, problem);
      waiting.set(level, discretized);
    },
    highestOrder: mayNarrow ? highestFastOrder(region) : undefined,
    discrepancy: (first, second) =>
      first.readings.reduce((most, value, at) => Math.max(most, Math.abs(value - second.readings[at])), 0),
    solve: async (level) => trialOf(campaign, level, waiting.get(level) ?? (await discretize(campaign, level, isFree))),
  };
}
