/* Every method on seeded random models, degenerate ones among them. Each claim of a result is
 * checked by sampling, which shares nothing with the methods but the evaluator. */
#include "methods/methods.h"
#include "support.h"

#include <math.h>

#define MODELS SUPPORT_TRIALS(120)
#define SAMPLES SUPPORT_TRIALS(3000)
#define MOST_VARIABLES 3
#define BOX 3.0

typedef struct {
    GRand *random;
    GString *text;
    int n;
} Writer;

static int roll(Writer *writer, int sides)
{
    return g_rand_int_range(writer->random, 0, sides);
}

/* In halves, so that ties, zeros and touching constraints are common. */
static double number(Writer *writer)
{
    return (roll(writer, 9) - 4) / 2.0;
}

static void write_linear(Writer *writer)
{
    g_string_append_printf(writer->text, "(%g", number(writer));
    for (int i = 0; i < writer->n; i++)
        g_string_append_printf(writer->text, " + %g*x%d", number(writer), i);
    g_string_append(writer->text, ")");
}

static void write_bowl(Writer *writer)
{
    g_string_append(writer->text, "(0");
    for (int i = 0; i < writer->n; i++)
        g_string_append_printf(writer->text, " + (x%d - %g)^2", i, number(writer));
    g_string_append(writer->text, ")");
}

/* The first six forms are convex. L stands for a linear part, and B for a bowl. */
static void write_function(Writer *writer, bool convex)
{
    static const char *const forms[] = {"L",         "B",         "B + L",      "exp(L/4)",
                                        "max(L, L)", "L^2 + 0*L", "L*L",        "sin(L) + B/8",
                                        "-B",        "sqrt(L)",   "log(L) + B", "1/L"};
    for (const char *c = forms[roll(writer, convex ? 6 : (int)G_N_ELEMENTS(forms))]; *c != '\0';
         c++) {
        if (*c == 'L')
            write_linear(writer);
        else if (*c == 'B')
            write_bowl(writer);
        else
            g_string_append_c(writer->text, *c);
    }
}

static void write_constraint(Writer *writer, int index, bool convex)
{
    int kind = roll(writer, 6);
    g_string_append_printf(writer->text, "c%d: ", index);
    if (kind == 0)
        write_linear(writer);
    else if (kind <= 2)
        write_bowl(writer);
    else
        write_function(writer, convex);
    g_string_append_printf(writer->text, " %s %g;\n",
                           kind == 0   ? "="
                           : kind == 1 ? ">="
                                       : "<=",
                           number(writer) + 1.5);
}

static char *write_model(int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Writer writer = {random, g_string_new(NULL), g_rand_int_range(random, 1, MOST_VARIABLES + 1)};
    bool convex = seed % 3 > 0;
    for (int i = 0; i < writer.n; i++) {
        int kind = roll(&writer, 12);
        if (kind == 0)
            g_string_append_printf(writer.text, "var x%d;\n", i);
        else
            g_string_append_printf(writer.text, "var x%d in [%g, %g];\n", i, kind == 1 ? 1 : -BOX,
                                   kind == 1 ? 1 : BOX);
    }
    for (int j = roll(&writer, 5) / 2; j >= 0; j--) {
        bool turned = roll(&writer, 4) == 0;
        g_string_append_printf(writer.text, turned ? "maximize f%d: -(" : "minimize f%d: (", j);
        write_function(&writer, convex);
        g_string_append(writer.text, ");\n");
    }
    for (int i = roll(&writer, 4); i > 0; i--)
        write_constraint(&writer, i, convex);
    return g_string_free(writer.text, FALSE);
}

/* Whether the values are better in every objective, by more than any method's accuracy. */
static bool beats(const PsModel *model, const double *values, const double *f)
{
    for (int j = 0; j < model->objective_count; j++) {
        if (model->objectives[j].sign * (f[j] - values[j]) <= 2e-4 * fmax(fabs(f[j]), 1))
            return false;
    }
    return true;
}

static void check_sample(const PsRun *run, const double *values)
{
    const PsModel *model = ps_run_model(run);
    const PsResult *result = ps_run_result(run);
    g_assert_cmpint(result->status, !=, PS_STATUS_INFEASIBLE);
    for (int i = 0; i < support_point_count(run) && result->guarantee == PS_GUARANTEE_GLOBAL; i++)
        g_assert_false(beats(model, values, support_point(run, i)->f));
    if (model->objective_count == 1 && isfinite(result->bound))
        g_assert_false(beats(model, values, &result->bound));
}

/* Half of the samples lie on the grid of the model's own numbers, where equalities can be met. */
static void check_claims(const PsRun *run)
{
    const PsModel *model = ps_run_model(run);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(PsEvaluator) evaluator = ps_evaluator_new(model->tape);
    g_autofree double *values = g_new(double, model->function_count);
    for (int k = 0; k < SAMPLES; k++) {
        double x[MOST_VARIABLES];
        for (int i = 0; i < model->variable_count; i++) {
            x[i] = g_rand_double_range(random, -BOX, BOX);
            x[i] = fmin(fmax(k % 2 ? x[i] : round(4 * x[i]) / 4, model->lower[i]), model->upper[i]);
        }
        ps_evaluator_values(evaluator, x, values);
        if (ps_model_violation(model, x, values) == 0)
            check_sample(run, values);
    }
}

static const char *brisk_settings(const PsMethod *method)
{
    if (g_str_equal(method->id, "nsga2"))
        return "population=12 generations=10";
    if (g_str_equal(method->id, "filled"))
        return "directions=12 mu_min=0.01";
    return g_str_equal(method->id, "auto") || g_str_equal(method->id, "muca") ? "points=8" : "";
}

/* support_run() checks that the points are feasible, and that none dominates another. */
static void test_method(const void *method)
{
    int tried = 0;
    for (int seed = 1; seed <= (g_test_thorough() ? 30 * MODELS : MODELS) || tried < 10; seed++) {
        g_autofree char *text = write_model(seed);
        g_autoptr(PsModel) model = ps_model_read(&(PsSource){"random.mod", text}, NULL, NULL);
        g_autofree char *misfit = model != NULL ? ps_methods_misfit(method, model) : NULL;
        if (model == NULL || misfit != NULL)
            continue;
        g_test_message("seed %d:\n%s", seed, text);
        g_autoptr(PsRun) run = support_run(method, model, brisk_settings(method));
        check_claims(run);
        tried++;
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (int i = 0; i < ps_methods_count(); i++) {
        g_autofree char *path = g_strconcat("/claims/", ps_methods_get(i)->id, NULL);
        g_test_add_data_func(path, ps_methods_get(i), test_method);
    }
    return g_test_run();
}
