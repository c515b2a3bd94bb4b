/** A file that grows as text and little-endian numbers are added. */
export class ByteWriter {
  readonly #encoder = new TextEncoder();
  #bytes = new Uint8Array(1 << 16);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;

  text(text: string): void {
    const at = this.#reserve(3 * text.length);
    this.#length = at + this.#encoder.encodeInto(text, this.#bytes.subarray(at)).written;
  }

  int32(value: number): void {
    const at = this.#reserve(4);
    this.#view.setInt32(at, value, true);
  }

  /** A whole number from 0 to 2⁵³. */
  uint64(value: number): void {
    this.int32(value % 2 ** 32);
    this.int32(Math.floor(value / 2 ** 32));
  }

  float64(value: number): void {
    const at = this.#reserve(8);
    this.#view.setFloat64(at, value, true);
  }

  /** Adds data in base 64. */
  base64(data: Uint8Array): void {
    const digits = this.#encoder.encode("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
    let at = this.#reserve(4 * Math.ceil(data.length / 3));
    const bytes = this.#bytes;
    for (let index = 0; index < data.length; index += 3) {
      const group = (data[index] << 16) | ((data[index + 1] ?? 0) << 8) | (data[index + 2] ?? 0);
      for (let shift = 18; shift >= 0; shift -= 6) bytes[at++] = digits[(group >> shift) & 63];
    }
    bytes.fill("=".charCodeAt(0), at - ((3 - (data.length % 3)) % 3), at);
  }

  finish(): Uint8Array {
    return this.#bytes.slice(0, this.#length);
  }

  #reserve(length: number): number {
    const at = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) {
      const larger = new Uint8Array(Math.max(2 * this.#bytes.length, this.#length));
      larger.set(this.#bytes);
      this.#bytes = larger;
      this.#view = new DataView(larger.buffer);
    }
    return at;
  }
}
