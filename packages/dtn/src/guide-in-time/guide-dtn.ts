import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import type { BoundaryClaims, Term, Trace, TransientAssembly } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { addLocalBlock } from "@anechoic/system";
import { addLadders, byRung, type LadderMode, ladderSymbol, rungsFor } from "./ladder.ts";
import {
  type AnalyticMode,
  analyticModes,
  discreteModes,
  resolvedWavenumber,
  type SectionMedium,
  type SectionMode,
  sectionMedium,
} from "./section.ts";

/** Settings of {@link guideDtn}. */
export interface GuideDtnOptions {
  /** The most that the end may reflect until the end of the run. The default is 10⁻⁶. */
  readonly tolerance?: number;
  /**
   * The highest mode kept, counted from 0; the others get Sommerfeld's condition. By default, all that the mesh
   * carries and that can reach the end. Modes in closed form are the paper's choice, and may make long runs grow.
   */
  readonly modes?: number | readonly AnalyticMode[];
  /** The highest wavenumber in the data, and their distance from the end. With both, fewer modes are needed. */
  readonly data?: { readonly wavenumber: number; readonly gap: number };
  /** The length of every ladder, J. By default each is as long as the tolerance and the end time need. */
  readonly order?: number;
  /** Steps u and the ladders apart, as the paper does, with so many passes in each of Newmark's steps. */
  readonly cycles?: number;
}

const MOST_MODES = 5000;
/** In all the ladders of one end. Stepped apart from the field, each rung is a system of its own. */
const MOST_RUNGS = 2e6;
const MOST_SPLIT_RUNGS = 1e4;

function modesOn(
  assembly: TransientAssembly,
  trace: Trace,
  medium: SectionMedium,
  { modes, data, tolerance = 1e-6 }: GuideDtnOptions,
): Promise<SectionMode[]> | SectionMode[] {
  if (typeof modes === "object") return analyticModes(trace, modes);
  if (modes !== undefined) return modes < 0 ? [] : discreteModes(assembly, trace, medium, { count: modes + 1 });
  // A mode that is cut off dies away over the gap.
  const reaching = data ? Math.hypot(data.wavenumber, Math.log(tolerance) / data.gap) : Infinity;
  const wavenumber = Math.min(reaching, resolvedWavenumber(trace));
  return discreteModes(assembly, trace, medium, {
    below: (medium.speed * wavenumber) ** 2 + medium.dispersion[1] ** 2,
  });
}

/** The symbol, where the dispersion is uniform and so the modes are those of the Laplacian. */
function symbolOf(
  { speed, outflow, dispersion }: SectionMedium,
  modes: readonly (SectionMode & LadderMode)[],
): BoundaryClaims["symbol"] {
  if (dispersion[0] !== dispersion[1]) return undefined;
  return ({ eigenvalue, frequency }) => {
    const sought = speed ** 2 * eigenvalue + dispersion[0] ** 2;
    const mode = modes.find((kept) => Math.abs(kept.eigenvalue - sought) <= 1e-6 * (sought + frequency ** 2));
    const s = complex(0, -frequency);
    return (mode ? ladderSymbol(mode, s) : s).mul(speed).sub(s.mul(outflow));
  };
}

function requireWalls({ openTraces }: TransientAssembly, trace: Trace): void {
  const own = new Set(trace.unknowns);
  const other = openTraces.find((open) => open !== trace && open.unknowns.some((unknown) => own.has(unknown)));
  if (!other) return;
  throw new InputError(
    "not-a-guide",
    `The DtN map on "${trace.name}" ends a guide, but meets the open side "${other.name}" and not a wall. Give both the condition crbc.`,
  );
}

function warnOfChoices(assembly: TransientAssembly, name: string, { modes, cycles }: GuideDtnOptions): void {
  const warn = (message: string): number => assembly.warnings.push({ code: "unstable-form", message });
  if (typeof modes === "object") {
    warn(`The modes of "${name}" are not the mesh's own, and one that is cut off beyond it but not within can grow.`);
  }
  if (cycles !== undefined) {
    warn(`With a fixed number of cycles the ladders of "${name}" can grow. Leave out cycles, and they cannot.`);
  }
}

async function addMap(assembly: TransientAssembly, trace: Trace, options: GuideDtnOptions): Promise<void> {
  const { system, endTime } = assembly;
  const { tolerance = 1e-6, order, cycles } = options;
  const medium = sectionMedium(assembly, trace);
  requireWalls(assembly, trace);
  const { speed, outflow } = medium;
  const modes = (await modesOn(assembly, trace, medium, options)).map((mode) => {
    // A flow lowers each cut-off.
    const cutOff = Math.sqrt(mode.eigenvalue * (1 - (outflow / speed) ** 2));
    return { ...mode, cutOff, rungs: cutOff === 0 ? 0 : (order ?? rungsFor(cutOff * endTime, tolerance)) };
  });
  const total = modes.reduce((sum, { rungs }) => sum + rungs, 0);
  if (total > (cycles === undefined ? MOST_RUNGS : MOST_SPLIT_RUNGS)) {
    throw new InputError(
      "too-large",
      `The ladders of "${trace.name}" would need ${total} unknowns, since they grow with the end time. The condition ` +
        "crbc grows only with its logarithm.",
    );
  }
  addLocalBlock(system.damping, [trace.unknowns], [[speed - outflow]], trace.mass());
  const ladders = addLadders(system, trace, modes, { speed, isIntegrated: cycles !== undefined });
  if (cycles !== undefined) system.split(byRung(ladders), cycles);
  assembly.claims.push({
    trace,
    symmetric: cycles === undefined,
    passive: total === 0,
    symbol: symbolOf(medium, modes),
  });
  warnOfChoices(assembly, trace.name, options);
}

/**
 * The time-dependent DtN map of Givoli and Patlashenko (2004), on the flat end of a guide in one, two or three
 * dimensions. The cross-section may have any shape, and the dispersion may vary across it. No history is stored: each
 * mode drives a ladder of ordinary differential equations.
 */
export function guideDtn(boundary: string, options: GuideDtnOptions = {}): Term {
  const { tolerance, modes, data, order, cycles } = options;
  requirePositive("tolerance", tolerance ?? 1);
  if (typeof modes === "number") requireInteger("modes", modes, -1, MOST_MODES);
  requirePositive("The gap of the data", data?.gap ?? 1);
  requirePositive("The wavenumber of the data", data?.wavenumber ?? 1);
  requireInteger("order", order ?? 0, 0, MOST_RUNGS);
  requireInteger("cycles", cycles ?? 1, 1);
  return {
    name: `guideDtn("${boundary}")`,
    transient(assembly) {
      const trace = assembly.openBoundary(boundary);
      assembly.afterTerms(() => addMap(assembly, trace, options));
    },
  };
}
