/* Where rays from the origin leave convex sets: the paper's maps π and σ. */
#pragma once

#include "methods/conical/problem.h"

/* Along origin + t · direction, the set holds t = inside and ends by t = outside. They are equal if
 * the search reached its limit first, and infinite if the ray never leaves. */
typedef struct {
    double inside;
    double outside;
    bool cut_short; /* by its limit, or by points at which the model is undefined */
} ConicalExit;

void conical_ray_point(const ConicalProblem *problem, const double *direction, double t, double *x);

/* The t at which the ray leaves the bounds. */
double conical_ray_room(const ConicalProblem *problem, const double *direction);

/* π: where it leaves the hole, as far as that is known to be convex. The point is offered as a
 * record. `x` is scratch. */
ConicalExit conical_leave_hole(ConicalProblem *problem, const double *direction, double *x);

/* σ: where it first breaks a curved constraint or f ≤ α, within the bounds and `limit`. */
ConicalExit conical_leave_level(ConicalProblem *problem, const double *direction, double limit,
                                double *x);
