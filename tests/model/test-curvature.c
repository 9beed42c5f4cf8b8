#include "model/reader.h"
#include "random-expression.h"

#include <math.h>

#define SEEDS 20000
#define CHORDS 100

static PsNature nature_of(const char *formula)
{
    g_autofree char *text = g_strconcat("var x; var y; var p >= 0; var q >= 0; var u >= 1, <= 2;"
                                        "var two >= 2, <= 2; var v{1..40}; minimize f: ",
                                        formula, ";", NULL);
    g_autoptr(GPtrArray) diagnostics = NULL;
    g_autoptr(PsModel) model = ps_model_read(&(PsSource){"test", text}, NULL, &diagnostics);
    g_assert_nonnull(model);
    return model->objectives[0].nature;
}

static void test_known_curvatures(void)
{
    static const char *const cases[][2] = {
        {"linear", "3*x - y/7 + two*x + abs(p) + max(u, 5)"},
        {"convex", "exp(x^2) + max(abs(x), y^4) + p^3 + 1/u + 2^x + cosh(x - y)"},
        {"concave", "log(x) + sqrt(1 - y^2) + min(x, -y^2) - 3/p + sin(u)"},
        {"convex", "if u > 0 then x^2 else sin(x)"},
        {"convex", "x^2 - x*y + y^2"},
        {"convex", "x^2 - 2*x*y + y^2"},
        {"convex", "x^2 - x*y + y^2 + exp(x)"},
        {"convex", "exp((x - 1)*(x + 1))"},
        {"concave", "sum{i in 2..40} (v[i]*v[i - 1] - v[i]^2) - v[1]^2"},
        {"convex", "sqrt((x - 1)^2 + 2*y^2 + 3)"},
        {"convex", "sqrt(x^2 - x*y + y^2)"},
        {"convex", "(abs(x)^3 + abs(y)^3)^(1/3)"},
        {"convex", "log(1 + exp(x) + 2*exp(y - x))"},
        {"convex", "(x^2 + y^2)/p + 1/(p*q)"},
        {"concave", "sqrt(p*q) + p^0.25*q^0.5 + log(p*q)"},
        {"convex", "2*x*log(x) + p*log(p/q)"},
        {"convex", "u*(1 - sqrt(p/u)) + p*exp(x/p)"},
        {"convex", "u*exp(u) + p*exp(p)"},
        {"convex", "u^4 - 2*u^2"},
        {"neither", "x*y"},
        {"neither", "x^3"},
        {"neither", "1/x"},
        {"neither", "sqrt(x^2 - 1)"},
        {"neither", "log(1 + x^2)"},
        {"neither", "x^2/y"},
        {"neither", "x^2*y^2"},
        {"neither", "p^0.75*q^0.75"},
        {"neither", "floor(x)"},
    };
    static const char *const names[] = {"linear", "convex", "concave", "neither", "unknown"};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *found = names[ps_nature_curvature(nature_of(cases[i][1]))];
        if (!g_str_equal(found, cases[i][0]))
            g_test_fail_printf("%s is %s, not %s", cases[i][1], cases[i][0], found);
    }
}

/* None is convex, though samples may well not show it. */
static void test_near_misses(void)
{
    static const char *const formulas[] = {
        "x^2 - 1e-30*y^2",
        "x^2 - 2.000000001*x*y + y^2",
        "1e17*(x - y)^2 - x^2",
        "sqrt((x - 1e6)^2 - 1e-3)",
        "x^2 - 1e-9*sqrt((x - 0.5)^2)",
        "u^2 - 1e-9*abs(u - 1.5)",
        "x^2 + 0*log(abs(x))",
        "1/x^2",
        "u^2 + 1e-12*floor(2*u)",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(formulas); i++) {
        if (nature_of(formulas[i]).convex == PS_VERDICT_PROVED)
            g_test_fail_printf("%s was proved convex", formulas[i]);
    }
}

static void test_smoothness(void)
{
    g_assert_true(nature_of("abs(u) + max(u, 3) + sqrt(p) + sqrt(1 + x^2) + floor(u/3)").smooth);
    g_assert_false(nature_of("sqrt(x^2 + y^2)").smooth);
    g_assert_false(nature_of("exp(min(x, y))").smooth);
    g_assert_true(nature_of("exp(min(x, y))").continuous);
    g_assert_false(nature_of("1 + floor(x)").continuous);
    g_assert_false(nature_of("if x > 0 then 1 else y").continuous);
}

static void check_chord(Expression *expression, PsNature nature, int seed)
{
    double ends[2][VARIABLES];
    double middle[VARIABLES];
    expression_draw(expression, ends[0]);
    expression_draw(expression, ends[1]);
    for (int i = 0; i < VARIABLES; i++)
        middle[i] = (ends[0][i] + ends[1][i]) / 2;
    double first = expression_value(expression, ends[0]);
    double last = expression_value(expression, ends[1]);
    if (isnan(first) || isnan(last))
        return;
    double bulge = expression_value(expression, middle) - (first / 2 + last / 2);
    double margin = 1e-9 * (1 + fabs(first) + fabs(last));
    if (nature.convex == PS_VERDICT_PROVED && !(bulge <= margin))
        g_error("seed %d: proved convex, but it rises %g above a chord", seed, bulge);
    if (nature.concave == PS_VERDICT_PROVED && !(bulge >= -margin))
        g_error("seed %d: proved concave, but it falls %g below a chord", seed, -bulge);
}

static void test_proofs_hold_at_midpoints(gconstpointer mix)
{
    int counts[PS_CURVATURE_UNKNOWN + 1] = {0};
    for (int seed = 0; seed < SEEDS; seed++) {
        g_autoptr(Expression) expression = expression_new(seed, GPOINTER_TO_INT(mix));
        PsNature nature;
        ps_nature_find(expression->graph, VARIABLES, expression->lower, expression->upper,
                       &expression->root, 1, &nature);
        PsCurvature curvature = ps_nature_curvature(nature);
        counts[curvature]++;
        for (int i = 0; i < CHORDS && curvature < PS_CURVATURE_NEITHER; i++)
            check_chord(expression, nature, seed);
    }
    for (PsCurvature curvature = 0; curvature <= PS_CURVATURE_NEITHER; curvature++)
        g_assert_cmpint(counts[curvature], >, SEEDS / 25);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/curvature/known", test_known_curvatures);
    g_test_add_func("/curvature/near-misses", test_near_misses);
    g_test_add_func("/curvature/smoothness", test_smoothness);
    g_test_add_data_func("/curvature/midpoints/curved", GINT_TO_POINTER(MIX_CURVED),
                         test_proofs_hold_at_midpoints);
    g_test_add_data_func("/curvature/midpoints/any", GINT_TO_POINTER(MIX_EVERYTHING),
                         test_proofs_hold_at_midpoints);
    return g_test_run();
}
