import { InputError, requirePositive, type Warning } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import { TransientSystem } from "@anechoic/system";
import type { Soon } from "@anechoic/time";
import type { BoundaryClaims } from "../claims.ts";
import { FormSum } from "../forms/form-sum.ts";
import { Coverage } from "../space/coverage.ts";
import { interfaceOf, sidesOf } from "../space/layer.ts";
import type { Space } from "../space/space.ts";
import { Trace } from "../space/trace.ts";
import type { Term } from "../term.ts";
import { addCells, type FormSums } from "./cells.ts";
import { readProbe } from "./frame.ts";
import { type Lining, rimWeights } from "./linings.ts";
import { type LocalMedium, type Medium, mediumAt, type TransientForms } from "./medium.ts";
import type { Nonlinearity } from "./nonlinearity.ts";
import { type IncidentPulse, incidentPulse, type Pulse } from "./pulse.ts";

/** What the terms of a transient problem may ask about the run. */
export interface TransientSetting {
  /** Runs start at time 0. Open boundaries choose their parameters for this long. */
  readonly endTime: number;
  /** With it the unknown is the scattered field, which the walls give off. */
  readonly incident?: IncidentPulse;
}

/** Reads u at one point from the running state. */
export type Reader = (time: number, state: Float64Array) => number;

/** A region that a boundary condition has removed, and in which it can still tell the field. */
export interface TransientExterior {
  /** Whether a point that no cell holds lies in that region. */
  contains(point: Point): boolean;
  /** For the probes of a run, it is called before the run starts. */
  reader(point: Point): Reader;
}

/** The greatest relative change along an open boundary for which the medium is still uniform. */
const UNIFORM = 1e-8;

function differenceOf(one: LocalMedium, other: LocalMedium, rate: number): number {
  const drift = Math.hypot(...one.flow.map((part, axis) => part - other.flow[axis]));
  const detuning = Math.abs(one.dispersion - other.dispersion) / Math.max(one.dispersion, rate);
  return Math.max(Math.abs(one.speed - other.speed) / one.speed, drift / one.speed, detuning);
}

function mediumOf(terms: readonly Term[]): Medium {
  const media = terms.flatMap((term) => term.medium ?? []);
  if (media.length === 1) return media[0];
  const message = `The terms must hold one equation, such as waveEquation(), but hold ${media.length}.`;
  throw new InputError("no-equation", message);
}

/** A transient problem while its terms add themselves, and after. */
export class TransientAssembly {
  readonly space: Space;
  readonly system: TransientSystem;
  readonly endTime: number;
  /** As the equation states it. */
  readonly medium: Medium;
  readonly incident: Pulse | undefined;
  readonly warnings: Warning[] = [];
  /** What the open boundaries say of themselves. */
  readonly claims: BoundaryClaims[] = [];
  /** @internal The boundaries that take the medium beyond them to be at rest and free of sources. */
  readonly openTraces: Trace[] = [];
  /** @internal Those of them beyond which the {@link nonlinearities} still act. */
  readonly nonlinearTraces = new Set<Trace>();
  /** @internal The nonlinear forces that are confined to no region. */
  readonly nonlinearities: Nonlinearity[] = [];
  readonly exteriors: TransientExterior[] = [];
  /** @internal The walls that are neither hard nor soft. */
  readonly linings: Lining[] = [];
  readonly #forms: FormSums;
  readonly #coverage: Coverage;
  readonly #followers: { readonly field: Int32Array; readonly hosts: Int32Array }[] = [];
  readonly #lastly: (() => Soon<void>)[] = [];

  /** @internal */
  static async of(space: Space, terms: readonly Term[], setting: TransientSetting): Promise<TransientAssembly> {
    const assembly = new TransientAssembly(space, terms, setting);
    const { system } = assembly;
    for (const term of terms) {
      if (!term.transient) throw new InputError("wrong-domain", `The term ${term.name} has no transient form.`);
      term.transient(assembly);
    }
    if (space.azimuthalOrder && space.axis.length > 0) system.fix(new Trace(space, "axis", space.axis).unknowns);
    for (const finish of assembly.#lastly) await finish();
    assembly.#constrainFollowers();
    addCells(space, assembly.#forms, system);
    return assembly;
  }

  private constructor(space: Space, terms: readonly Term[], { endTime, incident }: TransientSetting) {
    this.space = space;
    this.system = new TransientSystem(space.size);
    this.endTime = requirePositive("The end time", endTime);
    this.medium = mediumOf(terms);
    this.#forms = { mass: new FormSum(space), damping: new FormSum(space), stiffness: new FormSum(space) };
    this.#coverage = new Coverage(space);
    this.incident = incident && this.#pulseOf(incident);
  }

  /** @internal Says where the rim of the mesh has no condition, if anywhere. */
  get gap(): string | undefined {
    return this.#coverage.describeGap();
  }

  mediumAt(point: Point): LocalMedium {
    return mediumAt(this.medium, point);
  }

  /** The medium on a boundary whose condition needs it to be uniform there. One that varies is refused. */
  mediumOn(trace: Trace): LocalMedium {
    const first = this.mediumAt(trace.point(0));
    for (let node = 1; node < trace.size; node++) {
      const difference = differenceOf(first, this.mediumAt(trace.point(node)), 1 / this.endTime);
      if (difference <= UNIFORM) continue;
      throw new InputError(
        "medium-at-boundary",
        `Boundary "${trace.name}" needs a uniform medium, but that at ${formatPoint(trace.point(node))} differs from ` +
          `that at ${formatPoint(trace.point(0))} by ${difference.toPrecision(2)} of itself. Move the boundary outward.`,
      );
    }
    return first;
  }

  /**
   * What the {@link linings} that meet a trace give each of its nodes, in K or in C. Ask once all terms are in.
   * @internal
   */
  liningOn(trace: Trace, part: Lining["part"]): Float64Array {
    return rimWeights(this.linings, part, trace);
  }

  /** How to read u at a point of the mesh, or of one of the {@link exteriors}. */
  reader(point: Point): Reader {
    const isOutside = this.exteriors.length > 0 && !this.space.locate(point);
    const exterior = isOutside ? this.exteriors.find((region) => region.contains(point)) : undefined;
    if (exterior) return exterior.reader(point);
    const probe = this.space.probe(point);
    return (_, state) => readProbe(probe, state);
  }

  /** Adds forms to M, C and K, on a region or on the whole mesh. */
  addForms(forms: TransientForms, region?: string): void {
    for (const part of ["mass", "damping", "stiffness"] as const) {
      if (forms[part]) this.#forms[part].add(forms[part], region);
    }
  }

  /** The trace on a boundary that the calling term gives a condition. Few conditions may have cells on both sides. */
  boundary(name: string, { mayBeInner = false } = {}): Trace {
    return this.#coverage.claim(name, mayBeInner);
  }

  /** The same for a condition that takes all beyond it to be at rest. Data or sources that reach it are warned of. */
  openBoundary(name: string, { isNonlinear = false } = {}): Trace {
    const trace = this.boundary(name);
    if (isNonlinear) this.nonlinearTraces.add(trace);
    this.openTraces.push(trace);
    return trace;
  }

  /** The same for an absorbing layer, whose rim needs no other condition. Returns the side that faces the other cells. */
  openLayer(region: string): Trace {
    const trace = interfaceOf(this.space, region);
    this.openTraces.push(sidesOf(this.space, region));
    this.#coverage.excuse(this.space.cellsOf(region));
    return trace;
  }

  /**
   * Adds an auxiliary field with an unknown at each node of a trace, or beside each of some unknowns of the main field.
   * It vanishes where the main field is prescribed, and is periodic where that is.
   */
  addField(name: string, { unknowns }: { readonly unknowns: Int32Array }): Int32Array {
    const field = this.system.addField(name, unknowns.length);
    this.#followers.push({ field, hosts: unknowns });
    return field;
  }

  /** Runs a function, which may be asynchronous, once all terms have added themselves: to join two open sides at a corner, say. */
  afterTerms(finish: () => Soon<void>): void {
    this.#lastly.push(finish);
  }

  #constrainFollowers(): void {
    const { system } = this;
    const [fixed, { ties }] = [new Set(system.fixed), system];
    for (const { field, hosts } of this.#followers) {
      const held = field.filter((_, node) => fixed.has(hosts[node]));
      if (held.length > 0) system.fix(held);
      if (ties.size === 0) continue;
      const byOriginal = new Map<number, number>();
      hosts.forEach((host, node) => {
        const original = ties.get(host) ?? host;
        system.tie(field[node], byOriginal.get(original) ?? field[node]);
        byOriginal.set(original, field[node]);
      });
    }
  }

  #pulseOf(incident: IncidentPulse): Pulse {
    const { space } = this;
    if (Object.values(this.medium).some((part) => typeof part === "function")) {
      throw new InputError("bad-incident", "An incident pulse needs a uniform medium. Give the pulse as initial data.");
    }
    const { mapped, weights } = space.quadrature(0);
    const width = weights.reduce((sum, weight) => sum + weight) ** (1 / space.mesh.dimension);
    return incidentPulse(incident, this.mediumAt(mapped.point(0)), width / (100 * space.order));
  }
}
