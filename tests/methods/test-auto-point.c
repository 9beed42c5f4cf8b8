/* The automatic method on one objective, and on models with no answer. */
#include "methods/auto/auto.h"
#include "methods/support.h"

#include <math.h>

typedef struct {
    const char *name;
    const char *text;
    double optimum;
    double within;
    PsGuarantee guarantee; /* the most that may be claimed */
} Optimum;

static const Optimum optima[] = {
    {"convex", "var x; var y; minimize f: (x - 1)^2 + (y - 2)^2; c: x + y <= 1;", 2, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"maximised", "var x >= 0; var y >= 0; maximize f: log(x) + log(y); c: x + 4*y <= 4;", 0, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"repeated-equalities",
     "var x; var y; minimize f: x^2 + y^2; a: x + y = 2; b: 3*x + 3*y = 6; c: x + y = 2;", 2, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"surplus-equalities",
     "var x; var y; minimize f: x*y; a: x + y = 3; b: x - y = 1; c: x^2 + y^2 = 5;", 2, 1e-8,
     PS_GUARANTEE_LOCAL},
    {"fixed-variable", "var x >= 2, <= 2; var y; minimize f: (y - x)^2 + x;", 2, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"constant-objective", "var x; var y; minimize f: 7; c: (x - 5)^2 + (y - 5)^2 = 1;", 7, 0,
     PS_GUARANTEE_LOCAL},
    {"tiny-set-in-a-huge-box",
     "var x >= -1e6, <= 1e6; var y >= -1e6, <= 1e6; minimize f: x;"
     "c: (x - 4321)^2 + (y + 987)^2 <= 1e-4;",
     4320.99, 1e-6, PS_GUARANTEE_GLOBAL},
    {"huge-values", "var x >= 1; minimize f: 1e15*x + 4e21/x;", 4e18, 1e9, PS_GUARANTEE_GLOBAL},
    {"tiny-values", "var x >= 0, <= 1e-6; minimize f: 1e-20 + (x - 3e-7)^2;", 1e-20, 1e-26,
     PS_GUARANTEE_GLOBAL},
    {"large-offset", "var x := 9; minimize f: 1e12 + (x - 1)^4 + (x - 1)^2;", 1e12, 1e-3,
     PS_GUARANTEE_GLOBAL},
    {"bounds-too-wide", "var x >= -1.7e308, <= 1.7e308; minimize f: (x^2 - 4)^2 + (x - 2)^2;", 0,
     1e-9, PS_GUARANTEE_LOCAL},
    {"start-on-a-saddle", "var x := 0; var y := 0; minimize f: x^4 + y^4 - 4*x*y;", -2, 1e-9,
     PS_GUARANTEE_LOCAL},
    {"start-beside-a-pole", "var x >= 0, <= 9, := 1e-12; minimize f: x + 1/x;", 2, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"steep-but-no-pole", "var x >= 0, <= 1; minimize f: x*log(x) + 800*x;", 0, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"start-outside", "var x >= 1, <= 2, := 50; minimize f: x^2;", 1, 0, PS_GUARANTEE_GLOBAL},
    {"start-on-a-plateau", "var x >= -50, <= 50, := -45; minimize f: -exp(-(x - 20)^2);", -1, 1e-9,
     PS_GUARANTEE_LOCAL},
    {"start-undefined", "var x := -3; minimize f: x - 4*sqrt(x - 2);", -2, 1e-9,
     PS_GUARANTEE_GLOBAL},
    {"many-minima",
     "var x{1..8} >= -4, <= 6, := 3;"
     "minimize f: sum{i in 1..8} ((x[i] - 0.3)^2 + 10 - 10*cos(2*pi*(x[i] - 0.3)));",
     0, 1e-8, PS_GUARANTEE_LOCAL},
    {"lifted-kinks", "var x; var y; minimize f: abs(x - 1) + max(y, 2 - y, x); c: abs(y) <= 5;", 1,
     1e-8, PS_GUARANTEE_GLOBAL},
    {"kink-that-cannot-be-lifted", "var x >= -3, <= 3; minimize f: (abs(x) - 2)^2 + abs(x + 2);", 0,
     1e-7, PS_GUARANTEE_LOCAL},
    {"jumps", "var x >= 0, <= 9; minimize f: (floor(x) - 6)^2 + (x - 6.5)^2;", 0, 1e-9,
     PS_GUARANTEE_LOCAL},
};

static void test_optimum(const void *data)
{
    const Optimum *expected = data;
    g_autoptr(PsModel) model = support_model(expected->text);
    g_autoptr(PsRun) run = support_solve(&ps_method_auto, model, "");
    g_assert_cmpint(support_point_count(run), ==, 1);
    g_assert_cmpfloat(fabs(support_point(run, 0)->f[0] - expected->optimum), <=, expected->within);
    g_assert_cmpint(ps_run_result(run)->guarantee, <=, expected->guarantee);
}

typedef struct {
    const char *name;
    const char *text;
    PsStatus status;
    const char *phrase;
} Failure;

static const Failure failures[] = {
    {"disc-and-line",
     "var x; var y; minimize f: x; disc: x^2 + y^2 <= 1; idle: x - y <= 9; far: x + y >= 2;",
     PS_STATUS_INFEASIBLE, "disc, far."},
    {"linear-cycle",
     "var x; var y; var z; minimize f: x^2; a: x >= y + 1; b: y >= z + 1; c: z >= x + 1;",
     PS_STATUS_INFEASIBLE, "a, b, c."},
    {"crossed-bounds", "var x; minimize f: x; low: x >= 2; high: x <= 1;", PS_STATUS_INFEASIBLE,
     "high, low."},
    {"not-convex",
     "var x >= -2, <= 2; var y >= -2, <= 2; minimize f: x; minimize g: y;"
     "ring: x^2 + y^2 = 1; bend: x*y >= 0.6;",
     PS_STATUS_INFEASIBLE, "ring, bend."},
    {"undefined-everywhere", "var x >= 1, <= 2; minimize cost: log(-x);", PS_STATUS_INFEASIBLE,
     "cost"},
    {"runs-away", "var x >= 0, <= 1; var y; minimize f: x^2 - y;", PS_STATUS_UNBOUNDED,
     "y runs away to +∞"},
    {"pole", "var x >= 1, <= 2; var y >= 0, <= 1; minimize f: y + log(x - 1);", PS_STATUS_UNBOUNDED,
     "x nears 1;"},
    {"pole-at-one-end", "var x >= -1, <= 1; minimize f: 1/x; minimize g: x;", PS_STATUS_UNBOUNDED,
     "x nears 0;"},
    {"one-end-runs-away", "var x; minimize f: x^2; maximize g: -x;", PS_STATUS_UNBOUNDED,
     "g keeps improving as x runs away to −∞"},
};

static void test_failure(const void *data)
{
    const Failure *expected = data;
    g_autoptr(PsModel) model = support_model(expected->text);
    g_autoptr(PsRun) run = support_run(&ps_method_auto, model, "");
    const PsResult *result = ps_run_result(run);
    g_assert_cmpint(result->status, ==, expected->status);
    g_assert_cmpint(support_point_count(run), ==, 0);
    support_assert_mentions(result->message, expected->phrase);
}

static void test_least_infeasible_point(void)
{
    g_autoptr(PsModel) model =
        support_model("var x >= 0, <= 1; var y >= 0, <= 1; minimize f: x; c: x + y >= 3;");
    g_autoptr(PsRun) run = support_run(&ps_method_auto, model, "");
    g_assert_cmpfloat_with_epsilon(ps_run_result(run)->closest->violation, 1, 1e-9);
}

static void test_asymptote(void)
{
    g_autoptr(PsModel) model = support_model("var x; var y; minimize f: exp(-y) + (x - 1)^2;");
    g_autoptr(PsRun) run = support_solve(&ps_method_auto, model, "");
    g_assert_cmpint(ps_run_result(run)->guarantee, ==, PS_GUARANTEE_NONE);
    support_assert_mentions(ps_run_result(run)->message, "y runs away to +∞");
}

static void test_convex_is_global(void)
{
    g_autoptr(PsModel) model = support_model(optima[0].text);
    g_autoptr(PsRun) run = support_solve(&ps_method_auto, model, "");
    g_assert_cmpint(ps_run_result(run)->guarantee, ==, PS_GUARANTEE_GLOBAL);
    g_assert_cmpint(ps_run_result(run)->evaluations, <, 50);
}

static void test_repeatable(void)
{
    g_autoptr(PsModel) model = support_model(
        "var x >= -5, <= 5; var y >= -5, <= 5; minimize f: sin(3*x)*cos(2*y) + (x*x + y*y)/20;");
    support_assert_repeatable(&ps_method_auto, model, "effort=0.2");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize k = 0; k < G_N_ELEMENTS(optima); k++) {
        g_autofree char *path = g_strconcat("/auto/optimum/", optima[k].name, NULL);
        g_test_add_data_func(path, &optima[k], test_optimum);
    }
    for (gsize k = 0; k < G_N_ELEMENTS(failures); k++) {
        g_autofree char *path = g_strconcat("/auto/no-answer/", failures[k].name, NULL);
        g_test_add_data_func(path, &failures[k], test_failure);
    }
    g_test_add_func("/auto/least-infeasible-point", test_least_infeasible_point);
    g_test_add_func("/auto/asymptote", test_asymptote);
    g_test_add_func("/auto/convex-is-global", test_convex_is_global);
    g_test_add_func("/auto/repeatable", test_repeatable);
    return g_test_run();
}
