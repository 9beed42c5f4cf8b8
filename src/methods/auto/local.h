/* Local solves toward a goal. One thread uses a solver at a time. */
#pragma once

#include "methods/auto/candidate.h"
#include "numeric/stop.h"

typedef struct PsLocal PsLocal;

typedef struct {
    const double *x;
    const double *multipliers; /* as a candidate holds them, or NULL */
    int max_iterations;
    GArray *path; /* if not NULL, gets the variables of each iterate */
} PsStart;

PsLocal *ps_local_new(const PsProblem *problem, const PsStop *stop);
void ps_local_free(PsLocal *local);

/* Both give a candidate for the caller to free: x as it is, and where a solve from it ends. */
PsCandidate *ps_local_measure(PsLocal *local, const double *x);
PsCandidate *ps_local_solve(PsLocal *local, const PsGoal *goal, const PsStart *start);

/* The evaluator of the problem's plain tape, which belongs to the solver. */
PsEvaluator *ps_local_evaluator(PsLocal *local);

gint64 ps_local_evaluations(const PsLocal *local);
