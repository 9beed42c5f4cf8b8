/* With f₀ the priced objective, the multipliers solve ∇f₀ + Σ wⱼ ∇fⱼ + Σ λᵢ ∇gᵢ = 0, with none
 * negative but an equality's. They are worked out afresh, so any method's point can have them. */
#include "numeric/prices.h"

#include "numeric/lp.h"
#include "numeric/nnls.h"
#include "numeric/vector.h"

#include <gsl/gsl_linalg.h>

/* A limit binds if it is this near, in units of the variables' sizes. */
#define BINDING 1e-5
/* What may be left of ∇f₀, as shares of that and of the objective's size. */
#define LEFT_OF_SLOPE 1e-4
#define LEFT_OF_SIZE 1e-6
#define DEPENDENT 1e-7
/* Past these, the answer would keep a person waiting. */
#define MOST_ENTRIES 500000
#define MOST_PROGRAMS 60

/* The gradients are rows, in scaled variables and of unit length: the objectives', then those of
 * the active limits in their order. */
typedef struct {
    const PsModel *model;
    const double *x;
    PsEvaluator *evaluator;
    double *values;
    double *sizes; /* of the variables */
    GArray *rows;
    GArray *lengths; /* that the rows had */
    PsPrices *prices;
} Balance;

static double *row_at(const Balance *balance, int row)
{
    return &g_array_index(balance->rows, double, (gsize)row * balance->model->variable_count);
}

static double length_at(const Balance *balance, int row)
{
    return g_array_index(balance->lengths, double, row);
}

static int row_count(const Balance *balance)
{
    return (int)balance->lengths->len;
}

static PsPrice *price_at(const Balance *balance, int row)
{
    return &g_array_index(balance->prices->active, PsPrice, row - balance->model->objective_count);
}

static bool is_free(const Balance *balance, int row)
{
    return row >= balance->model->objective_count && price_at(balance, row)->equality;
}

/* Scales a gradient, and gives its length then. */
static double normalise(const Balance *balance, double sign, double *gradient)
{
    int n = balance->model->variable_count;
    for (int i = 0; i < n; i++)
        gradient[i] *= sign * balance->sizes[i];
    double length = ps_norm(n, gradient);
    ps_scale(n, length > 0 ? 1 / length : 0, gradient);
    return length;
}

static void add_row(Balance *balance, const double *row, double length)
{
    g_array_append_vals(balance->rows, row, balance->model->variable_count);
    g_array_append_val(balance->lengths, length);
}

static void add_sides(Balance *balance, const PsSide *sides, int count, bool equality, double *row)
{
    for (const PsSide *side = sides; side < sides + count; side++) {
        ps_evaluator_gradient(balance->evaluator, side->function, row);
        double length = normalise(balance, equality ? 1 : side->sign, row);
        if (!equality && ps_side_value(side, balance->values) < -BINDING * length)
            continue;
        PsPrice price = {side->name, -1, side->sign > 0, equality, NAN};
        g_array_append_val(balance->prices->active, price);
        add_row(balance, row, length);
    }
}

static void add_bounds(Balance *balance, double *row)
{
    const PsModel *model = balance->model;
    for (int i = 0; i < model->variable_count; i++) {
        double reach = BINDING * balance->sizes[i];
        bool upper = model->upper[i] - balance->x[i] <= reach;
        bool lower = balance->x[i] - model->lower[i] <= reach;
        if (!upper && !lower)
            continue;
        const PsVariable *variable = &model->variables[i];
        PsPrice price = {upper ? variable->upper_name : variable->lower_name, i, upper,
                         upper && lower, NAN};
        g_array_append_val(balance->prices->active, price);
        ps_fill(model->variable_count, 0, row);
        row[i] = upper ? 1 : -1;
        add_row(balance, row, balance->sizes[i]);
    }
}

static void gather(Balance *balance)
{
    const PsModel *model = balance->model;
    g_autofree double *row = g_new(double, model->variable_count);
    for (int i = 0; i < model->variable_count; i++) {
        double range = model->upper[i] - model->lower[i];
        balance->sizes[i] = ps_max(fabs(balance->x[i]), range > 0 ? ps_min(range, 10) / 10 : 1);
    }
    for (int j = 0; j < model->objective_count; j++) {
        ps_evaluator_gradient(balance->evaluator, j, row);
        add_row(balance, row, normalise(balance, model->objectives[j].sign, row));
    }
    add_sides(balance, model->inequalities, model->inequality_count, false, row);
    add_sides(balance, model->equalities, model->equality_count, true, row);
    add_bounds(balance, row);
}

/* Writes each row's weight in the sum that best cancels row `priced`, and gives what is left. A
 * free row takes part twice, once with each sign. */
static double fit(const Balance *balance, int priced, double *weights)
{
    int n = balance->model->variable_count;
    int count = row_count(balance);
    g_autofree double *vectors = g_new0(double, 2 * (gsize)count * n);
    g_autofree double *both = g_new(double, 2 * count);
    for (int row = 0; row < count; row++) {
        if (row != priced)
            ps_axpy(n, -1, row_at(balance, row), vectors + (gsize)row * n);
        if (is_free(balance, row))
            ps_copy(n, row_at(balance, row), vectors + (gsize)(count + row) * n);
    }
    g_autoptr(PsNnls) nnls = ps_nnls_new(n, 2 * count);
    double left = ps_nnls_solve(nnls, 2 * count, vectors, row_at(balance, priced), both);
    for (int row = 0; row < count; row++)
        weights[row] = both[row] - both[count + row];
    return sqrt(left);
}

/* Whether the rows but for the priced one are independent. */
static bool is_unique(const Balance *balance)
{
    int n = balance->model->variable_count;
    int count = row_count(balance) - 1;
    if (count == 0 || count > n)
        return count == 0;
    gsl_matrix *matrix = gsl_matrix_alloc(n, count);
    gsl_permutation *order = gsl_permutation_alloc(count);
    g_autofree double *room = g_new(double, 2 * count);
    gsl_vector_view tau = gsl_vector_view_array(room, count);
    gsl_vector_view norms = gsl_vector_view_array(room + count, count);
    int sign = 0;
    for (int column = 0; column < count; column++) {
        gsl_vector_view row =
            gsl_vector_view_array(row_at(balance, column + (column >= balance->prices->priced)), n);
        gsl_matrix_set_col(matrix, column, &row.vector);
    }
    gsl_linalg_QRPT_decomp(matrix, &tau.vector, order, &sign, &norms.vector);
    bool unique = (int)gsl_linalg_QRPT_rank(matrix, DEPENDENT) == count;
    gsl_permutation_free(order);
    gsl_matrix_free(matrix);
    return unique;
}

/* All the weights that make the same sum as these. */
static PsLp *new_program(const Balance *balance, const double *weights)
{
    int count = row_count(balance);
    g_autofree double *lower = g_new(double, count);
    g_autofree double *upper = g_new(double, count);
    g_autofree double *column = g_new(double, count);
    PsLp *lp = ps_lp_new(count);
    for (int row = 0; row < count; row++) {
        lower[row] = is_free(balance, row) ? -INFINITY : 0;
        upper[row] = row == balance->prices->priced ? 0 : INFINITY;
    }
    ps_lp_set_bounds(lp, lower, upper);
    for (int i = 0; i < balance->model->variable_count; i++) {
        for (int row = 0; row < count; row++)
            column[row] = row_at(balance, row)[i];
        double sum = ps_dot(count, column, weights);
        ps_lp_add_row(lp, column, sum, sum);
    }
    return lp;
}

/* At a corner, pressing an objective costs its greatest multiplier, and easing a limit gains only
 * its least. */
static void take_extremes(const Balance *balance, double *weights)
{
    int count = row_count(balance);
    g_autoptr(PsLp) lp = new_program(balance, weights);
    g_autofree double *cost = g_new0(double, count);
    int programs = 0;
    for (int row = 0; row < count; row++) {
        bool objective = row < balance->model->objective_count;
        if (!objective && !is_free(balance, row) && weights[row] == 0)
            continue;
        weights[row] = NAN;
        if (programs++ >= MOST_PROGRAMS)
            continue;
        cost[row] = objective ? -1 : 1;
        ps_lp_set_cost(lp, cost);
        cost[row] = 0;
        const PsLpResult *result = ps_lp_solve(lp, NULL);
        if (result->status == PS_LP_OPTIMAL)
            weights[row] = result->x[row];
        else if (result->status == PS_LP_UNBOUNDED && objective)
            weights[row] = INFINITY;
    }
    ps_lp_release_thread();
}

/* The first objective serves, unless it has no say here, as at an end where another is least. */
static bool choose_priced(const Balance *balance, const double *spans, double *weights)
{
    for (int j = 0; j < balance->model->objective_count; j++) {
        double slope = length_at(balance, j);
        double size = spans[j] > 0 ? spans[j] : ps_max(fabs(balance->values[j]), 1);
        balance->prices->priced = j;
        if (fit(balance, j, weights) * slope <= LEFT_OF_SLOPE * slope + LEFT_OF_SIZE * size)
            return true;
    }
    return false;
}

static void set_prices(const Balance *balance, const double *spans)
{
    PsPrices *prices = balance->prices;
    g_autofree double *weights = g_new0(double, row_count(balance));
    prices->stationary =
        balance->rows->len <= MOST_ENTRIES && choose_priced(balance, spans, weights);
    if (!prices->stationary)
        return;
    prices->corner = !is_unique(balance);
    if (prices->corner)
        take_extremes(balance, weights);
    for (int row = 0; row < row_count(balance); row++) {
        double multiplier = weights[row];
        if (isfinite(multiplier) && multiplier != 0)
            multiplier *= length_at(balance, prices->priced) / length_at(balance, row);
        if (row < balance->model->objective_count)
            prices->rates[row] = multiplier;
        else
            price_at(balance, row)->gain = multiplier;
    }
}

PsPrices *ps_prices_new(const PsModel *model, const double *x, const double *spans)
{
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(model->tape);
    g_autofree double *values = g_new(double, model->function_count);
    g_autofree double *sizes = g_new(double, model->variable_count);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(GArray) lengths = g_array_new(FALSE, FALSE, sizeof(double));
    PsPrices *prices = g_new0(PsPrices, 1);
    prices->active = g_array_new(FALSE, FALSE, sizeof(PsPrice));
    ps_fill(PS_MOST_OBJECTIVES, NAN, prices->rates);

    Balance balance = {model, x, evaluator, values, sizes, rows, lengths, prices};
    if (model->variable_count > 0 && ps_evaluator_values(evaluator, x, values)) {
        gather(&balance);
        set_prices(&balance, spans);
    }
    return prices;
}

void ps_prices_free(PsPrices *prices)
{
    g_array_unref(prices->active);
    g_free(prices);
}
