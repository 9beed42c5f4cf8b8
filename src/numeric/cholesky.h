/* Cholesky factors, A = L Lᵀ. Unlike GSL's, this factorisation can be stopped, passes over the
 * zeros that open each row, and says in which direction a matrix fails to be positive. */
#pragma once

#include "numeric/stop.h"

typedef struct {
    int size;
    int rank;        /* the rows factored; less than `size` after a failure */
    double *rows;    /* L below its diagonal */
    double *inverse; /* of L's diagonal */
    int *first;      /* the first column of each row that is not zero */
} PsCholesky;

/* Room for matrices of up to `capacity` rows. */
PsCholesky *ps_cholesky_new(int capacity);
void ps_cholesky_free(PsCholesky *factor);

/* Factors matrix + shift · I, reading the lower triangle. False if that is not safely positive
 * definite, or if the stop is due. Costs size³/6 multiplications at most. */
bool ps_cholesky_factor(PsCholesky *factor, int size, const double *matrix, double shift,
                        const PsStop *stop);

/* x ← L⁻¹ x */
void ps_cholesky_forward(const PsCholesky *factor, double *x);

/* x ← L⁻ᵀ x */
void ps_cholesky_backward(const PsCholesky *factor, double *x);

/* After a failure, writes a direction in which the shifted matrix does not curve upward. */
void ps_cholesky_weak_direction(const PsCholesky *factor, double *direction);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsCholesky, ps_cholesky_free)
