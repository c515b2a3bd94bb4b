import { InputError } from "@anechoic/core";
import type { Reader, TransientAssembly, TransientExterior } from "@anechoic/fem";
import { blocksKernels, Workspace } from "@anechoic/kernels";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Force } from "@anechoic/system";
import { type Clock, DelayLine } from "./delay-line.ts";
import type { Arrival, Radiator } from "./radiator.ts";
import { Transfer } from "./transfer.ts";

/** One sphere during a run: what it is sent, and where its own wave goes. */
class Station {
  readonly incoming: Transfer[] = [];
  readonly outgoing: Transfer[] = [];
  readonly radiator: Radiator;
  readonly #listeners: { readonly weights: Float64Array; readonly line: DelayLine }[] = [];
  readonly #rungs: Float64Array;
  readonly #arrival: Arrival;
  #arrivalTime = Number.NaN;

  constructor(radiator: Radiator) {
    const { length } = radiator.degrees;
    this.radiator = radiator;
    this.#rungs = new Float64Array(radiator.rungCount);
    this.#arrival = { value: new Float64Array(length), flux: new Float64Array(length) };
  }

  get lines(): DelayLine[] {
    return [...this.outgoing.flatMap(({ lines }) => lines), ...this.#listeners.map(({ line }) => line)];
  }

  /** The line that brings this sphere's wave to a point. */
  listenAt(point: Point, clock: Clock): DelayLine {
    const { weights, delay } = this.radiator.pathTo(point);
    const line = new DelayLine(1, delay, clock);
    this.#listeners.push({ weights, line });
    return line;
  }

  /** Stages that share a time share the work. */
  arrivalAt(time: number): Arrival {
    if (time === this.#arrivalTime) return this.#arrival;
    this.#arrivalTime = time;
    this.#arrival.value.fill(0);
    this.#arrival.flux.fill(0);
    for (const transfer of this.incoming) transfer.receive(time, this.#arrival);
    return this.#arrival;
  }

  record(time: number, state: Float64Array): void {
    const rungs = this.#rungs;
    this.radiator.readRungs(state, this.arrivalAt(time), rungs);
    for (const transfer of this.outgoing) transfer.send(time, rungs);
    for (const { weights, line } of this.#listeners) {
      let sum = 0;
      for (let rung = 0; rung < rungs.length; rung++) sum += weights[rung] * rungs[rung];
      line.write(time)[0] = sum;
    }
  }
}

/** The space outside some spheres. It carries the wave of each to the others, and to the probes that lie in it. */
export class Exchange implements TransientExterior {
  readonly #assembly: TransientAssembly;
  readonly #radiators: readonly Radiator[];
  /** Each has a line from every sphere once a run has started. */
  readonly #probes = new Map<string, { readonly point: Point; lines?: readonly DelayLine[] }>();
  #isInSystem = false;

  constructor(assembly: TransientAssembly, radiators: readonly Radiator[]) {
    this.#assembly = assembly;
    this.#radiators = radiators;
    if (radiators.length > 1) this.#joinSystem();
  }

  contains(point: Point): boolean {
    const isInSpace = point.length === this.#assembly.space.mesh.dimension && (point.length === 3 || point[1] >= 0);
    return isInSpace && this.#radiators.every(({ sphere }) => sphere.removes(point));
  }

  reader(point: Point): Reader {
    const probe = this.#probes.get(point.join()) ?? { point };
    this.#probes.set(point.join(), probe);
    this.#joinSystem();
    return (time) => {
      if (!probe.lines) {
        const message = `The field at ${formatPoint(point)}, outside the spheres, was not kept. List it among the probes.`;
        throw new InputError("outside-mesh", message);
      }
      for (const line of probe.lines) line.read(time);
      return probe.lines.reduce((sum, { values }) => sum + values[0], 0);
    };
  }

  /** A lone sphere that no one listens to needs no force, and a system without forces is stepped faster. */
  #joinSystem(): void {
    const { system, endTime } = this.#assembly;
    if (!this.#isInSystem) system.addForce((timeStep) => this.#force({ timeStep, endTime }));
    this.#isInSystem = true;
  }

  #force(clock: Clock): Force {
    const stations = this.#radiators.map((radiator) => new Station(radiator));
    const workspace = new Workspace(blocksKernels);
    for (const source of stations) {
      for (const target of stations.filter((station) => station !== source)) {
        const transfer = new Transfer(source.radiator, target.radiator, { ...clock, workspace });
        source.outgoing.push(transfer);
        target.incoming.push(transfer);
      }
    }
    for (const probe of this.#probes.values()) {
      probe.lines = stations.map((station) => station.listenAt(probe.point, clock));
    }
    return {
      history: stations.flatMap(({ lines }) => lines.map(({ memory }) => memory)),
      add(load, time) {
        if (stations.length === 1) return;
        for (const station of stations) station.radiator.addLoad(station.arrivalAt(time), load);
      },
      record(time, state) {
        for (const station of stations) station.record(time, state);
      },
    };
  }
}
