export { combine } from "../vectors/index";
export { addDiagonalRuns, addSparseRows, moveEntries, multiplyEntries } from "./sparse";
