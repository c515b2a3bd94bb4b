import type { Solution, SolverOptions } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { polarChart } from "@anechoic/plot";
import {
  factorizeScattering,
  readScatteringFile,
  type Scatterer,
  type ScatteringResult,
  scatter,
} from "@anechoic/problems";
import type { Scattered, ScatteringRequest } from "./messages.ts";
import { painter } from "./painter.ts";

interface Kept {
  readonly text: string;
  readonly result: ScatteringResult;
  readonly scatterer?: Scatterer;
  readonly paint: ReturnType<typeof painter>;
}

let kept: Kept | undefined;
let factorized = 0;

async function prepare({ text, degrees, mesh }: ScatteringRequest, options: SolverOptions): Promise<Kept> {
  const problem = await readScatteringFile(text, { name: "problem.yaml", load: mesh && (async () => mesh) });
  const scatterer = degrees === undefined ? undefined : await factorizeScattering(problem, options);
  const result = scatterer?.result ?? (await scatter(problem, options));
  factorized++;
  return {
    text,
    result,
    scatterer,
    paint: painter(result.field, complex(problem.wavenumber)),
  };
}

function farFieldSvg(field: Solution): string {
  const angles = Array.from({ length: 720 }, (_, index) => (index * Math.PI) / 360);
  return polarChart({
    angles,
    series: [{ values: angles.map((angle) => field.farField(angle).abs()) }],
    decibels: true,
    width: 240,
  });
}

/** Solves a problem, with the factors of the one before if only its plane wave has turned. */
export async function solveScattering(request: ScatteringRequest, options: SolverOptions): Promise<Scattered> {
  const start = performance.now();
  if (kept?.text !== request.text) {
    kept?.scatterer?.dispose();
    kept = undefined;
    kept = await prepare(request, options);
  }
  const { result, scatterer, paint } = kept;
  const angle = request.degrees === undefined ? undefined : (request.degrees * Math.PI) / 180;
  const field = scatterer ? await scatterer.solve(angle ?? 0) : result.field;
  const { order, cells, boundary } = result.discretization;
  const digits = Math.min(10, Math.max(3, Math.ceil(-Math.log10(result.errorEstimate)) + 1));
  return {
    picture: paint(field, angle),
    farFieldSvg: farFieldSvg(field),
    facts: {
      "Error estimate": result.errorEstimate.toExponential(1),
      "F(180°)": field.farField(Math.PI).toString(digits),
      Elements: `${cells} cells of order ${order}`,
      Unknowns: result.unknowns.toLocaleString("en"),
      Boundary: boundary,
      "Problems factored": String(factorized),
      Time: `${Math.round(performance.now() - start)} ms`,
      ...(result.warnings.length > 0 && { Warnings: result.warnings.map(({ message }) => message).join(" ") }),
    },
  };
}
