import type { Contents } from "./contents.ts";
import type { Scanner } from "./scanner.ts";

/** The readers of the sections of format 2, by their keywords in lower case. */
export function version2Sections(scanner: Scanner, contents: Contents): Map<string, () => void> {
  return new Map([
    ["nodes", () => readNodes(scanner, contents, false)],
    ["parametricnodes", () => readNodes(scanner, contents, true)],
    ["elements", () => readElements(scanner, contents)],
  ]);
}

function readNodes(scanner: Scanner, contents: Contents, parametric: boolean): void {
  const count = scanner.count(scanner.textInt("the number of nodes"), "nodes", 4);
  scanner.startData();
  for (let node = 0; node < count; node++) {
    const record = scanner.startRecord();
    contents.readNode(scanner.size("a node tag"));
    if (parametric) {
      const dimension = scanner.int("a dimension");
      scanner.int("an entity tag");
      scanner.skipReals(dimension === 1 || dimension === 2 ? dimension : 0);
    }
    scanner.endRecord(record, "a node");
  }
}

function readElements(scanner: Scanner, contents: Contents): void {
  let left = scanner.count(scanner.textInt("the number of elements"), "elements", 2);
  let groups: readonly number[] = [];
  /** The first tag is the physical group, or 0 for none. The rest name the entity and the partitions. */
  const readGroups = (tags: number): readonly number[] => {
    const group = tags > 0 ? Math.abs(scanner.int("a physical tag")) : 0;
    for (let tag = 1; tag < tags; tag++) scanner.int("a tag");
    if (group !== (groups[0] ?? 0)) groups = group === 0 ? [] : [group];
    return groups;
  };
  scanner.startData();
  while (left > 0) {
    // A line of text is one element. Binary data comes in runs of one type.
    const record = scanner.startRecord();
    const textTag = scanner.layout ? undefined : scanner.size("an element tag");
    const type = contents.readType();
    const run = scanner.layout ? scanner.int("a number of elements") : 1;
    if (run < 0 || run > left) scanner.fail(`a run of ${run} elements starts where ${left} are left.`);
    const tags = scanner.count(scanner.int("the number of tags"), "tags");
    for (let index = 0; index < run; index++) {
      const start = scanner.layout ? scanner.startRecord() : record;
      contents.readElement(textTag ?? scanner.size("an element tag"), type, readGroups(tags), start);
    }
    left -= run;
  }
}
