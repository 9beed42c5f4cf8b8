/* The ends of the front: each objective's best point, with the others as good as that allows. */
#include "methods/auto/best.h"
#include "methods/auto/front.h"
#include "methods/auto/runaway.h"
#include "methods/auto/tell.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

#include <glib/gi18n-lib.h>
#include <gsl/gsl_sort.h>

/* The weight of the other objectives while a tie is broken: enough for the solver to see. */
#define TIE_WEIGHT 1e-4
/* Ends whose variables differ by less than this share are one point. */
#define SAME_POINT 1e-8
/* A range below this share of an objective's typical change is rounding. */
#define NO_RANGE 1e-13
#define KICKS 32

static const PsBudget end_budget = {.least = 8, .per_minimum = 4, .most = 64};

static PsGoal end_goal(int count, const double *range, int objective, double others)
{
    PsGoal goal = {.count = count, .optimality = others * PS_SQP_OPTIMALITY};
    for (int j = 0; j < count; j++)
        goal.weight[j] = (j == objective ? 1 : others) / range[j];
    return goal;
}

/* Capping the objective at its minimum would leave a feasible set with no interior. A small weight
 * on the others moves what the objective ignores, and a last solve takes back what that cost. */
static PsCandidate *break_tie(PsWorker *worker, const double *range, int objective,
                              const PsCandidate *end)
{
    int m = worker->search->problem->objective_count;
    PsGoal nearly = end_goal(m, range, objective, TIE_WEIGHT);
    PsGoal exactly = end_goal(m, range, objective, 0);
    PsCandidate *point = ps_local_measure(worker->local, end->x);
    point->feasible = true;
    ps_copy(ps_candidate_multiplier_count(worker->search->problem), end->multipliers,
            point->multipliers);
    ps_best_polish(worker, _("Extreme"), &nearly, &point);
    ps_best_polish(worker, _("Extreme"), &exactly, &point);
    return point;
}

static PsCandidate *sharpen_task(PsWorker *worker, int index, void *data)
{
    const PsArchive *archive = data;
    return break_tie(worker, archive->range, index, ps_archive_end(archive, index));
}

static bool is_same_point(int n, const double *a, const double *b)
{
    for (int i = 0; i < n; i++) {
        if (fabs(a[i] - b[i]) > SAME_POINT * ps_max(fabs(a[i]), ps_norm_max(n, a) * 1e-3))
            return false;
    }
    return true;
}

/* Objectives that agree have ends that differ by rounding alone, which is no range to scale by. */
static void add_ends(PsFront *front, PsCandidate **ends)
{
    int n = front->search->problem->variable_count;
    for (int j = 0; j < front->objective_count; j++) {
        for (int k = 0; k < j && ends[j] != NULL; k++) {
            if (ends[k] != NULL && is_same_point(n, ends[k]->x, ends[j]->x))
                g_clear_pointer(&ends[j], g_free);
        }
    }
    for (int j = 0; j < front->objective_count; j++)
        ps_archive_add(front->archive, g_steal_pointer(&ends[j]), NULL);
    ps_archive_rescale(front->archive);
}

void ps_front_sharpen_ends(PsFront *front)
{
    g_autoptr(GPtrArray) ends =
        ps_search_round(front->search, front->objective_count, sharpen_task, front->archive);
    add_ends(front, (PsCandidate **)ends->pdata);
}

/* How much an objective typically changes when its end is kicked; 1 if it never does. */
static double typical_change(PsWorker *worker, const PsCandidate *end, int objective)
{
    for (int row = 0; row < KICKS; row++) {
        ps_copy(worker->search->problem->variable_count, end->x, ps_worker_point(worker, row));
        ps_spread_kick(worker->search->spread, worker->random, ps_worker_point(worker, row));
    }
    ps_worker_evaluate(worker, KICKS);
    double changes[KICKS];
    int count = 0;
    for (int row = 0; row < KICKS; row++) {
        changes[count] = fabs(ps_worker_values(worker, row)[objective] - end->f[objective]);
        count += changes[count] > 0 && isfinite(changes[count]);
    }
    gsl_sort(changes, 1, count);
    return count > 0 ? changes[count * 3 / 4] : 1;
}

/* The spread of each objective over the ends, unless they agree in it but for rounding. */
static void first_ranges(PsFront *front, PsCandidate **ends, double *range)
{
    PsWorker *worker = ps_search_worker(front->search);
    for (int j = 0; j < front->objective_count; j++) {
        range[j] = 0;
        for (int k = 0; k < front->objective_count; k++)
            range[j] = ps_max(fabs(ends[k]->f[j] - ends[j]->f[j]), range[j]);
        double wider = ps_max(typical_change(worker, ends[j], j), fabs(ends[j]->f[j]));
        if (range[j] < NO_RANGE * wider || !isfinite(range[j]))
            range[j] = wider;
    }
}

static PsGoal sole_goal(int count, int objective)
{
    PsGoal goal = {.count = count};
    goal.weight[objective] = 1;
    return goal;
}

static PsCandidate *first_solve_task(PsWorker *worker, int index, void *data)
{
    const PsModel *model = worker->search->model;
    PsGoal goal = sole_goal(model->objective_count, index);
    return ps_best_begin(worker, &goal);
}

/* Takes each of `ends` on to its objective's best point. Gives the first objective that shows that
 * there is no front, or −1. */
static int find_minima(PsFront *front, PsCandidate **ends)
{
    PsSearch *search = front->search;
    for (int j = 0; j < front->objective_count; j++) {
        PsGoal goal = sole_goal(front->objective_count, j);
        ps_tell_end(search, j);
        /* A feasible point is hard to find in some models, and one is known by now. */
        if (ends[j] == NULL || (j > 0 && !ends[j]->feasible)) {
            g_free(ends[j]);
            ends[j] = ps_local_measure(ps_search_worker(search)->local,
                                       j > 0 ? ends[0]->x : search->model->start);
            ends[j]->feasible |= j > 0;
        }
        front->rugged |= ps_best_find(search, &goal, end_budget, &ends[j]) > end_budget.least;
        if (!ends[j]->feasible || ps_runaway_is_endless(search, ends[j], j))
            return j;
    }
    return -1;
}

PsCandidate *ps_front_find_ends(PsFront *front, int *culprit)
{
    g_autoptr(GPtrArray) found =
        ps_search_round(front->search, front->objective_count, first_solve_task, NULL);
    g_ptr_array_set_free_func(found, g_free);
    PsCandidate **ends = (PsCandidate **)found->pdata;
    *culprit = find_minima(front, ends);
    if (*culprit >= 0)
        return g_steal_pointer(&ends[*culprit]);

    double range[PS_MOST_OBJECTIVES];
    first_ranges(front, ends, range);
    front->archive = ps_archive_new(front->objective_count, range);
    add_ends(front, ends);

    /* Weakly dominated ends overstate the ranges, so the second pass is the better scaled. */
    ps_front_sharpen_ends(front);
    ps_front_sharpen_ends(front);
    return NULL;
}
