/* What the benchmarks share: models, clocks and medians. Any failure ends the program. */
#pragma once

#include "run/run.h"

/* Each figure is the median of this many runs. */
#define REPEATS 15

PsModel *bench_read(const char *path);

/* Runs a method to its end. `settings` is KEY=VALUE pairs with spaces between. */
PsRun *bench_solve(PsModel *model, const char *method, const char *settings,
                   const PsRunOptions *options);

/* Milliseconds, by the clock on the wall and of all threads' processor time. */
double bench_wall_ms(void);
double bench_cpu_ms(void);

/* It reorders the values. */
double bench_median(double *values, int count);
