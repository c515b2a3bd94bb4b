import { InputError } from "@anechoic/core";
import { formatPoint, type Point, type Varying } from "@anechoic/mesh";
import { isConstant, valueAt } from "../forms/coefficient.ts";
import type { Form } from "../forms/form.ts";

/** The coefficients of (∂t + flow·∇)²u − ∇·(speed² ∇u) + dispersion² u = source. */
export interface Medium {
  /** The default is 1. */
  readonly speed?: Varying<number>;
  /** The lowest frequency that travels, f of the Klein-Gordon equation. The default is 0. */
  readonly dispersion?: Varying<number>;
  /** A steady stream that is slower than the waves and free of divergence. The default is none. */
  readonly flow?: Varying<Point>;
}

/** A medium at one point. */
export interface LocalMedium {
  readonly speed: number;
  readonly dispersion: number;
  readonly flow: Point;
}

/** Forms for M, C and K. They must be real. */
export interface TransientForms {
  readonly mass?: Form;
  readonly damping?: Form;
  readonly stiffness?: Form;
}

/** The medium at a point. One that is not finite, or whose flow is not subsonic, is refused. */
export function mediumAt(medium: Medium, point: Point): LocalMedium {
  const speed = valueAt(medium.speed ?? 1, point);
  const dispersion = valueAt(medium.dispersion ?? 0, point);
  const flow = medium.flow === undefined ? point.map(() => 0) : valueAt(medium.flow, point);
  const refuse = (code: string, fault: string, rule: string): never => {
    throw new InputError(code, `${fault} at ${formatPoint(point)}, but ${rule}.`);
  };
  if (!(speed > 0 && speed < Infinity)) refuse("bad-value", `The speed is ${speed}`, "must be positive and finite");
  if (!Number.isFinite(dispersion)) refuse("not-finite", `The dispersion is ${dispersion}`, "must be finite");
  if (flow.length !== point.length || !flow.every(Number.isFinite)) {
    refuse("bad-value", `The flow is ${formatPoint(flow)}`, `must have ${point.length} finite components`);
  }
  if (Math.hypot(...flow) >= speed) {
    refuse("supersonic-flow", `The flow ${formatPoint(flow)} is supersonic`, `must be slower than the speed, ${speed}`);
  }
  return { speed, dispersion: Math.abs(dispersion), flow };
}

/**
 * ∫ v (ü + 2U·∇u̇ + f²u) + ∇v·(c²I − UUᵀ)∇u. A side therefore owes −∫ v n·(c²I − UUᵀ)∇u, which is −c² ∫ v ∂u/∂n
 * where no flow crosses it.
 */
export function waveForms(medium: Medium, anywhere: Point): TransientForms {
  const { speed, dispersion, flow } = medium;
  const from = <Value>(parts: readonly unknown[], read: (local: LocalMedium) => Value): Varying<Value> =>
    parts.every(isConstant) ? read(mediumAt(medium, anywhere)) : (point: Point) => read(mediumAt(medium, point));
  const reaction = from([dispersion], (local) => local.dispersion ** 2);
  if (flow === undefined || (isConstant(flow) && mediumAt(medium, anywhere).flow.every((part) => part === 0))) {
    return { mass: { reaction: 1 }, stiffness: { diffusion: from([speed], (local) => local.speed ** 2), reaction } };
  }
  const diffusion = from([speed, flow], ({ speed, flow }) =>
    flow.flatMap((along, row) => flow.map((across, column) => (row === column ? speed ** 2 : 0) - along * across)),
  );
  return {
    mass: { reaction: 1 },
    damping: { advection: from([flow], (local) => local.flow.map((part) => 2 * part)) },
    stiffness: { diffusion, reaction },
  };
}
