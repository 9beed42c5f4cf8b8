/* A local solve for the point of the front on one ray, started from members near it. */
#pragma once

#include "methods/auto/front.h"

typedef struct {
    PsGoal goal;
    int count;
    const PsCandidate *from[PS_MOST_OBJECTIVES];
    double shares[PS_MOST_OBJECTIVES]; /* of each in the first start */
    double hoped;                      /* the merit below which that start is enough */
} PsAim;

/* The goal of the ray through z along `direction`, both in shares of the range. An objective with
 * no direction is left free. NULL stands for all ones. */
PsGoal ps_goal_through(const PsArchive *archive, const double *z, const double *direction);

/* A local solve toward such a goal, for the caller to free. */
PsCandidate *ps_ray_solve(PsWorker *worker, const char *label, const PsGoal *goal, PsStart start);

/* Solves each PsAim in parallel. The array is that of ps_search_round(). */
GPtrArray *ps_aims_solve(PsFront *front, const char *label, const GArray *aims);

/* The same, with the results put in the archive. Gives the most gained on a member. */
double ps_aims_pursue(PsFront *front, const char *label, const GArray *aims);
