// What other anechoic packages need and users do not. Any release may change it.

export { separatedAngulars } from "./separated-modes.ts";
export { diagonalize } from "./tridiagonal.ts";
export { along, distance, dot, greatest, innerProduct, minus } from "./vectors.ts";
