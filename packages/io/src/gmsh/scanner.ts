import { InputError, type Warning } from "@anechoic/core";
import { codePageWarnings, decodeText } from "../text.ts";
import { gmshLimits } from "./limits.ts";

const [LINE_FEED, RETURN, SPACE, DOLLAR, ZERO] = [10, 13, 32, 36, 48];
const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** No number or keyword is longer. */
const WORD = 128;

/** How the numbers of a binary file are stored. */
export interface BinaryLayout {
  readonly littleEndian: boolean;
  /** The bytes in a `size_t`. */
  readonly sizeBytes: number;
}

/** Reads the numbers of a Gmsh file, as text or binary, and makes errors that say where. */
export class Scanner {
  /** Set once the header has shown the file to be binary. */
  layout: BinaryLayout | undefined;
  /** The section being read, for messages. */
  section = "";
  /** What was doubtful in the text. */
  readonly warnings: Warning[] = [];
  readonly #name: string;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;
  /** Where the last item began. */
  #mark = 0;

  constructor(bytes: Uint8Array, name: string) {
    this.#name = name;
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    while (bytes[this.#at] === 0xef && bytes[this.#at + 1] === 0xbb && bytes[this.#at + 2] === 0xbf) this.#at += 3;
  }

  /** Throws an error about the last item read, or about the item at a byte. */
  fail(message: string, code = "bad-gmsh", at = this.#mark): never {
    throw new InputError(code, `${this.#name}, ${this.#place(at)}: ${message}`);
  }

  /** Throws the error of a file that stops too soon. */
  failTruncated(detail = `inside $${this.section}`): never {
    let end = this.#bytes.length;
    while (!this.layout && end > 0 && this.#bytes[end - 1] <= SPACE) end--;
    const message = `${this.#name} ends at ${this.#place(end)}, ${detail}. If it was cut short, save or copy it again.`;
    throw new InputError("truncated-file", message);
  }

  /** A 32-bit integer. */
  int(what: string): number {
    return this.layout ? this.#view.getInt32(this.#take(4), this.layout.littleEndian) : this.textInt(what);
  }

  /** A `size_t`. */
  size(what: string): number {
    if (!this.layout) return this.textInt(what);
    const { littleEndian, sizeBytes } = this.layout;
    const at = this.#take(sizeBytes);
    const first = this.#view.getUint32(at, littleEndian);
    if (sizeBytes === 4) return first;
    const second = this.#view.getUint32(at + 4, littleEndian);
    return littleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }

  /** A finite double. */
  real(what: string): number {
    const value = this.layout ? this.#view.getFloat64(this.#take(8), this.layout.littleEndian) : this.#textReal(what);
    return Number.isFinite(value) ? value : this.fail(`${what} is ${value}.`);
  }

  /** Passes over doubles whose values do not matter. */
  skipReals(count: number): void {
    if (this.layout) this.#take(8 * count);
    else for (let index = 0; index < count; index++) this.word();
  }

  /** An integer that is written as text even in a binary file. */
  textInt(what: string): number {
    const bytes = this.#bytes;
    const start = this.#skipSpace();
    let at = start;
    let value = 0;
    for (; bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) value = 10 * value + (bytes[at] - ZERO);
    if (at > start && at < start + 16 && bytes[at] <= SPACE) {
      this.#mark = start;
      this.#at = at;
      return value;
    }
    value = this.#textReal(what);
    return Number.isInteger(value) ? value : this.fail(`${what} must be a whole number, but is ${value}.`);
  }

  /** Checks a count from a header against the limit, and against what the rest of the file could hold. */
  count(value: number, things: string, numbersEach = 1): number {
    if (value < 0) this.fail(`the number of ${things} is ${value}.`);
    if (value > gmshLimits.count) {
      this.fail(`${value} ${things} are announced, and the limit is ${gmshLimits.count}.`, "limit-exceeded");
    }
    if (value * numbersEach * (this.layout ? 4 : 2) > this.#bytes.length - this.#at) {
      this.failTruncated(`too soon for the ${value} ${things} announced at ${this.#place(this.#mark)}`);
    }
    return value;
  }

  /** The next run of characters without a space. */
  word(): string {
    const bytes = this.#bytes;
    this.#mark = this.#skipSpace();
    if (this.#at >= bytes.length) this.failTruncated();
    let word = "";
    while (bytes[this.#at] > SPACE && word.length < WORD) word += String.fromCharCode(bytes[this.#at++]);
    if (word.length === WORD) this.fail(`"${printable(word)}" is too long to be a number or a keyword.`);
    return word;
  }

  /** The next line that is not blank. */
  line(): string {
    this.#mark = this.#skipSpace();
    this.#skipLine();
    if (this.#at >= this.#bytes.length) this.failTruncated();
    if (this.#at - this.#mark > gmshLimits.nameLine) {
      this.fail(`the line is longer than the limit of ${gmshLimits.nameLine} bytes.`, "limit-exceeded");
    }
    const bytes = this.#bytes.subarray(this.#mark, this.#at);
    const text = decodeText(bytes).trim();
    if (this.warnings.length === 0) this.warnings.push(...codePageWarnings(bytes, text));
    return text;
  }

  /** Where the next record starts, for {@link endRecord}. */
  startRecord(): number {
    return this.layout ? this.#at : this.#skipSpace();
  }

  /** Checks that a record of text ends with its line, so that a lost or extra number is caught where it is. */
  endRecord(start: number, what: string): void {
    if (this.layout) return;
    const bytes = this.#bytes;
    while (bytes[this.#at] <= SPACE && !isBreak(bytes[this.#at])) this.#at++;
    if (bytes[this.#at] > SPACE) this.fail(`this line has too few or too many numbers for ${what}.`, "bad-gmsh", start);
  }

  /** In a binary file, steps from the end of a line of text to the data that follows it. */
  startData(): void {
    if (!this.layout) return;
    if (this.#bytes[this.#at] === RETURN) {
      this.fail("the line endings of this binary file were converted, which ruins it. Copy it again, as binary.");
    }
    this.#skipLine();
    this.#at++;
  }

  /** Moves to the next line that starts with `$`, and returns the keyword there, if there is one. */
  nextKeyword(): string | undefined {
    while (this.#skipSpace() < this.#bytes.length) {
      if (this.#bytes[this.#at] === DOLLAR) return this.word().slice(1);
      this.#skipLine();
    }
    return undefined;
  }

  /** Reads the keyword that closes the section. */
  endSection(): void {
    const word = this.word();
    if (word.toLowerCase() === `$end${this.section.toLowerCase()}`) return;
    if (this.#at >= this.#bytes.length) this.failTruncated();
    this.fail(`expected $End${this.section}, but found "${printable(word)}". A count in the section may be wrong.`);
  }

  /** Moves to the keyword that closes the section, over text or binary data. */
  skipSection(): void {
    const bytes = this.#bytes;
    const end = [...`$end${this.section.toLowerCase()}`].map((letter) => letter.charCodeAt(0) | 0x20);
    for (let at = bytes.indexOf(DOLLAR, this.#at); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
      let matched = 1;
      while (matched < end.length && (bytes[at + matched] | 0x20) === end[matched]) matched++;
      if (matched < end.length || bytes[at + matched] > SPACE) continue;
      this.#at = at;
      return;
    }
    this.failTruncated();
  }

  #textReal(what: string): number {
    const word = this.word();
    // Every number is followed by at least a closing keyword, so one at the very end has been cut.
    if (this.#at >= this.#bytes.length) this.failTruncated();
    if (DECIMAL.test(word)) return Number(word);
    let hint = "";
    if (word.includes(",")) hint = " Write decimals with a point, and put spaces between numbers.";
    if (word.startsWith("$")) hint = " The section holds less than its counts announce.";
    return this.fail(`expected ${what}, but found "${printable(word)}".${hint}`);
  }

  #take(length: number): number {
    this.#mark = this.#at;
    this.#at += length;
    return this.#at > this.#bytes.length ? this.failTruncated() : this.#mark;
  }

  #skipSpace(): number {
    while (this.#at < this.#bytes.length && this.#bytes[this.#at] <= SPACE) this.#at++;
    return this.#at;
  }

  #skipLine(): void {
    while (this.#at < this.#bytes.length && !isBreak(this.#bytes[this.#at])) this.#at++;
  }

  #place(at: number): string {
    if (this.layout) return `byte ${at}`;
    const bytes = this.#bytes;
    let line = 1;
    for (let index = 0; index < at; index++) {
      if (bytes[index] === LINE_FEED || (bytes[index] === RETURN && bytes[index + 1] !== LINE_FEED)) line++;
    }
    return `line ${line}`;
  }
}

function isBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}

/** The start of a stray word, fit to be shown in a terminal. */
function printable(word: string): string {
  return word.slice(0, 24).replace(/[^ -~]/g, "?") + (word.length > 24 ? "…" : "");
}
