#include "numeric/box-complex.h"
#include "numeric/pattern-search.h"
#include "numeric/vector.h"

#define MOST 6

/* A problem, its minimiser, and a record of what the search asked. */
typedef struct {
    PsDirect problem;
    double (*formula)(int n, const double *offset);
    double centre[MOST];
    double lower[MOST];
    double upper[MOST];
    double step[MOST];
    double x[MOST];
    int evaluations;
    double last_observed;
} Trial;

typedef double (*Search)(Trial *trial, double value);

static double bowl(int n, const double *offset)
{
    double sum = 0;
    for (int i = 0; i < n; i++)
        sum += (i + 1) * offset[i] * offset[i];
    return sum;
}

static double banana(int n, const double *offset)
{
    return 100 * pow(offset[1] - offset[0] * offset[0], 2) + offset[0] * offset[0];
}

static double half_defined(int n, const double *offset)
{
    return offset[0] < -0.01 ? NAN : bowl(n, offset);
}

static double bottomless(int n, const double *offset)
{
    return bowl(n, offset) < 0.25 ? -INFINITY : bowl(n, offset);
}

static double formula_at(const Trial *trial, const double *x)
{
    double offset[MOST] = {0};
    for (int i = 0; i < trial->problem.variable_count; i++) {
        g_assert_cmpfloat(x[i], >=, trial->lower[i]);
        g_assert_cmpfloat(x[i], <=, trial->upper[i]);
        offset[i] = x[i] - trial->centre[i];
    }
    return trial->formula(trial->problem.variable_count, offset);
}

static double counted_value(void *data, const double *x)
{
    Trial *trial = data;
    trial->evaluations++;
    return formula_at(trial, x);
}

static void observe(void *data, const double *x)
{
    Trial *trial = data;
    g_assert_cmpfloat(formula_at(trial, x), <, trial->last_observed);
    trial->last_observed = formula_at(trial, x);
}

static void set_up(Trial *trial, int n, double (*formula)(int, const double *))
{
    *trial = (Trial){.formula = formula};
    ps_fill(n, -3, trial->lower);
    ps_fill(n, 3, trial->upper);
    ps_fill(n, 0.3, trial->step);
    ps_fill(n, 2, trial->x);
    trial->problem = (PsDirect){
        .variable_count = n,
        .lower = trial->lower,
        .upper = trial->upper,
        .step = trial->step,
        .value = counted_value,
        .observe = observe,
        .data = trial,
        .tolerance = 1e-10,
        .max_evaluations = 100000,
    };
}

static double by_complex(Trial *trial, double value)
{
    g_autoptr(PsComplex) cloud = ps_complex_new(trial->problem.variable_count);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_taus2);
    value = ps_complex_minimise(cloud, &trial->problem, random, trial->x, value);
    gsl_rng_free(random);
    return value;
}

static double by_pattern(Trial *trial, double value)
{
    g_autoptr(PsPatternSearch) search = ps_pattern_search_new(trial->problem.variable_count);
    return ps_pattern_search_minimise(search, &trial->problem, trial->x, value);
}

/* The answer is the last point observed, and has the value returned. */
static double run(const Search *search, Trial *trial)
{
    trial->last_observed = formula_at(trial, trial->x);
    double value = (*search)(trial, trial->last_observed);
    g_assert_cmpfloat(value, ==, formula_at(trial, trial->x));
    g_assert_cmpfloat(value, ==, trial->last_observed);
    return value;
}

/* A separable bowl is least at its centre, clipped to the box. */
static void test_bowls(gconstpointer search)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 60; round++) {
        int n = 1 + round % MOST;
        Trial trial;
        set_up(&trial, n, bowl);
        for (int i = 0; i < n; i++)
            trial.centre[i] = g_rand_double_range(random, -4, 4);
        if (round % 5 == 0)
            trial.lower[0] = trial.upper[0] = trial.x[0];
        double value = INFINITY;
        double before;
        do {
            before = value;
            value = run(search, &trial);
        } while (value < before);
        ps_clip(n, trial.lower, trial.upper, trial.centre);
        g_assert_cmpfloat(ps_distance(n, trial.x, trial.centre), <, 1e-5);
    }
}

static void test_curved_valley(gconstpointer search)
{
    Trial trial;
    set_up(&trial, 2, banana);
    g_assert_cmpfloat(run(search, &trial), <, 1e-12);
}

static void test_undefined(gconstpointer search)
{
    Trial trial;
    set_up(&trial, 2, half_defined);
    g_assert_cmpfloat(run(search, &trial), <, 1e-12);
}

static void test_early_ends(gconstpointer search)
{
    Trial trial;
    set_up(&trial, 3, bottomless);
    g_assert_cmpfloat(run(search, &trial), ==, -INFINITY);

    set_up(&trial, 3, bowl);
    trial.problem.max_evaluations = 25;
    run(search, &trial);
    g_assert_cmpint(trial.evaluations, ==, 25);

    PsStop stop = {.requested = true};
    set_up(&trial, 3, bowl);
    trial.problem.stop = &stop;
    run(search, &trial);
    g_assert_cmpint(trial.evaluations, ==, 0);
}

static void add_tests(const char *name, const Search *search)
{
    static const struct {
        const char *name;
        GTestDataFunc run;
    } tests[] = {
        {"bowls", test_bowls},
        {"curved-valley", test_curved_valley},
        {"undefined", test_undefined},
        {"early-ends", test_early_ends},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(tests); i++) {
        g_autofree char *path = g_strdup_printf("/%s/%s", name, tests[i].name);
        g_test_add_data_func(path, search, tests[i].run);
    }
}

int main(int argc, char **argv)
{
    static const Search searches[] = {by_complex, by_pattern};
    g_test_init(&argc, &argv, NULL);
    add_tests("complex", &searches[0]);
    add_tests("pattern", &searches[1]);
    return g_test_run();
}
