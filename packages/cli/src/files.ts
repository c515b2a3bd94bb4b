import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { AnechoicError, InputError } from "@anechoic/core";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
};

const causeOf = (error: unknown): string =>
  CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;

export async function readInput(path: string): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    throw new InputError("cannot-read", `Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** The folder of `--out`. Each file appears in it whole or not at all. */
export class OutputFolder {
  readonly path: string;
  readonly written: string[] = [];

  private constructor(path: string) {
    this.path = path;
  }

  /** Makes the folder now, so that a bad path is refused before the work and not after it. */
  static async open(path: string): Promise<OutputFolder> {
    await mkdir(path, { recursive: true }).catch((error) => {
      throw new InputError("cannot-write", `Cannot make the folder ${path}: ${causeOf(error)}.`);
    });
    return new OutputFolder(path);
  }

  readonly save = async (name: string, contents: Uint8Array | string): Promise<void> => {
    const target = join(this.path, basename(name));
    const draft = `${target}.${process.pid}.part`;
    try {
      await writeFile(draft, contents, { flush: true });
      await rename(draft, target);
    } catch (error) {
      await rm(draft, { force: true });
      throw new AnechoicError(
        "cannot-write",
        `Cannot write ${target}: ${causeOf(error)}. Earlier files are untouched.`,
      );
    }
    if (!this.written.includes(name)) this.written.push(name);
  };
}
