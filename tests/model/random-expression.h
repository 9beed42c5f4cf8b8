/* Seeded random functions, each with a box, for the tests of evaluation. */
#pragma once

#include "model/tape.h"

#define VARIABLES 3

typedef struct {
    GRand *random;
    PsGraph *graph;
    int root;
    PsTape *tape;
    PsEvaluator *evaluator;
    double lower[VARIABLES];
    double upper[VARIABLES];
} Expression;

typedef enum {
    MIX_SMOOTH,     /* no kink and no jump, other than that of atan2 */
    MIX_EVERYTHING, /* every operation alike */
    MIX_CURVED,     /* mostly those that the rules of curvature know */
} Mix;

Expression *expression_new(int seed, Mix mix);
void expression_free(Expression *expression);

/* A point of the box: often on its boundary, or with whole coordinates, where kinks and poles lie.
 */
void expression_draw(Expression *expression, double *x);

double expression_value(Expression *expression, const double *x);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Expression, expression_free)
