#include "methods/auto/aim.h"

#include "numeric/tolerances.h"
#include "numeric/vector.h"

/* Every objective has a little weight, so that no solution is only weakly efficient. One that the
 * ray leaves free needs enough for the solver to see; the others little enough to keep the
 * stretches where one objective hardly changes. */
#define FREE_WEIGHT 1e-3
#define RAY_WEIGHT 1e-6
/* A ray is never flatter than this, which would scale its rows badly. */
#define LEAST_SLANT 0.02

PsGoal ps_goal_through(const PsArchive *archive, const double *z, const double *direction)
{
    int m = archive->objective_count;
    double longest = direction != NULL ? ps_norm_max(m, direction) : 1;
    PsGoal goal = {.count = m};
    for (int j = 0; j < m; j++) {
        double slant = direction != NULL ? direction[j] / longest : 1;
        goal.limit[j] = archive->ideal[j] + z[j] * archive->range[j];
        goal.weight[j] = (slant > 0 ? RAY_WEIGHT : FREE_WEIGHT) / archive->range[j];
        goal.direction[j] = slant > 0 ? ps_max(slant, LEAST_SLANT) * archive->range[j] : 0;
        if (slant == 0)
            goal.optimality = FREE_WEIGHT * PS_SQP_OPTIMALITY;
    }
    return goal;
}

static PsStart blend(PsWorker *worker, const PsAim *aim)
{
    const PsProblem *problem = worker->search->problem;
    int count = ps_candidate_multiplier_count(problem);
    ps_fill(problem->variable_count, 0, worker->x);
    ps_fill(count, 0, worker->multipliers);
    const double *first = aim->from[0]->x;
    for (int k = 0; k < aim->count; k++) {
        const PsCandidate *member = aim->from[k];
        /* As offsets from the first, so that a variable on its bound in all stays exactly on it. */
        for (int i = 0; i < problem->variable_count; i++)
            worker->x[i] += aim->shares[k] * (member->x[i] - first[i]);
        double size = ps_dot(aim->goal.count, member->multipliers, aim->goal.direction);
        if (size > 0)
            ps_axpy(count, aim->shares[k] / size, member->multipliers, worker->multipliers);
    }
    ps_axpy(problem->variable_count, 1, first, worker->x);
    return (PsStart){worker->x, worker->multipliers, PS_WARM_ITERATIONS};
}

PsCandidate *ps_ray_solve(PsWorker *worker, const char *label, const PsGoal *goal, PsStart start)
{
    PsCandidate *found = ps_worker_solve(worker, label, goal, start);
    if (found->finish != PS_FINISH_OPTIMAL)
        return found;

    /* Where the ray misses the front, an objective ends with only its own weight to press it. */
    PsGoal firmer = *goal;
    bool slack = false;
    for (int j = 0; j < goal->count; j++) {
        if (goal->direction[j] > 0 && found->multipliers[j] <= 2 * goal->weight[j]) {
            firmer.weight[j] *= FREE_WEIGHT / RAY_WEIGHT;
            slack = true;
        }
    }
    if (!slack)
        return found;
    start = (PsStart){found->x, found->multipliers, PS_WARM_ITERATIONS};
    firmer.optimality = FREE_WEIGHT * PS_SQP_OPTIMALITY;
    PsCandidate *again = ps_worker_solve(worker, label, &firmer, start);
    bool better = again->finish == PS_FINISH_OPTIMAL;
    g_free(better ? found : again);
    return better ? again : found;
}

typedef struct {
    const PsFront *front;
    const char *label;
    const GArray *aims;
} Volley;

static bool is_as_hoped(const PsSearch *search, const PsAim *aim, const PsCandidate *found)
{
    bool done = search->problem->smooth ? found->finish == PS_FINISH_OPTIMAL : found->feasible;
    return done && (search->convex || ps_goal_merit(&aim->goal, found->f) < aim->hoped);
}

static void solve_from_each(PsWorker *worker, const char *label, const PsAim *aim, bool nudged,
                            PsCandidate **best)
{
    for (int k = 0; k < aim->count; k++) {
        ps_copy(worker->search->problem->variable_count, aim->from[k]->x, worker->x);
        if (nudged)
            ps_spread_nudge(worker->search->spread, worker->random, worker->x);
        PsStart start = {worker->x, aim->from[k]->multipliers, PS_WARM_ITERATIONS};
        ps_candidate_keep_better(best, ps_ray_solve(worker, label, &aim->goal, start), &aim->goal);
    }
}

static PsCandidate *solve_aim(PsWorker *worker, int index, void *data)
{
    const Volley *volley = data;
    const PsAim *aim = &g_array_index(volley->aims, PsAim, index);
    PsCandidate *best = ps_ray_solve(worker, volley->label, &aim->goal, blend(worker, aim));
    if (aim->count == 1)
        return best;

    /* The members may lie in different basins, or on either side of a gap. */
    bool wary = volley->front->rugged && best->finish == PS_FINISH_OPTIMAL;
    if (wary || !is_as_hoped(worker->search, aim, best))
        solve_from_each(worker, volley->label, aim, false, &best);
    /* Where a piece sets off with no trade-off at all, its end is a tiny basin of its own. */
    if (best->finish == PS_FINISH_OPTIMAL && !is_as_hoped(worker->search, aim, best))
        solve_from_each(worker, volley->label, aim, true, &best);
    return best;
}

GPtrArray *ps_aims_solve(PsFront *front, const char *label, const GArray *aims)
{
    Volley volley = {front, label, aims};
    return ps_search_round(front->search, aims->len, solve_aim, &volley);
}

double ps_aims_pursue(PsFront *front, const char *label, const GArray *aims)
{
    g_autoptr(GPtrArray) found = ps_aims_solve(front, label, aims);
    double advance = 0;
    for (guint k = 0; k < found->len; k++)
        ps_archive_add(front->archive, found->pdata[k], &advance);
    return advance;
}
