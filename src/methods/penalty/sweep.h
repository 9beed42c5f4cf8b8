/* A front from many shifts, solved in parallel. */
#pragma once

#include "methods/penalty/path.h"

/* Adds the PenaltyOutcome of each end of the front to `outcomes`, then those of as many shifts
 * between the ends as `points` allows. */
void penalty_sweep(PsContext *context, const PenaltyTask *pattern, int points, GPtrArray *outcomes);
