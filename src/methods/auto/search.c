#include "methods/auto/search.h"

#include "methods/auto/tell.h"
#include "numeric/vector.h"
#include "run/settings.h"

/* Up to this cost of one iteration, in rough operations, a model gets every try in full. */
#define CHEAP_ITERATION 1e5

PsSearch *ps_search_new(PsContext *context, const double *lower, const double *upper)
{
    PsProblem *problem = ps_problem_new(context->model);
    if (problem == NULL)
        return NULL;
    PsSearch *search = g_new0(PsSearch, 1);
    search->context = context;
    search->model = context->model;
    search->problem = problem;
    search->spread = ps_spread_new(context->model, lower, upper);
    search->convex = ps_model_is_convex(context->model) && search->problem->smooth;
    search->effort = ps_settings_real(context->settings, "effort");
    search->most_solves = ps_settings_integer_or(context->settings, "max_iterations", G_MAXINT);
    search->seed = ps_settings_integer(context->settings, "seed");
    search->workers = g_new0(PsWorker *, context->worker_count);
    return search;
}

static PsWorker *worker_new(const PsSearch *search)
{
    const PsProblem *problem = search->problem;
    PsWorker *worker = g_new0(PsWorker, 1);
    worker->search = search;
    worker->local = ps_local_new(problem, search->context->stop);
    worker->random = gsl_rng_alloc(gsl_rng_taus2);
    worker->x = g_new(double, problem->variable_count);
    worker->multipliers = g_new(double, ps_candidate_multiplier_count(problem));
    worker->points = g_new(double, (gsize)PS_BATCH * problem->variable_count);
    worker->values = g_new(double, (gsize)PS_BATCH * problem->plain_count);
    return worker;
}

static void worker_free(PsWorker *worker)
{
    ps_local_free(worker->local);
    gsl_rng_free(worker->random);
    g_free(worker->x);
    g_free(worker->multipliers);
    g_free(worker->points);
    g_free(worker->values);
    g_free(worker);
}

void ps_search_free(PsSearch *search)
{
    for (int i = 0; i < search->context->worker_count; i++) {
        if (search->workers[i] == NULL)
            continue;
        search->context->evaluations += ps_local_evaluations(search->workers[i]->local);
        worker_free(search->workers[i]);
    }
    g_free(search->workers);
    ps_spread_free(search->spread);
    ps_problem_free(search->problem);
    g_free(search);
}

bool ps_search_stopped(const PsSearch *search)
{
    return search->spent || ps_stop_due(search->context->stop);
}

int ps_search_afford(const PsSearch *search, double count)
{
    const PsProblem *problem = search->problem;
    double width = problem->variable_count + problem->lift_count;
    double cost =
        width * width * (width + problem->row_count) / 3 + 10.0 * ps_tape_length(problem->lifted);
    return (int)ceil(count * search->effort * sqrt(ps_min(1, CHEAP_ITERATION / cost)));
}

static PsWorker *worker_on_stream(PsSearch *search, PsContext *context, guint32 stream)
{
    if (search->workers[context->worker] == NULL)
        search->workers[context->worker] = worker_new(search);
    PsWorker *worker = search->workers[context->worker];
    worker->recorder = context->recorder;
    /* The generator's seeding is linear, so neighbouring seeds are scrambled first. */
    guint64 mixed = (((guint64)search->seed << 32) + stream + 1) * 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 31)) * 0xbf58476d1ce4e5b9U;
    gsl_rng_set(worker->random, mixed >> 32);
    return worker;
}

PsWorker *ps_search_worker(PsSearch *search)
{
    return worker_on_stream(search, search->context, search->streams++);
}

typedef struct {
    PsSearch *search;
    PsSearchTask task;
    void *data;
    GPtrArray *results;
} Round;

static void run_task(PsContext *context, int index, void *data)
{
    Round *round = data;
    if (ps_search_stopped(round->search))
        return;
    PsWorker *worker = worker_on_stream(round->search, context, round->search->streams + index);
    round->results->pdata[index] = round->task(worker, index, round->data);
}

GPtrArray *ps_search_round(PsSearch *search, int count, PsSearchTask task, void *data)
{
    Round round = {.search = search, .task = task, .data = data, .results = g_ptr_array_new()};
    g_ptr_array_set_size(round.results, count);
    ps_context_parallel(search->context, count, run_task, &round);
    search->streams += count;

    gint64 solves = 0;
    for (int i = 0; i < search->context->worker_count; i++)
        solves += search->workers[i] != NULL ? search->workers[i]->solves : 0;
    search->spent = solves >= search->most_solves;
    return round.results;
}

PsCandidate *ps_worker_solve(PsWorker *worker, const char *label, const PsGoal *goal, PsStart start)
{
    worker->solves++;
    if (worker->recorder == NULL)
        return ps_local_solve(worker->local, goal, &start);
    g_autoptr(GArray) path = g_array_new(false, false, sizeof(double));
    start.path = path;
    PsCandidate *candidate = ps_local_solve(worker->local, goal, &start);
    ps_tell_solve(worker, label, path, candidate);
    return candidate;
}

void ps_worker_evaluate(PsWorker *worker, int count)
{
    ps_evaluator_batch(ps_local_evaluator(worker->local), count, worker->points, worker->values);
    for (int row = 0; row < count; row++)
        worker->violations[row] = ps_model_violation(
            worker->search->model, ps_worker_point(worker, row), ps_worker_values(worker, row));
}

double ps_worker_merit(const PsWorker *worker, int row, const PsGoal *goal)
{
    if (!ps_violation_is_negligible(worker->violations[row]))
        return INFINITY;
    return ps_goal_merit(goal, ps_worker_values(worker, row));
}

PsCandidate *ps_worker_candidate(const PsWorker *worker, int row)
{
    return ps_candidate_new(worker->search->problem, ps_worker_point(worker, row),
                            ps_worker_values(worker, row));
}
