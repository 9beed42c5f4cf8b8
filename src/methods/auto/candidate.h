/* Points under consideration, and the goals by which they are compared. */
#pragma once

#include "methods/auto/problem.h"

/* The merit of objectives f is Σ weight · f + max (f − limit) / direction, where the maximum is
 * over the objectives with a direction above 0, and is left out if there are none. Its minimum is
 * where the ray from `limit` along −`direction` leaves the attainable set. */
typedef struct {
    int count;
    double weight[PS_MOST_OBJECTIVES];
    double limit[PS_MOST_OBJECTIVES];
    double direction[PS_MOST_OBJECTIVES];
    double optimality; /* tighter where a small weight must still be felt; 0 for the default */
} PsGoal;

bool ps_goal_has_ray(const PsGoal *goal);
double ps_goal_merit(const PsGoal *goal, const double *f);

typedef enum {
    PS_FINISH_RAW,      /* no local solve has been tried from it */
    PS_FINISH_STALLED,  /* a local solve could take it no further */
    PS_FINISH_OPTIMAL,  /* it meets the KKT conditions */
    PS_FINISH_DIVERGED, /* a local solve was still running away here */
} PsFinish;

/* One block of memory: free it with g_free(). */
typedef struct {
    int id; /* given by the archive */
    bool chosen;
    bool feasible;
    PsFinish finish;
    double violation; /* infinite where a function is undefined */
    double *f;
    double *z; /* f as a share of the front's range, kept by the archive */
    double *x;

    /* Of the objectives, the rows, then the variables and lifts; all 0 unless it is optimal. */
    double *multipliers;
    double numbers[];
} PsCandidate;

/* `values` are those of the problem's plain tape at x. */
PsCandidate *ps_candidate_new(const PsProblem *problem, const double *x, const double *values);
int ps_candidate_multiplier_count(const PsProblem *problem);

/* Whether a point that no solver vouches for counts as feasible. */
bool ps_violation_is_negligible(double violation);

/* A feasible point beats an infeasible one; then the smaller merit, or violation, wins. Anything
 * beats NULL. */
bool ps_candidate_beats(const PsCandidate *candidate, const PsCandidate *other, const PsGoal *goal);

/* Leaves the better of the two in `*best` and frees the other. True if `candidate` won. */
bool ps_candidate_keep_better(PsCandidate **best, PsCandidate *candidate, const PsGoal *goal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsCandidate, g_free)
