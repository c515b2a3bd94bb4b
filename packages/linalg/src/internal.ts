// What other anechoic packages need and users do not. Any release may change it.

export { addMultiple, dot } from "./symmetric-eigen.ts";
export { TripletList } from "./triplets.ts";
