import { InputError, requireInteger } from "@anechoic/core";
import { type BoundaryClaims, type Space, type Term, type UniformShape, uniformShape } from "@anechoic/fem";
import { type Complex, complex, hankelLogDerivatives, sphericalHankelLogDerivatives } from "@anechoic/math";
import { innerProduct } from "@anechoic/math/internal";
import { lowestModes, reactions } from "./operator.ts";
import { type BoundarySetting, type Specimen, specimensOf } from "./specimen.ts";

/** Settings of {@link reflection}. */
export type ReflectionOptions = BoundarySetting & {
  /** How many of the boundary's lowest modes to take: 9 by default. Those with one eigenvalue give one row. */
  readonly modes?: number;
  /** On a flat boundary, in place of its modes: plane waves at these angles from the normal, by the stated symbol. */
  readonly angles?: readonly number[];
};

/** How a boundary treats one wave. */
export interface Reflection {
  /** ω, or the wavenumber. */
  readonly frequency: number;
  /** Its angular order on a round boundary, and else its place among the modes or angles. */
  readonly mode: number;
  /** That of −Δ along the boundary. */
  readonly eigenvalue: number;
  /** From the normal, in a medium at rest. It is not a number if the wave is evanescent. */
  readonly angle: number;
  /** The boundary's symbol σ, as its matrices have it. */
  readonly symbol: Complex;
  /** The symbol σ₀ of the unbounded medium. */
  readonly exact: Complex;
  /** The modulus of the reflection coefficient: |σ − σ₀| / |σ + σ₀| in a medium at rest. */
  readonly reflection: number;
}

/** The square of the wavenumber in a medium at rest. */
const squaredWavenumber = ({ frequency, medium }: Specimen): Complex =>
  frequency
    .mul(frequency)
    .sub(medium.dispersion ** 2)
    .div(medium.speed ** 2);

/** The angular order whose eigenvalue is nearest. */
function angularOrder(eigenvalue: number, radius: number, dimension: number): number {
  const half = (dimension - 2) / 2;
  return Math.round(Math.sqrt(eigenvalue * radius ** 2 + half * half) - half);
}

/** The symbols of the wave that leaves, and of that which comes back. */
function exactSymbols(specimen: Specimen, shape: UniformShape, eigenvalue: number): Complex[] {
  const { frequency, medium, space } = specimen;
  const { speed, dispersion, flow } = medium;
  const outflow = shape.type === "flat" ? flow.reduce((sum, x, axis) => sum + x * shape.normal[axis], 0) : 0;
  if (Math.hypot(...flow) > Math.abs(outflow) * (1 + 1e-12)) {
    throw new InputError("bad-medium", "Reflection is known only for a flow that crosses a flat boundary squarely.");
  }
  if (shape.type === "flat") {
    const cutOff = (speed ** 2 - outflow ** 2) * (speed ** 2 * eigenvalue + dispersion ** 2);
    const root = frequency
      .mul(frequency)
      .mul(speed ** 2)
      .sub(cutOff)
      .sqrt();
    return [root, root.neg()].map((branch) => branch.sub(frequency.mul(outflow)).mul(complex(0, -1)));
  }
  const k = squaredWavenumber(specimen).sqrt();
  const n = angularOrder(eigenvalue, shape.radius, space.physicalDimension);
  const logDerivatives = space.physicalDimension === 3 ? sphericalHankelLogDerivatives : hankelLogDerivatives;
  const { re, im } = logDerivatives(n, k.mul(shape.radius));
  return [-1, 1].map((sign) => complex(re[n], im[n]).mul(k.mul(sign * speed ** 2)));
}

type Measured = Pick<Reflection, "eigenvalue" | "symbol">;

async function byModes(specimen: Specimen, claims: BoundaryClaims, count: number): Promise<Measured[]> {
  const modes = (await lowestModes(specimen, claims.trace, count)).filter(
    ({ eigenvalue }, at, all) => at === 0 || eigenvalue > all[at - 1].eigenvalue * (1 + 1e-4),
  );
  const loads = await reactions(
    specimen,
    claims,
    modes.map(({ shape }) => shape),
  );
  return modes.map(({ eigenvalue, shape }, at) => ({ eigenvalue, symbol: innerProduct(shape, loads[at]) }));
}

function byAngles(
  specimen: Specimen,
  { symbol }: BoundaryClaims,
  shape: UniformShape,
  angles: readonly number[],
): Measured[] {
  if (!symbol || shape.type !== "flat") {
    throw new InputError(
      "bad-value",
      "Reflection by angle needs a flat boundary that states its symbol. Ask for modes.",
    );
  }
  return angles.map((angle) => {
    const eigenvalue = Math.abs(squaredWavenumber(specimen).re) * Math.sin(angle) ** 2;
    return { eigenvalue, symbol: complex(symbol({ eigenvalue, frequency: specimen.frequency.re })) };
  });
}

/** How much a flat or round open boundary reflects: one row for each frequency and each mode or angle. */
export async function reflection(space: Space, term: Term, options: ReflectionOptions): Promise<Reflection[]> {
  const count = requireInteger("The number of modes", options.modes ?? 9, 1);
  const rows: Reflection[] = [];
  for await (const specimen of specimensOf(space, term, options)) {
    const [claims] = specimen.claims;
    const shape = claims && uniformShape(claims.trace);
    if (!shape || (shape.type === "round" && !shape.isOuter)) {
      throw new InputError("wrong-shape", `${term.name} must state its claims on a flat side, or round the mesh.`);
    }
    const { angles } = options;
    const waves = angles ? byAngles(specimen, claims, shape, angles) : await byModes(specimen, claims, count);
    waves.forEach(({ eigenvalue, symbol }, place) => {
      const [exact, returning] = exactSymbols(specimen, shape, eigenvalue);
      rows.push({
        frequency: specimen.frequency.re,
        mode: shape.type === "round" ? angularOrder(eigenvalue, shape.radius, space.physicalDimension) : place,
        eigenvalue,
        angle: Math.asin(Math.sqrt(eigenvalue / squaredWavenumber(specimen).re)),
        symbol,
        exact,
        reflection: symbol.sub(exact).abs() / symbol.sub(returning).abs(),
      });
    });
  }
  return rows;
}
