import type { Point } from "@anechoic/mesh";
import { Field } from "../field.ts";
import type { Probe } from "../space/space.ts";
import type { TransientAssembly } from "./assembly.ts";

/** The value of a real field at a probe. */
export function readProbe({ unknowns, value }: Probe, values: Float64Array): number {
  let sum = 0;
  for (let node = 0; node < unknowns.length; node++) sum += value[node] * values[unknowns[node]];
  return sum;
}

/** A transient solution at one time. One that an observer is shown looks into the running state: copy what you keep. */
export class Frame {
  readonly time: number;
  readonly assembly: TransientAssembly;
  /** All the system's unknowns, and then their velocities. */
  readonly state: Float64Array;

  /** @internal */
  constructor(assembly: TransientAssembly, time: number, state: Float64Array) {
    this.time = time;
    this.assembly = assembly;
    this.state = state;
  }

  /** Which field it is. */
  get kind(): "scattered" | "total" {
    return this.assembly.incident ? "scattered" : "total";
  }

  /** The value at each of the space's unknowns. */
  get u(): Float64Array {
    return this.state.subarray(0, this.assembly.space.size);
  }

  /** ∂u/∂t there. */
  get velocity(): Float64Array {
    const { space, system } = this.assembly;
    return this.state.subarray(system.size, system.size + space.size);
  }

  at(point: Point): number {
    return this.assembly.reader(point)(this.time, this.state);
  }

  /** A copy of u, for norms, files and pictures. */
  field(): Field {
    const { space } = this.assembly;
    return new Field(space, { re: this.u.slice(), im: new Float64Array(space.size) });
  }
}
