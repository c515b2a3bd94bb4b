// Writes each package's public API to docs/api-report/, from the built declarations. With --check it only compares.
// A report also holds the bases of exported types. Any other type that an export refers to must be exported itself, and
// no name may mean two things.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const entryOf = (name) => `dist/${name}/src/index.d.ts`;
const names = readdirSync("dist").filter((name) => name !== "kernels" && existsSync(entryOf(name)));
const program = ts.createProgram(names.map(entryOf), { module: ts.ModuleKind.NodeNext, skipLibCheck: true, types: [] });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const resolve = (symbol) => (symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol);

/** The statements of one package that declare a symbol. */
function statementsOf(symbol, name) {
  return (symbol?.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter(
      (node) => node.parent && ts.isSourceFile(node.parent) && node.parent.fileName.includes(`dist/${name}/src/`),
    );
}

const exportsOf = (name) =>
  checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entryOf(name))));
const isDeclaredHere = (symbol) => [...names, "kernels"].some((name) => statementsOf(symbol, name).length > 0);

const faults = new Set();
const meanings = new Map();
for (const symbol of names.flatMap(exportsOf)) {
  if (!meanings.has(symbol.name)) meanings.set(symbol.name, resolve(symbol));
  else if (meanings.get(symbol.name) !== resolve(symbol)) faults.add(`Two packages export a ${symbol.name}.`);
}
const promised = new Set(names.flatMap(exportsOf).map(resolve));

function reportOf(name) {
  const labels = new Map(exportsOf(name).map((symbol) => [resolve(symbol), symbol.name]));
  const reached = new Set(labels.keys());
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) ? resolve(checker.getSymbolAtLocation(node)) : undefined;
    if (statementsOf(symbol, name).length > 0) reached.add(symbol);
    const isUse = symbol && node.parent.name !== node && !ts.findAncestor(node, ts.isHeritageClause);
    if (isUse && isDeclaredHere(symbol) && !promised.has(symbol)) {
      faults.add(`The API of @anechoic/${name} refers to ${symbol.name}, which is not exported.`);
    }
    ts.forEachChild(node, visit);
  };
  for (const symbol of reached) statementsOf(symbol, name).forEach(visit);
  const entries = [...reached].map((symbol) => {
    const label = labels.get(symbol);
    const lines = statementsOf(symbol, name).map((node) =>
      printer
        .printNode(ts.EmitHint.Unspecified, node, node.parent)
        .replace(/^(export )?(declare )?/, label ? "export " : "")
        .replace(/^ *#private;\n/gm, "")
        .replace(/import\("[^"]*"\)\./g, ""),
    );
    if (label && (label !== symbol.name || lines.length === 0)) lines.push(`export { ${symbol.name} as ${label} };`);
    return { key: `${label ? 0 : 1} ${(label ?? symbol.name).toLowerCase()} ${lines[0]}`, text: lines.join("\n") };
  });
  return `${entries
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ text }) => text)
    .join("\n")}\n`;
}

mkdirSync("docs/api-report", { recursive: true });
for (const name of names) {
  const [file, report] = [`docs/api-report/${name}.txt`, reportOf(name)];
  if (!process.argv.includes("--check")) writeFileSync(file, report);
  else if (!existsSync(file) || readFileSync(file, "utf8") !== report) {
    faults.add(`The API of @anechoic/${name} is not as ${file} has it. If it has only grown, run \`npm run api\`.`);
  }
}
for (const fault of faults) console.error(fault);
