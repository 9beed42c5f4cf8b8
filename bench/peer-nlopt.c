/* The usual way with a local solver: minimise the first objective under a grid of caps on the
 * others, here by NLopt's SLSQP from the last point and from a few random ones. */
#include "numeric/vector.h"
#include "peers.h"

#include <nlopt.h>

#define RESTARTS 4
#define END_RESTARTS 20
#define MOST_EVALUATIONS 200
#define SOLVER_TOLERANCE 1e-10
#define CAP_TOLERANCE 1e-6

/* (function − cap) / scale */
typedef struct {
    Problem *problem;
    int function;
    double cap;
    double scale;
} Row;

typedef struct {
    Problem *problem;
    Row *rows;
    int row_count;
    GRand *random;
} Sweep;

static double row_value(unsigned n, const double *u, double *gradient, void *data)
{
    const Row *row = data;
    double value = row->problem->evaluate(row->problem, u)[row->function];
    if (gradient) {
        row->problem->gradient(row->problem, row->function, gradient);
        for (unsigned i = 0; i < n; i++)
            gradient[i] /= row->scale;
    }
    return (value - row->cap) / row->scale;
}

static nlopt_opt pose(const Sweep *sweep, Row *goal)
{
    nlopt_opt solver = nlopt_create(NLOPT_LD_SLSQP, sweep->problem->variables);
    nlopt_set_min_objective(solver, row_value, goal);
    nlopt_set_lower_bounds1(solver, 0);
    nlopt_set_upper_bounds1(solver, 1);
    nlopt_set_ftol_abs(solver, SOLVER_TOLERANCE);
    nlopt_set_xtol_rel(solver, SOLVER_TOLERANCE);
    nlopt_set_maxeval(solver, MOST_EVALUATIONS);
    for (int i = 0; i < sweep->row_count; i++) {
        if (i >= sweep->row_count - sweep->problem->equalities)
            nlopt_add_equality_constraint(solver, row_value, &sweep->rows[i], CAP_TOLERANCE / 100);
        else if (isfinite(sweep->rows[i].cap))
            nlopt_add_inequality_constraint(solver, row_value, &sweep->rows[i],
                                            CAP_TOLERANCE / 100);
    }
    return solver;
}

/* An objective at u; infinite if u breaks a constraint or a cap. */
static double merit(const Sweep *sweep, int objective, const double *u)
{
    Problem *problem = sweep->problem;
    const double *values = problem->evaluate(problem, u);
    for (int j = 0; j < problem->objectives; j++) {
        if (values[j] > sweep->rows[j].cap + CAP_TOLERANCE * sweep->rows[j].scale)
            return INFINITY;
    }
    return problem->violation(problem) > 0 ? INFINITY : values[objective];
}

/* Moves u to the best result, if any meets the caps. */
static void minimise(const Sweep *sweep, int objective, int restarts, double *u)
{
    int n = sweep->problem->variables;
    Row goal = {sweep->problem, objective, 0, sweep->rows[objective].scale};
    nlopt_opt solver = pose(sweep, &goal);
    g_autofree double *trial = g_memdup2(u, n * sizeof *u);
    double best = INFINITY;
    for (int attempt = 0; attempt <= restarts; attempt++) {
        for (int i = 0; i < n && attempt > 0; i++)
            trial[i] = g_rand_double(sweep->random);
        double value = 0;
        nlopt_optimize(solver, trial, &value);
        value = merit(sweep, objective, trial);
        if (value < best) {
            best = value;
            ps_copy(n, trial, u);
        }
    }
    nlopt_destroy(solver);
}

/* Until its range is known, an objective is scaled by its size or its slope at the start. */
static Row *make_rows(Problem *problem, int count)
{
    Row *rows = g_new0(Row, count);
    g_autofree double *gradient = g_new(double, problem->variables);
    const double *values = problem->evaluate(problem, problem->start);
    for (int i = 0; i < count; i++) {
        rows[i] = (Row){problem, i, 0, 1};
        if (i >= problem->objectives)
            continue;
        problem->gradient(problem, i, gradient);
        rows[i].cap = INFINITY;
        rows[i].scale = fmax(fmax(fabs(values[i]), ps_norm(problem->variables, gradient)), 1e-2);
    }
    return rows;
}

/* Minimises each objective in turn from `first`, holding those before it. */
static void find_end(const Sweep *sweep, int first, double *u)
{
    Problem *problem = sweep->problem;
    ps_copy(problem->variables, problem->start, u);
    for (int turn = 0; turn < problem->objectives; turn++) {
        Row *row = &sweep->rows[(first + turn) % problem->objectives];
        minimise(sweep, row->function, END_RESTARTS, u);
        row->cap = problem->evaluate(problem, u)[row->function] + 1e-9 * row->scale;
    }
    for (int j = 0; j < problem->objectives; j++)
        sweep->rows[j].cap = INFINITY;
}

/* Caps for a cell of the grid, which is walked back and forth so that each cell meets the last. */
static void set_caps(const Sweep *sweep, int cell, int side, const double *low, const double *high)
{
    for (int j = sweep->problem->objectives - 1; j > 0; j--, cell /= side) {
        int place = cell / side % 2 ? side - 1 - cell % side : cell % side;
        sweep->rows[j].cap = low[j] + (high[j] - low[j]) * place / (side - 1);
        if (high[j] - low[j] > CAP_TOLERANCE * sweep->rows[j].scale)
            sweep->rows[j].scale = high[j] - low[j];
    }
}

void peer_nlopt(Problem *problem, int points, unsigned seed, GArray *found)
{
    int n = problem->variables;
    int m = problem->objectives;
    int row_count = m + problem->inequalities + problem->equalities;
    g_autofree Row *rows = make_rows(problem, row_count);
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Sweep sweep = {problem, rows, row_count, random};
    g_autofree double *u = g_new(double, n);
    g_autofree double *low = g_new0(double, m);
    g_autofree double *high = g_new0(double, m);

    for (int end = 0; end < m; end++) {
        find_end(&sweep, end, u);
        g_array_append_vals(found, u, n);
        const double *values = problem->evaluate(problem, u);
        for (int j = 0; j < m; j++) {
            low[j] = end == 0 ? values[j] : fmin(low[j], values[j]);
            high[j] = end == 0 ? values[j] : fmax(high[j], values[j]);
        }
    }
    int side = MAX((int)pow(points - m, 1.0 / (m - 1)), 2);
    for (int cell = 0; cell < (int)pow(side, m - 1); cell++) {
        set_caps(&sweep, cell, side, low, high);
        minimise(&sweep, 0, RESTARTS, u);
        g_array_append_vals(found, u, n);
    }
}
