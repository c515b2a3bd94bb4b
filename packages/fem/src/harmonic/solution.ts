import { InputError, type Warning } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { type Complex, type ComplexArray, polar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { incidentOn } from "../axisymmetric/component.ts";
import { Field } from "../field.ts";
import type { HarmonicAssembly } from "./assembly.ts";
import type { Exterior } from "./exterior.ts";
import { type Incident, travelDirection, unitDirection, type Wave } from "./incident.ts";

/** The power that a unit plane wave loses, as a width in the plane and an area in space. */
export interface CrossSections {
  /** ∫ |F|² over all directions. */
  readonly scattering: number;
  /** From the forward far field, by the optical theorem. */
  readonly extinction: number;
  /** Extinction less scattering. If nothing absorbs, it measures the error. */
  readonly absorption: number;
}

/**
 * A solved field, which also reaches beyond the mesh, and into its layers, wherever a boundary condition knows how or
 * the open boundaries close round it.
 */
export class Solution extends Field {
  /** Under an incident wave the field is the scattered one, everywhere. */
  readonly kind: "scattered" | "total";
  readonly incident: Wave | undefined;
  /** ‖b − Ax‖ / (‖A‖‖x‖ + ‖b‖), measured after the solve. */
  readonly backwardError: number;
  readonly exteriors: readonly Exterior[];
  readonly warnings: readonly Warning[];
  /** @internal The cells of any layers, on which `values` and `sample` hold no physical field. */
  readonly layerCells: ReadonlySet<number>;
  readonly #vector: ComplexArray;
  readonly #fields: ReadonlyMap<string, Int32Array>;
  readonly #plane: { readonly direction: Point; readonly wavenumber: Complex } | undefined;

  /** @internal */
  constructor(
    assembly: HarmonicAssembly,
    incident: Incident | undefined,
    vector: ComplexArray & { backwardError: number },
  ) {
    const { space } = assembly;
    super(space, { re: vector.re.subarray(0, space.size), im: vector.im.subarray(0, space.size) });
    const findings = assembly.findings(vector);
    const direction = travelDirection(incident, space.mesh.dimension);
    const gap = assembly.gap;
    this.kind = incident ? "scattered" : "total";
    this.incident = incident && incidentOn(space, incident, assembly.wavenumber);
    this.backwardError = vector.backwardError;
    const stated = findings.flatMap(({ exterior }) => exterior ?? []);
    const contour = stated.some(({ farField }) => farField)
      ? undefined
      : assembly.contourExterior(vector, this.incident);
    this.exteriors = contour ? [...stated, contour] : stated;
    this.layerCells = assembly.layerCells;
    this.warnings = [
      ...(gap ? [{ code: "no-condition", message: `${gap} It acts as a hard wall.` }] : []),
      ...assembly.warnings,
      ...findings.flatMap(({ warnings }) => warnings ?? []),
    ];
    this.#vector = vector;
    this.#fields = assembly.system.fields;
    this.#plane = direction && { direction, wavenumber: assembly.wavenumber };
  }

  /** The number of unknowns of the system, auxiliary fields included. */
  get unknowns(): number {
    return this.#vector.re.length;
  }

  override at(point: Point): Complex {
    return this.#exteriorAt(point)?.at(point) ?? super.at(point);
  }

  override gradientAt(point: Point): Complex[] {
    return this.#exteriorAt(point)?.gradientAt(point) ?? super.gradientAt(point);
  }

  /** The field plus the incident wave, if there is one. */
  totalAt(point: Point): Complex {
    return this.at(point).add(this.incident?.at(point) ?? 0);
  }

  /** F of `u ~ F exp(ikr)/√r` in the plane and `F exp(ikr)/r` in space, at an angle or along a vector. */
  farField(direction: number | Point): Complex {
    return this.#radiating().farField(unitDirection(direction, this.space.mesh.dimension));
  }

  crossSections(): CrossSections {
    if (this.#plane?.wavenumber.im !== 0) {
      throw new InputError("no-cross-section", "Cross-sections need an incident plane wave in a medium without loss.");
    }
    const k = this.#plane.wavenumber.re;
    const forward = this.farField(this.#plane.direction);
    const extinction =
      this.space.physicalDimension === 2
        ? -forward.mul(polar(Math.sqrt((8 * Math.PI) / k), Math.PI / 4)).re
        : (4 * Math.PI * forward.im) / k;
    const scattering = this.#radiating().radiated();
    return { scattering, extinction, absorption: extinction - scattering };
  }

  /** The nodal values of a field that a boundary condition has added. */
  auxiliary(name: string): ComplexArray {
    const unknowns = this.#fields.get(name);
    if (!unknowns) {
      throw new InputError("unknown-field", `There is no field "${name}". ${suggestName(name, this.#fields.keys())}`);
    }
    const { re, im } = this.#vector;
    return { re: Float64Array.from(unknowns, (at) => re[at]), im: Float64Array.from(unknowns, (at) => im[at]) };
  }

  #exteriorAt(point: Point): Exterior | undefined {
    const clear = this.exteriors.find((exterior) => exterior.isClearOfMesh?.(point));
    if (clear && point.length === this.space.mesh.dimension && point.every(Number.isFinite)) return clear;
    const location = this.space.locate(point);
    if (location && !this.layerCells.has(location.cell)) return undefined;
    return this.exteriors.find((exterior) => exterior.contains(point));
  }

  #radiating(): Required<Pick<Exterior, "farField" | "radiated">> {
    const exterior = this.exteriors.find((candidate) => candidate.farField && candidate.radiated);
    if (exterior) return exterior as Required<Exterior>;
    throw new InputError("no-far-field", "A far field needs a wavenumber above zero and an open boundary all round.");
  }
}
