/* What every part of the automatic method shares: the problem, and a workspace for each thread.
 *
 * Work is done in rounds of tasks. A task reads what the round began with and draws on a random
 * stream of its own, and the results are taken in order, so the threads never change the answer. */
#pragma once

#include "methods/auto/local.h"
#include "methods/auto/spread.h"
#include "run/context.h"

/* The points that a worker evaluates at once. */
#define PS_BATCH 64

/* Iterations allowed from a neighbouring solution, and from anywhere else. */
#define PS_WARM_ITERATIONS 40
#define PS_COLD_ITERATIONS 150

typedef struct PsSearch PsSearch;

typedef struct {
    const PsSearch *search;
    PsRecorder *recorder;
    PsLocal *local;
    gsl_rng *random;
    double *x;           /* room for a point */
    double *multipliers; /* and for a candidate's multipliers */
    double *points;      /* PS_BATCH rows of variables */
    double *values;      /* and of the plain tape's values */
    double violations[PS_BATCH];
    gint64 solves;
} PsWorker;

struct PsSearch {
    PsContext *context;
    const PsModel *model;
    PsProblem *problem;
    PsSpread *spread;
    bool convex; /* proved, and smooth once lifted: every local solution is global */
    double effort;
    gint64 most_solves;
    bool spent; /* they have all been made */
    guint32 seed;
    guint32 streams; /* the number handed out */
    PsWorker **workers;
};

/* The box should hold every feasible point. NULL where ps_problem_new() is. */
PsSearch *ps_search_new(PsContext *context, const double *lower, const double *upper);
void ps_search_free(PsSearch *search);

bool ps_search_stopped(const PsSearch *search);

/* A count of tries, raised by the user's effort and lowered where the model makes each one dear;
 * at least 1. */
int ps_search_afford(const PsSearch *search, double count);

/* A task gives a candidate, or NULL. */
typedef PsCandidate *(*PsSearchTask)(PsWorker *worker, int index, void *data);

/* Runs a round. The array has each task's result, which the caller must take or free; a task
 * skipped after a stop has NULL. */
GPtrArray *ps_search_round(PsSearch *search, int count, PsSearchTask task, void *data);

/* The workspace for use between rounds, on a new random stream. */
PsWorker *ps_search_worker(PsSearch *search);

/* A local solve that tells its path under `label`. The caller frees the result. */
PsCandidate *ps_worker_solve(PsWorker *worker, const char *label, const PsGoal *goal,
                             PsStart start);

/* Fills `values` and `violations` for the first `count` rows of `points`. */
void ps_worker_evaluate(PsWorker *worker, int count);

static inline double *ps_worker_point(const PsWorker *worker, int row)
{
    return worker->points + (gsize)row * worker->search->problem->variable_count;
}

static inline const double *ps_worker_values(const PsWorker *worker, int row)
{
    return worker->values + (gsize)row * worker->search->problem->plain_count;
}

/* An evaluated row: its merit, infinite unless it is feasible; and a new candidate made of it. */
double ps_worker_merit(const PsWorker *worker, int row, const PsGoal *goal);
PsCandidate *ps_worker_candidate(const PsWorker *worker, int row);

/* A random whole number from 0 to count − 1. */
static inline int ps_worker_pick(PsWorker *worker, int count)
{
    return (int)(gsl_rng_uniform(worker->random) * count);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsSearch, ps_search_free)
