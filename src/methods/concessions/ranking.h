/* The paper's outer loop: a stage for each objective in turn, with a concession after each. */
#pragma once

#include "methods/concessions/stage.h"
#include "run/result.h"

/* One objective's place in the ranking. */
typedef struct {
    ConcTask task;
    double epsilon; /* NaN for a share of the objective's range */
    double delta;
    bool cube;
} ConcRank;

/* `ranks` has an entry for each objective, the most important first. */
void conc_ranking_solve(PsContext *context, const ConcRank *ranks, PsResult *result);
