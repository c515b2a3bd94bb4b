import type { Warning } from "@anechoic/core";

/** Windows-1252 at the bytes 0x80 to 0x9f, where Latin-1 has only control codes. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** The encoding of UTF-16 text, known by its byte-order mark or by the zero bytes of its first two characters. */
export function utf16Encoding(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [a, b, c, d] = bytes;
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

function decodeUnicode(bytes: Uint8Array): string | undefined {
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeLatin(bytes: Uint8Array): string {
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  // Some versions of Node leave this range undecoded.
  return new TextDecoder("windows-1252")
    .decode(bytes.subarray(marked ? 3 : 0))
    .replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252[code.charCodeAt(0) - 0x80]);
}

/**
 * The text of a file however it was saved: UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Latin-1
 * (as Windows extends it). Every line of the result ends in `\n` alone.
 */
export function decodeText(bytes: Uint8Array): string {
  return (decodeUnicode(bytes) ?? decodeLatin(bytes)).replace(/^\ufeff+/, "").replace(/\r\n?/g, "\n");
}

/** What other code pages look like when they are read as Latin-1, and Western words do not. */
const GARBLED = [
  // Cyrillic, Greek, Chinese and Korean have no ASCII between their letters.
  /[^\0-\x7f\xa0«»“”‘’–—…]{3}|(?<![a-z\d])[^\0-\x7f\xa0]{2,}(?![a-z\d])/i,
  // The first bytes of Japanese characters.
  /[\x81-\x9f‚ƒˆ‹˜†‡]|[a-z][‰•][a-z]/i,
  // Central European letters fall on signs.
  /[a-z][£¥¯³¹¾¿][a-z]/i,
];

/** A warning if some text came from bytes that are neither Unicode nor, by the look of it, Latin-1. */
export function codePageWarnings(bytes: Uint8Array, text: string): Warning[] {
  const word = text.split(/[ \t\n",]/).find((own) => GARBLED.some((pattern) => pattern.test(own)));
  if (word === undefined || decodeUnicode(bytes) !== undefined) return [];
  const fault = `"${word.slice(0, 40)}" is read as Latin-1, but looks like text in another code page.`;
  return [{ code: "code-page", message: `${fault} Save the file as UTF-8.` }];
}
