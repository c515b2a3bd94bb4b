import { closest, distance } from "fastest-levenshtein";

/** Whether a word may be a misspelling of a name. */
export function isNear(word: string, name: string): boolean {
  return distance(word.toLowerCase(), name.toLowerCase()) <= Math.max(Math.min(2, word.length - 1), word.length / 3);
}

/** The end of a message about an unknown name: the nearest known one if it is near, and the choices. */
export function suggestName(unknown: string, known: Iterable<string>): string {
  const names = [...known];
  if (names.length === 0) return "There are none.";
  const lowered = names.map((name) => name.toLowerCase());
  const nearest = closest(unknown.toLowerCase(), lowered);
  const shown = names.slice(0, 20).map((name) => `"${name}"`);
  const choices = `The choices are ${shown.join(", ")}${names.length > shown.length ? ", …" : "."}`;
  return isNear(unknown, nearest) ? `Did you mean "${names[lowered.indexOf(nearest)]}"? ${choices}` : choices;
}
