import type { Socket } from "node:net";

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** No header is longer. */
const HEADER_BYTES = 65_536;

/** Messages on a socket. Each is the length of a header, that header as JSON, and the arrays that it implies. */
export class Channel {
  readonly socket: Socket;
  readonly #chunks: AsyncIterator<Uint8Array>;
  #unread: Uint8Array = new Uint8Array(0);

  constructor(socket: Socket) {
    // Errors reach the caller through the read or write that meets them.
    this.socket = socket.setNoDelay().on("error", () => {});
    this.#chunks = socket[Symbol.asyncIterator]();
  }

  /** Resolves once the arrays have left, and may be used again. */
  async send(header: object, ...arrays: ArrayBufferView[]): Promise<void> {
    const text = Buffer.from(JSON.stringify(header));
    const parts = [Uint32Array.of(text.length), text, ...arrays];
    this.socket.cork();
    const writes = parts.map(
      (part) =>
        new Promise<void>((resolve, reject) => {
          this.socket.write(bytesOf(part), (error) => (error ? reject(error) : resolve()));
        }),
    );
    this.socket.uncork();
    await Promise.all(writes);
  }

  /** The next header. */
  async receive<Header>(): Promise<Header> {
    const [length] = await this.fill(new Uint32Array(1));
    if (length > HEADER_BYTES) throw new Error("A message was garbled.");
    return JSON.parse(String(await this.fill(Buffer.alloc(length))));
  }

  /** Reads as much as an array holds. */
  async fill<Target extends ArrayBufferView>(target: Target): Promise<Target> {
    const bytes = bytesOf(target);
    for (let filled = 0; filled < bytes.length; ) {
      if (this.#unread.length === 0) {
        const { done, value } = await this.#chunks.next();
        if (done) throw new Error("The connection was closed.");
        this.#unread = value;
      }
      const taken = this.#unread.subarray(0, bytes.length - filled);
      bytes.set(taken, filled);
      filled += taken.length;
      this.#unread = this.#unread.subarray(taken.length);
    }
    return target;
  }
}
