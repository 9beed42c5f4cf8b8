#include "methods/auto/runaway.h"

#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

/* No continuous function changes by half its size within this share of a variable's range. */
#define NEAR_POLE 1e-9
/* How many times further an asymptote is followed. */
#define FAR 1e4

/* The objective with one variable moved; NaN where that is not feasible. */
static double value_at(PsWorker *worker, const PsCandidate *point, int objective, int variable,
                       double at)
{
    ps_copy(worker->search->problem->variable_count, point->x, worker->x);
    worker->x[variable] = at;
    g_autoptr(PsCandidate) moved = ps_local_measure(worker->local, worker->x);
    return moved->violation <= PS_FEASIBILITY_TOLERANCE ? moved->f[objective] : NAN;
}

static double pole_step(const PsSearch *search, const double *x, int variable)
{
    PsInterval window = ps_spread_window(search->spread, variable, x[variable]);
    return NEAR_POLE * (window.high - window.low);
}

static bool has_no_floor_near(PsWorker *worker, const double *x, int objective)
{
    const PsProblem *problem = worker->search->problem;
    int n = problem->variable_count;
    g_autofree double *box = g_new0(double, 2 * n);
    g_autofree PsInterval *ranges = g_new0(PsInterval, problem->plain_count);
    for (int i = 0; i < n; i++) {
        box[i] = ps_max(x[i] - pole_step(worker->search, x, i), problem->lower[i]);
        box[n + i] = ps_min(x[i] + pole_step(worker->search, x, i), problem->upper[i]);
    }
    ps_evaluator_ranges(ps_local_evaluator(worker->local), box, box + n, ranges);
    return ranges[objective].low == -INFINITY;
}

int ps_runaway_pole(PsSearch *search, const PsCandidate *point, int objective)
{
    PsWorker *worker = ps_search_worker(search);
    if (!has_no_floor_near(worker, point->x, objective))
        return -1;
    for (int i = 0; i < search->problem->variable_count; i++) {
        double step = pole_step(search, point->x, i);
        double beside = fmin(value_at(worker, point, objective, i, point->x[i] - step),
                             value_at(worker, point, objective, i, point->x[i] + step));
        if (beside - point->f[objective] > ps_max(fabs(beside), 1) / 2)
            return i;
    }
    return -1;
}

/* A smooth function that is level far out, and was not level before, has only run out of digits. */
int ps_runaway_asymptote(PsSearch *search, const PsCandidate *point, int objective)
{
    const PsModel *model = search->model;
    PsWorker *worker = ps_search_worker(search);
    if (!search->problem->smooth || search->problem->lift_count > 0)
        return -1;
    for (int i = 0; i < model->variable_count; i++) {
        double way = point->x[i] - model->start[i];
        if (fabs(way) < 1 || isfinite(way > 0 ? model->upper[i] : model->lower[i]))
            continue;
        double best = point->f[objective];
        double gained = value_at(worker, point, objective, i, model->start[i]) - best;
        if (gained > 1e-6 * fabs(best) &&
            value_at(worker, point, objective, i, point->x[i] + way) <= best &&
            value_at(worker, point, objective, i, point->x[i] + FAR * way) <= best)
            return i;
    }
    return -1;
}

bool ps_runaway_is_endless(PsSearch *search, const PsCandidate *point, int objective)
{
    return point->finish == PS_FINISH_DIVERGED ||
           (point->feasible && ps_runaway_pole(search, point, objective) >= 0);
}

static int furthest_from_start(const PsModel *model, const double *x)
{
    int furthest = 0;
    for (int i = 1; i < model->variable_count; i++) {
        if (fabs(x[i] - model->start[i]) > fabs(x[furthest] - model->start[furthest]))
            furthest = i;
    }
    return furthest;
}

char *ps_runaway_describe(PsSearch *search, const PsCandidate *point, int objective)
{
    const PsModel *model = search->model;
    const char *name = model->objectives[objective].name;
    bool diverged = point->finish == PS_FINISH_DIVERGED;
    int i = diverged ? -1 : ps_runaway_pole(search, point, objective);
    if (i >= 0) {
        double at = fabs(point->x[i]) < pole_step(search, point->x, i) ? 0 : point->x[i];
        return g_strdup_printf(_("%s keeps improving as %s nears %g; bound it away from there."),
                               name, model->variables[i].name, at);
    }
    i = diverged ? furthest_from_start(model, point->x)
                 : ps_runaway_asymptote(search, point, objective);
    return g_strdup_printf(_("%s keeps improving as %s runs away to %s; give it a bound."), name,
                           model->variables[i].name, point->x[i] > model->start[i] ? "+∞" : "−∞");
}
