#include "methods/auto/evolve.h"

#include "numeric/vector.h"

typedef struct {
    double violation;
    double merit;
} Fitness;

void ps_breed(PsWorker *worker, PsParents parents, double *child)
{
    const PsProblem *problem = worker->search->problem;
    int n = problem->variable_count;
    /* A low rate suits variables that act alone, and a high one those that act together. */
    double rate = ps_worker_pick(worker, 2) == 0 ? 0.15 : 0.95;
    double factor = 0.3 + 0.6 * gsl_rng_uniform(worker->random);
    int surely = ps_worker_pick(worker, n);
    for (int i = 0; i < n; i++) {
        bool crossed = i == surely || gsl_rng_uniform(worker->random) < rate;
        child[i] = crossed ? parents.base[i] + factor * (parents.plus[i] - parents.minus[i])
                           : parents.parent[i];
    }
    ps_clip(n, problem->lower, problem->upper, child);
}

static bool is_fitter(Fitness a, Fitness b)
{
    return a.merit == b.merit ? a.violation <= b.violation : a.merit < b.merit;
}

static void breed_generation(PsWorker *worker, const double *members, const Fitness *fitness)
{
    int n = worker->search->problem->variable_count;
    for (int row = 0; row < PS_BATCH; row++) {
        int base = ps_worker_pick(worker, PS_BATCH);
        int rival = ps_worker_pick(worker, PS_BATCH);
        PsParents parents = {.parent = members + row * n};
        parents.base = members + (is_fitter(fitness[base], fitness[rival]) ? base : rival) * n;
        parents.plus = members + ps_worker_pick(worker, PS_BATCH) * n;
        parents.minus = members + ps_worker_pick(worker, PS_BATCH) * n;
        ps_breed(worker, parents, ps_worker_point(worker, row));
    }
}

PsCandidate *ps_evolve(PsWorker *worker, const PsGoal *goal, int generations)
{
    const PsSearch *search = worker->search;
    int n = search->problem->variable_count;
    g_autofree double *members = g_new0(double, (gsize)PS_BATCH *n);
    Fitness fitness[PS_BATCH];
    for (int row = 0; row < PS_BATCH; row++) {
        ps_spread_draw(search->spread, worker->random, ps_worker_point(worker, row));
        fitness[row] = (Fitness){INFINITY, INFINITY};
    }
    int best = 0;
    for (int generation = 0;; generation++) {
        ps_worker_evaluate(worker, PS_BATCH);
        for (int row = 0; row < PS_BATCH; row++) {
            Fitness child = {worker->violations[row], ps_worker_merit(worker, row, goal)};
            if (!is_fitter(child, fitness[row]))
                continue;
            fitness[row] = child;
            ps_copy(n, ps_worker_point(worker, row), members + row * n);
            best = is_fitter(child, fitness[best]) ? row : best;
        }
        if (generation == generations || ps_search_stopped(search))
            return ps_local_measure(worker->local, members + best * n);
        breed_generation(worker, members, fitness);
    }
}
