// Writes src/raster/glyphs.ts from DejaVu Sans 2.37: node scripts/make-glyphs.mjs PATH/DejaVuSans.ttf
import { readFileSync, writeFileSync } from "node:fs";
import opentype from "opentype.js";

const RANGES = [
  [0x20, 0x7e],
  [0xa0, 0x17f], // Accented Latin
  [0x391, 0x3c9], // Greek
  [0x401, 0x457], // Cyrillic
  [0x2070, 0x209c], // Superscripts and subscripts
];
const SYMBOLS = "ϑϕϵ–—‘’“”…′″‖€ℓ←→∂∆∇∑−√∞∫≈≠≤≥⟨⟩\ufffd";
const UNITS = 500;

const file = readFileSync(process.argv[2]);
const font = opentype.parse(file.buffer.slice(file.byteOffset, file.byteOffset + file.length));
const inRanges = RANGES.flatMap(([from, to]) => Array.from({ length: to - from + 1 }, (_, at) => from + at));
const characters = [...String.fromCodePoint(...inRanges), ...SYMBOLS].filter((character) => font.hasChar(character));

const glyphs = characters.map((character) => {
  const glyph = font.charToGlyph(character);
  const path = glyph.getPath(0, 0, UNITS).commands.filter(({ type }) => type !== "Z");
  const steps = path.map(({ type, x1, y1, x, y }) => type + (type === "Q" ? [x1, y1, x, y] : [x, y]).map(Math.round));
  const moving = steps.filter(
    (step, at) => !(step[0] === "L" && steps[at - 1].match(/-?\d+,-?\d+$/)[0] === step.slice(1)),
  );
  return [character, Math.round((glyph.advanceWidth * UNITS) / font.unitsPerEm) + moving.join("")];
});

writeFileSync(
  new URL("../src/raster/glyphs.ts", import.meta.url),
  `// Written by scripts/make-glyphs.mjs. The outlines are those of DejaVu Sans: see LICENSE-FONT.

/** The units in an em. */
export const UNITS = ${UNITS};

/** For each character, its advance and then its outline as an SVG path of M, L and Q steps. */
// biome-ignore format: data
export const GLYPHS: Readonly<Record<string, string>> = ${JSON.stringify(Object.fromEntries(glyphs))};
`,
);
