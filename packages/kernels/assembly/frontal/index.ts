export { gather, scatter, useBatch } from "./apply";
export * from "./assemble";
export * from "./blocks";
export { frontBytes, openFront } from "./front";
export { contributionBytes, panelBytes, storeContribution, storePanel, storeSchur } from "./panel";
export { allowPivots, factorPanel, smallestPivot } from "./pivot";
export { multiply, multiplyScratch } from "./product";
export { substitute } from "./substitute";
export { updateFront } from "./update";
