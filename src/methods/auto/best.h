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

typedef struct {
    PsCandidate *best; /* the least infeasible point, if none is feasible */
    int minima;        /* the distinct ones met */
    int solves;
} PsBest;

/* Searches from `start` and from spread points. The caller frees `best`, which is never NULL. */
PsBest ps_best_find(PsSearch *search, const PsGoal *goal, const double *start, PsBudget budget);

/* Solves again from `*point`, and takes the result unless it is worse. */
void ps_best_polish(PsWorker *worker, const char *label, const PsGoal *goal, PsCandidate **point);
