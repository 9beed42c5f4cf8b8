/* The global search for the best point by one goal. */
#pragma once

#include "methods/auto/search.h"

/* How many local solves to spend: more for each distinct minimum that turns up. */
typedef struct {
    int least;
    int per_minimum;
    int most;
    int generations; /* of each evolution on a rugged landscape; 0 for none */
} PsBudget;

/* Where a solve from the model's own start ends, for the caller to free. */
PsCandidate *ps_best_begin(PsWorker *worker, const PsGoal *goal);

/* Replaces `*best` with any better point that a search from spread points finds: the least
 * infeasible, if none is feasible. Gives the number of distinct minima met. */
int ps_best_find(PsSearch *search, const PsGoal *goal, PsBudget budget, PsCandidate **best);

/* Solves again from `*point`, and takes the result unless it is worse. */
void ps_best_polish(PsWorker *worker, const char *label, const PsGoal *goal, PsCandidate **point);
