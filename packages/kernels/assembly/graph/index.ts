export { dissect } from "./dissect";
export { findFronts } from "./fronts";
export { makeGraph } from "./graph";
export { holdBack, postorder } from "./tree";
