/* Proofs that a model has no feasible point, and the constraints to blame. */
#pragma once

#include "run/context.h"
#include "run/result.h"

/* Writes a box that holds every feasible point. */
void ps_feasible_box(PsContext *context, double *lower, double *upper);

/* Sets the status of a search that found nothing feasible, `closest` being its best, and says
 * which constraints conflict. */
void ps_conflict_explain(PsContext *context, const double *closest, PsResult *result);
