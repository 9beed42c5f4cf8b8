/* Differential evolution, for landscapes too rugged for local solves. */
#pragma once

#include "methods/auto/search.h"

typedef struct {
    const double *parent;
    const double *base;
    const double *plus;
    const double *minus;
} PsParents;

/* Writes `parent` with some of its variables taken from base + factor · (plus − minus). */
void ps_breed(PsWorker *worker, PsParents parents, double *child);

/* Evolves a population of spread points. Gives its best, for the caller to free. */
PsCandidate *ps_evolve(PsWorker *worker, const PsGoal *goal, int generations);
