/**
 * Exact Dirichlet-to-Neumann boundary conditions.
 * @module dtn
 */

export { type DtnOptions, dtn } from "./dtn.ts";
export { type GuideModes, type GuideModesOptions, guideModes, type SectionData } from "./guide/modes.ts";
export { type Port, type PortOptions, ports } from "./guide/port.ts";
export { type Channel, type GuidedField, type ScatteringMatrix, scatteringMatrix } from "./guide/scattering-matrix.ts";
export { type GuideDtnOptions, guideDtn } from "./guide-in-time/guide-dtn.ts";
export type { AnalyticMode } from "./guide-in-time/section.ts";
export type { Mirror } from "./mirror.ts";
export type { Modifier } from "./modifier.ts";
export { type MultipleDtnOptions, type MultipleExterior, multipleDtn } from "./multiple/multiple-dtn.ts";
export { type NonlinearExteriorOptions, nonlinearExterior } from "./nonlinear/nonlinear-exterior.ts";
export { type PerturbationOptions, PerturbedOperator } from "./perturbed/operator.ts";
export { perturbedDtn } from "./perturbed/perturbed-dtn.ts";
export { type PerturbedCircle, type PerturbedCircleOptions, perturbedCircle } from "./perturbed/shape.ts";
export { fitQuadric, type Quadric } from "./quadric-fit.ts";
export { snapToQuadric } from "./snap.ts";
export { type SphereDtnOptions, sphereDtn } from "./spheres-in-time/sphere-dtn.ts";
