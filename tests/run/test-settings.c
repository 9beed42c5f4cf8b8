#include "methods/methods.h"
#include "methods/support.h"

#include <math.h>

#define MODEL "var x >= 0, <= 1; minimize cost: x; maximize gain: x^2;"

static const PsMethod method = {
    .id = "trial",
    .settings =
        (const PsSetting[]){
            {.key = "points", .type = PS_SETTING_INTEGER, .low = 1, .high = 500},
            {.key = "share",
             .type = PS_SETTING_REAL,
             .fallback = "0.25",
             .high = 1,
             .flags = PS_SETTING_ABOVE_LOW | PS_SETTING_BELOW_HIGH},
            {.key = "caps", .type = PS_SETTING_LIST, .low = -INFINITY, .high = INFINITY},
            {.key = "shape",
             .type = PS_SETTING_CHOICE,
             .fallback = "ball",
             .choices = (const PsChoice[]){{"ball"}, {"cube"}, {0}}},
            {.key = "objective", .type = PS_SETTING_OBJECTIVE, .fallback = "1"},
            PS_SETTING_SEED,
            {0},
        },
};

static void test_defaults(void)
{
    g_autoptr(PsSettings) settings = ps_settings_new(&method);
    g_assert_false(ps_settings_has(settings, "points"));
    g_assert_cmpint(ps_settings_integer_or(settings, "points", 77), ==, 77);
    g_assert_cmpfloat(ps_settings_real(settings, "share"), ==, 0.25);
    g_assert_cmpfloat(ps_settings_real(settings, "time_limit"), ==, INFINITY);
    g_assert_cmpint(ps_settings_integer(settings, "seed"), ==, 1);

    g_assert_true(ps_settings_set(settings, "share", "0.5", NULL));
    g_autoptr(PsSettings) copy = ps_settings_copy(settings);
    g_assert_true(ps_settings_set(settings, "share", " ", NULL));
    g_assert_cmpstr(ps_settings_text(settings, "share"), ==, "0.25");
    g_assert_cmpfloat(ps_settings_real(copy, "share"), ==, 0.5);
}

static void test_values(void)
{
    g_autoptr(PsModel) model = support_model(MODEL);
    g_autoptr(PsSettings) settings = ps_settings_new(&method);
    const char *assignments[] = {"points=5e2", "caps = −4, 0.5 ,inf", "shape=Cube",
                                 "objective=gain"};
    for (size_t i = 0; i < G_N_ELEMENTS(assignments); i++)
        g_assert_true(ps_settings_assign(settings, assignments[i], NULL));
    g_assert_true(ps_settings_check(settings, model, NULL));

    int count = 0;
    const double *caps = ps_settings_list(settings, "caps", &count);
    const double expected[] = {-4, 0.5, INFINITY};
    g_assert_cmpmem(caps, count * sizeof *caps, expected, sizeof expected);
    g_assert_cmpint(ps_settings_integer(settings, "points"), ==, 500);
    g_assert_cmpint(ps_settings_choice(settings, "shape"), ==, 1);
    g_assert_cmpint(ps_settings_objective(settings, "objective", model), ==, 1);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"points=501", "points must be a whole number ≥ 1 and ≤ 500, not “501”"},
        {"points=0", "points must be"},
        {"points=2.5", "whole number"},
        {"seed=1e10", "seed must be at most 2147483647"},
        {"share=0", "share must be a number > 0 and < 1"},
        {"share=1", "share must be"},
        {"share=nan", "share must be"},
        {"share=0.5x", "share must be"},
        {"share=0,5", "write 0.5"},
        {"caps=1,,2", "caps must be comma-separated numbers"},
        {"shape=cone", "ball or cube"},
        {"time_limit=-1", "time_limit must be a number > 0"},
        {"colour=red", "no setting “colour”. Its settings are points, share"},
        {"points", "KEY=VALUE"},
    };
    g_autoptr(PsSettings) settings = ps_settings_new(&method);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_assert_false(ps_settings_assign(settings, cases[i][0], &error));
        support_assert_mentions(error->message, cases[i][1]);
    }
    g_assert_cmpfloat(ps_settings_real(settings, "share"), ==, 0.25);

    g_autoptr(PsModel) model = support_model(MODEL);
    support_assert_refused(&method, model, "objective=3", "(cost, gain)");
    support_assert_refused(&method, model, "objective=loss", "“loss”");
}

/* The panel and `methods` show all of this, and a default out of range would end the program. */
static void test_table(void)
{
    g_assert_cmpstr(ps_methods_get(0)->id, ==, "auto");
    for (int i = 0; i < ps_methods_count(); i++) {
        const PsMethod *listed = ps_methods_get(i);
        g_autoptr(PsSettings) settings = ps_settings_new(listed);
        g_assert_true(ps_methods_find(listed->id, NULL) == listed);
        g_assert_nonnull(listed->purpose);
        for (int j = 0; j < ps_method_setting_count(listed); j++) {
            const PsSetting *setting = ps_method_setting(listed, j);
            g_assert_nonnull(setting->name);
            g_assert_nonnull(setting->help);
            g_assert_cmpstr(ps_settings_text(settings, setting->key), ==, setting->fallback);
        }
    }
}

static void test_model_options(void)
{
    g_autoptr(PsModel) model =
        support_model(MODEL "option paretoscope_options 'points = 7  method=muca';");
    g_autoptr(PsSettings) named = ps_methods_settings(NULL, model, NULL);
    g_assert_cmpstr(ps_settings_method(named)->id, ==, "muca");
    g_assert_cmpint(ps_settings_integer(named, "points"), ==, 7);

    g_autoptr(PsSettings) other = ps_methods_settings(ps_methods_get(0), model, NULL);
    g_assert_cmpstr(ps_settings_text(other, "points"), !=, "7");
}

static void test_faulty_model_options(void)
{
    g_autoptr(PsModel) model = support_model(MODEL "option paretoscope_options 'method=guess';");
    g_autoptr(GError) error = NULL;
    g_assert_null(ps_methods_settings(NULL, model, &error));
    support_assert_mentions(error->message, "paretoscope_options: There is no method “guess”");

    g_autoptr(GPtrArray) faults = NULL;
    PsSource source = {"a.mod", MODEL "\noption paretoscope_options 'method=muca pints=3';"};
    g_assert_null(ps_methods_read(&source, NULL, &faults));
    const PsDiagnostic *fault = faults->pdata[0];
    support_assert_mentions(fault->line_text, "pints=3");
    support_assert_mentions(fault->message, "pints");

    g_autoptr(PsSettings) chosen = ps_methods_settings(ps_methods_get(0), model, NULL);
    g_assert_nonnull(chosen);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/settings/defaults", test_defaults);
    g_test_add_func("/settings/values", test_values);
    g_test_add_func("/settings/refusals", test_refusals);
    g_test_add_func("/settings/table", test_table);
    g_test_add_func("/settings/model-options", test_model_options);
    g_test_add_func("/settings/faulty-model-options", test_faulty_model_options);
    return g_test_run();
}
