/* The paper's algorithm, steps 1 to 4: follow the minimum of the landscape as τ falls. */
#pragma once

#include "methods/penalty/newton.h"

/* An exterior penalty meets its equalities only in the limit. This near is feasible. */
#define PENALTY_EQUALITY_TOLERANCE 1e-3

typedef enum {
    PENALTY_END_NONE, /* not yet */
    PENALTY_END_CONVERGED,
    PENALTY_END_IDLE_BARRIER, /* converged, but for a part of τB that Φ does not see */
    PENALTY_END_STALLED,      /* the test was met at a point that is no proven minimum */
    PENALTY_END_EXHAUSTED,    /* τ can usefully fall no further */
    PENALTY_END_UNBOUNDED,
    PENALTY_END_BOTTOMLESS, /* no τ gave a landscape with a lowest point */
    PENALTY_END_LIMIT,
    PENALTY_END_STOPPED,
} PenaltyEnd;

typedef struct {
    PenaltyLandscape landscape; /* at τ₁ */
    const double *start;        /* strictly inside */
    double tolerance;
    int end_of; /* the objective whose end of the front this seeks, or −1 */
} PenaltyTask;

typedef struct {
    PenaltyEnd end;
    bool feasible;
    double f[PS_MOST_OBJECTIVES]; /* as minimised */
    double x[];
} PenaltyOutcome;

/* The state of the iteration, as tell.h reads it. */
typedef struct {
    const PenaltyTask *task;
    PsRecorder *recorder;
    PenaltyLandscape landscape; /* at τₖ */
    PenaltyNewton *newton;      /* its `here` is xᵏ */
    double *previous;           /* xᵏ⁻¹ */
    int k;
    double barrier_norm;
    double penalty_norm;
    double start_values[PS_MOST_OBJECTIVES];
} PenaltyPath;

/* The task that the settings describe. */
PenaltyTask penalty_task(const PsContext *context, const double *start);

/* Free the outcome with g_free(). */
PenaltyOutcome *penalty_follow(const PsContext *context, const PenaltyTask *task);
