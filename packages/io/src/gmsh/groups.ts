import type { Warning } from "@anechoic/core";
import type { Contents, Element } from "./contents.ts";

const KINDS = ["point", "curve", "surface", "volume"];

/**
 * The members of each physical group of one dimension, by name, in the order of their tags. `members` says what each
 * of the elements has become in the mesh, or is negative if it has no place there.
 */
export function collectGroups(
  contents: Contents,
  dimension: number,
  elements: readonly Element[],
  members: ArrayLike<number>,
  warnings: Warning[],
): Map<string, Int32Array> {
  const names = contents.names[dimension];
  const byTag = new Map<number, number[]>([...names.keys()].map((tag) => [tag, []]));
  elements.forEach(({ groups }, index) => {
    for (const tag of groups) {
      const list = byTag.get(tag);
      if (list) list.push(members[index]);
      else byTag.set(tag, [members[index]]);
    }
  });
  const taken = new Set(names.values());
  const byName = new Map<string, number[][]>();
  for (const [tag, list] of [...byTag].sort(([first], [second]) => first - second)) {
    const name = names.get(tag) ?? (taken.has(String(tag)) ? `${KINDS[dimension]} ${tag}` : String(tag));
    const lists = byName.get(name) ?? [];
    lists.push(list);
    byName.set(name, lists);
  }
  const groups = new Map<string, Int32Array>();
  for (const [name, lists] of byName) {
    const listed = Int32Array.from(lists.length === 1 ? lists[0] : lists.flat()).sort();
    const kept = listed.filter((member, index) => member >= 0 && member !== listed[index - 1]);
    if (kept.length > 0) groups.set(name, kept);
    const warning = doubtAbout(`Physical ${KINDS[dimension]} "${name}"`, listed);
    if (warning) warnings.push(warning);
  }
  return groups;
}

function doubtAbout(group: string, sorted: Int32Array): Warning | undefined {
  if (sorted.length === 0) {
    const remedy = "Format 2.2 loses its groups under -save_all (Mesh.SaveAll): save without that, or as format 4.1.";
    return { code: "empty-group", message: `${group} has no elements, and is left out. ${remedy}` };
  }
  const loose = sorted.findLastIndex((member) => member < 0) + 1;
  if (loose === 0) return undefined;
  const fault = `${loose} of its ${sorted.length} elements are not sides of cells, and are left out`;
  const remedy = "Embed it in the region that it crosses, or put the region that it bounds in a physical group.";
  return { code: "loose-boundary", message: `${group}: ${fault}. ${remedy}` };
}

/** Warns of named groups that are neither regions nor boundaries, such as points in a plane mesh. */
export function warnOfUnusedGroups({ names }: Contents, meshDimension: number, warnings: Warning[]): void {
  names.forEach((byTag, dimension) => {
    if (byTag.size === 0 || dimension === meshDimension || dimension === meshDimension - 1) return;
    const shown = [...byTag.values()].slice(0, 5).map((name) => `"${name}"`);
    const list = `${shown.join(", ")}${byTag.size > shown.length ? ", …" : ""}`;
    const reason = `a mesh of dimension ${meshDimension} has them neither as regions nor as boundaries`;
    warnings.push({
      code: "unused-group",
      message: `Physical ${KINDS[dimension]}s are left out (${list}): ${reason}.`,
    });
  });
}
