/* A local solver for smooth problems: sequential quadratic programming on exact derivatives. */
#pragma once

#include "numeric/stop.h"

/* Minimise function 0 subject to row_lower[i] ≤ function i + 1 ≤ row_upper[i] and lower ≤ x ≤
 * upper. Limits may be infinite or equal; a row with none is ignored. The callbacks follow the
 * evaluator in model/tape.h: derivatives are asked for at the point last evaluated. */
typedef struct {
    int variable_count;
    int row_count;
    const double *lower;
    const double *upper;
    const double *row_lower;
    const double *row_upper;
    bool (*values)(void *data, const double *x, double *values);
    void (*jacobian)(void *data, double *jacobian);
    void (*hessian)(void *data, const double *weights, double *hessian);
    void *data;
} PsNlp;

/* A field left at zero takes its default. */
typedef struct {
    double optimality;  /* on the scaled KKT residual */
    double feasibility; /* on each row, in its own units; tighter where the row is tiny */
    int max_iterations;

    /* The size of a notable change in each variable, and in the objective. By default they come
     * from the bounds and the start. */
    const double *variable_scale;
    double objective_scale;

    /* For a warm start: the multipliers of a neighbouring problem's result. */
    const double *multipliers;

    const PsStop *stop;

    /* Called at each iterate; false ends the solve as PS_SQP_STOPPED. */
    bool (*observe)(void *data, const double *x, const double *values, double violation);
    void *observer;
} PsSqpOptions;

typedef enum {
    PS_SQP_SOLVED,     /* a KKT point */
    PS_SQP_STALLED,    /* no further progress, as at a kink; see `violation` */
    PS_SQP_INFEASIBLE, /* a local minimum of the violation */
    PS_SQP_DIVERGED,   /* feasible, with the objective falling as x runs away */
    PS_SQP_UNDEFINED,  /* the functions are undefined at the start */
    PS_SQP_ITERATION_LIMIT,
    PS_SQP_STOPPED,
} PsSqpStatus;

typedef struct {
    PsSqpStatus status;
    int iterations;
    const double *values; /* the objective, then the rows */
    double violation;     /* of the worst row, in its own units */

    /* The rows' λ, then the variables' ν, with ∇f + Σ λ ∇row + ν = 0: positive at an upper limit,
     * negative at a lower one, and zero where inactive. */
    const double *multipliers;
} PsSqpResult;

typedef struct PsSqp PsSqp;

/* A workspace for problems of this size. No solve allocates, or depends on an earlier solve. */
PsSqp *ps_sqp_new(int variable_count, int row_count);
void ps_sqp_free(PsSqp *sqp);

/* Moves x from a start to the best point reached, which is always within the bounds. The result
 * belongs to `sqp` and lasts until its next solve. `options` may be NULL. */
const PsSqpResult *ps_sqp_solve(PsSqp *sqp, const PsNlp *problem, const PsSqpOptions *options,
                                double *x);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsSqp, ps_sqp_free)
