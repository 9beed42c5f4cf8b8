/* Linear programs, solved by GLPK: minimise cost · x subject to rows and bounds.
 *
 * A PsLp keeps its own data and its last basis, and GLPK holds a copy only during a solve. So it
 * may pass from thread to thread, and a failure inside GLPK loses nothing. */
#pragma once

#include "numeric/stop.h"

typedef enum {
    PS_LP_OPTIMAL,
    PS_LP_INFEASIBLE,
    PS_LP_UNBOUNDED,
    PS_LP_STOPPED,
    PS_LP_FAILED, /* numerical trouble, or GLPK gave up: nothing is known of the problem */
} PsLpStatus;

/* All but the status and the iterations mean something only if the status is optimal. */
typedef struct {
    PsLpStatus status;
    int iterations;
    double value;
    const double *x; /* within the bounds */

    /* The rows' λ, then the variables' ν, with cost + Σ λ row + ν = 0: positive at an upper limit,
     * negative at a lower one, and zero where inactive. */
    const double *multipliers;
} PsLpResult;

typedef struct PsLp PsLp;

/* A problem in at least one variable, with no cost, no bounds and no rows. */
PsLp *ps_lp_new(int variable_count);
void ps_lp_free(PsLp *lp);

/* Each of these copies its input. Limits may be infinite or equal, and crossed ones make the
 * problem infeasible. A NaN, or an infinite coefficient, gives false and changes nothing. */
bool ps_lp_set_cost(PsLp *lp, const double *cost);
bool ps_lp_set_bounds(PsLp *lp, const double *lower, const double *upper);
/* lower ≤ coefficients · x ≤ upper, to within 1e-9 of the largest coefficient. */
bool ps_lp_add_row(PsLp *lp, const double *coefficients, double lower, double upper);

int ps_lp_row_count(const PsLp *lp);

/* Removes all but the first `count` rows, and forgets the basis: the next solve does not depend on
 * earlier ones. */
void ps_lp_keep_rows(PsLp *lp, int count);

/* Solves from the last basis, so a few new rows cost a few pivots. The result belongs to `lp` and
 * lasts until its next solve. `stop` may be NULL. */
const PsLpResult *ps_lp_solve(PsLp *lp, const PsStop *stop);

/* Frees what GLPK keeps for the calling thread. Call it before a thread that may have solved ends;
 * it is harmless at any other time. */
void ps_lp_release_thread(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsLp, ps_lp_free)
