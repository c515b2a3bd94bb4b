/* Analyses and factors a complex symmetric matrix with sequential MUMPS. Usage: factor_mumps FILE ORDERING
 * The file holds, in this machine's byte order: the size, row starts and columns as int32; real and imaginary parts.
 * Debian's sequential MUMPS is built without METIS, so for "metis" we call it ourselves, and count its time. */
#include <metis.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <zmumps_c.h>

#define ICNTL(i) icntl[(i) - 1]
#define INFOG(i) infog[(i) - 1]
#define RINFOG(i) rinfog[(i) - 1]

static double now(clockid_t clock) {
  struct timespec t;
  clock_gettime(clock, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

static void *take(FILE *file, size_t size, size_t count) {
  void *data = malloc(size * count);
  if (fread(data, size, count, file) != count) exit(2);
  return data;
}

static void run(ZMUMPS_STRUC_C *mumps, int job) {
  mumps->job = job;
  zmumps_c(mumps);
  if (mumps->INFOG(1) >= 0) return;
  fprintf(stderr, "MUMPS job %d failed with %d\n", job, mumps->INFOG(1));
  exit(1);
}

static int *metisOrder(int size, const int *start, const int *column) {
  idx_t *first = calloc(size + 1, sizeof(idx_t)), *neighbours = malloc(start[size] * sizeof(idx_t));
  idx_t *order = malloc(size * sizeof(idx_t)), *place = malloc(size * sizeof(idx_t));
  for (int i = 0, count = 0; i < size; first[++i] = count)
    for (int k = start[i]; k < start[i + 1]; k++)
      if (column[k] != i) neighbours[count++] = column[k];
  METIS_NodeND(&size, first, neighbours, NULL, NULL, order, place);
  for (int i = 0; i < size; i++) place[i]++;
  free(first), free(neighbours), free(order);
  return place;
}

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 2;
  int size = *(int *)take(file, 4, 1), *start = take(file, 4, size + 1), *column = take(file, 4, start[size]);
  double *re = take(file, 8, start[size]), *im = take(file, 8, start[size]);

  ZMUMPS_STRUC_C mumps = {.par = 1, .sym = 2, .comm_fortran = -987654};
  run(&mumps, -1);
  mumps.ICNTL(1) = mumps.ICNTL(2) = mumps.ICNTL(3) = mumps.ICNTL(4) = 0;
  mumps.ICNTL(6) = 0, mumps.ICNTL(12) = 1; /* These matrices need no matching, which only costs time. */
  mumps.n = size;
  mumps.irn = malloc(4ul * start[size]), mumps.jcn = malloc(4ul * start[size]), mumps.a = malloc(16ul * start[size]);
  mumps.nnz = 0;
  for (int i = 0; i < size; i++)
    for (int k = start[i]; k < start[i + 1] && column[k] <= i; k++, mumps.nnz++) {
      mumps.irn[mumps.nnz] = i + 1, mumps.jcn[mumps.nnz] = column[k] + 1;
      mumps.a[mumps.nnz] = (ZMUMPS_COMPLEX){re[k], im[k]};
    }
  free(re), free(im);

  const char *orderings[] = {"amd", "metis", "amf", "scotch", "pord"}; /* by their ICNTL(7) */
  for (int k = 0; k < 5; k++)
    if (strcmp(argv[2], orderings[k]) == 0) mumps.ICNTL(7) = k;
  double wall = now(CLOCK_MONOTONIC), cpu = now(CLOCK_PROCESS_CPUTIME_ID);
  if (mumps.ICNTL(7) == 1) mumps.perm_in = metisOrder(size, start, column);
  run(&mumps, 1);
  double analysis = now(CLOCK_PROCESS_CPUTIME_ID) - cpu;
  run(&mumps, 2);

  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("{\"seconds\": %.3f, \"cpuSeconds\": %.3f, \"analysisSeconds\": %.3f, \"entries\": %.0f, \"flops\": %.0f, "
         "\"peakMB\": %ld}\n",
         now(CLOCK_MONOTONIC) - wall, now(CLOCK_PROCESS_CPUTIME_ID) - cpu, analysis,
         mumps.INFOG(29) < 0 ? -1e6 * mumps.INFOG(29) : mumps.INFOG(29), 4 * mumps.RINFOG(3), usage.ru_maxrss / 1024);
}
