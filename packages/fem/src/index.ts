/**
 * Finite and spectral elements: spaces, terms, assembly and fields.
 * @module fem
 */

export type { BoundaryClaims, BoundaryMode, BoundaryResponse } from "./claims.ts";
export { type Element, lagrangeElement, spectralElement } from "./elements/element.ts";
export { cellRule } from "./elements/quadrature.ts";
export { Field, interpolate, type NormOptions } from "./field.ts";
export type { Coefficient } from "./forms/coefficient.ts";
export type { Form } from "./forms/form.ts";
export type { HarmonicAssembly } from "./harmonic/assembly.ts";
export type { Exterior, Findings } from "./harmonic/exterior.ts";
export { type Incident, incidentWave, type Wave } from "./harmonic/incident.ts";
export type { CrossSections, Solution } from "./harmonic/solution.ts";
export { assemble, type FactoredProblem, factorize, type SolverOptions, solve } from "./harmonic/solve.ts";
export type { CellMap, CellQuadrature, MappedPoints } from "./space/cell-map.ts";
export type { FacetQuadrature } from "./space/facet-quadrature.ts";
export type { Location } from "./space/locator.ts";
export { type UniformShape, uniformShape } from "./space/shape.ts";
export {
  axisymmetricSpace,
  lagrangeSpace,
  type Probe,
  Space,
  type SpaceOptions,
  spectralSpace,
} from "./space/space.ts";
export { type BoundaryData, type GaussPoints, type Modes, Trace, type Weight } from "./space/trace.ts";
export type { Term } from "./term.ts";
export { helmholtz, type Material, penetrable } from "./terms/helmholtz.ts";
export { pointSource, volumeSource } from "./terms/sources.ts";
export { dirichlet, impedance, neumann, robin, soundHard, soundSoft } from "./terms/walls.ts";
export type { Reader, TransientAssembly, TransientExterior, TransientSetting } from "./transient/assembly.ts";
export {
  assembleTransient,
  type EvolveOptions,
  type EvolveResult,
  evolve,
  type InitialData,
} from "./transient/evolve.ts";
export type { Frame } from "./transient/frame.ts";
export type { LocalMedium, Medium, TransientForms } from "./transient/medium.ts";
export { type Nonlinearity, nonlinearity } from "./transient/nonlinearity.ts";
export type { IncidentPulse, Pulse } from "./transient/pulse.ts";
export { CellSamples } from "./transient/samples.ts";
export { ricker, type Signal, toneBurst } from "./transient/signals.ts";
export { waveEquation, wavePointSource, waveSource } from "./transient/terms.ts";
export { drivenFlux, drivenWall, periodic } from "./transient/walls.ts";
