import { Complex, type ComplexArray, complex } from "@anechoic/math";

/** Singular values below this share of the series' norm count as zero. */
const CUT = 1e-14;

/** The x that minimises |A x − b|, for a full-rank A given by columns with b after them, by modified Gram-Schmidt. */
function leastSquares(columns: readonly ComplexArray[]): Complex[] {
  const count = columns.length - 1;
  const shares = columns.slice(0, count).map(({ re, im }, j) => {
    const square = re.reduce((sum, real, i) => sum + real * real + im[i] * im[i], 0);
    return columns.map((later, m) => {
      if (m <= j) return complex(0);
      let [a, b] = [0, 0];
      for (let i = 0; i < re.length; i++) {
        a += (re[i] * later.re[i] + im[i] * later.im[i]) / square;
        b += (re[i] * later.im[i] - im[i] * later.re[i]) / square;
      }
      for (let i = 0; i < re.length; i++) {
        later.re[i] -= a * re[i] - b * im[i];
        later.im[i] -= a * im[i] + b * re[i];
      }
      return new Complex(a, b);
    });
  });
  const x: Complex[] = [];
  for (let j = count - 1; j >= 0; j--)
    x[j] = x.reduce((rest, known, m) => rest.sub(shares[j][m].mul(known)), shares[j][count]);
  return x;
}

export function taylorSum(terms: readonly Complex[]): Complex {
  return terms.reduce((sum, term) => sum.add(term), complex(0));
}

/**
 * The sum of a series by its diagonal Padé approximant: Nicholls and Nigam (2004), (44). The denominator's equations
 * are singular if terms vanish by symmetry or the series starts late, so they are damped in Tikhonov's way.
 */
export function padeSum(terms: readonly Complex[]): Complex {
  const degree = Math.floor((terms.length - 1) / 2);
  const top = terms.length - 1 - degree;
  const norm = Math.hypot(...terms.map((term) => term.abs()));
  if (norm === 0) return complex(0);
  const column = (lag: number): ComplexArray => {
    const [re, im] = [new Float64Array(2 * degree), new Float64Array(2 * degree)];
    for (let i = 0; i < degree; i++)
      ({ re: re[i], im: im[i] } = terms[top + 1 + i - lag].div(lag === 0 ? -norm : norm));
    if (lag > 0) re[degree + lag - 1] = CUT;
    return { re, im };
  };
  const lags = Array.from({ length: degree }, (_, index) => index + 1);
  const denominator = [complex(1), ...leastSquares([...lags, 0].map(column))];
  const partialSums = [terms[0]];
  for (let n = 1; n <= top; n++) partialSums.push(partialSums[n - 1].add(terms[n]));
  return taylorSum(denominator.map((factor, lag) => factor.mul(partialSums[top - lag]))).div(taylorSum(denominator));
}
