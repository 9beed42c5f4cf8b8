/* Random smooth problems with a planted optimum, checked by recomputing their KKT residuals.
 *
 * In y = (x − optimum) / scale, function i is  offset + size · Σ (slope·y + bend·(cosh y − 1)). */
#include "numeric/sqp.h"
#include "numeric/vector.h"

enum {
    MOST_VARIABLES = 12,
    MOST_FUNCTIONS = 16,
    TRIALS = 500,
};

typedef struct {
    double decades; /* by which scales and sizes may differ from 1 */
    double offset;  /* of variables and functions, in their own scales */
    bool convex;
} Family;

typedef struct {
    PsNlp nlp;
    double optimum[MOST_VARIABLES];
    double scale[MOST_VARIABLES];
    double lower[MOST_VARIABLES];
    double upper[MOST_VARIABLES];
    double offset[MOST_FUNCTIONS];
    double size[MOST_FUNCTIONS];
    double slope[MOST_FUNCTIONS][MOST_VARIABLES];
    double bend[MOST_FUNCTIONS][MOST_VARIABLES];
    double row_lower[MOST_FUNCTIONS];
    double row_upper[MOST_FUNCTIONS];
    double y[MOST_VARIABLES];
    double x[MOST_VARIABLES]; /* the start, then the answer */
} Planted;

static bool planted_values(void *data, const double *x, double *values)
{
    Planted *p = data;
    for (int j = 0; j < p->nlp.variable_count; j++)
        p->y[j] = (x[j] - p->optimum[j]) / p->scale[j];
    for (int i = 0; i <= p->nlp.row_count; i++) {
        double sum = 0;
        for (int j = 0; j < p->nlp.variable_count; j++)
            sum += p->slope[i][j] * p->y[j] + p->bend[i][j] * (cosh(p->y[j]) - 1);
        values[i] = p->offset[i] + p->size[i] * sum;
    }
    return ps_all_finite(p->nlp.row_count + 1, values);
}

static double derivative(const Planted *p, int i, int j)
{
    return p->size[i] * (p->slope[i][j] + p->bend[i][j] * sinh(p->y[j])) / p->scale[j];
}

static void planted_jacobian(void *data, double *jacobian)
{
    const Planted *p = data;
    for (int i = 0; i <= p->nlp.row_count; i++) {
        for (int j = 0; j < p->nlp.variable_count; j++)
            *jacobian++ = derivative(p, i, j);
    }
}

static void planted_hessian(void *data, const double *weights, double *hessian)
{
    const Planted *p = data;
    int n = p->nlp.variable_count;
    ps_fill(n * n, 0, hessian);
    for (int j = 0; j < n; j++) {
        for (int i = 0; i <= p->nlp.row_count; i++)
            hessian[j * n + j] += weights[i] * p->size[i] * p->bend[i][j];
        hessian[j * n + j] *= cosh(p->y[j]) / (p->scale[j] * p->scale[j]);
    }
}

static double around_zero(GRand *random, double reach)
{
    return reach * g_rand_double_range(random, -1, 1);
}

/* The variable is fixed, pressed against a bound, or between its bounds. */
static void plant_variable(Planted *p, int j, const Family *family, GRand *random)
{
    int kind = g_rand_int_range(random, 0, 10);
    p->scale[j] = pow(10, around_zero(random, family->decades));
    p->optimum[j] = p->scale[j] * around_zero(random, family->offset);
    p->lower[j] = p->optimum[j] - (kind <= 2 ? 0 : 3 * p->scale[j]);
    p->upper[j] = p->optimum[j] + (kind == 0 ? 0 : 4 * p->scale[j]);
    p->slope[0][j] = kind <= 2 ? g_rand_double(random) : 0;
    p->bend[0][j] = g_rand_double_range(random, family->convex ? 0.1 : -0.5, 1);
    p->x[j] = p->optimum[j] + p->scale[j] * around_zero(random, 3);
}

/* The row is an equality, active or slack. Every fourth repeats an earlier one's body. */
static void plant_row(Planted *p, int i, const Family *family, GRand *random)
{
    int kind = g_rand_int_range(random, 0, 5);
    double multiplier = kind <= 1 ? g_rand_double(random) : 0;
    bool linear = kind == 0 && family->convex;
    for (int j = 0; j < p->nlp.variable_count; j++) {
        double bend = g_rand_double_range(random, family->convex ? 0 : -0.1, 0.1);
        p->slope[i][j] = i % 4 == 0 ? p->slope[i - 2][j] : around_zero(random, 1);
        p->bend[i][j] = linear ? 0 : i % 4 == 0 ? p->bend[i - 2][j] : bend;
        p->slope[0][j] -= multiplier * p->slope[i][j];
    }
    p->row_lower[i - 1] = kind == 0 ? p->offset[i] : -INFINITY;
    p->row_upper[i - 1] = p->offset[i] + (kind <= 1 ? 0 : p->size[i]);
}

static void plant(Planted *p, const Family *family, GRand *random)
{
    int n = g_rand_int_range(random, 1, MOST_VARIABLES + 1);
    int m = g_rand_int_range(random, 0, MIN(n + 1, MOST_FUNCTIONS));
    p->nlp = (PsNlp){n,
                     m,
                     p->lower,
                     p->upper,
                     p->row_lower,
                     p->row_upper,
                     planted_values,
                     planted_jacobian,
                     planted_hessian,
                     p};
    for (int j = 0; j < n; j++)
        plant_variable(p, j, family, random);
    for (int i = 0; i <= m; i++) {
        p->size[i] = pow(10, around_zero(random, family->decades));
        p->offset[i] = p->size[i] * around_zero(random, family->offset);
        if (i > 0)
            plant_row(p, i, family, random);
    }
}

/* Each part of the KKT conditions holds, in the problem's natural units. */
static void assert_kkt(Planted *p, const PsSqpResult *result)
{
    const double tolerance = 1e-6;
    int m = p->nlp.row_count;
    double values[MOST_FUNCTIONS];
    g_assert_cmpint(result->status, ==, PS_SQP_SOLVED);
    g_assert_true(planted_values(p, p->x, values));
    g_assert_cmpmem(values, (m + 1) * sizeof(double), result->values, (m + 1) * sizeof(double));
    for (int i = 0; i < m; i++) {
        double below = (p->row_lower[i] - values[i + 1]) / p->size[i + 1];
        double above = (values[i + 1] - p->row_upper[i]) / p->size[i + 1];
        double multiplier = result->multipliers[i] * p->size[i + 1] / p->size[0];
        g_assert_cmpfloat(ps_max(below, above), <, tolerance);
        if (multiplier != 0)
            g_assert_cmpfloat(multiplier > 0 ? -multiplier * above : multiplier * below, <,
                              tolerance);
    }
    for (int j = 0; j < p->nlp.variable_count; j++) {
        double of_bound = result->multipliers[m + j];
        double residual = derivative(p, 0, j) + of_bound;
        for (int i = 0; i < m; i++)
            residual += result->multipliers[i] * derivative(p, i + 1, j);
        g_assert_cmpfloat(fabs(residual) * p->scale[j] / p->size[0], <, tolerance);
        g_assert_true(p->lower[j] <= p->x[j] && p->x[j] <= p->upper[j]);
        g_assert_true(of_bound == 0 || p->x[j] == (of_bound > 0 ? p->upper[j] : p->lower[j]));
    }
}

static void test_family(const void *data)
{
    const Family *family = data;
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    g_autoptr(PsSqp) sqp = ps_sqp_new(MOST_VARIABLES, MOST_FUNCTIONS);
    int infeasible = 0;
    int iterations = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Planted p;
        plant(&p, family, random);
        const PsSqpResult *result = ps_sqp_solve(sqp, &p.nlp, NULL, p.x);
        iterations += result->iterations;
        if (!family->convex && result->status == PS_SQP_INFEASIBLE) {
            infeasible++;
            continue;
        }
        assert_kkt(&p, result);
        if (family->convex)
            g_assert_cmpfloat(fabs(result->values[0] - p.offset[0]) / p.size[0], <, 1e-6);
    }
    g_test_message("%d iterations, %d infeasible", iterations, infeasible);
    g_assert_cmpint(infeasible, <, TRIALS / 20);
    g_assert_cmpint(iterations, <, 10 * TRIALS);
}

static void test_warm_start(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    g_autoptr(PsSqp) sqp = ps_sqp_new(MOST_VARIABLES, MOST_FUNCTIONS);
    int iterations = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        Planted p;
        plant(&p, &(Family){.convex = true}, random);
        double multipliers[MOST_FUNCTIONS + MOST_VARIABLES];
        ps_copy(p.nlp.row_count + p.nlp.variable_count,
                ps_sqp_solve(sqp, &p.nlp, NULL, p.x)->multipliers, multipliers);
        for (int i = 0; i < p.nlp.row_count; i++)
            p.row_upper[i] += isinf(p.row_lower[i]) ? 0.01 : 0;
        for (int j = 0; j < p.nlp.variable_count; j++)
            p.slope[0][j] += around_zero(random, 0.01);
        const PsSqpResult *result =
            ps_sqp_solve(sqp, &p.nlp, &(PsSqpOptions){.multipliers = multipliers}, p.x);
        assert_kkt(&p, result);
        iterations += result->iterations;
    }
    g_test_message("%d iterations", iterations);
    g_assert_cmpint(iterations, <, 2.5 * TRIALS);
}

static void test_no_memory(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);
    g_autoptr(PsSqp) used = ps_sqp_new(MOST_VARIABLES, MOST_FUNCTIONS);
    for (int trial = 0; trial < TRIALS; trial++) {
        Planted p;
        plant(&p, &(Family){.decades = 2}, random);
        int n = p.nlp.variable_count;
        double x[MOST_VARIABLES];
        ps_copy(n, p.x, x);
        g_autoptr(PsSqp) fresh = ps_sqp_new(n, p.nlp.row_count);
        ps_sqp_solve(fresh, &p.nlp, NULL, x);
        ps_sqp_solve(used, &p.nlp, NULL, p.x);
        g_assert_cmpmem(x, n * sizeof(double), p.x, n * sizeof(double));
    }
}

int main(int argc, char **argv)
{
    static const Family convex = {.convex = true};
    static const Family scaled = {.decades = 9, .convex = true};
    static const Family offset = {.decades = 2, .offset = 1e6, .convex = true};
    static const Family rugged = {.decades = 4, .offset = 1};
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/sqp/convex", &convex, test_family);
    g_test_add_data_func("/sqp/badly-scaled", &scaled, test_family);
    g_test_add_data_func("/sqp/large-offsets", &offset, test_family);
    g_test_add_data_func("/sqp/non-convex", &rugged, test_family);
    g_test_add_func("/sqp/warm-start", test_warm_start);
    g_test_add_func("/sqp/no-memory", test_no_memory);
    return g_test_run();
}
