/** Windows-1252 at the bytes 0x80 to 0x9f, where Latin-1 has only control codes. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The encoding of UTF-16 text, known by its byte-order mark or by the zero bytes of its first two characters. */
export function utf16Encoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

function decodeBytes(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    // Some versions of Node leave this range undecoded.
    return new TextDecoder("windows-1252")
      .decode(bytes.subarray(marked ? 3 : 0))
      .replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
  }
}

/**
 * The text of a file however it was saved: UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Latin-1
 * (as Windows extends it). Every line of the result ends in `\n` alone.
 */
export function decodeText(bytes: Uint8Array): string {
  return decodeBytes(bytes)
    .replace(/^\ufeff+/, "")
    .replace(/\r\n?/g, "\n");
}
