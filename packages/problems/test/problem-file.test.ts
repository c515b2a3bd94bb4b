import { InputError } from "@anechoic/core";
import { describe, expect, test } from "vitest";
import { ProblemDocument, validate } from "../src/file/document.ts";
import { documentLimits } from "../src/file/limits.ts";
import { runProblemFile } from "../src/index.ts";
import { scatteringSchema } from "../src/scattering/schema.ts";

const CLEAN = `kind: scattering
title: Écran
wavenumber: 1.5
mesh: my meshes/écran.msh
boundaries:
  paroi é: soft
  outer: { type: dtn, modes: 20 }
tolerance: 1e-6
output:
  probes: [[2, 0], [0, 40]]
  farField: [0, 90]
`;

const plain = (file: Uint8Array | string): Promise<unknown> => new ProblemDocument(file, "p").read();
const read = async (file: Uint8Array | string): Promise<unknown> => validate(scatteringSchema, await plain(file));
const utf16 = (text: string): Buffer => Buffer.from(text, "utf16le");

async function refusalOf(file: string): Promise<string> {
  const error = await runProblemFile(file, { name: "p" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

describe("a problem file", () => {
  test.each([
    ["Windows-1251", "c4e8f1ea", true],
    ["GBK", "d4b2c5cc", true],
    ["Shift JIS", "836583588367", true],
    ["Windows-1250", "4b6fb36f", true],
    ["Latin-1", Buffer.from("Größe à 30°, «été» ±2 µm³", "latin1").toString("hex"), false],
    ["UTF-8", Buffer.from("Диск 圆盘 «à»").toString("hex"), false],
  ])("with a title in %s is warned of only if that is garbled", async (_, title, isGarbled) => {
    const keys = "kind: scattering\nwavenumber: 1\ntolerance: 0.1\nobstacles: [{shape: {type: circle, radius: 1}}]";
    const file = Buffer.concat([Buffer.from(`${keys}\ntitle: `), Buffer.from(title, "hex")]);
    const { result } = await runProblemFile(file);
    expect(result.warnings.map(({ code }) => code)).toEqual(isGarbled ? ["code-page"] : []);
  });

  test.each<[string, (text: string) => Uint8Array | string | Promise<string>]>([
    ["a byte-order mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", (text) => utf16(`\ufeff${text}`)],
    ["big-endian UTF-16 without a mark", (text) => utf16(text).swap16()],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
    ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
    ["CR alone", (text) => text.replaceAll("\n", "\r")],
    ["blank lines and trailing spaces", (text) => `\n${text.replaceAll("\n", " \t \n  \n")}`],
    ["hard spaces", (text) => text.replace(/^ {2}|(?<=:) /gm, (spaces) => "\u00a0".repeat(spaces.length))],
    ["capitals", (text) => text.replace(/kind|scattering|soft|type|dtn|farField|e-6/g, (word) => word.toUpperCase())],
    ["numbers as text and formulas", (text) => text.replace("1e-6", '"1E-06"').replace("1.5", "3/2")],
    ["document markers and comments", (text) => `# A note [\n---\n${text}...\n`],
    ["a last empty document", (text) => `${text}---\n`],
    ["empty keys", (text) => `${text}discretization:\n`],
    [
      "aliases and merges",
      (text) => text.replace("[2, 0], [0,", "[2, &o 0], [*o,").replace("modes: 20", "<<: { modes: 20, type: open }"),
    ],
    ["JSON", async (text) => JSON.stringify(await plain(text), null, "\t")],
    ["JSON with a trailing comma", async (text) => JSON.stringify(await plain(text)).replace(/}$/, ",}")],
  ])("reads the same with %s", async (_, save) => {
    expect(await read(await save(CLEAN))).toEqual(await read(CLEAN));
  });

  test("keeps the spelling of names", async () => {
    expect(await plain("{ 01: a, 1.0: b, null: c, constructor: d }")).toEqual({
      "01": "a",
      "1.0": "b",
      null: "c",
      constructor: "d",
    });
  });

  test.each([
    ["1.5", "1,5", /^p:3: wavenumber.*"1,5" is ambiguous/],
    ["modes: 20", "radius: 2,5", /^p:7: "2,5" is ambiguous/],
    ["[2, 0]", "[2,5, 0,5]", /^p:10: output.probes\[0\]: .*decimal points, not commas/],
    ["farField", "farFeild", /^p:11: output.farFeild: .*Did you mean "farField"/],
    ["wavenumber", "wavenumer", /^p:3: .*Did you mean "wavenumber"/],
    ["soft", "sotf", /^p:6: boundaries.paroi é: .*Did you mean "soft"/],
    ["scattering", "scatering", /^p:1: kind: .*Did you mean "scattering"/],
    ["kind", "knid", /^p:1: .*"kind"/],
    ["wavenumber: 1.5", "", /^p:1: wavenumber: It must be a number, or \[re, im\], but is missing/],
    ["title: Écran", "// A note", /^p:2: .*Comments start with #/],
    ["1e-6", ".nan", /^p:8: tolerance: It must be a positive number/],
    ["title: Écran", "tolerance: 1", /^p:8: The key "tolerance" is given twice/],
    ["title: Écran", "Tolerance: 1", /^p:2: .*given twice/],
    ["title: Écran", "version: 2", /^p:2: version: The file is newer/],
    ["wavenumber: 1.5", "wavenumber:1.5", /^p:3: A key needs a colon and then a space/],
    ["modes: 20", "modes:20", /^p:7: .*A key needs a colon and then a space/],
    ["modes: 20", "modes: max(1, 20)", /^p:7: .*Put a formula in quotes/],
    ["1.5", "1.5 + 0.1i", /^p:3: .*complex number as \[re, im\]/],
    ["1.5", "30°", /^p:3: .*Leave the unit out/],
    ["  probes", "\tprobes", /^p:10: Indent with spaces/],
    ["my meshes/écran.msh", '"C:\\meshes\\a.msh"', /^p:4: .*backslash/],
    ["1.5", "1 < 2 ? 1 : 2", /^p:3: .*in quotes/],
    ["1.5", "!!js/function f", /^p:3: Unresolved tag/],
    ["[0, 90]", "[0, 90", /^p:1[12]: /],
    ["[0, 90]", "&a [*a]", /^p:11: No value above is called &a/],
    ["output:", "---\noutput:", /^p:9: A second document/],
    ["paroi é", "__proto__", /^p:6: No key can be called/],
    [CLEAN, "", /this is empty/],
    [CLEAN, "$MeshFormat\n", /is a mesh/],
    [CLEAN, '{\n"kind": "scattering",\n"kind": "transient"}', /^p:3: The key "kind" is given twice/],
  ])("with %j as %j is refused at its line", async (from, to, message) => {
    expect(await refusalOf(CLEAN.replace(from, () => to))).toMatch(message);
  });

  const levels = Array.from({ length: 30 }, (_, k) => k + 1);
  test.each([
    ["bytes", "#".repeat(documentLimits.bytes + 1), /the limit for a problem file/],
    ["brackets", `["#", ${"[".repeat(1e5)}`, /nest over 64/],
    ["brackets in JSON", "[".repeat(70) + "]".repeat(70), /nest over 64/],
    ["indentation", Array.from({ length: 70 }, (_, k) => `${" ".repeat(k)}a:`).join("\n"), /nest over 64/],
    ["depth of aliases", `- &0 1\n${levels.map((k) => `- &${k} [[[*${k - 1}]]]`).join("\n")}`, /nest over 64/],
    ["aliases", `- &0 1\n${levels.map((k) => `- &${k} [*${k - 1}, *${k - 1}]`).join("\n")}`, /aliases written out/],
    [
      "merges",
      `- &0 {}\n${levels.map((k) => `- &${k} {<<: [*${k - 1}, *${k - 1}]}`).join("\n")}`,
      /aliases written out/,
    ],
    ["tokens", "\n".repeat(documentLimits.tokens + 1), /the limit for YAML/],
    [
      "faults",
      JSON.stringify({ kind: "scattering", wavenumber: 1, output: { probes: Array(150_000).fill(1) } }),
      /probes\[0\]/,
    ],
  ])("with too many %s is refused", async (_, file, message) => {
    expect(await refusalOf(file)).toMatch(message);
  });
});
