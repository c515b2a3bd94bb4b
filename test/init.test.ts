import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { problemFileSchema } from "@anechoic/problems";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { anechoic, inProject, scratchFolder } from "./support/scattering.ts";

const isValid = new Ajv({ allowUnionTypes: true, strictTypes: false }).compile(await problemFileSchema());
const read = (path) => parse(readFileSync(path, "utf8"));

test.each(readdirSync(inProject("examples/problems")).filter((name) => name.endsWith(".yaml")))(
  "the schema takes %s",
  (name) => {
    expect(isValid(read(inProject(`examples/problems/${name}`))), JSON.stringify(isValid.errors)).toBe(true);
  },
);

test.each([
  { wavenumbr: 1 },
  { kind: "scatter" },
  { endTime: 1 },
  { boundaries: { outer: "impedance" } },
  { obstacles: [{ shape: { type: "circle" } }] },
  { output: { probes: 3 } },
])("the schema refuses %j", (change) => {
  expect(isValid({ ...read(inProject("examples/problems/kite.yaml")), ...change })).toBe(false);
});

test.each(["scattering", "waveguide", "transient", "flow"])(
  "init writes a %s problem that solves, and never overwrites it",
  (kind) => {
    const file = join(scratchFolder(), "new/first try.yaml");
    expect(anechoic("init", file, "--kind", kind).status).toBe(0);
    expect(isValid(read(file))).toBe(true);
    expect(read(join(file, "../anechoic.schema.json")).required).toEqual(["kind"]);
    const { errorEstimate, warnings } = JSON.parse(anechoic("run", file, "--json").stdout);
    expect(errorEstimate).toBeLessThan(read(file).tolerance);
    expect(warnings).toEqual([]);
    expect(anechoic("init", file)).toMatchObject({ status: 2, stderr: expect.stringContaining("there already") });
  },
);
