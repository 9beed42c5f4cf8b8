/* paretoscope-cli check: whether a model reads, and what it holds. */
#include "cli/cli.h"

#include "methods/methods.h"

#include <stdio.h>

/* A model with more functions than this has the rest counted, not listed. */
#define MOST_FUNCTIONS_LISTED 40

static void append_function(GString *rows, const char *kind, const char *name, PsNature nature)
{
    static const char *const curvatures[] = {
        [PS_CURVATURE_LINEAR] = N_("linear"),
        [PS_CURVATURE_CONVEX] = N_("convex"),
        [PS_CURVATURE_CONCAVE] = N_("concave"),
        [PS_CURVATURE_NEITHER] = N_("neither convex nor concave"),
        [PS_CURVATURE_UNKNOWN] = N_("curvature unknown"),
    };
    g_string_append_printf(rows, "%s\t%s\t%s%s\n", kind, name,
                           _(curvatures[ps_nature_curvature(nature)]),
                           nature.smooth ? "" : _(", not smooth"));
}

static void print_functions(const PsModel *model)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int j = 0; j < model->objective_count; j++) {
        const PsObjective *objective = &model->objectives[j];
        append_function(rows, objective->sign > 0 ? "minimize" : "maximize", objective->name,
                        objective->nature);
    }
    int listed = MIN(model->constraint_count, MOST_FUNCTIONS_LISTED - model->objective_count);
    for (int i = 0; i < listed; i++)
        append_function(rows, "subject to", model->constraints[i].name,
                        model->constraints[i].nature);
    ps_cli_print_table(rows->str);
    if (listed < model->constraint_count)
        printf(_("  … and %d more\n"), model->constraint_count - listed);
}

PsExit ps_cli_check(char **arguments)
{
    g_autoptr(GOptionContext) context = g_option_context_new(N_("MODEL [DATA]"));
    g_option_context_set_summary(context, N_("Reads a model, and describes it or its faults."));
    g_autoptr(PsModel) model = ps_cli_parse(context, arguments) ? ps_cli_load(arguments) : NULL;
    if (model == NULL)
        return PS_EXIT_REFUSED;

    g_autoptr(GError) error = NULL;
    g_autoptr(PsSettings) settings = ps_methods_settings(NULL, model, &error);
    if (settings == NULL || !ps_methods_check(settings, model, &error))
        return ps_cli_refuse("%s", error->message);

    g_autofree char *description = ps_model_describe(model);
    if (model->title != NULL)
        puts(model->title);
    puts(description);
    print_functions(model);
    return PS_EXIT_SUCCESS;
}
