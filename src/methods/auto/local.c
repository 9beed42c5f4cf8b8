/* A goal with a ray is solved as
 *
 *     minimise t + Σ weight · f   subject to   (f − limit) / direction ≤ t
 *
 * with t the last variable and these the last rows. One without a ray needs neither. */
#include "methods/auto/local.h"

#include "numeric/sqp.h"
#include "numeric/vector.h"

/* What a converged solve may leave, safely inside what a result allows. */
#define SOLVED_VIOLATION (0.9 * PS_FEASIBILITY_TOLERANCE)
#define STALLED_VIOLATION 1e-8
/* A kink is where this short a step, either way, costs more than any curvature would explain. */
#define KINK_STEP 1e-6
#define KINK_RISE 1e-9

struct PsLocal {
    const PsProblem *problem;
    const PsStop *stop;
    int width; /* the variables and the lifts */
    PsEvaluator *plain;
    PsEvaluator *lifted;
    PsSqp *solvers[2]; /* without a ray and with one, made at need */

    const PsGoal *goal;
    bool ray;
    GArray *path;

    double *point;
    double *lower;
    double *upper;
    double *row_lower;
    double *row_upper;
    double *multipliers;
    double *values;
    double *weights;
    double *matrix; /* the tape's derivatives, before they are widened for t */
};

PsLocal *ps_local_new(const PsProblem *problem, const PsStop *stop)
{
    PsLocal *local = g_new0(PsLocal, 1);
    int width = problem->variable_count + problem->lift_count;
    int functions = problem->objective_count + problem->row_count;
    local->problem = problem;
    local->stop = stop;
    local->width = width;
    local->plain = ps_evaluator_new(problem->plain);
    local->lifted = problem->lift_count > 0 ? ps_evaluator_new(problem->lifted) : local->plain;
    local->point = g_new0(double, width + 1);
    local->lower = g_new(double, width + 1);
    local->upper = g_new(double, width + 1);
    local->row_lower = g_new(double, functions);
    local->row_upper = g_new(double, functions);
    local->multipliers = g_new(double, functions + width + 1);
    local->values = g_new(double, MAX(functions, problem->plain_count));
    local->weights = g_new(double, functions);
    local->matrix = g_new(double, (gsize)MAX(functions, width) * width);

    ps_copy(width, problem->lower, local->lower);
    ps_copy(width, problem->upper, local->upper);
    local->lower[width] = -INFINITY;
    local->upper[width] = INFINITY;
    ps_copy(problem->row_count, problem->row_lower, local->row_lower);
    ps_copy(problem->row_count, problem->row_upper, local->row_upper);
    ps_fill(problem->objective_count, -INFINITY, local->row_lower + problem->row_count);
    return local;
}

void ps_local_free(PsLocal *local)
{
    if (local->lifted != local->plain)
        ps_evaluator_free(local->lifted);
    ps_evaluator_free(local->plain);
    g_clear_pointer(&local->solvers[0], ps_sqp_free);
    g_clear_pointer(&local->solvers[1], ps_sqp_free);
    g_free(local->point);
    g_free(local->lower);
    g_free(local->upper);
    g_free(local->row_lower);
    g_free(local->row_upper);
    g_free(local->multipliers);
    g_free(local->values);
    g_free(local->weights);
    g_free(local->matrix);
    g_free(local);
}

PsEvaluator *ps_local_evaluator(PsLocal *local)
{
    return local->plain;
}

gint64 ps_local_evaluations(const PsLocal *local)
{
    gint64 count = ps_evaluator_count(local->plain);
    return local->lifted == local->plain ? count : count + ps_evaluator_count(local->lifted);
}

/* What objective j is multiplied by in its row; 0 if the ray leaves it free. */
static double row_factor(const PsGoal *goal, int j)
{
    return goal->direction[j] > 0 ? 1 / goal->direction[j] : 0;
}

static bool goal_values(void *data, const double *point, double *values)
{
    PsLocal *local = data;
    const PsGoal *goal = local->goal;
    int rows = local->problem->row_count;
    bool defined = ps_evaluator_values(local->lifted, point, local->values);
    double t = local->ray ? point[local->width] : 0;
    values[0] = t;
    for (int j = 0; j < goal->count; j++) {
        double excess = local->values[j] - goal->limit[j];
        values[0] += goal->weight[j] * excess;
        if (local->ray)
            values[1 + rows + j] = row_factor(goal, j) * excess - t;
    }
    ps_copy(rows, local->values + goal->count, values + 1);
    return defined;
}

static void goal_jacobian(void *data, double *jacobian)
{
    PsLocal *local = data;
    const PsGoal *goal = local->goal;
    int rows = local->problem->row_count;
    int width = local->width;
    gsize stride = width + local->ray;
    ps_evaluator_jacobian(local->lifted, local->matrix);

    ps_fill(width, 0, jacobian);
    for (int j = 0; j < goal->count; j++)
        ps_axpy(width, goal->weight[j], local->matrix + j * width, jacobian);
    for (int i = 0; i < rows; i++)
        ps_copy(width, local->matrix + (goal->count + i) * width, jacobian + (1 + i) * stride);
    if (!local->ray)
        return;

    for (int i = 0; i <= rows; i++)
        jacobian[i * stride + width] = i == 0;
    for (int j = 0; j < goal->count; j++) {
        double *row = jacobian + (1 + rows + j) * stride;
        ps_copy(width, local->matrix + j * width, row);
        ps_scale(width, row_factor(goal, j), row);
        row[width] = -1;
    }
}

/* The weights of the tape's functions in a Lagrangian of the goal's. */
static void tape_weights(const PsLocal *local, double first, const double *of_rows, double *weights)
{
    const PsGoal *goal = local->goal;
    int rows = local->problem->row_count;
    for (int j = 0; j < goal->count; j++) {
        weights[j] = first * goal->weight[j];
        if (local->ray)
            weights[j] += of_rows[rows + j] * row_factor(goal, j);
    }
    ps_copy(rows, of_rows, weights + goal->count);
}

static void goal_hessian(void *data, const double *weights, double *hessian)
{
    PsLocal *local = data;
    int width = local->width;
    tape_weights(local, weights[0], weights + 1, local->weights);
    ps_evaluator_hessian(local->lifted, local->weights, local->ray ? local->matrix : hessian);
    if (!local->ray)
        return;
    for (int i = 0; i < width; i++) {
        ps_copy(width, local->matrix + i * width, hessian + i * (width + 1));
        hessian[i * (width + 1) + width] = 0;
    }
    ps_fill(width + 1, 0, hessian + width * (width + 1));
}

static bool note_iterate(void *data, const double *point, const double *values, double violation)
{
    PsLocal *local = data;
    g_array_append_vals(local->path, point, local->problem->variable_count);
    return true;
}

/* The lifts and t start at the least values that x allows them. */
static void set_point(PsLocal *local, const double *x)
{
    const PsProblem *problem = local->problem;
    const PsGoal *goal = local->goal;
    ps_copy(problem->variable_count, x, local->point);
    ps_clip(problem->variable_count, problem->lower, problem->upper, local->point);
    if (!local->ray && problem->lift_count == 0)
        return;

    ps_evaluator_values(local->plain, local->point, local->values);
    for (int k = 0; k < problem->lift_count; k++) {
        double value = local->values[problem->model->function_count + k];
        local->point[problem->variable_count + k] = isfinite(value) ? value : 0;
    }
    double t = -INFINITY;
    for (int j = 0; j < goal->count; j++) {
        local->row_upper[problem->row_count + j] = goal->direction[j] > 0 ? 0 : INFINITY;
        if (goal->direction[j] > 0)
            t = ps_max((local->values[j] - goal->limit[j]) / goal->direction[j], t);
    }
    local->point[local->width] = isfinite(t) ? t : 0;
}

/* The objectives' sum, each as a share of its range along the ray. */
static double height_at(PsLocal *local, int variable, double at)
{
    double kept = local->point[variable];
    local->point[variable] = at;
    ps_evaluator_values(local->plain, local->point, local->values);
    local->point[variable] = kept;
    double height = 0;
    for (int j = 0; j < local->goal->count; j++)
        height += row_factor(local->goal, j) * local->values[j];
    return height;
}

/* Newton steps would only rock across a kink. Holding each variable that starts at the bottom of
 * one leaves a smooth problem in the others. True if any is held. */
static bool hold_kinks(PsLocal *local)
{
    const PsProblem *problem = local->problem;
    ps_copy(problem->variable_count, problem->lower, local->lower);
    ps_copy(problem->variable_count, problem->upper, local->upper);
    if (problem->smooth || !local->ray)
        return false;

    bool held = false;
    double here = height_at(local, 0, local->point[0]);
    for (int i = 0; i < problem->variable_count; i++) {
        double x = local->point[i];
        double step = KINK_STEP * ps_min(problem->upper[i] - problem->lower[i], 1 + fabs(x));
        if (x - step < problem->lower[i] || x + step > problem->upper[i] ||
            ps_stop_due(local->stop))
            continue;
        if (height_at(local, i, x - step) - here > KINK_RISE &&
            height_at(local, i, x + step) - here > KINK_RISE) {
            local->lower[i] = local->upper[i] = x;
            held = true;
        }
    }
    return held;
}

/* The multipliers of the ray's rows sum to 1 at a solution, so a neighbour's are scaled to that.
 * With none to go by they are equal: at 0 the first step would see no curvature. */
static const double *ray_multipliers(PsLocal *local, const double *known)
{
    const PsGoal *goal = local->goal;
    int m = goal->count;
    int rows = local->problem->row_count;
    double *of_ray = local->multipliers + rows;
    double total = known != NULL ? ps_dot(m, known, goal->direction) : 0;
    ps_fill(rows + m + local->width + 1, 0, local->multipliers);
    if (known != NULL && total > 0) {
        ps_axpy(rows, 1 / total, known + m, local->multipliers);
        ps_axpy(local->width, 1 / total, known + m + rows, of_ray + m);
        for (int j = 0; j < m; j++)
            of_ray[j] = known[j] * goal->direction[j] / total;
        return local->multipliers;
    }
    for (int j = 0; j < m; j++) {
        of_ray[j] = goal->direction[j] > 0;
        total += of_ray[j];
    }
    ps_scale(m, 1 / total, of_ray);
    return local->multipliers;
}

/* A neighbour's multipliers, scaled so that its objectives' weights come nearest to the goal's. */
static const double *weighted_multipliers(PsLocal *local, const double *known)
{
    int m = local->goal->count;
    int count = local->problem->row_count + local->width;
    if (known == NULL)
        return NULL;
    double factor = ps_dot(m, known, local->goal->weight) / ps_dot(m, known, known);
    if (!isnormal(factor))
        return NULL;
    ps_copy(count, known + m, local->multipliers);
    ps_scale(count, factor, local->multipliers);
    return local->multipliers;
}

static const double *start_multipliers(PsLocal *local, const double *known)
{
    return local->ray ? ray_multipliers(local, known) : weighted_multipliers(local, known);
}

PsCandidate *ps_local_measure(PsLocal *local, const double *x)
{
    ps_evaluator_values(local->plain, x, local->values);
    return ps_candidate_new(local->problem, x, local->values);
}

static PsCandidate *conclude(PsLocal *local, const PsSqpResult *result, bool held)
{
    int m = local->goal->count;
    int rows = local->problem->row_count;
    PsCandidate *candidate = ps_local_measure(local, local->point);
    candidate->finish = PS_FINISH_STALLED;
    candidate->feasible = candidate->violation <= STALLED_VIOLATION;
    if (result->status == PS_SQP_DIVERGED) {
        candidate->finish = PS_FINISH_DIVERGED;
        candidate->feasible = isfinite(candidate->violation);
    } else if (result->status == PS_SQP_SOLVED && !held &&
               candidate->violation <= SOLVED_VIOLATION) {
        candidate->finish = PS_FINISH_OPTIMAL;
        candidate->feasible = true;
        tape_weights(local, 1, result->multipliers, candidate->multipliers);
        ps_copy(local->width, result->multipliers + rows + (local->ray ? m : 0),
                candidate->multipliers + m + rows);
    }
    return candidate;
}

PsCandidate *ps_local_solve(PsLocal *local, const PsGoal *goal, const PsStart *start)
{
    bool ray = ps_goal_has_ray(goal);
    local->goal = goal;
    local->ray = ray;
    local->path = start->path;
    PsNlp nlp = {.variable_count = local->width + ray,
                 .row_count = local->problem->row_count + (ray ? goal->count : 0),
                 .lower = local->lower,
                 .upper = local->upper,
                 .row_lower = local->row_lower,
                 .row_upper = local->row_upper,
                 .values = goal_values,
                 .jacobian = goal_jacobian,
                 .hessian = goal_hessian,
                 .data = local};
    if (local->solvers[ray] == NULL)
        local->solvers[ray] = ps_sqp_new(nlp.variable_count, nlp.row_count);

    set_point(local, start->x);
    bool held = hold_kinks(local);
    PsSqpOptions options = {.max_iterations = start->max_iterations,
                            .optimality = goal->optimality,
                            .objective_scale = ray ? 1 : 0,
                            .multipliers = start_multipliers(local, start->multipliers),
                            .stop = local->stop,
                            .observe = start->path != NULL ? note_iterate : NULL,
                            .observer = local};
    return conclude(local, ps_sqp_solve(local->solvers[ray], &nlp, &options, local->point), held);
}
