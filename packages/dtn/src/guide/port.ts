import { InputError, requireInteger, type Warning } from "@anechoic/core";
import {
  assemble,
  type BoundaryClaims,
  type Exterior,
  type HarmonicAssembly,
  type SolverOptions,
  type Space,
  type Term,
  Trace,
} from "@anechoic/fem";
import { type Complex, type ComplexArray, complex, type Scalar } from "@anechoic/math";
import { guideExterior, modesAt } from "./exterior.ts";
import { type PortMedium, portMedium } from "./medium.ts";
import { type GuideModes, guideModes } from "./modes.ts";

/** Settings of {@link ports}. */
export interface PortOptions extends SolverOptions {
  /**
   * The highest mode kept, counted from 0; those that propagate are always kept. The rest see a hard wall. By default,
   * some dozens of evanescent ones are kept.
   */
  readonly modes?: number;
  /** Squared cut-offs that differ by less than this share count as equal: 10⁻⁸ by default. */
  readonly resolution?: number;
}

/** What a port finds in a solution. */
export interface PortReading {
  /** The amplitude on the port of each mode that leaves. */
  readonly outgoing: readonly Complex[];
  /** The root mean square on the port of what the kept modes miss, over the field's greatest value anywhere. */
  readonly tail: number;
  readonly exterior: Exterior;
  readonly warnings: readonly Warning[];
}

/** A β² below this share of k² is rounding error: the mode is exactly at its cut-off. */
const AT_CUT_OFF = 1e-12;
const LARGE_TAIL = 1e-3;
const MOST_MODES = 5000;

/** The exact DtN map of a guide that goes on for ever beyond a flat boundary. As a term, it lets every mode leave. */
export class Port implements Term {
  readonly name: string;
  /** The name of its boundary. */
  readonly boundary: string;
  readonly modes: GuideModes;
  /** β of each mode, which leaves as exp(iβs). */
  readonly wavenumbers: readonly Complex[];
  /** How many modes, from the first, are above their cut-off. */
  readonly propagating: number;
  readonly warnings: Warning[] = [];
  readonly #medium: PortMedium;
  readonly #surrounding: Complex;

  /** @internal */
  constructor(modes: GuideModes, medium: PortMedium, surrounding: Complex) {
    this.boundary = modes.section.trace.name;
    this.name = `port("${this.boundary}")`;
    this.modes = modes;
    this.#medium = medium;
    this.#surrounding = surrounding;
    const squares = modes.eigenvalues.map((value) => (Math.abs(value) > AT_CUT_OFF * medium.square ? -value : 0));
    this.wavenumbers = Array.from(squares, (square) => complex(square, medium.loss).sqrt());
    this.propagating = squares.filter((square) => square > 0).length;
    if (!squares.includes(0) || medium.loss > 0) return;
    this.warnings.push({
      code: "at-cut-off",
      message: `Mode ${this.propagating} of port "${this.boundary}" is exactly at its cut-off, and carries no power.`,
    });
  }

  harmonic(assembly: HarmonicAssembly): void {
    this.#addTo(assembly, []);
  }

  /** The same port with a wave coming in: one mode with unit amplitude on the port, or the amplitude of each mode. */
  launch(incoming: number | readonly Scalar[]): Term {
    const amplitudes = this.amplitudesOf(incoming);
    return { name: this.name, harmonic: (assembly) => this.#addTo(assembly, amplitudes) };
  }

  /** @internal */
  amplitudesOf(incoming: number | readonly Scalar[]): Complex[] {
    const highest = typeof incoming === "number" ? incoming : incoming.length - 1;
    requireInteger(`A mode of port "${this.boundary}"`, highest, 0, this.wavenumbers.length - 1);
    return Array.from({ length: highest + 1 }, (_, mode) =>
      complex(typeof incoming === "number" ? Number(mode === incoming) : incoming[mode]),
    );
  }

  /** @internal Adds −2i Σ β a ∫ Y v dS, for incoming amplitudes a. */
  addLoad(incoming: readonly Complex[], load: ComplexArray): void {
    const { unknowns, vectors } = this.modes.projection;
    incoming.forEach((amplitude, mode) => {
      const { re, im } = amplitude.mul(this.wavenumbers[mode]).mul(complex(0, -2));
      unknowns.forEach((unknown, node) => {
        load.re[unknown] += re * vectors[mode * unknowns.length + node];
        load.im[unknown] += im * vectors[mode * unknowns.length + node];
      });
    });
  }

  /** @internal What leaves through the port, in the values of a solved field and given the amplitudes that came in. */
  read(values: ComplexArray, incoming: readonly Complex[] = []): PortReading {
    const { re, im } = this.modes.projection.amplitudes(values);
    const outgoing = Array.from(re, (real, mode) => complex(real, im[mode]).sub(incoming[mode] ?? 0));
    const largest = [values.re, values.im].reduce((most, part) => part.reduce((a, b) => Math.max(a, b, -b), most), 0);
    const tail = Math.hypot(this.#missed(values.re, re), this.#missed(values.im, im)) / largest || 0;
    const message =
      `Port "${this.boundary}" stops at mode ${re.length - 1}, which misses ${tail.toPrecision(2)} of the field. ` +
      "Keep more modes, or move the port away from what scatters.";
    return {
      outgoing,
      tail,
      exterior: guideExterior(this.modes, this.wavenumbers, outgoing, incoming),
      warnings: tail > LARGE_TAIL ? [{ code: "too-few-modes", message }] : [],
    };
  }

  /** The root mean square on the port of what is left of a real field without its modes. */
  #missed(values: Float64Array, amplitudes: Float64Array): number {
    const { mass, shapes, projection } = this.modes;
    const rest = Float64Array.from(projection.unknowns, (unknown, node) =>
      amplitudes.reduce((sum, amplitude, mode) => sum - amplitude * shapes[mode * mass.rows + node], values[unknown]),
    );
    const square = mass.multiply(rest).reduce((sum, weighed, node) => sum + weighed * rest[node], 0);
    return Math.sqrt(square / mass.re.reduce((sum, entry) => sum + entry));
  }

  #addTo(assembly: HarmonicAssembly, incoming: readonly Complex[]): void {
    const { system, space, wavenumber } = assembly;
    if (space !== this.modes.section.trace.space || wavenumber.sub(this.#surrounding).abs() > 0) {
      throw new InputError("stale-port", `${this.name} was made for another space or wavenumber. Call ports() again.`);
    }
    const trace = assembly.boundary(this.boundary);
    const part = (key: "re" | "im", sign: number): Float64Array =>
      Float64Array.from(this.wavenumbers, (beta) => sign * beta[key]);
    // −iβ.
    this.modes.projection.addBlock(system.matrix, { re: part("im", 1), im: part("re", -1) });
    system.addLoad((load, incident) => {
      if (!incident) return this.addLoad(incoming, load);
      throw new InputError("bad-incident", `A guide takes no incident wave. Send a mode in with launch() of a port.`);
    });
    assembly.warnings.push(...this.warnings);
    assembly.claims.push({ trace, symmetric: true, passive: true, ...this.#behaviour() });
    assembly.onSolved((values) => this.read(values, incoming));
  }

  #behaviour(): Pick<BoundaryClaims, "symbol" | "responses"> {
    const { diffusion, square, loss, isUniform } = this.#medium;
    const { trace } = this.modes.section;
    const minusI = complex(0, -1);
    if (isUniform) {
      const factor = minusI.mul(diffusion(trace.point(0), trace.facets[0].cell));
      const last = (this.modes.eigenvalues.at(-1) ?? -square) + square;
      return {
        symbol: ({ eigenvalue }) =>
          eigenvalue > last + 1e-9 * (last + square) ? 0 : factor.mul(complex(square - eigenvalue, loss).sqrt()),
      };
    }
    return {
      responses: () =>
        this.wavenumbers.slice(0, 4).map((beta, mode) => ({
          value: (point) => modesAt(this.modes, point)[mode][0],
          flux: (point) =>
            beta.mul(minusI).mul(modesAt(this.modes, point)[mode][0] * diffusion(point, trace.space.probe(point).cell)),
        })),
    };
  }
}

/** Boundary integrals are the only single entries of a matrix, so one in a port's row comes from a wall that meets it. */
function meetsLinedWall({ system }: HarmonicAssembly, trace: Trace): boolean {
  const { rowStart } = system.matrix.given().sparse;
  return trace.unknowns.some((unknown) => rowStart[unknown + 1] > rowStart[unknown]);
}

/** The ports on some boundaries of an assembly, which has all its other terms. */
export async function portsOf(
  assembly: HarmonicAssembly,
  boundaries: readonly string[],
  options: PortOptions,
): Promise<Port[]> {
  const { space, system, wavenumber } = assembly;
  if (boundaries.length === 0 || new Set(boundaries).size < boundaries.length) {
    throw new InputError("bad-value", `A guide needs ports, each named once, but has [${boundaries.join(", ")}].`);
  }
  const found: Port[] = [];
  for (const name of boundaries) {
    const trace = new Trace(space, name);
    const medium = portMedium(assembly, trace);
    const { diffusion, reaction, square } = medium;
    const wanted =
      options.modes === undefined
        ? { count: 16 * space.mesh.dimension, below: 2 * square }
        : { count: requireInteger("modes", options.modes, 0, MOST_MODES) + 1, below: AT_CUT_OFF * square };
    const problem = { diffusion, reaction, weight: diffusion, fixed: system.fixed };
    const port = new Port(await guideModes(trace, { ...options, ...problem, ...wanted }), medium, wavenumber);
    if (meetsLinedWall(assembly, trace)) {
      const message = `A wall with an impedance meets port "${name}". Beyond the port, that wall is taken to be hard.`;
      port.warnings.push({ code: "lined-port", message });
    }
    found.push(port);
  }
  return found;
}

/**
 * The ports on some flat boundaries, in the plane or in space. Beyond each, a guide goes on with the cross-section, the
 * medium and the soft or hard walls that the other `terms` give it there. Solve with those terms and the ports.
 */
export async function ports(
  space: Space,
  terms: readonly Term[],
  boundaries: readonly string[],
  options: PortOptions = {},
): Promise<Port[]> {
  return portsOf(assemble(space, terms), boundaries, options);
}
