/* Moves a point on to the model's equalities, which chance alone would never meet. */
#pragma once

#include "methods/nsga2/population.h"
#include "run/context.h"

/* A projection holds a dense square matrix of this many rows at most. */
#define NSGA_MOST_EQUALITIES 1000

typedef struct NsgaProjector NsgaProjector;

/* A workspace for one thread. */
NsgaProjector *nsga_projector_new(const NsgaPopulation *population);
void nsga_projector_free(NsgaProjector *projector);

/* x stays in the box. Where the equalities cannot be reached, it is left where the search ended. */
void nsga_project(NsgaProjector *projector, PsContext *context, double *x);
