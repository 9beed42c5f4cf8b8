/* Strictly convex quadratic programs, by the dual active-set method of Goldfarb and Idnani. */
#pragma once

#include "numeric/cholesky.h"

/* Minimise ½ xᵀ H x + gradientᵀ x + Σ caps[i] · (violation of row i), within the bounds.
 *
 * The constraints are the rows, then the variables. A cap is the most that a row's multiplier may
 * be: the row holds if it can at that price, and an infinite cap makes it hold at any. */
typedef struct {
    int variable_count;
    int row_count;
    const PsCholesky *factor; /* of H */
    const double *gradient;
    const double *rows;
    const double *caps;  /* for each row */
    const double *lower; /* for each constraint; may be infinite, or equal to `upper` */
    const double *upper;
    const double *tolerances; /* for each constraint: a violation that does not count */
    const PsStop *stop;
} PsQpProblem;

typedef enum {
    PS_QP_SOLVED,
    PS_QP_INFEASIBLE, /* only with infinite caps */
    PS_QP_FAILED,     /* rounding made it cycle or overflow */
    PS_QP_STOPPED,
} PsQpStatus;

typedef struct {
    PsQpStatus status;
    const double *x;
    const double *multipliers; /* for each constraint, signed as in sqp.h */

    /* For each constraint: 1 or −1 if the working set holds it at its upper or lower limit, else 0.
     * A row outside the working set has a multiplier of zero, or is at its cap. */
    const int *sides;
} PsQpResult;

typedef struct PsQp PsQp;

/* A workspace for problems of up to this size. */
PsQp *ps_qp_new(int variable_count, int row_count);
void ps_qp_free(PsQp *qp);

/* The result belongs to `qp`. It, and the two functions below, serve until the next solve, and
 * while the problem's arrays last. Each change of the working set costs O(n² + mn). */
const PsQpResult *ps_qp_solve(PsQp *qp, const PsQpProblem *problem);

/* Writes the shortest move, in the norm of H, that changes each working constraint by its entry
 * in `changes`. */
void ps_qp_move(PsQp *qp, const double *changes, double *move);

/* Writes the multipliers of the working set that best cancel `gradient`, in the norm of H⁻¹, and
 * zero for the other constraints. */
void ps_qp_fit(PsQp *qp, const double *gradient, double *multipliers);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsQp, ps_qp_free)
