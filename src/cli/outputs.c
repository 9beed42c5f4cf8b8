#include "cli/outputs.h"

#include "cli/cli.h"
#include "cli/figures.h"
#include "cli/summary.h"
#include "run/csv.h"
#include "run/file.h"
#include "run/json.h"
#include "run/run-file.h"

#include <stdio.h>
#include <stdlib.h>

struct PsOutputs {
    gboolean json;
    char *csv_path;
    char *steps_path;
    char *trace_path;
    char *run_path;
    PsFigures *figures;
};

PsOutputs *ps_outputs_new(void)
{
    PsOutputs *outputs = g_new0(PsOutputs, 1);
    outputs->figures = ps_figures_new();
    return outputs;
}

void ps_outputs_free(PsOutputs *outputs)
{
    ps_figures_free(outputs->figures);
    g_free(outputs->run_path);
    g_free(outputs->trace_path);
    g_free(outputs->steps_path);
    g_free(outputs->csv_path);
    g_free(outputs);
}

void ps_outputs_add_options(PsOutputs *outputs, GOptionContext *context)
{
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &outputs->json,
         N_("Print the result as JSON instead of a summary"), NULL},
        {"csv", 0, 0, G_OPTION_ARG_FILENAME, &outputs->csv_path, N_("Write the points as a table"),
         N_("FILE")},
        {"steps", 0, 0, G_OPTION_ARG_FILENAME, &outputs->steps_path,
         N_("Write the method's steps as a table"), N_("FILE")},
        {"trace", 0, 0, G_OPTION_ARG_FILENAME, &outputs->trace_path,
         N_("Write the method's steps as JSON Lines"), N_("FILE")},
        {"save", 0, 0, G_OPTION_ARG_FILENAME, &outputs->run_path,
         N_("Save the whole run, to show or open later"), N_("RUN")},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
    ps_figures_add_options(outputs->figures, context);
}

/* One spelling for all the names of a file, which need not exist. */
static char *true_path(const char *path)
{
    char *resolved = realpath(path, NULL);
    return resolved != NULL ? resolved : g_canonicalize_filename(path, NULL);
}

/* Adds a path to those that are taken, unless it is NULL or a device. */
static bool take_path(GHashTable *taken, const char *path)
{
    if (path == NULL ||
        (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR)))
        return true;
    if (g_hash_table_add(taken, true_path(path)))
        return true;
    ps_cli_refuse(_("“%s” is named twice, and would be overwritten."), path);
    return false;
}

bool ps_outputs_check(PsOutputs *outputs, char **inputs)
{
    if (!ps_figures_check(outputs->figures))
        return false;
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; inputs[i] != NULL; i++)
        g_hash_table_add(taken, true_path(inputs[i]));
    bool apart = take_path(taken, outputs->csv_path) && take_path(taken, outputs->steps_path) &&
                 take_path(taken, outputs->trace_path) && take_path(taken, outputs->run_path);
    for (int i = 0; i < ps_figures_count(outputs->figures) && apart; i++)
        apart = take_path(taken, ps_figures_path(outputs->figures, i));
    return apart;
}

bool ps_outputs_need_trace(const PsOutputs *outputs)
{
    return outputs->trace_path != NULL || outputs->steps_path != NULL ||
           outputs->run_path != NULL || ps_figures_count(outputs->figures) > 0;
}

/* Takes the bytes. */
static bool write_file(const char *path, GBytes *bytes)
{
    g_autoptr(GError) error = NULL;
    bool written = ps_file_write(path, bytes, &error);
    if (!written)
        ps_cli_refuse("%s", error->message);
    g_bytes_unref(bytes);
    return written;
}

static void print_json(const PsRun *run, const PsRivalry *rivalry)
{
    g_autoptr(GBytes) json =
        rivalry != NULL
            ? ps_json_comparison(rivalry->runs, rivalry->paths, rivalry->comparison)
            : ps_json_result(ps_run_result(run), ps_run_model(run), ps_run_settings(run));
    fwrite(g_bytes_get_data(json, NULL), 1, g_bytes_get_size(json), stdout);
}

bool ps_outputs_write(const PsOutputs *outputs, const PsRun *run, const PsRivalry *rivalry)
{
    PsModel *model = ps_run_model(run);
    g_autoptr(PsNotes) notes = rivalry != NULL ? ps_rivalry_notes(rivalry) : NULL;
    bool written = true;
    if (outputs->csv_path != NULL)
        written &= write_file(outputs->csv_path, ps_csv_points(ps_run_result(run), model));
    if (outputs->steps_path != NULL)
        written &= write_file(outputs->steps_path, ps_csv_steps(ps_run_trace(run), model));
    if (outputs->trace_path != NULL)
        written &= write_file(outputs->trace_path, ps_json_trace(ps_run_trace(run), model));
    if (outputs->run_path != NULL)
        written &= write_file(outputs->run_path, ps_run_file_encode(run));
    if (ps_figures_count(outputs->figures) > 0)
        written &=
            ps_figures_write(outputs->figures, (PsScene){model, ps_run_trace(run), .notes = notes});

    /* This comes last, for a reader that closes the pipe early ends the program. */
    if (outputs->json)
        print_json(run, rivalry);
    else if (rivalry != NULL)
        ps_rivalry_print(rivalry);
    else
        ps_summary_print(run);
    return written;
}
