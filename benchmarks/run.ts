// npm run bench [-- NAME…]: runs each benchmark, or the named ones. Nothing else should be running.
import { readdirSync } from "node:fs";

const known = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".ts") && file !== "run.ts")
  .map((file) => file.slice(0, -3));
const asked = process.argv.slice(2).filter((word) => !word.startsWith("--"));
const unknown = asked.find((name) => !known.includes(name));
if (unknown) {
  console.error(`No benchmark is called "${unknown}". They are: ${known.join(", ")}.`);
  process.exit(2);
}
for (const name of asked.length > 0 ? asked : known) {
  console.log(`\n=== ${name}`);
  const benchmark: { run(): Promise<void> } = await import(`./${name}.ts`);
  await benchmark.run();
}
