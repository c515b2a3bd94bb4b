export { Complex, type ComplexArray, complex, complexArray, polar, type Scalar } from "./complex.ts";
