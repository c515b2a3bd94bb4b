import { InputError, requirePositive } from "@anechoic/core";
import type { GridEquation } from "../terms.ts";
import { firstOrder, matrixOn } from "./first-order.ts";

/** See {@link maxwell}. */
export interface MaxwellOptions {
  /** ε, by default 1. */
  readonly permittivity?: number;
  /** μ, by default 1. */
  readonly permeability?: number;
  /** In one or two dimensions, the field that points along z. By default the electric one. */
  readonly polarization?: "Ez" | "Hz";
}

const FIELDS = { Ez: ["Ez", "Hx", "Hy"], Hz: ["Hz", "Ex", "Ey"], all: ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"] };

/** The sign with which ∂ along an axis, of one component, enters another component of a curl. */
function curlSign(row: string, axis: number, column: string): number {
  const [i, k] = [row, column].map((name) => "xyz".indexOf(name[1]));
  return ((i - axis) * (axis - k) * (k - i)) / 2;
}

/**
 * Maxwell's equations in a uniform medium, for the fields `Ex` to `Hz`, or below three dimensions for those of one
 * polarization. Walls are `electric` or `magnetic` conductors.
 */
export function maxwell({
  permittivity = 1,
  permeability = 1,
  polarization = "Ez",
}: MaxwellOptions = {}): GridEquation {
  const factors: Record<string, number> = {
    EH: -1 / requirePositive("The permittivity", permittivity),
    HE: 1 / requirePositive("The permeability", permeability),
  };
  if (polarization !== "Ez" && polarization !== "Hz") {
    throw new InputError("bad-value", `The polarization must be "Ez" or "Hz", but is "${polarization}".`);
  }
  return {
    role: "equation",
    on(dimension) {
      const fields = FIELDS[dimension === 3 ? "all" : polarization].filter((name) => dimension > 1 || name[1] !== "x");
      const fluxes = Array.from({ length: dimension }, (_, axis) =>
        matrixOn(fields, (row, column) => (factors[row[0] + column[0]] ?? 0) * curlSign(row, axis, column)),
      );
      const sealing = (letter: string) => () => ({
        sealed: fields.filter((name) => name[0] === letter),
        isMirror: true,
      });
      return {
        name: "Maxwell's equations",
        fields,
        speed: 1 / Math.sqrt(permittivity * permeability),
        walls: { electric: sealing("H"), magnetic: sealing("E") },
        ...firstOrder({ fluxes, coupling: matrixOn(fields, () => 0) }),
      };
    },
  };
}
