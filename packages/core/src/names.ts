import { closest, distance } from "fastest-levenshtein";

/** The end of a message about an unknown name: the nearest known one if it is near, and the choices. */
export function suggestName(unknown: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return "There are none.";
  const lowered = names.map((name) => name.toLowerCase());
  const nearest = closest(unknown.toLowerCase(), lowered);
  const isNear = distance(unknown.toLowerCase(), nearest) <= Math.max(2, unknown.length / 3);
  const shown = names.slice(0, 20).map((name) => `"${name}"`);
  const choices = `The choices are ${shown.join(", ")}${names.length > shown.length ? ", …" : "."}`;
  return isNear ? `Did you mean "${names[lowered.indexOf(nearest)]}"? ${choices}` : choices;
}
