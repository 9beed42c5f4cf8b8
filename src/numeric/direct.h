/* What the direct searches share. They minimise a function over a box from its values alone. */
#pragma once

#include "numeric/stop.h"

#include <math.h>

typedef struct {
    int variable_count;
    const double *lower; /* may be infinite; equal bounds hold a variable */
    const double *upper;
    const double *step; /* the size of the first moves in each variable */

    /* Asked only within the box. NaN counts as +∞, and −∞ ends the search. */
    double (*value)(void *data, const double *x);
    /* Called at each point that becomes the search's best. May be NULL. */
    void (*observe)(void *data, const double *x);
    void *data;

    double tolerance; /* the search ends when its moves are this share of `step` */
    int max_evaluations;
    const PsStop *stop;
} PsDirect;

/* The value at x, charged to `budget`. When that is spent, or the search must end for another
 * reason, the budget becomes 0 and all further values are +∞. */
static inline double ps_direct_value(const PsDirect *problem, const double *x, int *budget)
{
    if (*budget == 0 || ps_stop_due(problem->stop)) {
        *budget = 0;
        return INFINITY;
    }
    double value = problem->value(problem->data, x);
    *budget = value == -INFINITY ? 0 : *budget - 1;
    return isnan(value) ? INFINITY : value;
}

static inline void ps_direct_observe(const PsDirect *problem, const double *x)
{
    if (problem->observe != NULL)
        problem->observe(problem->data, x);
}
