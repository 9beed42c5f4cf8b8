/* The algorithm of section 2.2. */
#pragma once

#include "methods/conical/bound.h"

typedef enum {
    CONICAL_OLDEST,
    CONICAL_LARGEST,
    CONICAL_BEST,
} ConicalSelection;

typedef struct {
    double epsilon;
    ConicalSelection selection;
    ConicalPartition partition;
    int cuts;
    int max_iterations;
} ConicalRules;

typedef struct {
    ConicalProblem *problem;
    PsRecorder *recorder;
    ConicalRules rules;
    ConicalBounder *bounder;
    double *scales; /* of each free variable */
    double *omega;  /* the edge that the last split added */

    /* The live cones, mₖ, in two orders. */
    GSequence *in_turn;
    GSequence *by_bound;
    int live;

    int iteration; /* k */
    int born;
    double set_aside; /* the least β of the cones that were pruned */
    double beta;      /* βₖ: the lower bound on the optimum */
} ConicalSearch;

typedef enum {
    CONICAL_END_EXHAUSTED, /* no cone is live */
    CONICAL_END_ITERATIONS,
    CONICAL_END_MEMORY,
    CONICAL_END_STOPPED,
} ConicalEnd;

/* Searches from the problem's origin, which is in the hole, and improves its record. `beta` is a
 * lower bound on the optimum, and is raised. */
ConicalEnd conical_search(ConicalProblem *problem, PsRecorder *recorder, const ConicalRules *rules,
                          double *beta);
