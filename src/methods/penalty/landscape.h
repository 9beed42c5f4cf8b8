/* The penalised function Φ(u), with u = f + w + τB + p/τ and every objective as minimised. */
#pragma once

#include "run/trace.h"

/* Both in the order of their settings' choices. */
typedef enum {
    PENALTY_PHI_MAX,
    PENALTY_PHI_SUM,
    PENALTY_PHI_EXP2,
} PenaltyPhi;

typedef enum {
    PENALTY_BARRIER_SUMMED,
    PENALTY_BARRIER_COMPONENTWISE,
} PenaltyBarrier;

typedef struct {
    const PsModel *model;
    PenaltyPhi phi;
    PenaltyBarrier barrier;
    double tau;
    double width; /* over which max is rounded off; 0 for the exact max */
    double shift[PS_MOST_OBJECTIVES];
    double weights[PS_MOST_OBJECTIVES]; /* of the sum: all 1, except for the ends of a sweep */
} PenaltyLandscape;

/* The landscape at one point. */
typedef struct {
    double height;  /* Φ(u); for exp2 its logarithm to base 2, which cannot overflow */
    double penalty; /* p/τ, the same in every component */
    double miss;    /* the largest |h| */
    double barrier[PS_MOST_OBJECTIVES]; /* τB */
    double u[PS_MOST_OBJECTIVES];
    double shares[PS_MOST_OBJECTIVES]; /* ∂height/∂u */
} PenaltyTerms;

/* The barrier's walls are the finite bounds of each variable that is not fixed, then the
 * inequalities. Wall number i belongs to component i mod m of a componentwise barrier. This gives
 * the distance from x to a variable's lower (side 0) or upper bound; infinite if that is no wall.
 */
double penalty_bound_slack(const PsModel *model, const double *x, int variable, int side);

/* Whether x, where the model has `values`, is strictly inside every wall. */
bool penalty_is_inside(const PsModel *model, const double *x, const double *values);

/* False where x is not strictly inside, or the height is not finite. */
bool penalty_measure(const PenaltyLandscape *landscape, const double *x, const double *values,
                     PenaltyTerms *terms);

/* The μ with which the height is μ log Σ exp(u/μ); 0 for the sum and the exact max. */
double penalty_softness(const PenaltyLandscape *landscape);

/* A landscape as the numbers of a PS_SHAPE_FIELD. Gives their count. */
#define PENALTY_MOST_NUMBERS (3 + 2 * PS_MOST_OBJECTIVES)
int penalty_pack(const PenaltyLandscape *landscape, double *numbers);

/* The PsFieldFunc of those shapes. */
double penalty_field(const PsModel *model, const PsShape *field, const double *x,
                     const double *values);
