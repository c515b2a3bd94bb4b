// The built command, run as a user runs it.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { anechoic, inProject, runFile, scratchFolder } from "../../../test/support/scattering.ts";
import { OutputFolder } from "../src/files.ts";

const DISC = {
  kind: "scattering",
  wavenumber: 1,
  tolerance: 1e-3,
  obstacles: [{ shape: { type: "circle", radius: 1 } }],
};

describe("anechoic run", () => {
  test("still gives the stored result of the stored problem of format 1, and nothing else", () => {
    const { status, stdout } = anechoic("run", inProject("test/data/format-1/scattering.yaml"), "--json");
    const stored = JSON.parse(readFileSync(inProject("test/data/format-1/scattering.json"), "utf8"));
    const near = (pairs: number[][]): unknown => pairs.map((pair) => pair.map((value) => expect.closeTo(value, 5)));
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      ...stored,
      probes: near(stored.probes),
      farField: near(stored.farField),
      errorEstimate: expect.closeTo(0, 5),
      unknowns: expect.any(Number),
      discretization: { order: expect.any(Number), cells: expect.any(Number), boundary: expect.any(String) },
    });
  });

  test("finds a mesh by a Windows path with spaces, and writes only under --out, where names stay text", () => {
    const folder = scratchFolder();
    mkdirSync(join(folder, "my meshes"));
    copyFileSync(inProject("test/data/meshes/numbers.msh"), join(folder, "my meshes", "é $(a).msh"));
    const keys = "mesh: my meshes\\é $(a).msh\nboundaries: {1: soft, 2: open}\ntitle: <script>../../a</script>";
    writeFileSync(
      join(folder, "p.yaml"),
      `kind: scattering\nwavenumber: 1\ntolerance: 1e-2\n${keys}\noutput: {farField: [0]}`,
    );
    const out = join(folder, "new", "out");
    const { status, stdout } = anechoic("run", join(folder, "p.yaml"), "--out", out);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/error estimate.*F\(0°\).*written/s)]);
    expect(readdirSync(folder).sort()).toEqual(["my meshes", "new", "p.yaml"]);
    expect(readdirSync(out).sort()).toEqual([
      "far-field.csv",
      "far-field.svg",
      "field.png",
      "field.vtu",
      "result.json",
    ]);
    expect(readFileSync(join(out, "far-field.svg"), "utf8")).toContain("&lt;script&gt;../../a");
  });

  test("prints its best result and ends with status 3 if the tolerance is missed", () => {
    const { status, stdout, stderr } = runFile({ ...DISC, discretization: { order: 1, size: 1 } }, "--json");
    expect([status, stderr]).toEqual([3, expect.stringMatching(/error: .*above the tolerance/)]);
    expect(JSON.parse(stdout).warnings).toContainEqual(expect.objectContaining({ code: "tolerance-not-met" }));
  });

  test.skipIf(process.platform === "win32")("leaves earlier files whole if there is no room for new ones", () => {
    const out = scratchFolder();
    const earlier = { "field.vtu": "earlier field", "p.json": JSON.stringify(DISC), "result.json": "earlier result" };
    for (const [name, text] of Object.entries(earlier)) writeFileSync(join(out, name), text);
    const command = [
      process.execPath,
      inProject("packages/cli/bin/anechoic.js"),
      "run",
      join(out, "p.json"),
      "--out",
      out,
    ];
    // A limit on the size of files fails a write half way, as a full disk does.
    const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -f 1; exec "$@"', "sh", ...command], {
      encoding: "utf8",
    });
    expect([status, stderr]).toEqual([3, expect.stringMatching(/Cannot write .*field.vtu: .*as they were/)]);
    expect(Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), "utf8")]))).toEqual(
      earlier,
    );
  });

  test.each([
    [{ ...DISC, "\u001b[2J": 1 }, [], /yaml:1: \ufffd\[2J: There is no such key/],
    [{ ...DISC, obstacles: undefined, mesh: "none.msh" }, [], /mesh: Cannot read .*none.msh: there is no such file/],
    [DISC, ["--out", inProject("package.json/out")], /Cannot write in the folder/],
    [DISC, ["--jsno"], /Did you mean --json/],
    [DISC, ["--ranks", "2"], /Add --solver petsc/],
    [DISC, ["--solver", "petsc", "--launcher", "no-such-launcher -x"], /no-such-launcher is not installed/],
  ])("ends with status 2 on bad input (%#)", (problem, flags, message) => {
    expect(runFile(problem, ...flags)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});

describe("anechoic mesh", () => {
  test("measures a mesh and its groups", () => {
    const near = (value: number): unknown => expect.closeTo(value * Math.PI, 2);
    expect(JSON.parse(anechoic("mesh", inProject("test/data/meshes/numbers.msh"), "--json").stdout)).toMatchObject({
      dimension: 2,
      measure: near(3),
      groups: [
        { name: "1", dimension: 1, measure: near(2) },
        { name: "2", dimension: 1, measure: near(4) },
        { name: "1", dimension: 2, measure: near(3) },
      ],
    });
  });

  test("refuses a file over the limit without reading it", () => {
    const file = join(scratchFolder(), "huge.msh");
    writeFileSync(file, "");
    truncateSync(file, 600_000_000);
    expect(anechoic("mesh", file)).toMatchObject({ status: 2, stderr: expect.stringMatching(/over 500000000 bytes/) });
  });
});

test("no name leads out of the output folder, or onto another name", async () => {
  const folder = scratchFolder();
  const out = await OutputFolder.open(join(folder, "out"));
  const names = ["..", "../a", "a", "%2e.", "..\\a", "/a", "C:a"];
  for (const name of names) await out.save(name, name);
  expect(readdirSync(folder)).toEqual(["out"]);
  expect(readdirSync(out.path)).toHaveLength(names.length);
});
