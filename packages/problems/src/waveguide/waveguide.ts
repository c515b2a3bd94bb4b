import { suggestName } from "@anechoic/core/internal";
import { type Channel, type ScatteringMatrix, scatteringMatrix } from "@anechoic/dtn";
import { helmholtz, type SolverOptions, type Space, spectralSpace } from "@anechoic/fem";
import type { Complex } from "@anechoic/math";
import { formatPoint } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { wallTerm } from "../scattering/domain.ts";
import { firstLevel, type Level, onGivenCells } from "../scattering/level.ts";
import type { Ladder } from "../scattering/refinement.ts";
import { requireFit, requireRoomFor } from "../scattering/room.ts";
import { checkedWavenumber, labelled, search } from "../scattering/search.ts";
import { type Junction, junctionOf } from "./junction.ts";
import type { WaveguideProblem, WaveguideResult } from "./problem.ts";

/** In space, the modes that a port starts with, and the most that it gets. In the plane it gets all that there are. */
const MODES = { first: 24, most: 400, all: 5000 };

interface Trial {
  readonly solved: ScatteringMatrix;
  readonly space: Space;
  readonly field: WaveguideResult["field"];
  readonly probes: readonly Complex[];
  /** The error from the modes that the ports leave out. */
  readonly truncation: number;
}

/** The channel by which the incident mode comes in. There is none if nothing propagates and nothing is asked of it. */
function incidentChannel({ incident, output }: WaveguideProblem, { channels, ports }: ScatteringMatrix): number {
  const names = ports.map(({ boundary }) => boundary);
  const { port = channels[0]?.port ?? names[0], mode = 0 } = incident ?? {};
  if (!names.includes(port)) {
    throw new KeyError(["incident", "port"], "unknown-port", `There is no port "${port}". ${suggestName(port, names)}`);
  }
  const index = channels.findIndex((channel) => channel.port === port && channel.mode === mode);
  if (index >= 0 || !(incident || output?.probes?.length)) return index;
  const count = ports[names.indexOf(port)].propagating;
  const message = `Mode ${mode} cannot come in by "${port}": ${count} modes propagate there, counted from 0. Raise the wavenumber.`;
  throw new KeyError(incident ? ["incident"] : ["wavenumber"], "below-cut-off", message);
}

function read(problem: WaveguideProblem, space: Space, solved: ScatteringMatrix): Trial {
  const field = solved.fields[incidentChannel(problem, solved)];
  const probes = (problem.output?.probes ?? []).map((probe, index) => {
    const isInside =
      probe.length === space.mesh.dimension &&
      (space.locate(probe) || field.exteriors.some((exterior) => exterior.contains(probe)));
    if (isInside) return field.at(probe);
    const message = `The probe at ${formatPoint(probe)} is not in the guide, or has the wrong number of coordinates.`;
    throw new KeyError(["output", "probes", index], "probe-in-obstacle", message);
  });
  // What a port misses comes back whole at a point, and squared in the matrix.
  return { solved, space, field, probes, truncation: probes.length > 0 ? solved.tail : 10 * solved.tail ** 2 };
}

const greatestGap = (first: readonly Complex[], second: readonly Complex[]): number =>
  first.reduce((most, value, index) => Math.max(most, value.sub(second[index]).abs()), 0);

function discrepancy(first: Trial, second: Trial): number {
  const names = ({ solved }: Trial): string => solved.channels.map(({ port }: Channel) => port).join("\n");
  // Until a cut-off is resolved, the two may not even agree on which modes propagate.
  if (names(first) !== names(second)) return 1;
  const [a, b] = [first, second].map(({ solved, probes }) => [...solved.matrix.flat(), ...probes]);
  // Edges in space are not graded toward, so the error may fall only as a power of the order, by a small share a step.
  const slowness = first.space.mesh.dimension > 2 ? Math.max(1, first.space.order / 2) : 1;
  return slowness * greatestGap(a, b) + Math.min(first.truncation, second.truncation);
}

function ladderOf(problem: WaveguideProblem, junction: Junction, options: SolverOptions): Ladder<Trial> {
  const walls = [...junction.walls].map(([name, wall]) => wallTerm(name, wall));
  const terms = [helmholtz({ ...problem.medium, wavenumber: problem.wavenumber }), ...walls];
  let modes = junction.dimension > 2 ? MODES.first : MODES.all;
  const requireRoom = (level: Level): void => requireRoomFor(junction.cost(level), junction.dimension, level, options);
  return {
    requireRoom,
    discrepancy,
    async solve(level: Level) {
      requireRoom(level);
      const mesh = junction.mesh(level, problem.output?.probes ?? []);
      requireFit(mesh, level, options);
      const space = spectralSpace(mesh, { order: level.order });
      const settings = { ...labelled(options, space), resolution: Math.max(1e-11, level.accuracy / 10) };
      for (;;) {
        const trial = read(
          problem,
          space,
          await scatteringMatrix(space, terms, junction.ports, { ...settings, modes }),
        );
        if (trial.truncation <= level.accuracy || modes >= MODES.most) return trial;
        modes *= 2;
      }
    },
  };
}

function describePorts({ ports }: ScatteringMatrix): string {
  return `modal DtN maps: ${ports.map(({ boundary, wavenumbers }) => `${wavenumbers.length} modes on ${boundary}`).join(", ")}`;
}

/**
 * The scattering matrix of a junction of guides, to a tolerance. It refines until two discretizations agree; if they
 * will not, it throws a `ToleranceError` that holds the best result.
 */
export async function solveWaveguide(problem: WaveguideProblem, options: SolverOptions = {}): Promise<WaveguideResult> {
  const junction = junctionOf(problem);
  const { extent, cellSize, dimension } = junction;
  const k = checkedWavenumber(problem).abs() * junction.shortening;
  const isPointwise = Boolean(problem.output?.probes?.length);
  return search(problem, {
    ladder: ladderOf(problem, junction, options),
    keepsSize: dimension > 2,
    firstLevel({ tolerance, order, size }) {
      const level = firstLevel(tolerance, k, extent, isPointwise, order);
      if (cellSize === undefined || size !== undefined) return { ...level, size: size ?? level.size };
      return onGivenCells(level, cellSize, k, order);
    },
    resultOf: ({ trial: { solved, space, field, probes }, estimate }, failure) => ({
      channels: solved.channels,
      scatteringMatrix: solved.matrix,
      probes,
      errorEstimate: estimate,
      unknowns: solved.unknowns,
      warnings: [
        ...solved.warnings.filter(({ code }) => code !== "too-few-modes"),
        ...(field ? [] : [{ code: "below-cut-off", message: "No mode propagates in any port. Raise the wavenumber." }]),
        ...failure,
      ],
      field,
      discretization: { order: space.order, cells: space.mesh.cellCount, boundary: describePorts(solved) },
    }),
  });
}
