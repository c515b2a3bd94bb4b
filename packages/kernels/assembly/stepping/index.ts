export { combine } from "../vectors/index";
export { isUnrolled, subtractCells } from "./cells";
export { advanceState, combineShare, feedFilters, leap, moveEntries, multiplyEntries } from "./passes";
export { addDiagonalRuns, addSparseRows } from "./sparse";
