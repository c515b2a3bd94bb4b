import { InputError } from "@anechoic/core";
import type { CompressedRows } from "@anechoic/linalg";
import type { ComplexArray } from "@anechoic/math";

/**
 * A sparse matrix, or a vector as one dense column, in the Matrix Market format that SciPy, MATLAB and Julia read.
 * Numbers read back exactly. Every entry is listed, even of a symmetric matrix.
 */
export function writeMatrixMarket(data: CompressedRows | ComplexArray | Float64Array): string {
  const { re, im } = data instanceof Float64Array ? { re: data, im: null } : data;
  const entry = (at: number): string => {
    const text = im ? `${re[at]} ${im[at]}` : String(re[at]);
    if (Number.isFinite(re[at]) && Number.isFinite(im?.[at] ?? 0)) return text;
    throw new InputError("not-finite", `Matrix Market holds only finite numbers, but entry ${at} is ${text}.`);
  };
  const header = (layout: string): string => `%%MatrixMarket matrix ${layout} ${im ? "complex" : "real"} general`;
  if (!("rowStart" in data))
    return [header("array"), `${re.length} 1`, ...Array.from(re, (_, at) => entry(at)), ""].join("\n");
  const lines = [header("coordinate"), `${data.rows} ${data.columns} ${re.length}`];
  for (let row = 0; row < data.rows; row++) {
    for (let at = data.rowStart[row]; at < data.rowStart[row + 1]; at++) {
      lines.push(`${row + 1} ${data.columnIndex[at] + 1} ${entry(at)}`);
    }
  }
  return `${lines.join("\n")}\n`;
}
