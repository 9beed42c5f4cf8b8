/* Random quadratic programs with a planted optimum, checked by their KKT conditions. */
#include "numeric/qp.h"
#include "numeric/vector.h"

enum {
    MOST_VARIABLES = 24,
    MOST_ROWS = 40,
    MOST_CONSTRAINTS = MOST_VARIABLES + MOST_ROWS,
    TRIALS = 1000,
};

typedef struct {
    int n;
    int m;
    double hessian[MOST_VARIABLES * MOST_VARIABLES];
    double gradient[MOST_VARIABLES];
    double rows[MOST_ROWS * MOST_VARIABLES];
    double caps[MOST_ROWS];
    double lower[MOST_CONSTRAINTS];
    double upper[MOST_CONSTRAINTS];
    double tolerances[MOST_CONSTRAINTS];
    double optimum[MOST_VARIABLES];
    PsCholesky *factor;
    PsQp *qp;
    GRand *random;
} Fixture;

static void set_up(Fixture *f, const void *data)
{
    f->factor = ps_cholesky_new(MOST_VARIABLES);
    f->qp = ps_qp_new(MOST_VARIABLES, MOST_ROWS);
    f->random = g_rand_new_with_seed(1);
    ps_fill(MOST_CONSTRAINTS, 1e-13, f->tolerances);
}

static void tear_down(Fixture *f, const void *data)
{
    ps_cholesky_free(f->factor);
    ps_qp_free(f->qp);
    g_rand_free(f->random);
}

static void draw(Fixture *f, int count, double *x)
{
    for (int i = 0; i < count; i++)
        x[i] = g_rand_double_range(f->random, -1, 1);
}

static double value_of(const Fixture *f, int i, const double *x)
{
    return i < f->m ? ps_dot(f->n, f->rows + i * f->n, x) : x[i - f->m];
}

static void add_normal(const Fixture *f, int i, double factor, double *sum)
{
    if (i < f->m)
        ps_axpy(f->n, factor, f->rows + i * f->n, sum);
    else
        sum[i - f->m] += factor;
}

/* Makes a constraint slack, active, active at no price, or an equality. */
static void plant_constraint(Fixture *f, int i)
{
    double value = value_of(f, i, f->optimum);
    int kind = g_rand_int_range(f->random, 0, 8);
    f->lower[i] = kind == 0 || kind == 2 || kind == 3 ? value : value - 1;
    f->upper[i] = kind == 1 || kind == 2 ? value : INFINITY;
    if (kind <= 2)
        add_normal(f, i, (kind == 0 ? 1 : -1) * g_rand_double(f->random), f->gradient);
}

/* Often more constraints are active than there are variables, and some rows repeat. */
static void plant(Fixture *f, double curvature)
{
    int n = f->n = g_rand_int_range(f->random, 1, MOST_VARIABLES + 1);
    f->m = g_rand_int_range(f->random, 0, MOST_ROWS + 1);
    double root[MOST_VARIABLES * MOST_VARIABLES];
    draw(f, n * n, root);
    draw(f, n, f->optimum);
    draw(f, f->m * n, f->rows);
    for (int i = 3; i < f->m; i += 4)
        ps_copy(n, f->rows + (i - 2) * n, f->rows + i * n);
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            f->hessian[i * n + j] = curvature * (ps_dot(n, root + i * n, root + j * n) + (i == j));
        f->gradient[i] = -ps_dot(n, f->hessian + i * n, f->optimum);
    }
    for (int i = 0; i < f->m + n; i++)
        plant_constraint(f, i);
    ps_fill(f->m, INFINITY, f->caps);
}

static const PsQpResult *solve(Fixture *f, const PsStop *stop)
{
    g_assert_true(ps_cholesky_factor(f->factor, f->n, f->hessian, 0, NULL));
    PsQpProblem problem = {f->n,    f->m,     f->factor, f->gradient,   f->rows,
                           f->caps, f->lower, f->upper,  f->tolerances, stop};
    return ps_qp_solve(f->qp, &problem);
}

static void assert_kkt(const Fixture *f, const PsQpResult *result)
{
    g_assert_cmpint(result->status, ==, PS_QP_SOLVED);
    double residual[MOST_VARIABLES];
    for (int j = 0; j < f->n; j++)
        residual[j] = f->gradient[j] + ps_dot(f->n, f->hessian + j * f->n, result->x);
    for (int i = 0; i < f->m + f->n; i++) {
        double multiplier = result->multipliers[i];
        double cap = i < f->m ? f->caps[i] : INFINITY;
        double value = value_of(f, i, result->x);
        add_normal(f, i, multiplier, residual);
        g_assert_cmpfloat(fabs(multiplier), <=, cap + 1e-12);
        g_assert_true(multiplier == cap || value < f->upper[i] + 1e-9);
        g_assert_true(multiplier == -cap || value > f->lower[i] - 1e-9);
        g_assert_true(multiplier < 1e-12 || value > f->upper[i] - 1e-9);
        g_assert_true(multiplier > -1e-12 || value < f->lower[i] + 1e-9);
    }
    g_assert_cmpfloat(ps_norm_max(f->n, residual), <, 1e-8);
}

static void test_planted(Fixture *f, const void *data)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        plant(f, 1);
        const PsQpResult *result = solve(f, NULL);
        assert_kkt(f, result);
        g_assert_cmpfloat(ps_distance(f->n, result->x, f->optimum), <, 1e-8);
    }
}

static void test_nearly_linear(Fixture *f, const void *data)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        plant(f, 1e-9);
        ps_fill(f->m, 1e3, f->caps);
        assert_kkt(f, solve(f, NULL));
    }
}

static void test_elastic(Fixture *f, const void *data)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        plant(f, 1);
        for (int i = 0; i < f->m; i++) {
            double offset = g_rand_double_range(f->random, -3, 3);
            f->lower[i] += offset;
            f->upper[i] += offset;
            f->caps[i] = g_rand_double_range(f->random, 0.1, 10);
        }
        assert_kkt(f, solve(f, NULL));
    }
}

static void test_infeasible(Fixture *f, const void *data)
{
    f->n = f->m = 1;
    f->hessian[0] = f->rows[0] = 1;
    f->caps[0] = INFINITY;
    f->lower[0] = f->upper[0] = 2;
    f->upper[1] = 1;
    g_assert_cmpint(solve(f, NULL)->status, ==, PS_QP_INFEASIBLE);
}

static void test_stop(Fixture *f, const void *data)
{
    do
        plant(f, 1);
    while (f->n < MOST_VARIABLES);
    PsStop stop = {.requested = true};
    g_assert_cmpint(solve(f, &stop)->status, ==, PS_QP_STOPPED);
}

static void test_weak_direction(Fixture *f, const void *data)
{
    const double saddle[] = {2, 0, 3, 0, 1, 1, 3, 1, 2};
    g_assert_false(ps_cholesky_factor(f->factor, 3, saddle, 0, NULL));
    double direction[3];
    ps_cholesky_weak_direction(f->factor, direction);
    double curvature = 0;
    for (int i = 0; i < 3; i++)
        curvature += direction[i] * ps_dot(3, saddle + 3 * i, direction);
    g_assert_cmpfloat_with_epsilon(curvature, -3.5, 1e-12);
    g_assert_true(ps_cholesky_factor(f->factor, 3, saddle, 2, NULL));
    g_assert_false(ps_cholesky_factor(f->factor, 3, saddle, NAN, NULL));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add("/qp/planted", Fixture, NULL, set_up, test_planted, tear_down);
    g_test_add("/qp/nearly-linear", Fixture, NULL, set_up, test_nearly_linear, tear_down);
    g_test_add("/qp/elastic", Fixture, NULL, set_up, test_elastic, tear_down);
    g_test_add("/qp/infeasible", Fixture, NULL, set_up, test_infeasible, tear_down);
    g_test_add("/qp/stop", Fixture, NULL, set_up, test_stop, tear_down);
    g_test_add("/qp/weak-direction", Fixture, NULL, set_up, test_weak_direction, tear_down);
    return g_test_run();
}
