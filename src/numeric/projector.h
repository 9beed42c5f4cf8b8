/* Moves a point on to the model's equalities, which chance alone would never meet. */
#pragma once

#include "model/model.h"
#include "numeric/stop.h"

/* A projection holds a dense square matrix of this many rows at most. */
#define PS_PROJECTOR_MOST_EQUALITIES 1000

typedef struct PsProjector PsProjector;

/* A workspace for one thread, within a finite box. It borrows all that it is given. */
PsProjector *ps_projector_new(const PsModel *model, PsEvaluator *evaluator, const double *lower,
                              const double *upper, const PsStop *stop);
void ps_projector_free(PsProjector *projector);

/* x stays in the box. Where the equalities cannot be reached, it is left where the search ended. */
void ps_project(PsProjector *projector, double *x);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsProjector, ps_projector_free)
