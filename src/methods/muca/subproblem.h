/* The convex problem of step 4, in which each row that is not convex is replaced by its upper model
 * G(y) = g(x) + ∇g(x)·(y − x) + ½α‖y − x‖². */
#pragma once

#include "methods/muca/capped.h"
#include "numeric/stop.h"

typedef struct MucaSubproblem MucaSubproblem;

/* It follows `problem` and `alpha` (one for each row) as they change. Both must outlive it. */
MucaSubproblem *muca_subproblem_new(const MucaCapped *problem, const double *alpha);
void muca_subproblem_free(MucaSubproblem *subproblem);

/* Writes to y the minimiser of the problem built at `here`, or the best point found. */
void muca_subproblem_solve(MucaSubproblem *subproblem, const MucaPoint *here, const PsStop *stop,
                           double *y);

/* What the problem built at `here` takes row i to be at `trial`. */
double muca_subproblem_row(const MucaSubproblem *subproblem, const MucaPoint *here, int i,
                           const MucaPoint *trial);

/* The value at y of row i's tangent at `here`. */
double muca_tangent(int n, const MucaPoint *here, int i, const double *y);
