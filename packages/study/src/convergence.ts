import { InputError, requireChoice, requirePositive } from "@anechoic/core";

/** Errors against a parameter, and how fast they fall. */
export interface Convergence {
  /** The rate of a row is that from the row before. */
  readonly rows: readonly { readonly parameter: number; readonly error: number; readonly rate: number | undefined }[];
  /** The rate that fits all rows best, by least squares. */
  readonly rate: number;
  /** The table, ready to print. */
  readonly text: string;
}

/** Settings of {@link convergence}. */
export interface ConvergenceOptions {
  /** What the table calls the parameter. */
  readonly label?: string;
  /** `"power"`, the default, fits error ∝ h^rate to a size or step h. `"exponential"` fits exp(−rate · p) to an order p. */
  readonly law?: "power" | "exponential";
}

function slopeOf(x: readonly number[], y: readonly number[]): number {
  const mean = x.reduce((sum, value) => sum + value) / x.length;
  const moment = (values: readonly number[]): number =>
    values.reduce((sum, value, at) => sum + value * (x[at] - mean), 0);
  return moment(y) / moment(x);
}

/** Measures an error at each value of a parameter, one after another, and fits the rate at which it falls. */
export async function convergence(
  parameters: readonly number[],
  errorAt: (parameter: number) => number | Promise<number>,
  { label = "parameter", law = "power" }: ConvergenceOptions = {},
): Promise<Convergence> {
  const isPower = requireChoice("The law", law, ["power", "exponential"]) === "power";
  if (parameters.length < 2 || new Set(parameters).size < parameters.length) {
    throw new InputError("bad-value", "A rate needs two or more values of the parameter, all different.");
  }
  const x = parameters.map((parameter) => (isPower ? Math.log(requirePositive("A size", parameter)) : -parameter));
  const errors: number[] = [];
  for (const parameter of parameters)
    errors.push(requirePositive(`The error at ${parameter}`, await errorAt(parameter)));
  const y = errors.map(Math.log);
  const rows = parameters.map((parameter, at) => ({
    parameter,
    error: errors[at],
    rate: at === 0 ? undefined : (y[at] - y[at - 1]) / (x[at] - x[at - 1]),
  }));
  const rate = slopeOf(x, y);
  const lines = [
    [label, "error", "rate"],
    ...rows.map((row) => [
      String(Number(row.parameter.toPrecision(4))),
      row.error.toExponential(2),
      row.rate?.toFixed(2) ?? "",
    ]),
    ["fitted", "", rate.toFixed(2)],
  ];
  const text = lines
    .map((cells) =>
      cells
        .map((cell) => cell.padStart(Math.max(12, label.length)))
        .join("")
        .trimEnd(),
    )
    .join("\n");
  return { rows, rate, text };
}
