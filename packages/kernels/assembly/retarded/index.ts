export { addAcoustic, planBlocks } from "./acoustic";
export { addElastic } from "./elastic";
export { measureDistances, setPoints, setStencil, setStorage } from "./plan";
