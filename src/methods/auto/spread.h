/* Random points spread over a model's variables, at every scale that they might matter on. */
#pragma once

#include "model/interval.h"
#include "model/model.h"

#include <gsl/gsl_rng.h>

typedef struct PsSpread PsSpread;

/* The box, which is copied, should hold every feasible point. */
PsSpread *ps_spread_new(const PsModel *model, const double *lower, const double *upper);
void ps_spread_free(PsSpread *spread);

void ps_spread_draw(const PsSpread *spread, gsl_rng *random, double *x);

/* Moves some of x's coordinates, by anything from a nudge to the width of their range. */
void ps_spread_kick(const PsSpread *spread, gsl_rng *random, double *x);
void ps_spread_mutate(const PsSpread *spread, gsl_rng *random, int variable, double *x);

/* Moves every coordinate a little, and off its bounds. */
void ps_spread_nudge(const PsSpread *spread, gsl_rng *random, double *x);

/* A finite stretch of one variable that is worth searching from the value `around`. */
PsInterval ps_spread_window(const PsSpread *spread, int variable, double around);
