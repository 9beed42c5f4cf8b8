#include "methods/muca/subproblem.h"

#include "numeric/sqp.h"
#include "numeric/vector.h"

/* Well inside the default ρ and the rows' tolerance, so that the inner error decides nothing. */
#define OPTIMALITY 1e-10
#define FEASIBILITY 1e-11

/* Every feasible point has t = 0. A faint pull towards x picks the nearest, and not one far off on
 * a bound: over the shortest step that could end the violation, it costs this share of it. */
#define PULL_SHARE 1e-3

/* The solver's variables are x and then t, which is fixed at zero once x is feasible. Its rows are
 * always `capacity` − 1: those of infinite caps stay at zero. */
struct MucaSubproblem {
    const MucaCapped *problem;
    const double *alpha;
    const MucaPoint *here;
    double pull; /* until x is feasible, the objective is t + ½·pull·‖y − x‖² */

    PsSqp *sqp;
    double *lower;
    double *upper;
    double *row_lower;
    double *row_upper;
    double *unknowns;

    double *y; /* the point last evaluated */
    double *values;
    double *weights;
    double *hessian;
};

MucaSubproblem *muca_subproblem_new(const MucaCapped *problem, const double *alpha)
{
    MucaSubproblem *sub = g_new0(MucaSubproblem, 1);
    int n = problem->n;
    sub->problem = problem;
    sub->alpha = alpha;
    sub->sqp = ps_sqp_new(n + 1, problem->capacity - 1);
    sub->lower = g_new0(double, n + 1);
    sub->upper = g_new0(double, n + 1);
    ps_copy(n, problem->model->lower, sub->lower);
    ps_copy(n, problem->model->upper, sub->upper);
    sub->row_lower = g_new(double, problem->capacity);
    sub->row_upper = g_new(double, problem->capacity);
    ps_fill(problem->capacity, -INFINITY, sub->row_lower);
    sub->unknowns = g_new(double, n + 1);
    sub->y = g_new(double, n);
    sub->values = g_new(double, problem->model->function_count);
    sub->weights = g_new(double, problem->model->function_count);
    sub->hessian = g_new(double, n *n);
    return sub;
}

void muca_subproblem_free(MucaSubproblem *subproblem)
{
    ps_sqp_free(subproblem->sqp);
    g_free(subproblem->lower);
    g_free(subproblem->upper);
    g_free(subproblem->row_lower);
    g_free(subproblem->row_upper);
    g_free(subproblem->unknowns);
    g_free(subproblem->y);
    g_free(subproblem->values);
    g_free(subproblem->weights);
    g_free(subproblem->hessian);
    g_free(subproblem);
}

double muca_tangent(int n, const MucaPoint *here, int i, const double *y)
{
    const double *gradient = &here->gradients[i * n];
    double change = 0;
    for (int j = 0; j < n; j++)
        change += gradient[j] * (y[j] - here->x[j]);
    return here->g[i] + change;
}

static double row_at(const MucaSubproblem *sub, const MucaPoint *here, int i, const double *y,
                     const double *values)
{
    const MucaRow *row = &sub->problem->rows[i];
    int n = sub->problem->n;
    if (row->convex)
        return muca_row_value(row, values);
    return muca_tangent(n, here, i, y) + sub->alpha[i] / 2 * ps_distance_squared(n, y, here->x);
}

double muca_subproblem_row(const MucaSubproblem *subproblem, const MucaPoint *here, int i,
                           const MucaPoint *trial)
{
    return row_at(subproblem, here, i, trial->x, trial->values);
}

/* The objective counts only once x is feasible; until then t stands in its place. */
static int first_row(const MucaSubproblem *sub)
{
    return sub->here->feasible ? 0 : 1;
}

/* The model is evaluated even where every row is replaced, to keep y where it is defined. */
static bool write_values(void *data, const double *unknowns, double *values)
{
    MucaSubproblem *sub = data;
    const MucaCapped *problem = sub->problem;
    double t = unknowns[problem->n];
    ps_copy(problem->n, unknowns, sub->y);
    bool defined = ps_evaluator_values(problem->evaluator, sub->y, sub->values);

    ps_fill(problem->capacity, 0, values);
    values[0] = t + sub->pull / 2 * ps_distance_squared(problem->n, sub->y, sub->here->x);
    for (int i = first_row(sub); i < problem->row_count; i++)
        values[i] = row_at(sub, sub->here, i, sub->y, sub->values) - t;
    return defined;
}

static void write_gradient(const MucaSubproblem *sub, int i, double *gradient)
{
    const MucaRow *row = &sub->problem->rows[i];
    int n = sub->problem->n;
    if (row->convex) {
        ps_evaluator_gradient(sub->problem->evaluator, row->function, gradient);
        ps_scale(n, row->factor, gradient);
        return;
    }
    for (int j = 0; j < n; j++) {
        double slope = sub->here->gradients[i * n + j];
        gradient[j] = slope + sub->alpha[i] * (sub->y[j] - sub->here->x[j]);
    }
}

static void write_jacobian(void *data, double *jacobian)
{
    const MucaSubproblem *sub = data;
    int n = sub->problem->n;
    ps_fill(sub->problem->capacity * (n + 1), 0, jacobian);
    for (int i = first_row(sub); i < sub->problem->row_count; i++)
        write_gradient(sub, i, &jacobian[i * (n + 1)]);
    if (sub->here->feasible)
        return;
    for (int j = 0; j < n; j++)
        jacobian[j] = sub->pull * (sub->y[j] - sub->here->x[j]);
    for (int i = 0; i < sub->problem->row_count; i++)
        jacobian[i * (n + 1) + n] = i == 0 ? 1 : -1;
}

static void write_hessian(void *data, const double *weights, double *hessian)
{
    const MucaSubproblem *sub = data;
    const MucaCapped *problem = sub->problem;
    int n = problem->n;
    double diagonal = weights[0] * sub->pull;
    ps_fill(problem->model->function_count, 0, sub->weights);
    for (int i = first_row(sub); i < problem->row_count; i++) {
        const MucaRow *row = &problem->rows[i];
        if (row->convex)
            sub->weights[row->function] += weights[i] * row->factor;
        else
            diagonal += weights[i] * sub->alpha[i];
    }

    ps_evaluator_hessian(problem->evaluator, sub->weights, sub->hessian);
    ps_fill((n + 1) * (n + 1), 0, hessian);
    for (int j = 0; j < n; j++) {
        ps_copy(n, &sub->hessian[j * n], &hessian[j * (n + 1)]);
        hessian[j * (n + 1) + j] += diagonal;
    }
}

/* A feasible x may be just above a limit, within its tolerance. The limit then moves up to x, so
 * that the subproblem always holds it. */
static void set_limits(MucaSubproblem *sub)
{
    const MucaCapped *problem = sub->problem;
    const MucaPoint *here = sub->here;
    sub->upper[problem->n] = here->feasible ? 0 : INFINITY;
    ps_fill(problem->capacity, INFINITY, sub->row_upper);
    for (int i = 1; i < problem->row_count; i++)
        sub->row_upper[i - 1] = here->feasible ? ps_max(here->g[i], 0) : 0;
}

static double pull_at(int n, const MucaPoint *here)
{
    if (here->feasible)
        return 0;
    const double *gradient = &here->gradients[here->worst * n];
    return 2 * PULL_SHARE * ps_dot(n, gradient, gradient) / here->g[here->worst];
}

void muca_subproblem_solve(MucaSubproblem *subproblem, const MucaPoint *here, const PsStop *stop,
                           double *y)
{
    int n = subproblem->problem->n;
    subproblem->here = here;
    subproblem->pull = pull_at(n, here);
    set_limits(subproblem);
    PsNlp nlp = {
        .variable_count = n + 1,
        .row_count = subproblem->problem->capacity - 1,
        .lower = subproblem->lower,
        .upper = subproblem->upper,
        .row_lower = subproblem->row_lower,
        .row_upper = subproblem->row_upper,
        .values = write_values,
        .jacobian = write_jacobian,
        .hessian = write_hessian,
        .data = subproblem,
    };
    PsSqpOptions options = {.optimality = OPTIMALITY, .feasibility = FEASIBILITY, .stop = stop};

    ps_copy(n, here->x, subproblem->unknowns);
    subproblem->unknowns[n] = here->feasible ? 0 : here->g[here->worst];
    ps_sqp_solve(subproblem->sqp, &nlp, &options, subproblem->unknowns);
    ps_copy(n, subproblem->unknowns, y);
}
