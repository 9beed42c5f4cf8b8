/* The local solver on small models that each hold one difficulty. */
#include "model/reader.h"
#include "numeric/model-nlp.h"
#include "numeric/vector.h"

typedef struct {
    const char *name;
    const char *text;
    double value; /* of the objective, if solved or stalled */
    PsSqpStatus status;
} Case;

static const Case cases[] = {
    {"rosenbrock", "var x := -1.2; var y := 1; minimize f: 100*(y - x^2)^2 + (1 - x)^2;", 0},
    {"maximise", "var x; maximize f: 3 - (x - 2)^2;", 3},
    {"linear", "var x >= 0; var y >= 0; maximize f: x + 2*y; a: x + y <= 4; b: y - x <= 2;", 7},
    {"maratos", "var x := 0.8; var y := 0.6; minimize f: 20*(x^2 + y^2 - 1) - x; c: x^2 + y^2 = 1;",
     -1},
    {"all-fixed", "var x >= 2, <= 2; minimize f: x^2; c: x^3 <= 9;", 4},
    {"redundant", "var x; var y; minimize f: x^2 + y^2; a: x + y = 2; b: 3*x + 3*y = 6;", 2},
    {"redundant-curves",
     "var x := 2; var y := 1; minimize f: 3*x + 4*y; a: x^2 + y^2 = 1; b: (x^2 + y^2)^2 = 1;", -5},
    {"surplus",
     "var x := 3; var y := 5; minimize f: x + y; a: x*y = 2; b: x^2 + y^2 = 5; c: y = 2*x^3;", 3},
    {"inconsistent-start", "var x >= 0, <= 3, := 0.1; minimize f: x; c: x^2 >= 4;", 2},
    {"cusp", "var x >= 0; var y >= 0; minimize f: 1e-4*(x - 2)^2 + y^2; c: (1 - x)^3 >= y;", 1e-4,
     PS_SQP_STALLED},
    {"complementarity",
     "var x >= 0, := 2; var y >= 0, := 1; minimize f: (x - 1)^2 + (y - 1)^2; c: x*y = 0;", 1},
    {"maximum", "var x; minimize f: (x^2 - 1)^2;", 0},
    {"saddle", "var x := 1; var y; minimize f: x^2 + y^4 - 2*y^2;", -1},
    {"saddle-on-a-row", "var x := 1; var y; minimize f: x; c: x^2 + y^2 = 1;", -1},
    {"saddle-in-a-corner", "var x >= 0, <= 2; var y >= 0, <= 3; maximize f: x*y;", 6},
    {"flat-start", "var x{1..3} >= 0; maximize f: x[1]*x[2]*x[3]; c: x[1] + x[2] + x[3] <= 6;", 8},
    {"vanishing-row", "var x; var y; minimize f: x^2 + 2*y^2; c: x^2 + y^2 = 4;", 4},
    {"flat-row", "var x{1..3} >= 0; minimize f: x[1] + x[2] + x[3]; c: x[1]*x[2]*x[3] >= 8;", 6},
    {"flat-minimum", "var x := 5; minimize f: (x - 1)^6;", 0},
    {"exponential", "var x := 300; minimize f: exp(x) - x;", 1},
    {"undefined-trial", "var x := 30; minimize f: x - log(x);", 1},
    {"undefined-bound", "var x >= 0, <= 9, := 8; minimize f: x*log(x);", -1 / G_E},
    {"infinite-slope", "var x >= 0, <= 9; var y; minimize f: x - 2*sqrt(x) + (y - 1)^2;", -1},
    {"infinite-slope-row",
     "var x >= 0, <= 1; var y >= 0; minimize f: x; c: 1 + y - sqrt(x) <= 0.5;", 0.25},
    {"infinite-slope-answer", "var x >= 0, := 1; var y; minimize f: sqrt(x) + cosh(y - 3);", 1},
    {"tiny-variable", "var x := 3e-9; minimize f: cosh(1e9*x - 1);", 1},
    {"huge-variable", "var x := 1; minimize f: (x/1e10 - 3)^2;", 0},
    {"huge-range", "var x >= 0, <= 1e12; var y; minimize f: (y - 1)^2 - x/1e12;", -1},
    {"offset-variable", "var x := 1e9; minimize f: cosh(x - 1e9 - 3);", 1},
    {"widest-bounds", "var x >= -1.7e308, <= 1.7e308; minimize f: cosh(x - 3);", 1},
    {"huge-row", "var x := 1; var y; minimize f: 3*x + 4*y; c: 1e14*(x^2 + y^2) <= 1e14;", -5},
    {"tiny-row", "var x := 1; var y; minimize f: 3*x + 4*y; c: 1e-14*(x^2 + y^2) <= 1e-14;", -5},
    {"uneven-objective", "var x >= 0, := 1; var y; minimize f: 1e10*x + cosh(y - 2);", 1},
    {"single-point",
     "var x := 3; var y := 2; minimize f: 1e-3*(x + y); c: (x - 1)^2 + (y - 1)^2 <= 0;", 2e-3,
     PS_SQP_STALLED},
    {"many-bounds",
     "var x{1..200} >= 0, <= 1, := 0.5; c: sum{i in 1..200} x[i] = 10;"
     "minimize f: sum{i in 1..200} (x[i] - if i <= 20 then 3 else i/100)^2 - sum{i in 21..200} "
     "(i/100)^2;",
     125},
    {"many-bounds-concave",
     "var x{i in 1..100} >= -1, <= 1, := (-1)^i/2;"
     "maximize f: sum{i in 1..100} i*x[i]^2;",
     5050},
    {"apart", "var x; var y; minimize f: y; a: x^2 + y^2 <= 1; b: x + y >= 3;",
     .status = PS_SQP_INFEASIBLE},
    {"no-root", "var x := 3; minimize f: x; c: x^2 + 1 = 0;", .status = PS_SQP_INFEASIBLE},
    {"parallel", "var x; var y; minimize f: x^2; a: x + y = 1; b: x + y = 2;",
     .status = PS_SQP_INFEASIBLE},
    {"ray", "var x; var y; minimize f: x + y; c: x = 2*y;", .status = PS_SQP_DIVERGED},
    {"parabola", "var x; var y; maximize f: x; c: y >= x^2;", .status = PS_SQP_DIVERGED},
    {"logarithm", "var x >= 1; maximize f: log(x);", .status = PS_SQP_DIVERGED},
    {"overflow", "var x; maximize f: exp(x);", .status = PS_SQP_DIVERGED},
    {"undefined", "var x := -1; minimize f: log(x);", .status = PS_SQP_UNDEFINED},
    {"kink", "var x := 1; minimize f: abs(x^2 - 2) + x/2;", G_SQRT2 / 2, PS_SQP_STALLED},
};

typedef struct {
    PsModel *model;
    PsEvaluator *evaluator;
    PsModelNlp *nlp;
    PsSqp *sqp;
    double *x;
} Solver;

static void set_up(Solver *solver, const void *data)
{
    const Case *test = data;
    g_autoptr(GPtrArray) diagnostics = NULL;
    PsModel *model = ps_model_read(&(PsSource){test->name, test->text}, NULL, &diagnostics);
    g_assert_nonnull(model);
    solver->model = model;
    solver->evaluator = ps_evaluator_new(model->tape);
    solver->nlp = ps_model_nlp_new(model, solver->evaluator);
    solver->sqp = ps_sqp_new(model->variable_count, model->function_count);
    solver->x = g_memdup2(model->start, model->variable_count * sizeof(double));
}

static void tear_down(Solver *solver, const void *data)
{
    g_free(solver->x);
    ps_sqp_free(solver->sqp);
    ps_model_nlp_free(solver->nlp);
    ps_evaluator_free(solver->evaluator);
    ps_model_unref(solver->model);
}

static const PsSqpResult *solve(Solver *solver, const PsSqpOptions *options)
{
    return ps_sqp_solve(solver->sqp, ps_model_nlp_problem(solver->nlp), options, solver->x);
}

static void test_case(Solver *solver, const void *data)
{
    const Case *test = data;
    const PsSqpResult *result = solve(solver, NULL);
    g_test_message("%d iterations", result->iterations);
    g_assert_cmpint(result->status, ==, test->status);
    g_assert_cmpint(result->iterations, <=, 50);
    if (test->status != PS_SQP_SOLVED && test->status != PS_SQP_STALLED)
        return;
    g_assert_cmpfloat_with_epsilon(result->values[1], test->value, 1e-6);
    g_assert_cmpfloat(ps_model_violation(solver->model, solver->x, result->values + 1), <, 1e-8);
}

/* Its front is gain = √cost, where the multiplier of the cap on −gain is 2 · gain. */
static const Case front = {"front", "var x{1..30} >= 0, <= 1; minimize cost: x[1];"
                                    "maximize gain: sqrt(x[1]) - sum{i in 2..30} x[i];"};

static void test_sweep(Solver *solver, const void *data)
{
    double multipliers[32] = {0};
    for (int k = 1; k < 100; k++) {
        double gain = k / 100.0;
        ps_model_nlp_set_cap(solver->nlp, 1, -gain);
        const PsSqpResult *result = solve(solver, &(PsSqpOptions){.multipliers = multipliers});
        g_assert_cmpint(result->status, ==, PS_SQP_SOLVED);
        g_assert_cmpfloat_with_epsilon(result->values[0], gain * gain, 1e-8);
        g_assert_cmpfloat_with_epsilon(result->multipliers[1], -2 * gain, 1e-6);
        ps_copy(G_N_ELEMENTS(multipliers), result->multipliers, multipliers);
        /* The first solves start at or beside the root's infinite slope. */
        if (k >= 20)
            g_assert_cmpint(result->iterations, <=, 3);
    }
}

static void test_weights(Solver *solver, const void *data)
{
    ps_model_nlp_set_weights(solver->nlp, (double[]){2, 1});
    g_assert_cmpint(solve(solver, NULL)->status, ==, PS_SQP_SOLVED);
    g_assert_cmpfloat_with_epsilon(solver->x[0], 1.0 / 16, 1e-7);
}

static bool keep_three(void *data, const double *x, const double *values, double violation)
{
    GArray *seen = data;
    g_array_append_val(seen, values[0]);
    return seen->len < 3;
}

static void test_stops(Solver *solver, const void *data)
{
    PsStop stop = {.requested = true};
    g_assert_cmpint(solve(solver, &(PsSqpOptions){.stop = &stop})->status, ==, PS_SQP_STOPPED);
    g_assert_cmpfloat(solver->x[0], ==, solver->model->start[0]);

    g_autoptr(GArray) seen = g_array_new(false, false, sizeof(double));
    const PsSqpResult *result =
        solve(solver, &(PsSqpOptions){.observe = keep_three, .observer = seen});
    g_assert_cmpint(result->status, ==, PS_SQP_STOPPED);
    g_assert_cmpfloat(result->values[0], ==, g_array_index(seen, double, 2));
    g_assert_cmpfloat(result->values[0], <, g_array_index(seen, double, 0));

    result = solve(solver, &(PsSqpOptions){.max_iterations = 2});
    g_assert_cmpint(result->status, ==, PS_SQP_ITERATION_LIMIT);
    g_assert_cmpint(result->iterations, ==, 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/sqp/model/", cases[i].name, NULL);
        g_test_add(path, Solver, &cases[i], set_up, test_case, tear_down);
    }
    g_test_add("/sqp/sweep", Solver, &front, set_up, test_sweep, tear_down);
    g_test_add("/sqp/weights", Solver, &front, set_up, test_weights, tear_down);
    g_test_add("/sqp/stops", Solver, &cases[0], set_up, test_stops, tear_down);
    return g_test_run();
}
