import type { Box, Canvas } from "./canvas.ts";

/** A canvas, or a box of it, as a PNG file. */
export async function encodePng(canvas: Canvas, box?: Box): Promise<Uint8Array> {
  const { encode } = await import("fast-png");
  const { width, height } = box ?? canvas;
  return encode({ width, height, channels: 3, data: canvas.channels(box) });
}

/** Joins PNG files into one that plays them in a loop, as the third edition of the PNG specification describes. */
export class AnimatedPng {
  readonly #chunks: Uint8Array[] = [];
  readonly #frames: number;
  readonly #milliseconds: number;
  readonly #crcTable = Int32Array.from({ length: 256 }, (_, byte) => {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
    return remainder;
  });
  #sequence = 0;

  constructor(frames: number, millisecondsEach: number) {
    this.#frames = frames;
    this.#milliseconds = millisecondsEach;
  }

  /** Adds a frame that replaces one box of the picture. The first must be the whole of it. */
  add(png: Uint8Array, { left, top, width, height }: Box): void {
    const isFirst = this.#sequence === 0;
    if (isFirst) {
      this.#chunks.push(png.slice(0, SIGNATURE));
      this.#chunk("IHDR", ...bodiesOf(png, "IHDR"));
      this.#chunk("acTL", words(this.#frames, 0));
    }
    const delay = (this.#milliseconds << 16) | 1000;
    this.#chunk("fcTL", words(this.#sequence++, width, height, left, top, delay), new Uint8Array(2));
    for (const data of bodiesOf(png, "IDAT")) {
      if (isFirst) this.#chunk("IDAT", data);
      else this.#chunk("fdAT", words(this.#sequence++), data);
    }
  }

  finish(): Uint8Array {
    this.#chunk("IEND");
    return join(this.#chunks);
  }

  #chunk(type: string, ...parts: Uint8Array[]): void {
    const body = join([new TextEncoder().encode(type), ...parts]);
    let crc = -1;
    for (let at = 0; at < body.length; at++) crc = this.#crcTable[(crc ^ body[at]) & 255] ^ (crc >>> 8);
    this.#chunks.push(words(body.length - type.length), body, words(~crc));
  }
}

const SIGNATURE = 8;

function* bodiesOf(png: Uint8Array, type: string): Generator<Uint8Array> {
  const view = new DataView(png.buffer, png.byteOffset);
  for (let at = SIGNATURE; at < png.length; at += 12 + view.getUint32(at)) {
    if (String.fromCharCode(...png.subarray(at + 4, at + 8)) === type)
      yield png.subarray(at + 8, at + 8 + view.getUint32(at));
  }
}

/** Big-endian 32-bit numbers. */
function words(...values: number[]): Uint8Array {
  return Uint8Array.from(values.flatMap((value) => [value >>> 24, value >>> 16, value >>> 8, value]));
}

function join(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
