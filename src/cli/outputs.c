#include "cli/outputs.h"

#include "cli/cli.h"
#include "cli/summary.h"
#include "plot/export.h"
#include "run/csv.h"
#include "run/file.h"
#include "run/json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A wider PNG would need gigabytes to draw. */
#define MOST_PIXELS 10000

typedef struct {
    PsViewport viewport;
    PsFigureFormat format;
    const char *path;
} Figure;

struct PsOutputs {
    /* As typed. */
    gboolean json;
    char *csv_path;
    char *trace_path;
    GStrv figure_texts;
    char *step_text;
    char *width_text;

    GArray *figures;
    int step;  /* from 1; 0 for the last */
    int width; /* 0 for the usual */
};

PsOutputs *ps_outputs_new(void)
{
    PsOutputs *outputs = g_new0(PsOutputs, 1);
    outputs->figures = g_array_new(FALSE, FALSE, sizeof(Figure));
    return outputs;
}

void ps_outputs_free(PsOutputs *outputs)
{
    g_array_unref(outputs->figures);
    g_free(outputs->width_text);
    g_free(outputs->step_text);
    g_strfreev(outputs->figure_texts);
    g_free(outputs->trace_path);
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
        {"trace", 0, 0, G_OPTION_ARG_FILENAME, &outputs->trace_path,
         N_("Write the method's steps as JSON Lines"), N_("FILE")},
        {"figure", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &outputs->figure_texts,
         N_("Draw decision, objective or convergence as PNG, SVG or PDF"), N_("VIEW=FILE")},
        {"step", 0, 0, G_OPTION_ARG_FILENAME, &outputs->step_text,
         N_("The step to draw, from 1, if not the last"), N_("N")},
        {"width", 0, 0, G_OPTION_ARG_FILENAME, &outputs->width_text,
         N_("The width of a PNG figure, if not 1600"), N_("PIXELS")},
        G_OPTION_ENTRY_NULL,
    };
    g_option_context_add_main_entries(context, entries, GETTEXT_PACKAGE);
}

/* Checking */

static bool parse_view(const char *text, Figure *figure)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    for (PsView view = 0; view < PS_VIEW_COUNT; view++) {
        const char *id = ps_view_id(view);
        if (g_str_has_prefix(text, id) && text[strlen(id)] == '=') {
            *figure = (Figure){.viewport.view = view, .path = text + strlen(id) + 1};
            return true;
        }
        g_string_append_printf(ids, "%s%s", view > 0 ? ", " : "", id);
    }
    ps_cli_refuse(_("--figure takes VIEW=FILE, not “%s”. The views are %s."), text, ids->str);
    return false;
}

static bool add_figure(PsOutputs *outputs, const char *text)
{
    Figure figure;
    if (!parse_view(text, &figure))
        return false;
    g_autoptr(GError) error = NULL;
    if (!ps_figure_format_for(figure.path, &figure.format, &error)) {
        ps_cli_refuse("%s", error->message);
        return false;
    }
    g_array_append_val(outputs->figures, figure);
    return true;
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

static bool check_paths(const PsOutputs *outputs, char **inputs)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (int i = 0; inputs[i] != NULL; i++)
        g_hash_table_add(taken, true_path(inputs[i]));
    bool apart = take_path(taken, outputs->csv_path) && take_path(taken, outputs->trace_path);
    for (guint i = 0; i < outputs->figures->len && apart; i++)
        apart = take_path(taken, g_array_index(outputs->figures, Figure, i).path);
    return apart;
}

bool ps_outputs_check(PsOutputs *outputs, char **inputs)
{
    for (int i = 0; outputs->figure_texts != NULL && outputs->figure_texts[i] != NULL; i++) {
        if (!add_figure(outputs, outputs->figure_texts[i]))
            return false;
    }
    return ps_cli_parse_count("--step", outputs->step_text, G_MAXINT, &outputs->step) &&
           ps_cli_parse_count("--width", outputs->width_text, MOST_PIXELS, &outputs->width) &&
           check_paths(outputs, inputs);
}

bool ps_outputs_need_trace(const PsOutputs *outputs)
{
    return outputs->trace_path != NULL || outputs->figures->len > 0;
}

/* Writing */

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

static bool write_figure(const PsOutputs *outputs, const Figure *figure, const PsScene *scene)
{
    g_autoptr(GError) error = NULL;
    GBytes *bytes =
        ps_figure_render(scene, &figure->viewport, figure->format, outputs->width, &error);
    if (bytes == NULL) {
        ps_cli_refuse(_("Cannot draw “%s”: %s"), figure->path, error->message);
        return false;
    }
    return write_file(figure->path, bytes);
}

static bool write_figures(const PsOutputs *outputs, const PsRun *run)
{
    int length = ps_trace_length(ps_run_trace(run));
    if (outputs->step > length) {
        ps_cli_refuse(_("--step is %d, but this run ends at step %d."), outputs->step, length);
        return false;
    }
    PsScene scene = {
        .model = ps_run_model(run),
        .trace = ps_run_trace(run),
        .step = (outputs->step > 0 ? outputs->step : length) - 1,
    };
    bool written = true;
    for (guint i = 0; i < outputs->figures->len; i++)
        written &= write_figure(outputs, &g_array_index(outputs->figures, Figure, i), &scene);
    return written;
}

static void print_json(const PsRun *run)
{
    g_autoptr(GBytes) json =
        ps_json_result(ps_run_result(run), ps_run_model(run), ps_run_settings(run));
    fwrite(g_bytes_get_data(json, NULL), 1, g_bytes_get_size(json), stdout);
}

bool ps_outputs_write(const PsOutputs *outputs, const PsRun *run)
{
    const PsModel *model = ps_run_model(run);
    bool written = true;
    if (outputs->csv_path != NULL)
        written &= write_file(outputs->csv_path, ps_csv_points(ps_run_result(run), model));
    if (outputs->trace_path != NULL)
        written &= write_file(outputs->trace_path, ps_json_trace(ps_run_trace(run), model));
    if (outputs->figures->len > 0)
        written &= write_figures(outputs, run);

    /* This comes last, for a reader that closes the pipe early ends the program. */
    if (outputs->json)
        print_json(run);
    else
        ps_summary_print(run);
    return written;
}
