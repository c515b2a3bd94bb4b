import { InputError, type Warning } from "@anechoic/core";
import { type Complex, type ComplexArray, complexArray } from "@anechoic/math";
import { formatPoint } from "@anechoic/mesh";
import { HarmonicSystem } from "@anechoic/system";
import type { BoundaryClaims } from "../claims.ts";
import { cauchyData } from "../contour/cauchy-data.ts";
import { ContourExterior, enclosesMesh } from "../contour/exterior.ts";
import { subtractFormLoad } from "../forms/cell-load.ts";
import { type Form, sampleForms } from "../forms/form.ts";
import { FormSum } from "../forms/form-sum.ts";
import { Coverage } from "../space/coverage.ts";
import { interfaceOf, sidesOf } from "../space/layer.ts";
import type { Space } from "../space/space.ts";
import { Trace } from "../space/trace.ts";
import type { Term } from "../term.ts";
import type { Exterior, Findings } from "./exterior.ts";
import type { Wave } from "./incident.ts";

/** The greatest relative contrast that an open boundary takes for none. */
const NO_CONTRAST = 1e-9;

/**
 * A time-harmonic problem while its terms add themselves, and after. With an incident wave the unknown is the
 * scattered field, so each load is told the wave.
 */
export class HarmonicAssembly {
  readonly space: Space;
  readonly system: HarmonicSystem<Wave | undefined>;
  readonly warnings: Warning[] = [];
  /** What each open boundary says of itself. */
  readonly claims: BoundaryClaims[] = [];
  readonly #wavenumbers: Complex[];
  readonly #forms: FormSum;
  readonly #contrasts: FormSum;
  readonly #coverage: Coverage;
  readonly #openTraces: Trace[] = [];
  readonly #layerCells = new Set<number>();
  readonly #lastSteps: (() => void)[] = [];
  readonly #readers: ((values: ComplexArray) => Findings)[] = [];

  /** @internal */
  constructor(space: Space, terms: readonly Term[]) {
    this.space = space;
    this.system = new HarmonicSystem(space.size);
    this.#wavenumbers = terms.flatMap((term) => term.wavenumber ?? []);
    this.#forms = new FormSum(space);
    this.#contrasts = new FormSum(space);
    this.#coverage = new Coverage(space);
    for (const term of terms) {
      if (!term.harmonic) throw new InputError("wrong-domain", `The term ${term.name} has no time-harmonic form.`);
      term.harmonic(this);
    }
    if (space.azimuthalOrder && space.axis.length > 0) {
      const { unknowns } = new Trace(space, "axis", space.axis);
      this.system.fix(unknowns, () => complexArray(unknowns.length));
    }
    for (const step of this.#lastSteps) step();
    for (const trace of this.#openTraces) this.#checkUniform(trace);
    this.#forms.assembleInto(this.system.matrix);
    this.system.addLoad((load, incident) => {
      if (incident) this.#addContrastLoad(incident, load);
    });
  }

  /** The wavenumber of the surrounding medium, as the equation states it. */
  get wavenumber(): Complex {
    if (this.#wavenumbers.length === 1) return this.#wavenumbers[0];
    throw new InputError(
      "no-equation",
      `The terms must hold one equation, such as helmholtz({ wavenumber }), but hold ${this.#wavenumbers.length}.`,
    );
  }

  /** @internal Says where the rim of the mesh has no condition, if anywhere. */
  get gap(): string | undefined {
    return this.#coverage.describeGap();
  }

  /** Adds a form that the incident wave does not feel: the surrounding medium itself, or an absorbing layer. */
  addForm(form: Form, region?: string): void {
    this.#forms.add(form, region);
  }

  /** Adds a form by which the medium differs from the surrounding one. It scatters the incident wave. */
  addContrast(form: Form, region?: string): void {
    this.#forms.add(form, region);
    this.#contrasts.add(form, region);
  }

  /** @internal The forms that have been added on a cell. */
  formsOn(cell: number): readonly Form[] {
    return this.#forms.on(cell);
  }

  /** The trace on a boundary that the calling term gives a condition. Few conditions may have cells on both sides. */
  boundary(name: string, { mayBeInner = false } = {}): Trace {
    return this.#coverage.claim(name, mayBeInner);
  }

  /** The same for a condition that takes the medium to be the surrounding one. There is a warning if it is not. */
  openBoundary(name: string): Trace {
    const trace = this.boundary(name);
    this.#openTraces.push(trace);
    return trace;
  }

  /** The same for an absorbing layer, whose rim needs no other condition. Returns the side that faces the other cells. */
  openLayer(region: string): Trace {
    const trace = interfaceOf(this.space, region);
    const cells = this.space.mesh.region(region);
    this.#openTraces.push(trace);
    this.#coverage.excuse(cells);
    for (const cell of cells) this.#layerCells.add(cell);
    this.afterTerms(() => {
      if (cells.some((cell) => this.#contrasts.on(cell).length > 0)) this.#checkUniform(sidesOf(this.space, region));
    });
    return trace;
  }

  /** @internal The cells of the layers, where the solution is not the physical field. */
  get layerCells(): ReadonlySet<number> {
    return this.#layerCells;
  }

  /** Registers a function to run once every term has added itself, when the fixed unknowns are known. */
  afterTerms(step: () => void): void {
    this.#lastSteps.push(step);
  }

  /** Registers a function that reads each solution vector, for the field beyond the mesh or for warnings. */
  onSolved(read: (values: ComplexArray) => Findings): void {
    this.#readers.push(read);
  }

  /** @internal What the terms can tell from a solution vector. */
  findings(values: ComplexArray): Findings[] {
    return this.#readers.map((read) => read(values));
  }

  /**
   * The field outside the open boundaries from an integral over them, if waves leave and they enclose the mesh.
   * @internal
   */
  contourExterior(values: ComplexArray, incident: Wave | undefined): Exterior | undefined {
    const { space, system } = this;
    const facets = this.#openTraces.flatMap((trace) => trace.facets).filter(({ cell }) => !this.#layerCells.has(cell));
    if (facets.length === 0 || space.azimuthalOrder !== undefined || space.mesh.dimension < 2) return undefined;
    const contour = new Trace(space, "open boundaries", facets);
    if (this.#wavenumbers.length !== 1 || this.wavenumber.abs() === 0 || !enclosesMesh(contour)) return undefined;
    const inside = (cell: number): readonly Form[] => (this.#layerCells.has(cell) ? [] : this.formsOn(cell));
    return new ContourExterior(contour, this.wavenumber, () =>
      cauchyData(contour, inside, values, system.rightSide(incident)),
    );
  }

  #addContrastLoad(incident: Wave, load: ComplexArray): void {
    for (let cell = 0; cell < this.space.mesh.cellCount; cell++) {
      const forms = this.#contrasts.on(cell);
      if (forms.length === 0) continue;
      subtractFormLoad(this.space, cell, forms, (point) => [incident.at(point), ...incident.gradientAt(point)], load);
    }
  }

  #checkUniform(trace: Trace): void {
    if (trace.facets.every(({ cell }) => this.#contrasts.on(cell).length === 0)) return;
    const length = (this.space.mesh.dimension + 1) ** 2;
    const reactionScale = this.wavenumber.abs() ** 2 || 1;
    let worst = { contrast: NO_CONTRAST, place: "" };
    for (const { facet, mapped } of trace.quadrature()) {
      const { re, im } = sampleForms(this.#contrasts.on(facet.cell), mapped);
      re.forEach((real, at) => {
        const contrast = Math.hypot(real, im[at]) / (at % length === 0 ? reactionScale : 1);
        if (contrast > worst.contrast) worst = { contrast, place: formatPoint(mapped.point(Math.floor(at / length))) };
      });
    }
    if (worst.place === "") return;
    this.warnings.push({
      code: "medium-at-boundary",
      message:
        `Boundary "${trace.name}" takes the medium to be uniform, but at ${worst.place} it differs by ` +
        `${worst.contrast.toPrecision(2)} of itself. Move the boundary outward.`,
    });
  }
}
