// What the page and its worker say to each other.

/** Triangles on whose vertices a field is known, and the edges of the cells that they fill. */
export interface Lattice {
  readonly points: Float32Array;
  readonly triangles: Uint32Array;
  readonly edges: Uint32Array;
}

/** Values on a lattice, as (re, im) of the scattered field and then (re, im) of any source's own field. */
export interface Patch extends Lattice {
  readonly values: Float32Array;
  /** The scattered field has been divided by exp(ikr) for this k, so that few vertices can follow it. */
  readonly carrier: number;
}

export interface Picture {
  /** Later ones cover earlier ones. */
  readonly patches: readonly Patch[];
  /** The middle and the half-width of what is worth seeing. The carrier's r is measured from that middle. */
  readonly center: readonly number[];
  readonly radius: number;
  /** The wave vector (x, y) of an incident plane wave, and then that of its decay. */
  readonly plane?: readonly number[];
}

export interface Scattered {
  readonly picture: Picture;
  readonly farFieldSvg: string;
  readonly facts: Readonly<Record<string, string>>;
}

export interface Pulse {
  readonly lattice: Lattice;
  readonly frames: readonly { readonly time: number; readonly values: Float32Array; readonly probe: number }[];
  readonly error: number;
  /** What the library chose. */
  readonly choice: string;
}

export interface PulseRequest {
  readonly dispersion: number;
  readonly boundary:
    | { readonly type: "open" | "sommerfeld" | "pml" }
    | { readonly type: "higdon"; readonly order: number };
}

export interface ScatteringRequest {
  /** A problem file. Its plane wave, if it is to have one, is given apart, so that the same file keeps its factors. */
  readonly text: string;
  readonly degrees?: number;
  readonly mesh?: Uint8Array;
}

export interface Requests {
  readonly scatter: { readonly request: ScatteringRequest; readonly answer: Scattered };
  readonly pulses: { readonly request: readonly PulseRequest[]; readonly answer: Pulse[] };
}

export type Reply = { readonly progress: string } | { readonly fault: string } | { readonly answer: unknown };
