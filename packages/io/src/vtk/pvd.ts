import { requireFinite } from "@anechoic/core";
import { escapeMarkup } from "@anechoic/core/internal";

/** One file of a time series. */
export interface SeriesEntry {
  readonly time: number;
  /** The name of its VTU file, as seen from the index. */
  readonly file: string;
}

/** The index with which ParaView opens a series of VTU files as one animation. */
export function writePvd(entries: readonly SeriesEntry[]): string {
  const lines = entries.map(({ time, file }) => {
    requireFinite(`The time of "${file}"`, time);
    return `    <DataSet timestep="${time}" part="0" file="${escapeMarkup(file)}"/>\n`;
  });
  return (
    '<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="Collection" version="0.1">\n' +
    `  <Collection>\n${lines.join("")}  </Collection>\n</VTKFile>\n`
  );
}
