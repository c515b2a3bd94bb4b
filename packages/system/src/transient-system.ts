import type { SteppingKernels, ThreadPool } from "@anechoic/kernels";
import { BlockMatrix, SparseMatrix } from "@anechoic/linalg";
import { appendField, unknownsOf } from "./fields.ts";

/** A part of F: a source, a load computed from a history, or a nonlinear force. A state holds u, and then u̇. */
export interface Force {
  /** Adds the force at a time, which lies anywhere within the step that follows the last recorded state. */
  add(load: Float64Array, time: number, state: Float64Array): void;
  /** Adds ∂F/∂u, or any approximation. A force that reads u must have it, so that implicit steps iterate. */
  addTangent?(matrix: BlockMatrix, time: number, state: Float64Array): void;
  /** Is shown the initial state, and the result of each step. */
  record?(time: number, state: Float64Array): void;
  /** All that `record` keeps of the past, counters included. Checkpoints save it. */
  readonly history?: readonly Float64Array[];
  /** Adds a constant part of −∂F/∂u, which an implicit scheme factors with K. */
  addStiffness?(matrix: BlockMatrix): void;
  /**
   * For a force with unknowns of its own, under an implicit scheme: is shown each solution of a step, and says whether
   * that changed the force, so that the step must be solved again.
   */
  revise?(time: number, state: Float64Array): boolean;
}

/** Makes a force for one run. It is told β and γ if the scheme is Newmark's. */
export type ForceMaker = (timeStep: number, newmark?: { readonly beta: number; readonly gamma: number }) => Force;

/** Auxiliary fields that an implicit step solves for apart from the other unknowns. */
export interface Splitting {
  /** In the order in which they are solved, after the rest. */
  readonly fields: readonly Int32Array[];
  /** The passes over the rest and the fields in each step. Without it, the fields are eliminated exactly. */
  readonly cycles?: number;
}

/** Unknowns whose values are prescribed. */
export interface Constraint {
  readonly unknowns: Int32Array;
  /** Writes the value of each at a time. Without it they are zero. */
  readonly values?: (time: number, out: Float64Array) => void;
}

/** A part of K that explicit steps apply without assembling it. */
export interface MatrixFree {
  assembleInto(matrix: BlockMatrix): void;
  /** Copies its data to a pool's workspace, and returns `load −= K u` for the addresses of two vectors of a size there. */
  install(pool: ThreadPool<SteppingKernels>, size: number): (u: number, load: number) => void;
}

/** The assembled matrices of a transient system, before any unknown is fixed or tied. */
export interface TransientMatrices {
  readonly mass: SparseMatrix;
  readonly damping: SparseMatrix;
  readonly stiffness: SparseMatrix;
}

/**
 * `M ü + C u̇ + K u = F`, as terms build it. The matrices are real, and need be neither symmetric nor regular. An
 * unknown whose column of M is empty is of first order in time, and if that of C is empty too it is algebraic.
 */
export class TransientSystem {
  readonly mass: BlockMatrix;
  readonly damping: BlockMatrix;
  /** K, less the parts that are applied without a matrix. */
  readonly stiffness: BlockMatrix;
  /** @internal */
  readonly matrixFree: MatrixFree[] = [];
  /** @internal */
  readonly constraints: Constraint[] = [];
  /**
   * Leapfrog keeps auxiliary fields at its half steps, where ∂ₜ is a difference and 1 is a mean. These are the parts of
   * K that then take one mean and two, and the part of C that takes none, as all of it does in the main columns.
   * @internal
   */
  readonly staggered: readonly BlockMatrix[];
  /** @internal The auxiliary fields whose terms have said that. */
  readonly staggeredFields = new Set<Int32Array>();
  readonly #fields = new Map<string, Int32Array>();
  readonly #forces: (Force | ForceMaker)[] = [];
  readonly #originals = new Map<number, number>();
  #splitting: Splitting | undefined;
  #whyImplicit: string | undefined;
  #phaseLimit = { radians: Infinity, reason: "" };
  #stepLimit = { longest: Infinity, reason: "" };

  /** Starts with the unknowns of the main field. */
  constructor(size: number) {
    this.mass = new BlockMatrix(size);
    this.damping = new BlockMatrix(size);
    this.stiffness = new BlockMatrix(size);
    this.staggered = [new BlockMatrix(size), new BlockMatrix(size), new BlockMatrix(size)];
  }

  get size(): number {
    return this.mass.size;
  }

  /** The unknowns of each auxiliary field. */
  get fields(): ReadonlyMap<string, Int32Array> {
    return this.#fields;
  }

  /** The unknowns whose values are prescribed. */
  get fixed(): Int32Array {
    return unknownsOf(this.constraints);
  }

  /** @internal For each unknown that merely repeats another, that other. It is never itself a copy. */
  get ties(): ReadonlyMap<number, number> {
    return new Map([...this.#originals.keys()].map((copy) => [copy, this.#originalOf(copy)]));
  }

  /** @internal Whether F and the prescribed values are all zero. */
  get isHomogeneous(): boolean {
    return this.#forces.length === 0 && this.constraints.every(({ values }) => !values);
  }

  /** @internal Whether it is homogeneous, its fields are all staggered, and no term has a say in the scheme. */
  get suitsLeapfrog(): boolean {
    const isFree = this.#whyImplicit === undefined && this.stepLimit(1).longest === Infinity;
    return isFree && this.isHomogeneous && [...this.#fields.values()].every((field) => this.staggeredFields.has(field));
  }

  /** @internal The longest step that the terms allow, and why, if the fastest mode has the given rate. */
  stepLimit(spectralRadius: number): { readonly longest: number; readonly reason: string } {
    const { radians, reason } = this.#phaseLimit;
    const longest = radians / spectralRadius;
    return longest < this.#stepLimit.longest ? { longest, reason } : this.#stepLimit;
  }

  /** @internal */
  get splitting(): Splitting | undefined {
    return this.#splitting;
  }

  /** @internal What needs Newmark's implicit scheme, if anything does. */
  get whyImplicit(): string | undefined {
    return this.#whyImplicit;
  }

  /** Appends an auxiliary field, which starts from rest, and returns its unknowns. */
  addField(name: string, count: number): Int32Array {
    return appendField(this.#fields, [this.mass, this.damping, this.stiffness, ...this.staggered], name, count);
  }

  /** Adds to F. A force with a history is given as a function, which makes it anew for each run and its step. */
  addForce(force: Force | ForceMaker): void {
    this.#forces.push(force);
  }

  /** @internal The forces of one run. */
  forces(...run: Parameters<ForceMaker>): Force[] {
    return this.#forces.map((force) => (typeof force === "function" ? force(...run) : force));
  }

  /** Prescribes some unknowns. Where two calls overlap, the later holds. */
  fix(unknowns: Int32Array, values?: Constraint["values"]): void {
    this.constraints.push({ unknowns, values });
  }

  /** Makes two unknowns one, as on periodic sides: they keep equal values, and their equations are added. */
  tie(first: number, second: number): void {
    const [one, other] = [this.#originalOf(first), this.#originalOf(second)];
    if (one !== other) this.#originals.set(Math.max(one, other), Math.min(one, other));
  }

  /** Bounds the time step, as a retarded load must. The reason ends the sentence "The step is too long: …". */
  limitStep(longest: number, reason: string): void {
    if (longest < this.#stepLimit.longest) this.#stepLimit = { longest, reason };
  }

  /** Bounds the phase through which the fastest mode turns in a step, as a force that samples the state may need. */
  limitPhase(radians: number, reason: string): void {
    if (radians < this.#phaseLimit.radians) this.#phaseLimit = { radians, reason };
  }

  /** Asks for Newmark's implicit scheme. The subject begins the sentence "… needs an implicit scheme". */
  requireImplicit(subject: string): void {
    this.#whyImplicit ??= subject;
  }

  /**
   * Has implicit steps solve for some fields apart. Where terms ask for different cycles, the most accurate hold.
   * @internal
   */
  split(fields: readonly Int32Array[], cycles?: number): void {
    const earlier = this.#splitting ?? { fields: [], cycles };
    const most = cycles && earlier.cycles && Math.max(cycles, earlier.cycles);
    this.#splitting = { fields: [...earlier.fields, ...fields], cycles: most };
    this.requireImplicit("A split scheme");
  }

  /** M, C and all of K. */
  matrices(): TransientMatrices {
    const rest = new BlockMatrix(this.size);
    for (const part of this.matrixFree) part.assembleInto(rest);
    const stiffness = SparseMatrix.combine([this.stiffness, rest].map((part) => [1, part.toSparse()]));
    return { mass: this.mass.toSparse(), damping: this.damping.toSparse(), stiffness };
  }

  #originalOf(unknown: number): number {
    const original = this.#originals.get(unknown);
    return original === undefined ? unknown : this.#originalOf(original);
  }
}
