/* Shadow prices and trade-off rates, against what solving again with a limit moved really gives. */
#include "methods/methods.h"
#include "numeric/prices.h"
#include "support.h"

#include <math.h>

#define STEP 1e-5
#define AGREEMENT 2e-3

/* `cap` limits g. Each of a, b and c moves one limit so that it eases, or rises if it is an
 * equality. */
typedef struct {
    const char *variables;
    const char *f;
    const char *g;
    const char *limits;
    double cap;
    bool corner;
} Case;

static const Case cases[] = {
    {"var x; var y; var z;", "minimize f: (x - 3)^2 + 2*(y - 2)^2 + z^2;", "x^2 + y + (z - 1)^2",
     "ca: x + y <= 1.5 + a; cb: x - 2*z = -0.5 + b;", 1.46},
    {"var x >= 0; var y >= 0; var z >= 0;", "maximize f: 3*x + 2*y + z;", "x^2 + 2*y^2 + 0.1*z^2",
     "ca: z >= 0.9 - a; cb: x + y + z = 2 + b;", 0.95},
    /* On a kink of each objective in turn. */
    {"var x; var y; var z;", "minimize f: max(x + z, 2*y - x) + z^2;",
     "(x - 2)^2 + (y - 2)^2 + (z - 1)^2", "ca: x*y + z >= 2.4 - a;", 1.5},
    {"var x >= 0.1; var y >= 0.1; var z <= 1.5 + a;", "minimize f: x + 3*y - z;", "max(z/x, 2/y)",
     "", 2},
    /* At a vertex, where each figure is one-sided. */
    {"var x; var y;", "minimize f: -x - y;", "x + 0.5*y",
     "ca: x + 2*y <= 3 + a; cb: 3*x + y <= 4 + b;", 1.5, true},
};

static PsRun *solve(const Case *which, double a, double b, const char *rest)
{
    g_autofree char *text = g_strdup_printf("param a := %.17g; param b := %.17g; %s %s %s %s", a, b,
                                            which->variables, which->f, which->limits, rest);
    g_autoptr(PsModel) model = support_model(text);
    return support_solve(ps_methods_find("auto", NULL), model, "");
}

static PsRun *solve_capped(const Case *which, double a, double b, double cap)
{
    g_autofree char *rest = g_strdup_printf("cap: %s <= %.17g;", which->g, cap);
    return solve(which, a, b, rest);
}

/* How much better f gets, for each STEP. */
static double gain(const Case *which, const PsRun *before, double a, double b, double cap)
{
    g_autoptr(PsRun) after = solve_capped(which, a, b, cap);
    double change = support_point(after, 0)->f[0] - support_point(before, 0)->f[0];
    return -ps_run_model(before)->objectives[0].sign * change / STEP;
}

static void assert_agree(double price, double difference)
{
    g_assert_cmpfloat_with_epsilon(price, difference, AGREEMENT * fmax(fabs(difference), 1));
}

static void test_against_differences(const void *data)
{
    const Case *which = data;
    g_autofree char *second = g_strdup_printf("minimize g: %s;", which->g);
    g_autoptr(PsRun) base = solve_capped(which, 0, 0, which->cap);
    g_autofree char *text = g_strdup_printf("param a := 0; param b := 0; %s %s %s %s",
                                            which->variables, which->f, second, which->limits);
    g_autoptr(PsModel) model = support_model(text);
    g_autoptr(PsPrices) prices = ps_prices_new(model, support_point(base, 0)->x, (double[]){1, 1});

    g_assert_true(prices->stationary);
    g_assert_cmpint(prices->corner, ==, which->corner);
    g_assert_cmpint(prices->priced, ==, 0);
    g_assert_cmpfloat(prices->rates[1], >, 1e-3);
    assert_agree(prices->rates[1], -gain(which, base, 0, 0, which->cap - STEP));
    g_assert_cmpuint(prices->active->len, >, 0);
    for (guint i = 0; i < prices->active->len; i++) {
        const PsPrice *price = &g_array_index(prices->active, PsPrice, i);
        bool is_b = g_strcmp0(price->name, "cb") == 0;
        assert_agree(price->gain, gain(which, base, is_b ? 0 : STEP, is_b ? STEP : 0, which->cap));
    }
}

/* Along a front, the slope between neighbours lies between their rates. */
static void test_along_fronts(void)
{
    static const char *const names[] = {"truss", "portfolio", "disc-brake", "classic-bnh"};
    for (gsize k = 0; k < G_N_ELEMENTS(names); k++) {
        g_autoptr(PsModel) model = support_problem(names[k]);
        g_autoptr(PsRun) run = support_solve(ps_methods_find("auto", NULL), model, "points=30");
        int last = support_point_count(run) - 1;
        double spans[2];
        for (int j = 0; j < 2; j++)
            spans[j] = fabs(support_point(run, last)->f[j] - support_point(run, 0)->f[j]);
        for (int i = 1; i < last - 1; i++) {
            const PsPoint *a = support_point(run, i);
            const PsPoint *b = support_point(run, i + 1);
            g_autoptr(PsPrices) first = ps_prices_new(model, a->x, spans);
            g_autoptr(PsPrices) second = ps_prices_new(model, b->x, spans);
            double slope = fabs((b->f[0] - a->f[0]) / (b->f[1] - a->f[1]));
            g_assert_true(first->stationary && second->stationary);
            g_assert_cmpfloat(slope, >=, fmin(first->rates[1], second->rates[1]) * (1 - AGREEMENT));
            g_assert_cmpfloat(slope, <=, fmax(first->rates[1], second->rates[1]) * (1 + AGREEMENT));
        }
    }
}

static void test_off_the_front(void)
{
    g_autoptr(PsModel) model = support_problem("classic-bnh");
    g_autoptr(PsPrices) prices = ps_prices_new(model, (double[]){2, 1}, (double[]){136, 46});
    g_assert_false(prices->stationary);
    g_assert_true(isnan(prices->rates[1]));
}

/* The front of x² and (x − 2)² spans 4 each way, so the point sought has f₁ − f₂ as wished. */
static void test_aspiration(void)
{
    g_autoptr(PsModel) model =
        support_model("var x; minimize near: x^2; maximize far: -(x - 2)^2;");
    g_autoptr(PsRun) beyond =
        support_solve(ps_methods_find("auto", NULL), model, "aspiration=0.7,-0.2");
    g_autoptr(PsRun) modest =
        support_solve(ps_methods_find("auto", NULL), model, "aspiration=2,-3");
    g_assert_cmpint(support_point_count(beyond), ==, 1);
    g_assert_cmpfloat_with_epsilon(support_point(beyond, 0)->x[0], 1.125, 1e-7);
    g_assert_cmpfloat_with_epsilon(support_point(modest, 0)->x[0], 0.75, 1e-7);
    support_assert_refused(ps_methods_find("auto", NULL), model, "aspiration=1",
                           "one value for each objective");
}

static void test_start(void)
{
    const PsMethod *penalty = ps_methods_find("penalty", NULL);
    g_autoptr(PsModel) model = support_model("var x := 2; minimize f: (x^2 - 1)^2;");
    g_autoptr(PsRun) own = support_solve(penalty, model, "");
    g_autoptr(PsRun) moved = support_solve(penalty, model, "start=-2");
    g_assert_cmpfloat_with_epsilon(support_point(own, 0)->x[0], 1, 1e-5);
    g_assert_cmpfloat_with_epsilon(support_point(moved, 0)->x[0], -1, 1e-5);
    support_assert_refused(penalty, model, "start=1,2", "one value for each variable");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strdup_printf("/prices/differences/%zu", i);
        g_test_add_data_func(path, &cases[i], test_against_differences);
    }
    g_test_add_func("/prices/along-fronts", test_along_fronts);
    g_test_add_func("/prices/off-the-front", test_off_the_front);
    g_test_add_func("/choosing/aspiration", test_aspiration);
    g_test_add_func("/choosing/start", test_start);
    return g_test_run();
}
