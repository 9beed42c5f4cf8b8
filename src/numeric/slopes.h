/* The gradients of what has a say at a point: the objectives, and the limits that bind there. */
#pragma once

#include "numeric/prices.h"

/* A function has a row for each smooth piece that meets at the point. Rows are in scaled variables,
 * turned so that less is better or more feasible, and divided by their owner's length. */
typedef struct {
    int width;
    GArray *rows;
    GArray *owners;  /* of the rows: an objective's number, or after those an active limit's */
    GArray *lengths; /* for each owner */
    double *values;  /* of the model's functions */
} PsSlopes;

/* Appends a PsPrice with no gain to `active` for each limit. NULL if the model is undefined at x.
 */
PsSlopes *ps_slopes_new(const PsModel *model, const double *x, GArray *active);
void ps_slopes_free(PsSlopes *slopes);

static inline const double *ps_slopes_row(const PsSlopes *slopes, int row)
{
    return &g_array_index(slopes->rows, double, (gsize)row * slopes->width);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsSlopes, ps_slopes_free)
