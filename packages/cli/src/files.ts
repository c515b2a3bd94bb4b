import { createReadStream, existsSync, readFileSync, statSync } from "node:fs";
import { access, constants, mkdir, readdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { AnechoicError, InputError } from "@anechoic/core";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of its path is not a folder",
  EEXIST: "a file of that name is in the way",
  EACCES: "permission is denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "your quota of the disk is used up",
  EFBIG: "the file is larger than the system allows",
};

/** Why a file could not be read or written, in plain words. */
export function causeOf(error: unknown): string {
  return CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;
}

/** Reads a pipe or a device, which may have no end, up to one byte past a limit. */
async function readStream(path: string, limit: number): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  for await (const chunk of createReadStream(path, { end: limit })) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** A pipe may bring so many bytes. Its size is known only once they are in memory. */
const PIPE_BYTES = 100_000_000;

/** The bytes of a file or a pipe. A file of more than `limit` bytes is refused unread. */
export async function readInput(path: string, limit = Infinity): Promise<Uint8Array> {
  try {
    const found = statSync(path);
    const most = found.isFile() ? limit : Math.min(limit, PIPE_BYTES);
    if (found.size <= most) {
      const bytes = found.isFile() ? readFileSync(path) : await readStream(path, most);
      if (bytes.length <= most) return bytes;
    }
    throw new InputError("too-large", `${path} has over ${most} bytes, which is the limit.`);
  } catch (error) {
    throw error instanceof InputError
      ? error
      : new InputError("cannot-read", `Cannot read ${path}: ${causeOf(error)}.`);
  }
}

/** Where a path in a problem file leads. One that was written on Windows is understood everywhere. */
export function resolveFrom(file: string, path: string): string {
  const literal = resolve(dirname(file), path);
  return existsSync(literal) ? literal : resolve(dirname(file), path.replaceAll("\\", "/"));
}

/** A name that stays in its folder, on any system. Each doubtful character is spelt as in a URL, so none collide. */
function plainName(name: string): string {
  return name.replace(/^\.|[/\\:*?"<>|%\p{Cc}]/gu, (sign) => `%${sign.charCodeAt(0).toString(16).padStart(2, "0")}`);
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
    try {
      await mkdir(path, { recursive: true });
      await access(path, constants.W_OK);
    } catch (error) {
      throw new InputError("cannot-write", `Cannot write in the folder ${path}: ${causeOf(error)}.`);
    }
    return new OutputFolder(path);
  }

  readonly save = async (given: string, contents: Uint8Array | string): Promise<void> => {
    const name = plainName(given);
    const target = join(this.path, name);
    const draft = join(this.path, `.${name}.${process.pid}.part`);
    try {
      await rm(draft, { force: true });
      await writeFile(draft, contents, { flag: "wx", flush: true });
      await rename(draft, target);
    } catch (error) {
      await rm(draft, { force: true }).catch(() => {});
      const state = this.written.length > 0 ? `This run wrote ${this}. Any others are` : "Any files there are";
      throw new AnechoicError("cannot-write", `Cannot write ${target}: ${causeOf(error)}. ${state} as they were.`);
    }
    if (!this.written.includes(name)) this.written.push(name);
  };

  /** Removes the unfinished files of a run that was killed as it wrote. */
  async removeDrafts(): Promise<void> {
    const drafts = (await readdir(this.path)).filter((name) => /^\..+\.\d+\.part$/.test(name));
    await Promise.all(drafts.map((name) => rm(join(this.path, name), { force: true })));
  }

  /** What has been written, and where. */
  toString(): string {
    const { written } = this;
    const names = written.length > 8 ? [`${written.length - 7} files`, ...written.slice(-7)] : written;
    return `${names.join(", ")} in ${this.path}`;
  }
}
