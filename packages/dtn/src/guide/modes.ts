import { InputError } from "@anechoic/core";
import type { SolverOptions, Trace } from "@anechoic/fem";
import { lowestEigenpairs, SparseMatrix } from "@anechoic/linalg";
import type { Point } from "@anechoic/mesh";
import { Projection } from "@anechoic/system";
import { alignModes } from "./alignment.ts";
import { CrossSection } from "./cross-section.ts";

/** A real constant, or a function of a point on a cross-section and of the cell behind it. */
export type SectionData = number | ((point: Point, cell: number) => number);

/** The eigenproblem −∇·(diffusion ∇Y) + reaction Y = λ weight Y on a cross-section, and which of its modes are wanted. */
export interface GuideModesOptions extends SolverOptions {
  /** Positive; 1 by default. */
  readonly diffusion?: SectionData;
  /** 0 by default. */
  readonly reaction?: SectionData;
  /** Positive; 1 by default. */
  readonly weight?: SectionData;
  /** The space's unknowns on soft walls. Those off the cross-section are ignored. All other walls are hard. */
  readonly fixed?: Int32Array;
  /** @internal For walls with ∂Y/∂ν + αY = 0: ∮ diffusion α v round the cross-section, for each node of the trace. */
  readonly lining?: Float64Array;
  /** At least so many modes are found, if the mesh has so many. The default is 1. */
  readonly count?: number;
  /** All modes whose λ is below this are found too. */
  readonly below?: number;
  /** Eigenvalues that differ by less than this share count as equal: 10⁻⁸ by default. */
  readonly resolution?: number;
}

/** The lowest modes of a cross-section, on the mesh's own elements. They are orthonormal: ∫ weight Yₘ Yₙ dS = δₘₙ. */
export interface GuideModes {
  /** @internal */
  readonly section: CrossSection;
  /** λ of each mode, ascending. The list never ends between equal ones. */
  readonly eigenvalues: Float64Array;
  /** One row for each mode, with its value at each node of the trace. */
  readonly shapes: Float64Array;
  /** ∫ weight Y v dS, for each mode Y and shape function v. */
  readonly projection: Projection;
  /** ∫ weight v u dS. */
  readonly mass: SparseMatrix;
}

/** The matrices of the eigenproblem, and a number a little below its eigenvalues. */
function discretize(
  { trace, width }: CrossSection,
  { diffusion = 1, reaction = 0, weight = 1, lining }: GuideModesOptions,
): { stiffness: SparseMatrix; mass: SparseMatrix; shift: number } {
  let shift = Infinity;
  const at =
    (data: SectionData) =>
    (point: Point, _: Point, cell: number): number =>
      typeof data === "number" ? data : data(point, cell);
  const mass = trace.mass((...place) => {
    const [a, c, w] = [diffusion, reaction, weight].map((data) => at(data)(...place));
    if (!(a > 0 && w > 0)) {
      throw new InputError("bad-value", `The medium on "${trace.name}" must have a positive speed and density.`);
    }
    shift = Math.min(shift, (c - (10 * a) / width ** 2) / w);
    return w;
  });
  const stiffness = SparseMatrix.combine([
    [1, trace.stiffness(at(diffusion))],
    [1, trace.mass(at(reaction))],
    [1, SparseMatrix.diagonal(lining ?? new Float64Array(trace.size))],
  ]);
  return { stiffness, mass, shift };
}

/**
 * The modes of a flat cross-section of any shape: a segment in the plane, a face in space. Signs, and the basis of
 * modes with one eigenvalue, do not depend on the mesh: on a rectangle they are the usual products of cosines or sines.
 */
export async function guideModes(trace: Trace, options: GuideModesOptions = {}): Promise<GuideModes> {
  const section = new CrossSection(trace);
  const { stiffness, mass, shift } = discretize(section, options);
  const onWalls = new Set(options.fixed);
  const fixed = Int32Array.from(trace.unknowns.keys()).filter((node) => onWalls.has(trace.unknowns[node]));
  const { resolution = 1e-8 } = options;
  const pairs = await lowestEigenpairs(stiffness, mass, { ...options, fixed, shift, resolution });
  const { values, vectors } = alignModes(section, mass, pairs, (low, high) => high - low < resolution * (high - shift));
  const weighed = new Float64Array(vectors.length);
  for (let start = 0; start < vectors.length; start += trace.size) {
    mass.multiply(vectors.subarray(start, start + trace.size), weighed.subarray(start, start + trace.size));
  }
  return { section, eigenvalues: values, shapes: vectors, projection: new Projection(trace.unknowns, weighed), mass };
}
