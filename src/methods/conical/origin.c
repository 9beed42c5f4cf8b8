/* The local solver finds the minimiser of a smooth problem. Cutting planes then prove its value,
 * and finish the work where a kink has stalled it. */
#include "methods/conical/origin.h"

#include "methods/conical/outer.h"
#include "numeric/model-nlp.h"
#include "numeric/tolerances.h"
#include "numeric/vector.h"

/* Points tried, ever farther from the start, for one at which the model is defined. */
#define MOST_STARTS 200
#define START_SPREAD 1.05

#define MOST_PLANES 1000

/* The origin's value is wanted to this share of ε. */
#define GAP_SHARE 0.01

/* Cutting planes work in a box, which grows by this factor while it holds them back. */
#define BOX_GROWTH 4

/* Halvings that bring a point at which the model is undefined back to the origin. */
#define MOST_RETREATS 60

static bool find_defined_start(ConicalProblem *problem)
{
    const PsModel *model = problem->model;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < MOST_STARTS && !ps_stop_due(problem->stop); i++) {
        if (conical_evaluate(problem, problem->origin))
            return true;
        double reach = pow(START_SPREAD, i);
        for (int j = 0; j < problem->n; j++) {
            double low = ps_max(model->lower[j], model->start[j] - reach);
            double high = ps_min(model->upper[j], model->start[j] + reach);
            problem->origin[j] = low + g_rand_double(random) * (high - low);
        }
    }
    return false;
}

static PsSqpStatus solve_locally(ConicalProblem *problem)
{
    g_autoptr(PsModelNlp) whole = ps_model_nlp_new(problem->model, problem->evaluator);
    PsNlp relaxed = *ps_model_nlp_problem(whole);
    g_autofree double *lower = g_memdup2(relaxed.row_lower, relaxed.row_count * sizeof(double));
    g_autofree double *upper = g_memdup2(relaxed.row_upper, relaxed.row_count * sizeof(double));
    if (problem->hole->sign > 0)
        upper[problem->hole->function] = INFINITY;
    else
        lower[problem->hole->function] = -INFINITY;
    relaxed.row_lower = lower;
    relaxed.row_upper = upper;

    g_autoptr(PsSqp) sqp = ps_sqp_new(relaxed.variable_count, relaxed.row_count);
    PsSqpOptions options = {.stop = problem->stop};
    return ps_sqp_solve(sqp, &relaxed, &options, problem->origin)->status;
}

/* Cuts at x, or as near to it as the model is defined, and moves the origin there if that meets the
 * convex constraints and gains more than `least_gain`. */
static void visit(ConicalProblem *problem, ConicalOuter *outer, double *x, double least_gain)
{
    for (int i = 0; !conical_outer_cut(outer, x); i++) {
        if (i == MOST_RETREATS)
            return;
        for (int j = 0; j < problem->n; j++)
            x[j] = (x[j] + problem->origin[j]) / 2;
    }
    if (conical_violation(problem) <= CONICAL_FEASIBILITY &&
        conical_objective(problem) < problem->origin_value - least_gain) {
        problem->origin_value = conical_objective(problem);
        ps_copy(problem->n, x, problem->origin);
    }
}

static ConicalVertex lowest_within(ConicalOuter *outer, double radius)
{
    conical_outer_limit(outer, -radius, radius, INFINITY);
    return conical_outer_lowest(outer);
}

static ConicalOrigin cut_down(ConicalProblem *problem, ConicalOuter *outer, double gap,
                              double *bound)
{
    double radius = 1;
    double last = -INFINITY;
    for (int i = 0; i < MOST_PLANES && problem->origin_value - *bound > gap; i++) {
        ConicalVertex lowest = lowest_within(outer, radius);
        if (lowest.status == PS_LP_INFEASIBLE) {
            if (isinf(problem->origin_value) &&
                lowest_within(outer, INFINITY).status == PS_LP_INFEASIBLE)
                return CONICAL_ORIGIN_EMPTY;
            radius *= BOX_GROWTH;
            continue;
        }
        if (lowest.status != PS_LP_OPTIMAL)
            break;

        visit(problem, outer, lowest.x, GAP_SHARE * gap);
        if (!lowest.confined)
            *bound = ps_max(*bound, lowest.value);
        else if (problem->origin_value - lowest.value <= gap || lowest.value == last)
            radius *= BOX_GROWTH;
        if (radius > PS_SQP_RUNAWAY)
            break;
        last = lowest.value;
    }
    if (isinf(problem->origin_value))
        return CONICAL_ORIGIN_MISSED;
    *bound = ps_min(*bound, problem->origin_value);
    return CONICAL_ORIGIN_FOUND;
}

ConicalOrigin conical_find_origin(ConicalProblem *problem, double epsilon, double *bound)
{
    *bound = -INFINITY;
    if (!find_defined_start(problem))
        return CONICAL_ORIGIN_MISSED;
    if (solve_locally(problem) == PS_SQP_DIVERGED)
        return CONICAL_ORIGIN_RUNAWAY;

    int n = problem->n;
    g_autofree double *centre = g_memdup2(problem->origin, n * sizeof(double));
    g_autofree double *axes = g_new0(double, (gsize)n * problem->dimension);
    for (int i = 0; i < problem->dimension; i++) {
        int j = problem->free[i];
        double width = problem->model->upper[j] - problem->model->lower[j];
        axes[i * n + j] = ps_min(width, ps_max(1, fabs(centre[j])));
    }

    g_autoptr(ConicalOuter) outer = conical_outer_new(problem);
    conical_evaluate(problem, centre);
    conical_outer_begin(outer, centre, axes, conical_objective(problem), 1);
    visit(problem, outer, centre, 0);
    return cut_down(problem, outer, GAP_SHARE * epsilon, bound);
}
