/* The exact gradient and Hessian of a landscape's height. */
#pragma once

#include "methods/penalty/landscape.h"
#include "numeric/stop.h"

typedef struct {
    double *gradient; /* zero for a fixed variable */
    double *hessian;  /* its lower triangle; a fixed variable has a row of the identity */

    double *own;     /* for each objective, the gradient of what only its component of u has */
    double *row;     /* scratch, for each variable */
    double *weights; /* of each function's Hessian */
    double *curved;  /* their weighted sum */
} PenaltySlopes;

PenaltySlopes *penalty_slopes_new(const PsModel *model);
void penalty_slopes_free(PenaltySlopes *slopes);

/* A point strictly inside, with the model's values and the landscape's terms there. */
typedef struct {
    double *x;
    double *values;
    PenaltyTerms terms;
} PenaltyPoint;

/* The evaluator must stand at the point. False if the stop is due. */
bool penalty_slopes_take(PenaltySlopes *slopes, const PenaltyLandscape *landscape,
                         const PenaltyPoint *point, PsEvaluator *evaluator, const PsStop *stop);
