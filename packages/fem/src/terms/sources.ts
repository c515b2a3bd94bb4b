import type { Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { addVolumeLoad } from "../forms/cell-load.ts";
import { type Coefficient, coefficientAt } from "../forms/coefficient.ts";
import type { Term } from "../term.ts";

/** The f of −∇²u − k²u = f, on a region or on the whole mesh. It must vanish beyond any open boundary. */
export function volumeSource(density: Coefficient, { region }: { readonly region?: string } = {}): Term {
  return {
    name: "volumeSource",
    harmonic({ space, system }) {
      system.addLoad((load) => addVolumeLoad(space, density, load, region));
    },
  };
}

/**
 * A delta function as the f of −∇²u − k²u = f. The mesh has to resolve its singular field; the incident wave
 * `{ type: "point" }` carries that part exactly, and is far more accurate.
 */
export function pointSource(position: Point, strength: Scalar = 1): Term {
  return {
    name: "pointSource",
    harmonic({ space, system }) {
      const { unknowns, value } = space.probe(position);
      const { re, im } = coefficientAt("The strength of a source", strength, position);
      system.addLoad((load) => {
        unknowns.forEach((unknown, node) => {
          load.re[unknown] += re * value[node];
          load.im[unknown] += im * value[node];
        });
      });
    },
  };
}
