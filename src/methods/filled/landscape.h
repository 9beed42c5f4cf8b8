/* The two functions that the method minimises: the weighted sum F and the filled function P.
 *
 * A point z is the model's variables x, and then a t in [0, 1] for each objective but the last.
 * Objective j takes the share t_j of the weight that those before it have left. */
#pragma once

#include "run/trace.h"

/* The `index` of a field. */
enum {
    FILLED_FIELD_F,
    FILLED_FIELD_P
};

/* A field's `numbers`: μ and F*, and then the local minimum z*, whose weights the field keeps. */
enum {
    FILLED_NUMBER_MU,
    FILLED_NUMBER_HEIGHT,
    FILLED_NUMBER_POINT
};

/* The length of z, and how many of its coordinates can move. */
int filled_dimension(const PsModel *model);
int filled_free_count(const PsModel *model);

/* The length in which δ and distances are measured along a coordinate of z. It is 1 unless the
 * range is very narrow or very wide. */
double filled_unit(const PsModel *model, int coordinate);

/* Between the t of z and the objectives' weights λ. Those given need not sum to 1. */
void filled_get_weights(const PsModel *model, const double *z, double *weights);
void filled_set_weights(const PsModel *model, const double *weights, double *z);

/* F at the weights of z, where the model has `values`; +∞ if any objective is undefined. */
double filled_sum(const PsModel *model, const double *z, const double *values);

/* The objective that is least, as minimised: F is least with all the weight on it. */
int filled_least_objective(const PsModel *model, const double *values);

/* P at z, where F − F* is `rise`, over the first `count` coordinates. */
double filled_function(const PsModel *model, int count, const double *z, const double *minimum,
                       double rise, double mu);

/* A PsFieldFunc. */
double filled_field(const PsModel *model, const PsShape *field, const double *x,
                    const double *values);
