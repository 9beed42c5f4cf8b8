/* paretoscope-cli show. */
#include "cli/cli.h"

#include "cli/outputs.h"
#include "methods/methods.h"
#include "run/run-file.h"

#include <math.h>

static bool load_all(char **paths, GPtrArray *runs)
{
    for (int i = 0; paths[i] != NULL; i++) {
        g_autoptr(GError) error = NULL;
        PsRun *run = ps_run_file_load(paths[i], ps_methods_find, &error);
        if (run == NULL) {
            ps_cli_refuse("%s", error->message);
            return false;
        }
        g_ptr_array_add(runs, run);
        if (!ps_models_share_objectives(ps_run_model(runs->pdata[0]), ps_run_model(run))) {
            ps_cli_refuse(_("“%s” and “%s” cannot be compared: their objectives differ."), paths[0],
                          paths[i]);
            return false;
        }
    }
    return true;
}

static bool parse_reference(const char *text, int count, double *reference)
{
    g_auto(GStrv) parts = g_strsplit(text, ",", 0);
    bool sound = (int)g_strv_length(parts) == count;
    for (int j = 0; j < count && sound; j++) {
        char *end = NULL;
        reference[j] = g_ascii_strtod(parts[j], &end);
        sound = end != parts[j] && *end == '\0' && isfinite(reference[j]);
    }
    if (!sound)
        ps_cli_refuse(_("--reference takes a number for each of the %d objectives, not “%s”."),
                      count, text);
    return sound;
}

PsExit ps_cli_show(char **arguments)
{
    g_autofree char *reference_text = NULL;
    const GOptionEntry entries[] = {
        {"reference", 0, 0, G_OPTION_ARG_FILENAME, &reference_text,
         N_("The point from which hypervolume is measured"), N_("F1,F2,…")},
        G_OPTION_ENTRY_NULL,
    };
    g_autoptr(PsOutputs) outputs = ps_outputs_new();
    g_autoptr(GOptionContext) context = g_option_context_new(N_("RUN [RUN…]"));
    g_option_context_set_summary(
        context,
        N_("Shows a saved run. Further runs are compared with it, and laid under its figures."));
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    ps_outputs_add_options(outputs, context);
    if (!ps_cli_parse_options(context, arguments) || !ps_outputs_check(outputs, arguments + 1))
        return PS_EXIT_REFUSED;
    if (arguments[1] == NULL)
        return ps_cli_refuse(_("No run was given. See “%s --help”."), g_get_prgname());

    g_autoptr(GPtrArray) runs = g_ptr_array_new_with_free_func((GDestroyNotify)ps_run_unref);
    double reference[PS_MOST_OBJECTIVES];
    if (!load_all(arguments + 1, runs))
        return PS_EXIT_REFUSED;
    const PsRun *run = runs->pdata[0];
    if (reference_text != NULL &&
        !parse_reference(reference_text, ps_run_model(run)->objective_count, reference))
        return PS_EXIT_REFUSED;

    g_autofree PsComparison *comparison = NULL;
    if (runs->len > 1 || reference_text != NULL)
        comparison = ps_comparison_new(runs, reference_text != NULL ? reference : NULL);
    PsRivalry rivalry = {runs, arguments + 1, comparison};
    if (!ps_outputs_write(outputs, run, comparison != NULL ? &rivalry : NULL))
        return PS_EXIT_REFUSED;
    return ps_cli_exit_for(run);
}
