// What other anechoic packages need and users do not. Any release may change it.

export { escapeMarkup } from "./markup.ts";
export { isNear, suggestName } from "./names.ts";
export { Pacer } from "./task.ts";
