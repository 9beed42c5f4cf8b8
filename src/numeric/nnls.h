/* Non-negative least squares, by Lawson and Hanson's active-set method. */
#pragma once

#include <glib.h>

typedef struct PsNnls PsNnls;

/* A workspace for up to `capacity` vectors of `dimension` numbers. No solve allocates. */
PsNnls *ps_nnls_new(int dimension, int capacity);
void ps_nnls_free(PsNnls *nnls);

/* Writes the weights ≥ 0 that minimise ‖Σ weights[j] · vectors[j] − target‖², and gives that
 * minimum. The `count` vectors are rows; they may be zero, repeated or dependent. */
double ps_nnls_solve(PsNnls *nnls, int count, const double *vectors, const double *target,
                     double *weights);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsNnls, ps_nnls_free)
