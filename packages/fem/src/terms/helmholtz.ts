import { InputError } from "@anechoic/core";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";
import { type Coefficient, coefficientAt, isConstant } from "../forms/coefficient.ts";
import type { Form } from "../forms/form.ts";
import type { HarmonicAssembly } from "../harmonic/assembly.ts";
import type { Term } from "../term.ts";
import { addTransientMaterial } from "../transient/material.ts";

/** A medium, relative to the surrounding one. In it, ∇·(∇u / density) + (k · index)² u / density = 0. */
export interface Material {
  /** Its wavenumber over the surrounding one. A positive imaginary part absorbs. The default is 1. */
  readonly index?: Coefficient;
  /** Its density over the surrounding one. The default is 1. */
  readonly density?: Coefficient;
}

/** The cells of each assembly that have a material. Contrasts add up, so a second material on a cell would be wrong. */
const filledCells = new WeakMap<object, Uint8Array>();

function fill(assembly: Pick<HarmonicAssembly, "space">, region?: string): void {
  const { space } = assembly;
  const filled = filledCells.get(assembly) ?? new Uint8Array(space.mesh.cellCount);
  filledCells.set(assembly, filled);
  for (const cell of space.cellsOf(region)) {
    if (filled[cell]++ > 0)
      throw new InputError("two-materials", `The ${space.mesh.describeCell(cell)} has two materials.`);
  }
}

function addMaterial(assembly: HarmonicAssembly, { index = 1, density = 1 }: Material, region?: string): void {
  const { space, wavenumber } = assembly;
  fill(assembly, region);
  const lightness = (point: Point): Complex => {
    const value = coefficientAt("The density", density, point);
    if (value.abs() > 0) return complex(1).div(value);
    throw new InputError("bad-value", `The density is zero at ${formatPoint(point)}. A soft wall stands for a vacuum.`);
  };
  const diffusion = (point: Point): Complex => lightness(point).sub(1);
  const reaction = (point: Point): Complex => {
    const n = coefficientAt("The index", index, point);
    return n.mul(n).mul(lightness(point)).sub(1).mul(wavenumber.mul(wavenumber).neg());
  };
  const anywhere = [...space.mesh.vertices.subarray(0, space.mesh.dimension)];
  const contrast: Form = {
    diffusion: isConstant(density) ? diffusion(anywhere) : diffusion,
    reaction: isConstant(density) && isConstant(index) ? reaction(anywhere) : reaction,
  };
  assembly.addContrast(contrast, region);
  if (isConstant(index) && complex(index).im * complex(index).re < 0) {
    const message = `The index ${complex(index)} amplifies: with the time factor exp(−iωt), loss is a positive imaginary part.`;
    assembly.warnings.push({ code: "gain", message });
  }
}

/**
 * The Helmholtz equation −∇²u − k²u = f, or Poisson's if the wavenumber is zero. A positive imaginary part of the
 * wavenumber absorbs. An index or density makes the medium vary over the whole mesh.
 */
export function helmholtz({ wavenumber, index, density }: { readonly wavenumber: Scalar } & Material): Term {
  const k = complex(wavenumber ?? Number.NaN);
  if (!(k.re >= 0 && k.im >= 0 && k.abs() < Infinity)) {
    throw new InputError(
      "bad-wavenumber",
      `The wavenumber is ${k.im === 0 ? k.re : k}, but must be finite with no negative part. With the time factor ` +
        "exp(−iωt), loss is a positive imaginary part.",
    );
  }
  return {
    name: "helmholtz",
    wavenumber: k,
    harmonic(assembly) {
      assembly.addForm({ diffusion: 1, reaction: k.mul(k).neg() });
      if (index !== undefined || density !== undefined) addMaterial(assembly, { index, density });
    },
  };
}

/** Fills a region with another medium, which in time must be real. Across its rim, u and ∂u/∂n over the density are continuous. */
export function penetrable(region: string, material: Material): Term {
  return {
    name: `penetrable("${region}")`,
    harmonic: (assembly) => addMaterial(assembly, material, region),
    transient(assembly) {
      fill(assembly, region);
      addTransientMaterial(assembly, region, material);
    },
  };
}
