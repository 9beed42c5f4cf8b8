#include "methods/auto/best.h"

#include "methods/auto/evolve.h"
#include "methods/auto/scan.h"
#include "methods/auto/tell.h"
#include "numeric/vector.h"

#include <glib/gi18n-lib.h>

#define ROUND_SIZE 8
#define EVOLUTIONS 4
/* Merits closer than this share belong to one minimum. */
#define SAME_MINIMUM 1e-6
/* A converged point is preferred to one that is better by no more than this share: the other has
 * only leant on a tolerance. */
#define ROUNDING_GAIN 1e-8
/* With more minima than this, a landscape counts as rugged. */
#define FEW_MINIMA 3

typedef struct {
    PsSearch *search;
    const PsGoal *goal;
    PsCandidate *best;
    GArray *minima; /* their merits */
    double size;    /* of the largest merit among them */
    int solves;
    int last_gain; /* the solves spent when the best last improved */
    int generations;
} Hunt;

void ps_best_polish(PsWorker *worker, const char *label, const PsGoal *goal, PsCandidate **point)
{
    PsStart start = {.x = (*point)->x,
                     .multipliers = (*point)->multipliers,
                     .max_iterations = 4 * PS_COLD_ITERATIONS};
    PsCandidate *polished = ps_worker_solve(worker, label, goal, start);
    double before = ps_goal_merit(goal, (*point)->f);
    double loss = ps_goal_merit(goal, polished->f) - before;
    if (polished->finish == PS_FINISH_OPTIMAL && loss <= ROUNDING_GAIN * fabs(before))
        g_clear_pointer(point, g_free);
    ps_candidate_keep_better(point, polished, goal);
}

/* The best of a batch of spread points. */
static const double *best_sample(PsWorker *worker, const PsGoal *goal, int count)
{
    for (int row = 0; row < count; row++)
        ps_spread_draw(worker->search->spread, worker->random, ps_worker_point(worker, row));
    ps_worker_evaluate(worker, count);
    int best = 0;
    double best_merit = INFINITY;
    for (int row = 0; row < count; row++) {
        double merit = ps_worker_merit(worker, row, goal);
        if (merit < best_merit ||
            (merit == best_merit && worker->violations[row] < worker->violations[best])) {
            best = row;
            best_merit = merit;
        }
    }
    return ps_worker_point(worker, best);
}

/* Good samples find broad basins, plain ones those that look poor from outside, and kicks those
 * that differ from the best in a few variables. */
static const double *choose_start(PsWorker *worker, const Hunt *hunt, int index)
{
    const PsSearch *search = worker->search;
    if (index % 4 == 0 || !isfinite(hunt->best->violation))
        return best_sample(worker, hunt->goal, PS_BATCH);
    if (index % 4 == 3) {
        ps_copy(search->problem->variable_count, hunt->best->x, worker->x);
        ps_spread_kick(search->spread, worker->random, worker->x);
        return worker->x;
    }
    for (int tries = 0; tries < PS_BATCH; tries++) {
        best_sample(worker, hunt->goal, 1);
        if (isfinite(worker->violations[0]))
            break;
    }
    return ps_worker_point(worker, 0);
}

static PsCandidate *restart_task(PsWorker *worker, int index, void *data)
{
    const Hunt *hunt = data;
    PsStart start = {.x = choose_start(worker, hunt, index), .max_iterations = PS_COLD_ITERATIONS};
    return ps_worker_solve(worker, _("Restart"), hunt->goal, start);
}

static PsCandidate *evolve_task(PsWorker *worker, int index, void *data)
{
    const Hunt *hunt = data;
    PsCandidate *fittest = ps_evolve(worker, hunt->goal, hunt->generations);
    ps_best_polish(worker, _("Evolve"), hunt->goal, &fittest);
    return fittest;
}

static bool is_same_minimum(const Hunt *hunt, double a, double b)
{
    /* Minima at 0 are told apart on the scale of the others, down to the rounding of a sum. */
    return fabs(a - b) <= SAME_MINIMUM * ps_max(fabs(a) + fabs(b), ps_min(hunt->size, 1) * 1e-3);
}

static void count_minimum(Hunt *hunt, double merit)
{
    hunt->size = ps_max(fabs(merit), hunt->size);
    for (guint k = 0; k < hunt->minima->len; k++) {
        if (is_same_minimum(hunt, merit, g_array_index(hunt->minima, double, k)))
            return;
    }
    g_array_append_val(hunt->minima, merit);
}

/* Takes the candidate. True if it is a clear gain. */
static bool consider(Hunt *hunt, PsCandidate *candidate)
{
    if (candidate == NULL)
        return false;
    hunt->solves++;
    double merit = ps_goal_merit(hunt->goal, candidate->f);
    if (candidate->feasible)
        count_minimum(hunt, merit);
    bool known = hunt->best != NULL && hunt->best->feasible &&
                 is_same_minimum(hunt, merit, ps_goal_merit(hunt->goal, hunt->best->f));
    bool gain = candidate->feasible && !known;
    gain &= ps_candidate_keep_better(&hunt->best, candidate, hunt->goal);
    if (gain)
        hunt->last_gain = hunt->solves;
    return gain;
}

static bool play_round(Hunt *hunt, int count, PsSearchTask task)
{
    g_autoptr(GPtrArray) found = ps_search_round(hunt->search, count, task, hunt);
    bool gain = false;
    for (int k = 0; k < count; k++)
        gain |= consider(hunt, found->pdata[k]);
    return gain;
}

static bool is_rugged(const Hunt *hunt)
{
    return hunt->minima->len > FEW_MINIMA || !hunt->search->problem->smooth;
}

/* Scans until that gains nothing. Under an equality a single variable cannot move. */
static void scan_from_best(Hunt *hunt)
{
    bool gain = hunt->best->feasible && hunt->search->model->equality_count == 0;
    for (int pass = 0; gain && pass < ROUND_SIZE; pass++) {
        PsWorker *worker = ps_search_worker(hunt->search);
        PsCandidate *lower = ps_scan(worker, hunt->goal, hunt->best, is_rugged(hunt) ? 4 : 1);
        if (lower != NULL)
            ps_best_polish(worker, _("Scan"), hunt->goal, &lower);
        gain = consider(hunt, lower);
    }
}

static bool is_settled(const Hunt *hunt)
{
    return ps_search_stopped(hunt->search) || hunt->best->finish == PS_FINISH_DIVERGED ||
           (hunt->search->convex && hunt->best->finish == PS_FINISH_OPTIMAL);
}

static bool wants_more(const Hunt *hunt, PsBudget budget)
{
    int minima = hunt->minima->len;
    double wanted = budget.least + (double)budget.per_minimum * MAX(minima - 1, 0);
    if (!hunt->best->feasible)
        wanted = 256;
    wanted = ps_search_afford(hunt->search, ps_min(wanted, budget.most));
    return hunt->solves < wanted || (hunt->solves < 2 * hunt->last_gain &&
                                     hunt->solves < ps_search_afford(hunt->search, budget.most));
}

static void tell_progress(const Hunt *hunt)
{
    ps_tell_best(hunt->search, hunt->best, hunt->solves, hunt->minima->len);
}

PsCandidate *ps_best_begin(PsWorker *worker, const PsGoal *goal)
{
    PsCandidate *point = ps_local_measure(worker->local, worker->search->model->start);
    ps_best_polish(worker, _("Start"), goal, &point);
    return point;
}

int ps_best_find(PsSearch *search, const PsGoal *goal, PsBudget budget, PsCandidate **best)
{
    g_autoptr(GArray) minima = g_array_new(false, false, sizeof(double));
    Hunt hunt = {.search = search, .goal = goal, .minima = minima};
    consider(&hunt, *best);
    g_assert(hunt.best != NULL);
    tell_progress(&hunt);

    bool scanned = false;
    while (!is_settled(&hunt) && wants_more(&hunt, budget)) {
        if (play_round(&hunt, ROUND_SIZE, restart_task) || !scanned)
            scan_from_best(&hunt);
        scanned = true;
        tell_progress(&hunt);
    }
    if (!is_settled(&hunt) && is_rugged(&hunt) && budget.generations > 0 &&
        search->model->equality_count == 0) {
        hunt.generations = ps_search_afford(search, budget.generations);
        play_round(&hunt, EVOLUTIONS, evolve_task);
        scan_from_best(&hunt);
        tell_progress(&hunt);
    }
    *best = hunt.best;
    return (int)minima->len;
}
