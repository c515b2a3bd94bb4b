import { readFileSync } from "node:fs";
import { InputError } from "@anechoic/core";
import { measure } from "@anechoic/mesh";
import { expect } from "vitest";

export const sample = (name) => readFileSync(new URL(`../../../meshes/${name}.msh`, import.meta.url));
export const fixture = (name) => readFileSync(new URL(`./data/${name}.msh`, import.meta.url));

/** The measure of each group, to 10 digits. */
export function groupsOf(mesh) {
  const sizes = (kind, groups) =>
    Object.fromEntries(
      [...groups.keys()].map((name) => [name, Number(measure(mesh, { [kind]: name }).toPrecision(10))]),
    );
  return { boundaries: sizes("boundary", mesh.boundaries), regions: sizes("region", mesh.regions) };
}

/** A file of format 2.2 from its lines. */
export function version2(nodes, elements, names = []) {
  const section = (name, lines) => [`$${name}`, lines.length, ...lines, `$End${name}`];
  const body = [...section("Nodes", nodes), ...section("Elements", elements), ...section("PhysicalNames", names)];
  return `${["$MeshFormat", "2.2 0 8", "$EndMeshFormat", ...body].join("\n")}\n`;
}

export function refusal(action) {
  try {
    action();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return error;
  }
  throw new Error("It was not refused.");
}
