// The algebra of a perfect gas at each node. The conserved variables are ρ, the momentum m and the total energy E;
// the primitive ones are the velocity u and θ = p/ρ, which stands for the temperature.
import { InputError, NumericalError } from "@anechoic/core";
import type { NodeFunction } from "../algebra/pointwise.ts";

/** (ρ, m, E) ↦ (u, θ). Stops a run whose density or pressure is no longer positive. */
export function primitives(heatRatio: number): NodeFunction {
  return (conserved, outputs, time) => {
    const dimension = outputs.length - 1;
    const [density, energy, heat] = [conserved[0], conserved[dimension + 1], outputs[dimension]];
    for (let at = 0; at < heat.length; at++) heat[at] = energy[at] / density[at];
    for (let axis = 0; axis < dimension; axis++) {
      const [momentum, velocity] = [conserved[axis + 1], outputs[axis]];
      for (let at = 0; at < heat.length; at++) {
        velocity[at] = momentum[at] / density[at];
        heat[at] -= (velocity[at] * velocity[at]) / 2;
      }
    }
    for (let at = 0; at < heat.length; at++) {
      heat[at] *= heatRatio - 1;
      if (heat[at] > 0 && density[at] > 0) continue;
      if (time === 0) {
        throw new InputError(
          "bad-value",
          "The initial density or pressure all but vanishes somewhere. They are whole values here, not perturbations.",
        );
      }
      throw new NumericalError(
        "lost-positivity",
        `The density or pressure is not positive at t = ${Number(time.toPrecision(4))}. The flow may have formed a ` +
          "shock, which central differences cannot follow: refine the grid, add viscosity, or shorten the step.",
      );
    }
  };
}

/** (ρ, m, E, u, θ) ↦ for each axis j in turn, the fluxes of m and of E along it. */
export function inviscidFluxes(dimension: number): NodeFunction {
  return (inputs, outputs) => {
    const [density, energy, heat] = [inputs[0], inputs[dimension + 1], inputs[2 * dimension + 2]];
    for (let j = 0; j < dimension; j++) {
      const velocity = inputs[dimension + 2 + j];
      for (let i = 0; i <= dimension; i++) {
        const [carried, out] = [i < dimension ? inputs[i + 1] : energy, outputs[j * (dimension + 1) + i]];
        for (let at = 0; at < out.length; at++) out[at] = carried[at] * velocity[at];
      }
      const [normal, power] = [outputs[j * (dimension + 1) + j], outputs[j * (dimension + 1) + dimension]];
      for (let at = 0; at < normal.length; at++) {
        const pressure = density[at] * heat[at];
        normal[at] += pressure;
        power[at] += pressure * velocity[at];
      }
    }
  };
}

/** What the viscous fluxes depend on. */
export interface Transport {
  /** μ and θ of the undisturbed gas. */
  readonly viscosity: number;
  readonly heat: number;
  /** Sutherland's temperature over the undisturbed one. */
  readonly sutherland: number;
  /** The heat flux is this times −μ∇θ. */
  readonly conduction: number;
  /** The square of Smagorinsky's mixing length. */
  readonly mixing: number;
}

/**
 * (ρ, m, E, u, θ, and for each axis the slopes of u and θ along it) ↦ the fluxes as {@link inviscidFluxes} lists them,
 * with the stress of a Newtonian gas without bulk viscosity.
 */
export function viscousFluxes(dimension: number, transport: Transport): NodeFunction {
  const inviscid = inviscidFluxes(dimension);
  const width = dimension + 1;
  const first = 2 * dimension + 3;
  const strain = new Float64Array(dimension * dimension);
  const { viscosity, sutherland, conduction, mixing } = transport;
  return (inputs, outputs, time) => {
    inviscid(inputs, outputs, time);
    for (let at = 0; at < inputs[0].length; at++) {
      let dilatation = 0;
      let squares = 0;
      for (let j = 0; j < dimension; j++) {
        dilatation += inputs[first + j * width + j][at];
        for (let i = 0; i < dimension; i++) {
          strain[j * dimension + i] = inputs[first + j * width + i][at] + inputs[first + i * width + j][at];
          squares += strain[j * dimension + i] * strain[j * dimension + i];
        }
      }
      const ratio = inputs[first - 1][at] / transport.heat;
      const molecular = (viscosity * ratio * Math.sqrt(ratio) * (1 + sutherland)) / (ratio + sutherland);
      const mu = molecular + inputs[0][at] * mixing * Math.sqrt(squares / 2);
      for (let j = 0; j < dimension; j++) {
        let power = conduction * mu * inputs[first + j * width + dimension][at];
        for (let i = 0; i < dimension; i++) {
          const stress = mu * (strain[j * dimension + i] - (i === j ? (2 / 3) * dilatation : 0));
          outputs[j * width + i][at] -= stress;
          power += stress * inputs[dimension + 2 + i][at];
        }
        outputs[j * width + dimension][at] -= power;
      }
    }
  };
}
