/* A search along each variable, for the basins and kinks that local solves miss. */
#pragma once

#include "methods/auto/search.h"

/* Searches the whole range of each variable in turn, on a grid of `batches` · PS_BATCH points.
 * Gives a better point than the feasible `from`, for the caller to free, or NULL. */
PsCandidate *ps_scan(PsWorker *worker, const PsGoal *goal, const PsCandidate *from, int batches);
