#include "methods/auto/candidate.h"

#include "numeric/vector.h"

/* Far inside what a result allows, so that a search cannot gain by leaning on the tolerance. */
#define NEGLIGIBLE_VIOLATION 1e-10

bool ps_goal_has_ray(const PsGoal *goal)
{
    return ps_norm_max(goal->count, goal->direction) > 0;
}

double ps_goal_merit(const PsGoal *goal, const double *f)
{
    double sum = 0;
    double reach = -INFINITY;
    for (int j = 0; j < goal->count; j++) {
        sum += goal->weight[j] * (f[j] - goal->limit[j]);
        if (goal->direction[j] > 0)
            reach = ps_max((f[j] - goal->limit[j]) / goal->direction[j], reach);
    }
    return reach > -INFINITY ? sum + reach : sum;
}

int ps_candidate_multiplier_count(const PsProblem *problem)
{
    return problem->objective_count + problem->row_count + problem->variable_count +
           problem->lift_count;
}

bool ps_violation_is_negligible(double violation)
{
    return violation <= NEGLIGIBLE_VIOLATION;
}

PsCandidate *ps_candidate_new(const PsProblem *problem, const double *x, const double *values)
{
    int n = problem->variable_count;
    int m = problem->objective_count;
    int numbers = 2 * m + n + ps_candidate_multiplier_count(problem);
    PsCandidate *candidate = g_malloc0(sizeof(PsCandidate) + numbers * sizeof(double));
    candidate->z = candidate->numbers;
    candidate->f = candidate->z + m;
    candidate->x = candidate->f + m;
    candidate->multipliers = candidate->x + n;
    ps_copy(m, values, candidate->f);
    ps_copy(n, x, candidate->x);
    candidate->violation = ps_model_violation(problem->model, x, values);
    candidate->feasible = ps_violation_is_negligible(candidate->violation);
    return candidate;
}

bool ps_candidate_beats(const PsCandidate *candidate, const PsCandidate *other, const PsGoal *goal)
{
    if (other == NULL)
        return true;
    if (candidate->feasible != other->feasible)
        return candidate->feasible;
    if (!candidate->feasible)
        return candidate->violation < other->violation;
    return ps_goal_merit(goal, candidate->f) < ps_goal_merit(goal, other->f);
}

bool ps_candidate_keep_better(PsCandidate **best, PsCandidate *candidate, const PsGoal *goal)
{
    if (candidate == NULL)
        return false;
    bool wins = ps_candidate_beats(candidate, *best, goal);
    g_free(wins ? *best : candidate);
    if (wins)
        *best = candidate;
    return wins;
}
