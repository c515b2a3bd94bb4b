// Writes each package's public API to docs/api-report/, from the built declarations. With --check it only compares.
// A report also holds the types that exports refer to, since programs depend on their shapes too.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const entryOf = (name) => `dist/${name}/src/index.d.ts`;
const names = readdirSync("dist").filter((name) => existsSync(entryOf(name)));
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

function reportOf(name) {
  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entryOf(name))));
  const labels = new Map(exported.map((symbol) => [resolve(symbol), symbol.name]));
  const reached = new Set(labels.keys());
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) ? resolve(checker.getSymbolAtLocation(node)) : undefined;
    if (statementsOf(symbol, name).length > 0) reached.add(symbol);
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
    console.error(`The API of @anechoic/${name} is not as ${file} has it. If it has only grown, run \`npm run api\`.`);
    process.exitCode = 1;
  }
}
