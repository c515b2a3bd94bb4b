import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import { InputError, requireChoice } from "@anechoic/core";
import { problemFileSchema } from "@anechoic/problems";
import { OutputFolder } from "./files.ts";
import { TEMPLATES } from "./templates.ts";
import { printSummary } from "./terminal.ts";

const SCHEMA = "anechoic.schema.json";

/** `anechoic init`. The first line of the file leads editors to the schema beside it. */
export async function init(file: string, { kind }: { readonly kind: string }): Promise<void> {
  const template = TEMPLATES[requireChoice("The kind", kind, Object.keys(TEMPLATES))];
  if (existsSync(file)) throw new InputError("file-exists", `${file} is there already. Give another name.`);
  const folder = await OutputFolder.open(dirname(file));
  await folder.save(basename(file), `# yaml-language-server: $schema=${SCHEMA}\n${template}`);
  await folder.save(SCHEMA, `${JSON.stringify(await problemFileSchema())}\n`);
  printSummary([
    ["written", `${folder.written.join(" and ")} in ${folder.path}`],
    ["next", `anechoic run ${file} --out results`],
  ]);
}
