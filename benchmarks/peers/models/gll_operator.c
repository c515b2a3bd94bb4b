// load -= K u on a grid of spectral cells by sum factorisation, with a full metric stored at every node.
// Compile with -DDIM=2|3 -DN=<nodes along a line> -DLANES=1|4. One lane is the plain loop; four put a cell in each
// lane of an AVX2 register. The argument is the number of cells along a side. It prints million unknowns per second.
#include <immintrin.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define SIZE (DIM == 2 ? N * N : N * N * N)
#define ENTRIES (DIM * (DIM + 1) / 2)
#define UNROLL _Pragma("GCC unroll 16")

#if LANES == 4
typedef __m256d real;
#define GATHER(u, at) _mm256_set_pd(u[at[3]], u[at[2]], u[at[1]], u[at[0]])
#define LANE(value, lane) (value)[lane]
#else
typedef double real;
#define GATHER(u, at) u[at[0]]
#define LANE(value, lane) (value)
#endif

static real slopes[N][N];

// to = D from, or to += Dᵀ from, on every line along the axis that has the given stride.
static inline __attribute__((always_inline)) void along(int stride, int transposed, const real *from, real *to) {
  for (int outer = 0; outer < SIZE; outer += stride * N)
    for (int start = outer; start < outer + stride; start++) {
      real line[N];
      UNROLL for (int k = 0; k < N; k++) line[k] = from[start + k * stride];
      UNROLL for (int i = 0; i < N; i++) {
        real sum = transposed ? to[start + i * stride] + slopes[0][i] * line[0] : slopes[i][0] * line[0];
        UNROLL for (int k = 1; k < N; k++) sum += (transposed ? slopes[k][i] : slopes[i][k]) * line[k];
        to[start + i * stride] = sum;
      }
    }
}

static void apply(int groups, const int *places, const real *metrics, const double *u, double *load) {
  static const int stride[] = {1, N, N * N};
  static real nodal[SIZE], flux[DIM][SIZE];
  for (int group = 0; group < groups; group++, places += SIZE * LANES, metrics += SIZE * ENTRIES) {
    for (int node = 0; node < SIZE; node++) nodal[node] = GATHER(u, (places + node * LANES));
    UNROLL for (int axis = 0; axis < DIM; axis++) along(stride[axis], 0, nodal, flux[axis]);
    for (int node = 0; node < SIZE; node++) {
      real slope[DIM];
      UNROLL for (int axis = 0; axis < DIM; axis++) slope[axis] = flux[axis][node];
      UNROLL for (int a = 0; a < DIM; a++) {
        real sum = metrics[node * ENTRIES + a * (a + 1) / 2] * slope[0];
        UNROLL for (int b = 1; b < DIM; b++)
          sum += metrics[node * ENTRIES + (a > b ? a * (a + 1) / 2 + b : b * (b + 1) / 2 + a)] * slope[b];
        flux[a][node] = sum;
      }
      nodal[node] = (real){0};
    }
    UNROLL for (int axis = 0; axis < DIM; axis++) along(stride[axis], 1, flux[axis], nodal);
    for (int node = 0; node < SIZE; node++)
      UNROLL for (int lane = 0; lane < LANES; lane++) load[places[node * LANES + lane]] -= LANE(nodal[node], lane);
  }
}

int main(int count, char **words) {
  int side = count > 1 ? atoi(words[1]) : 8, row = side * (N - 1) + 1;
  int cells = DIM == 2 ? side * side : side * side * side, unknowns = DIM == 2 ? row * row : row * row * row;
  if (cells % LANES) return 2;
  int *places = malloc(sizeof(int) * cells * SIZE);
  double *metrics = aligned_alloc(32, sizeof(double) * cells * SIZE * ENTRIES);
  double *u = malloc(sizeof(double) * unknowns), *load = calloc(unknowns, sizeof(double));
  for (int cell = 0; cell < cells; cell++)
    for (int node = 0; node < SIZE; node++) {
      int place = 0;
      for (int axis = 0, c = cell, n = node, step = 1; axis < DIM; axis++, c /= side, n /= N, step *= row)
        place += (c % side * (N - 1) + n % N) * step;
      places[(cell / LANES * SIZE + node) * LANES + cell % LANES] = place;
    }
  // The time does not depend on the values.
  for (long at = 0; at < (long)cells * SIZE * ENTRIES; at++) metrics[at] = drand48();
  for (int at = 0; at < unknowns; at++) u[at] = drand48();
  for (int at = 0; at < N * N; at++) slopes[at / N][at % N] = (real){0} + drand48();
  double best = 1e9;
  for (int repeat = 0; repeat < 8; repeat++) {
    clock_t start = clock();
    for (int product = 0; product < 5; product++) apply(cells / LANES, places, (real *)metrics, u, load);
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / 5;
    if (seconds < best) best = seconds;
  }
  printf("%f %g\n", unknowns / best / 1e6, load[unknowns / 2]);
}
