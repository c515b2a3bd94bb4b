// Random problems with exact solutions, run as a user would, to see whether the error estimates are honest.
import { AnechoicError } from "@anechoic/core";
import { runProblemFile } from "@anechoic/problems";

/** Seeded random choices, by the generator of Park and Miller. */
export class Dice {
  #state: number;

  constructor(seed: number) {
    this.#state = 1 + ((seed * 2654435761) % 2147483646);
    this.between(0, 1);
  }

  between(low: number, high: number): number {
    this.#state = (this.#state * 48271) % 2147483647;
    return low + ((high - low) * this.#state) / 2147483647;
  }

  /** Uniform in the logarithm. */
  scale(low: number, high: number): number {
    return low * (high / low) ** this.between(0, 1);
  }

  pick<Choice>(...choices: Choice[]): Choice {
    return choices[Math.floor(this.between(0, choices.length))];
  }
}

export interface Case {
  readonly label: string;
  /** The values of a problem file. */
  readonly file: { readonly tolerance: number } & Record<string, unknown>;
  errorOf(result: Record<string, unknown>): number;
}

export interface Trial {
  readonly label: string;
  readonly tolerance: number;
  /** Why the run did not claim to be solved, if it did not. */
  readonly failure?: string;
  readonly error: number;
  readonly estimate: number;
}

export async function attempt({ label, file, errorOf }: Case): Promise<Trial> {
  const { tolerance } = file;
  try {
    const { result, failure } = await runProblemFile(JSON.stringify(file));
    return { label, tolerance, failure, error: errorOf(result), estimate: result.errorEstimate as number };
  } catch (error) {
    if (!(error instanceof AnechoicError)) throw error;
    return { label, tolerance, failure: error.message, error: Number.NaN, estimate: Number.NaN };
  }
}
