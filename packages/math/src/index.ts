export { Complex, type ComplexArray, complex, complexArray, polar, type Scalar } from "./complex.ts";
export { jacobiPolynomials, type ValuesAndDerivatives } from "./jacobi.ts";
export { lagrangeBasis } from "./lagrange.ts";
export { gaussJacobiRule, gaussRule, type Interval, lobattoRule, type Rule } from "./quadrature.ts";
