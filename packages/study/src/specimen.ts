import { InputError, requirePositive } from "@anechoic/core";
import {
  assemble,
  assembleTransient,
  type BoundaryClaims,
  helmholtz,
  type LocalMedium,
  type Space,
  type Term,
  waveEquation,
} from "@anechoic/fem";
import { SparseMatrix } from "@anechoic/linalg";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";

/** Where and at what frequencies a boundary is studied. A wavenumber picks its harmonic form, and a frequency its transient one. */
export type BoundarySetting = {
  /** The conditions of the other sides, where the boundary ends on soft walls or its set-up reads them. */
  readonly walls?: readonly Term[];
} & (
  | { readonly wavenumber: Scalar | readonly Scalar[] }
  | {
      readonly frequency: number | readonly number[];
      readonly medium?: { readonly speed?: number; readonly dispersion?: number; readonly flow?: Point };
      /** What the boundary chooses its parameters for. The default is 10. */
      readonly endTime?: number;
    }
);

/** What an open boundary adds to a system at one frequency. */
export interface Specimen {
  readonly space: Space;
  /** ω, which for a harmonic term is its wavenumber. */
  readonly frequency: Complex;
  readonly medium: LocalMedium;
  /** The whole system, less the equation outside any layer. */
  readonly matrix: SparseMatrix;
  readonly fixed: ReadonlySet<number>;
  readonly claims: readonly BoundaryClaims[];
}

/** Takes the equation off the layers that some claims name, so that it counts there as the boundary's. */
function hollowing(claims: readonly BoundaryClaims[], { speed, dispersion }: LocalMedium): Term {
  const layers = new Set(claims.flatMap(({ layer }) => layer ?? []));
  return {
    name: "hollowing",
    harmonic(assembly) {
      const { wavenumber } = assembly;
      for (const layer of layers) assembly.addForm({ diffusion: -1, reaction: wavenumber.mul(wavenumber) }, layer);
    },
    transient(assembly) {
      const stiffness = { diffusion: -(speed ** 2), reaction: -(dispersion ** 2) };
      for (const layer of layers) assembly.addForms({ mass: { reaction: -1 }, stiffness }, layer);
    },
  };
}

function difference(whole: SparseMatrix, part: SparseMatrix): SparseMatrix {
  const rowStart = new Int32Array(whole.rows + 1).fill(part.re.length);
  rowStart.set(part.rowStart);
  const { columnIndex, re, im } = part;
  const padded = new SparseMatrix({ rows: whole.rows, columns: whole.columns, rowStart, columnIndex, re, im });
  return SparseMatrix.combine([
    [1, whole],
    [-1, padded],
  ]);
}

async function* harmonicSpecimens(
  space: Space,
  term: Term,
  walls: readonly Term[],
  wavenumbers: readonly Scalar[],
): AsyncGenerator<Specimen> {
  const medium = { speed: 1, dispersion: 0, flow: new Array<number>(space.mesh.dimension).fill(0) };
  for (const wavenumber of wavenumbers) {
    const others = [helmholtz({ wavenumber }), ...walls];
    const { system, claims } = assemble(space, [...others, term]);
    const bare = assemble(space, [...others, hollowing(claims, medium)]);
    const matrix = difference(system.matrix.toSparse(), bare.system.matrix.toSparse());
    yield {
      space,
      frequency: complex(wavenumber),
      medium,
      matrix,
      fixed: new Set(system.fixed),
      claims: claims.slice(bare.claims.length),
    };
  }
}

/** The boundary, assembled at each frequency of a setting. */
export async function* specimensOf(space: Space, term: Term, setting: BoundarySetting): AsyncGenerator<Specimen> {
  const { walls = [] } = setting;
  if ("wavenumber" in setting) return yield* harmonicSpecimens(space, term, walls, [setting.wavenumber].flat());
  if (setting.frequency === undefined) {
    throw new InputError("bad-value", `To study ${term.name}, give a wavenumber, or a frequency for its form in time.`);
  }
  const { endTime = 10 } = setting;
  const others = [waveEquation(setting.medium), ...walls];
  const assembly = await assembleTransient(space, [...others, term], { endTime });
  const medium = assembly.mediumAt([...space.points.subarray(0, space.mesh.dimension)]);
  const bare = await assembleTransient(space, [...others, hollowing(assembly.claims, medium)], { endTime });
  const [whole, part] = [assembly, bare].map(({ system }) => system.matrices());
  const claims = assembly.claims.slice(bare.claims.length);
  for (const frequency of [setting.frequency].flat()) {
    const matrix = SparseMatrix.combine([
      [-(requirePositive("The frequency", frequency) ** 2), difference(whole.mass, part.mass)],
      [complex(0, -frequency), difference(whole.damping, part.damping)],
      [1, difference(whole.stiffness, part.stiffness)],
    ]);
    yield { space, frequency: complex(frequency), medium, matrix, fixed: new Set(assembly.system.fixed), claims };
  }
}
