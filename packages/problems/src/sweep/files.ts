import { type Column, writeCsv } from "@anechoic/io";
import { type Complex, complex } from "@anechoic/math";
import { lineChart, polarChart } from "@anechoic/plot";
import type { ProblemFileOptions } from "../file/kind.ts";
import { flatten } from "../scattering/files.ts";
import { isSolid } from "../scattering/solid/problem.ts";
import { matrixColumns } from "../waveguide/files.ts";
import type { ScatteringSweepResult, SweptScattering } from "./scattering.ts";
import type { SweptWaveguide, WaveguideSweepResult } from "./waveguide.ts";

type Save = NonNullable<ProblemFileOptions["save"]>;

/** The most curves of one chart. */
const CURVES = 8;

/** The indices of a few of some values, at about equal steps. */
function few({ length }: readonly unknown[]): number[] {
  const count = Math.min(length, CURVES);
  return Array.from({ length: count }, (_, index) => Math.round((index * (length - 1)) / Math.max(1, count - 1)));
}

const short = (value: number): number => Number(value.toPrecision(5));

/** A column for each probe or direction, from the values of one case after another. */
function columnsOf(name: string, cases: readonly (readonly Complex[])[]): [string, Column][] {
  return cases[0].map((_, index) => [`${name}${index + 1}`, flatten(cases.map((values) => values[index]))]);
}

/**
 * Writes a table with a line for each case, and charts of the cross-section and of the first outputs, against the
 * longer of the two lists. The result's angles are in degrees.
 */
export async function saveScatteringSweep(
  problem: SweptScattering & { readonly title?: string },
  { wavenumbers, angles, probes, farField, backscatter, radarCrossSection }: ScatteringSweepResult,
  save: Save,
): Promise<void> {
  const ks = wavenumbers.map((k) => complex(k).re);
  const degrees = angles ?? [0];
  const columns: [string, Column | undefined][] = [
    ["wavenumber", ks.flatMap((k) => degrees.map(() => k))],
    ["degrees", angles && ks.flatMap(() => angles)],
    ["radar_cross_section", radarCrossSection?.flat()],
    ["backscatter", backscatter && flatten(backscatter.flat())],
    ...columnsOf("u", probes.flat()),
    ...columnsOf("F", farField.flat()),
  ];
  await save("sweep.csv", writeCsv(columns.filter((entry): entry is [string, Column] => entry[1] !== undefined)));

  const byAngle = degrees.length > ks.length;
  const [along, across] = byAngle ? [degrees, ks] : [ks, degrees];
  const x = { label: byAngle ? "direction of travel, degrees" : "wavenumber" };
  const curveOf = <Value>(table: readonly (readonly Value[])[], curve: number): Value[] =>
    byAngle ? [...table[curve]] : table.map((row) => row[curve]);
  const nameOf = (curve: number): string | undefined =>
    byAngle ? `k = ${short(ks[curve])}` : angles && `${short(angles[curve])}°`;
  if (radarCrossSection && backscatter) {
    const title = problem.title ?? "Monostatic radar cross-section";
    const series = few(across).map((curve) => ({
      name: nameOf(curve),
      x: along,
      y: curveOf(radarCrossSection, curve).map((section) => 10 * Math.log10(section)),
    }));
    const y = { label: `dB over unit ${isSolid(problem) ? "area" : "length"}` };
    await save("radar-cross-section.svg", lineChart({ title, series, x, y }));
    if (byAngle) {
      const patterns = few(ks).map((curve) => ({
        name: nameOf(curve),
        values: radarCrossSection[curve].map(Math.sqrt),
      }));
      const bearings = degrees.map((angle) => Math.PI * (1 + angle / 180));
      const chart = polarChart({
        angles: bearings,
        series: patterns,
        decibels: true,
        title: `${title}, by the radar's bearing`,
      });
      await save("radar-cross-section-polar.svg", chart);
    }
  }
  const series = Object.entries({ u: probes, F: farField }).flatMap(([letter, table]) => {
    const curve = curveOf(table, 0);
    return few(curve[0]).map((at) => ({
      name: `${letter}${at + 1}`,
      x: along,
      y: curve.map((values) => values[at].abs()),
    }));
  });
  if (series.length === 0) return;
  const title = [problem.title ?? "Outputs", nameOf(0) ?? []].flat().join(", ");
  await save("outputs.svg", lineChart({ title, series: series.slice(0, CURVES), x, y: { label: "modulus" } }));
}

/** Writes every entry and probe as a table, and a chart of where the power of the incident mode goes. */
export async function saveWaveguideSweep(
  { incident, title }: SweptWaveguide & { readonly title?: string },
  { wavenumbers, channels, scatteringMatrix, probes }: WaveguideSweepResult,
  save: Save,
): Promise<void> {
  const ks = wavenumbers.map((k) => complex(k).re);
  const wavenumber = ks.flatMap((k, job) => scatteringMatrix[job].flat().map(() => k));
  const matrices = channels.map((own, job) => ({ channels: own, scatteringMatrix: scatteringMatrix[job] }));
  await save("scattering-matrix.csv", writeCsv({ wavenumber, ...matrixColumns(matrices) }));
  if (probes[0].length > 0) await save("probes.csv", writeCsv([["wavenumber", ks], ...columnsOf("u", probes)]));

  const most = channels.reduce((longest, own) => (own.length > longest.length ? own : longest));
  if (most.length === 0) return;
  const from = { mode: 0, ...(incident ?? most[0]) };
  const indexOf = (job: number, wanted: typeof from): number =>
    channels[job].findIndex(({ port, mode }) => port === wanted.port && mode === wanted.mode);
  const series = most
    .toSorted((a, b) => a.mode - b.mode)
    .slice(0, CURVES)
    .map((to) => ({
      name: `${to.port} ${to.mode}`,
      x: ks,
      y: ks.map((_, job) => scatteringMatrix[job][indexOf(job, to)]?.[indexOf(job, from)]?.abs() ** 2),
    }));
  const y = { label: `share of the power of ${from.port} ${from.mode}` };
  await save(
    "power.svg",
    lineChart({ title: title ?? "Power that leaves by each mode", series, x: { label: "wavenumber" }, y }),
  );
}
