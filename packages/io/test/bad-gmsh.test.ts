import { InputError } from "@anechoic/core";
import fc from "fast-check";
import { expect, test } from "vitest";
import { gmshLimits } from "../src/gmsh/limits.ts";
import { readGmsh } from "../src/index.ts";
import { fixture, refusal, sample, version2 } from "./support.ts";

const nodes = ["1 0 0 0", "2 1 0 0", "3 0 1 0"];
const triangle = ["7 2 0 1 2 3"];
const good = version2(nodes, triangle);
const header = "$MeshFormat\n4.1 0 8\n$EndMeshFormat\n";

test.each(
  [
    ["", /a\.msh is empty/],
    ["Point(1) = {0, 0, 0};", /not a Gmsh mesh.*mesh it first/],
    [header, /ends at line 3.*without a mesh/],
    ["$NOD\n", /format 1 is not supported/],
    [good.replace("2.2", "3"), /line 2: format 3 is not supported/],
    [good.replace("2.2 0", "2.2 1"), /says that the file is binary/],
    [
      good.replace("2 1 0 0", "2 1,5 0 0"),
      /line 7: expected a coordinate, but found "1,5". Write decimals with a point/,
    ],
    [good.replace("2 1 0 0", "2 1,5 0 0").replaceAll("\n", "\r\n"), /line 7/],
    [good.replace("2 1 0 0", "2 nan 0 0"), /line 7.*"nan"/],
    [good.replace("2 1 0 0", "2 1e999 0 0"), /line 7: a coordinate is Infinity/],
    [good.replace("2 1 0 0", "2 1 0"), /line 7: this line has too few or too many numbers for a node/],
    [good.replace("$Nodes\n3", "$Nodes\n4"), /line 9.*holds less than its counts announce/],
    [good.replace("$Nodes\n3", "$Nodes\n2"), /line 8: expected \$EndNodes/],
    [good.replace("$Nodes\n3", "$Nodes\n-3"), /line 5: the number of nodes is -3/],
    [good.replace("$Nodes\n3", "$Nodes\n99999999999"), /line 5: 99999999999 nodes are announced, and the limit/],
    [
      `${header}$Nodes\n1 7000000 1 9\n$EndNodes\n`,
      /ends at line 6, too soon for the 7000000 nodes announced at line 5/,
    ],
    [version2([...nodes, "2 5 5 0"], triangle), /line 9: node 2 is listed twice/],
    [version2(nodes, ["7 2 0 1 2 4"]), /line 12: element 7 has node 4/],
    [version2(nodes, ["7 2 0 1 2 2"]), /Element 7.*one node at two/],
    [version2(nodes, ["7 7 0 1 2 3 1 2"]), /line 12: pyramids are not supported/],
    [version2(nodes, ["7 500 0 1"]), /element type 500/],
    [version2(nodes, []), /no cells/],
    [version2(nodes, ["1 1 1 1 1 2", "2 1 1 1 2 3"]), /Physical Surface/],
    [version2(["1 0 0 0", "2 1 0 0", "3 0 1 1"], triangle), /does not lie in a plane.*Physical Volume/],
    [version2([...nodes, "4 0.5 0.9 0", "5 0.5 0.5 0", "6 0 0.5 0"], ["7 9 0 1 2 3 4 5 6"]), /folded cell: triangle 7/],
    [version2(nodes, triangle, ["outer"]), /line 16: expected a dimension, a tag and a name/],
    [
      Buffer.from(sample("annulus-tri2-v41-binary").toString("latin1").replaceAll("\n", "\r\n"), "latin1"),
      /line endings/,
    ],
    [new Uint8Array(gmshLimits.bytes + 1), /the limit is 500000000/],
  ].map(([file, message]) => ({ file, message })),
)("a refusal says $message", ({ file, message }) => {
  const error = refusal(() => readGmsh(file, { name: "a.msh" }));
  expect(error.message).toMatch(message);
  expect(error.message).toMatch(/^a\.msh/);
});

test.each(["plate-v41", "plate-v22", "plate-parametric-v22-binary", "plate-parts-v41-binary"])(
  "%s says where it ends, wherever it is cut",
  (name) => {
    const file = fixture(name);
    for (let end = 13; end < file.indexOf("$EndElements") + 12; end += 7) {
      const cut = file.subarray(0, end);
      const isBinary = name.endsWith("binary") && end >= 20;
      const place = isBinary ? `byte ${end}` : `line ${String(cut).trimEnd().split("\n").length}`;
      expect(refusal(() => readGmsh(cut, { name })).message).toContain(`${name} ends at ${place},`);
    }
  },
);

test("mutated files load or are refused with an InputError", () => {
  const names = ["v41", "v40", "v22", "parametric-v22-binary", "parts-v41", "parts-v41-binary", "raised-v41"];
  const files = [...names.map((name) => `plate-${name}`), "tube-prism2-serendipity"].map((name) =>
    fixture(name).toString("latin1"),
  );
  const words = [
    "",
    "0",
    "-1",
    "3",
    "15",
    " ",
    "\n",
    "$",
    "1e308",
    "4294967296",
    "\xff\xff\xff\x7f",
    "\0\0",
    "$Nodes\n",
  ];
  const insert = fc.oneof(
    fc.constantFrom(...words),
    fc.nat(255).map((byte) => String.fromCharCode(byte)),
  );
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(4), insert), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...files), edits, (file, changes) => {
    const mutant = changes.reduce(
      (text, [at, cut, word]) => text.slice(0, at % text.length) + word + text.slice((at % text.length) + cut),
      file,
    );
    try {
      return readGmsh(Buffer.from(mutant, "latin1")).mesh.vertices.every(Number.isFinite);
    } catch (error) {
      if (error instanceof InputError) return true;
      throw error;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});
