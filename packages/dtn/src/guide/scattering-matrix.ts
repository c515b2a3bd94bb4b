import { NumericalError, type Warning } from "@anechoic/core";
import { assemble, type Exterior, Field, type HarmonicAssembly, type Space, type Term } from "@anechoic/fem";
import { factor } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complexArray } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { type Port, type PortOptions, type PortReading, portsOf } from "./port.ts";

/** A mode that propagates in a port. */
export interface Channel {
  readonly port: string;
  /** Counted from 0, by rising cut-off. */
  readonly mode: number;
  /** β, in exp(iβs). */
  readonly wavenumber: Complex;
}

/** The total field of one incoming mode. It reaches into the guides beyond the ports. */
export class GuidedField extends Field {
  readonly kind = "total";
  readonly exteriors: readonly Exterior[];

  /** @internal */
  constructor(space: Space, { re, im }: ComplexArray, exteriors: readonly Exterior[]) {
    super(space, { re: re.subarray(0, space.size), im: im.subarray(0, space.size) });
    this.exteriors = exteriors;
  }

  override at(point: Point): Complex {
    return this.#exteriorAt(point)?.at(point) ?? super.at(point);
  }

  override gradientAt(point: Point): Complex[] {
    return this.#exteriorAt(point)?.gradientAt(point) ?? super.gradientAt(point);
  }

  #exteriorAt(point: Point): Exterior | undefined {
    return this.space.locate(point) ? undefined : this.exteriors.find((exterior) => exterior.contains(point));
  }
}

/** What a junction of guides does to each mode that can reach it. */
export interface ScatteringMatrix {
  /** The propagating modes of one port after another. */
  readonly channels: readonly Channel[];
  /**
   * `matrix[i][j]` leaves by channel i when 1 comes in by channel j. Amplitudes are taken on the ports and scaled by
   * √β, so that their squared moduli are powers. The matrix is symmetric, and unitary if nothing absorbs.
   */
  readonly matrix: readonly (readonly Complex[])[];
  /** The field of each channel, whose mode comes in with unit amplitude: not scaled by √β. */
  readonly fields: readonly GuidedField[];
  readonly ports: readonly Port[];
  /** @internal The greatest share of any field that the modes of a port miss. */
  readonly tail: number;
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
}

/** A mode at its cut-off is uniform along the guide. If nothing disturbs it, it solves the problem with no source. */
function explainSingular(error: unknown, all: readonly Port[]): unknown {
  const [cutOff] = all.flatMap(({ warnings }) => warnings.filter(({ code }) => code === "at-cut-off"));
  if (!cutOff || !(error instanceof NumericalError) || error.code !== "singular-matrix") return error;
  const message = `${cutOff.message} It resonates with no source, so the field is not unique. Move the wavenumber a little.`;
  return new NumericalError("at-cut-off", message, { cause: error });
}

async function solveLoads(
  { system }: HarmonicAssembly,
  loads: readonly ComplexArray[],
  { signal, onProgress, solver, threads }: PortOptions,
): Promise<ComplexArray[]> {
  const { fixed } = system;
  for (const { re, im } of loads) for (const unknown of fixed) re[unknown] = im[unknown] = 0;
  const factors = await factor(system.matrix, { fixed, signal, onProgress, solver, threads });
  return factors.solve(loads, { signal, onProgress }).finally(() => factors.dispose());
}

/**
 * The scattering matrix between the ports on some boundaries, from one factorisation. The `terms` are the equation,
 * materials and walls; any sources among them are left out.
 */
export async function scatteringMatrix(
  space: Space,
  terms: readonly Term[],
  boundaries: readonly string[],
  options: PortOptions = {},
): Promise<ScatteringMatrix> {
  const assembly = assemble(space, terms);
  const all = await portsOf(assembly, boundaries, options);
  for (const port of all) port.harmonic(assembly);
  const inlets = all.flatMap((port, index) =>
    port.wavenumbers
      .slice(0, port.propagating)
      .map((wavenumber, mode) => ({ port, index, mode, wavenumber, incoming: port.amplitudesOf(mode) })),
  );
  const loads = inlets.map(({ port, incoming }) => {
    const load = complexArray(assembly.system.size);
    port.addLoad(incoming, load);
    return load;
  });
  const vectors = await solveLoads(assembly, loads, options).catch((error) => {
    throw explainSingular(error, all);
  });
  const readings: PortReading[][] = inlets.map((inlet, column) =>
    all.map((port) => port.read(vectors[column], port === inlet.port ? inlet.incoming : [])),
  );
  const [worst] = readings.flat().sort((a, b) => b.tail - a.tail);
  const { gap } = assembly;
  return {
    channels: inlets.map(({ port, mode, wavenumber }) => ({ port: port.boundary, mode, wavenumber })),
    matrix: inlets.map(({ index, mode, wavenumber }) =>
      inlets.map((from, column) => readings[column][index].outgoing[mode].mul(wavenumber.div(from.wavenumber).sqrt())),
    ),
    fields: readings.map(
      (own, column) =>
        new GuidedField(
          space,
          vectors[column],
          own.map(({ exterior }) => exterior),
        ),
    ),
    ports: all,
    tail: worst?.tail ?? 0,
    unknowns: assembly.system.size,
    warnings: [
      ...(gap ? [{ code: "no-condition", message: `${gap} It acts as a hard wall.` }] : []),
      ...assembly.warnings,
      ...(worst?.warnings ?? []),
    ],
  };
}
