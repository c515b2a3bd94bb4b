// The linearized Euler equations on a periodic square: DRP differences and LDDRK56, as a plain loop.
// Usage: euler CELLS STEPS. Prints the CPU seconds of the steps, and the pressure at the centre.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define GHOSTS 3
#define SLOPE(f, s) \
  (0.770882380518 * (f[k + s] - f[k - s]) - 0.166705904415 * (f[k + 2 * s] - f[k - 2 * s]) + \
   0.020843142770 * (f[k + 3 * s] - f[k - 3 * s]))

static const double MACH = 0.5, STEP = 0.5;
static const double POLYNOMIALS[2][7] = {{1, 1, 0.5, 1. / 6, 1. / 24, 0.0036105},
                                         {1, 1, 0.5, 1. / 6, 1. / 24, 0.0121101, 0.00285919}};

static void wrap(long n, double *f) {
  long w = n + 2 * GHOSTS;
  for (long j = GHOSTS; j < n + GHOSTS; j++)
    for (long g = 0; g < GHOSTS; g++) {
      f[j * w + g] = f[j * w + n + g];
      f[j * w + n + GHOSTS + g] = f[j * w + GHOSTS + g];
    }
  memcpy(f, f + n * w, GHOSTS * w * sizeof(double));
  memcpy(f + (n + GHOSTS) * w, f + GHOSTS * w, GHOSTS * w * sizeof(double));
}

// out = base + scale * rate(in)
static void stage(long n, double *in, const double *base, double *out, double scale) {
  long w = n + 2 * GHOSTS, size = w * w;
  double *r = in, *u = in + size, *v = in + 2 * size, *p = in + 3 * size;
  for (int field = 0; field < 4; field++) wrap(n, in + field * size);
  for (long j = GHOSTS; j < n + GHOSTS; j++) {
#pragma GCC ivdep
    for (long k = j * w + GHOSTS; k < j * w + GHOSTS + n; k++) {
      double ux = SLOPE(u, 1), px = SLOPE(p, 1), dilatation = ux + SLOPE(v, w);
      out[k] = base[k] - scale * (MACH * SLOPE(r, 1) + dilatation);
      out[k + size] = base[k + size] - scale * (MACH * ux + px);
      out[k + 2 * size] = base[k + 2 * size] - scale * (MACH * SLOPE(v, 1) + SLOPE(p, w));
      out[k + 3 * size] = base[k + 3 * size] - scale * (MACH * px + dilatation);
    }
  }
}

int main(int count, char **words) {
  if (count != 3) return 2;
  long n = atol(words[1]), steps = atol(words[2]), w = n + 2 * GHOSTS, size = w * w;
  double *state = calloc(12 * size, sizeof(double)), *trials[2] = {state + 4 * size, state + 8 * size};
  for (long k = 0; k < size; k++) {
    double x = k % w - GHOSTS - n / 2, y = k / w - GHOSTS - n / 2;
    state[k] = state[k + 3 * size] = 1 + exp(-(x * x + y * y) / 25);
  }
  clock_t start = clock();
  for (long step = 0; step < steps; step++) {
    const double *c = POLYNOMIALS[step % 2];
    double *in = state;
    for (int power = 5 + step % 2; power > 0; power--) {
      double *out = power == 1 ? state : trials[power % 2];
      stage(n, in, state, out, STEP * c[power] / c[power - 1]);
      in = out;
    }
  }
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  printf("{\"seconds\": %g, \"pressure\": %.15g}\n", seconds, state[3 * size + (n / 2 + GHOSTS) * (w + 1)]);
}
