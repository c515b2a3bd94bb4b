export { combine, norm } from "../vectors/index";
export { mapSpectra } from "./fourier";
export { solveTridiagonal } from "./lines";
export { sweepTiles } from "./tiles";
