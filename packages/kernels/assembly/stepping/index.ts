export { combine, norm } from "../vectors/index";
export { isUnrolled, subtractCells } from "./cells";
export { advanceState, combineShare, feedFilter, leap, moveEntries, multiplyEntries } from "./passes";
export { addPackedProduct, packMatrix } from "./sparse";
