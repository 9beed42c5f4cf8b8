#include "cli/cli.h"

#include "methods/methods.h"
#include "model/text.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

/* The command's name, MODEL and DATA. */
#define MOST_ARGUMENTS 3

PsExit ps_cli_refuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, _("%s: error: %s\n"), "paretoscope-cli", message);
    return PS_EXIT_REFUSED;
}

PsExit ps_cli_exit_for(const PsRun *run)
{
    return ps_run_result(run)->status == PS_STATUS_SOLVED ? PS_EXIT_SUCCESS : PS_EXIT_UNSOLVED;
}

bool ps_cli_parse_options(GOptionContext *context, char **arguments)
{
    g_autoptr(GError) error = NULL;
    int count = g_strv_length(arguments);
    g_option_context_set_translation_domain(context, GETTEXT_PACKAGE);
    if (!g_option_context_parse(context, &count, &arguments, &error)) {
        ps_cli_refuse(_("%s. See “%s --help”."), error->message, g_get_prgname());
        return false;
    }

    /* GLib leaves a "--" in place when a file's name after it begins with a dash. */
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (!g_str_equal(arguments[i], "--"))
            arguments[kept++] = arguments[i];
    }
    arguments[kept] = NULL;
    return true;
}

bool ps_cli_parse(GOptionContext *context, char **arguments)
{
    if (!ps_cli_parse_options(context, arguments))
        return false;
    guint kept = g_strv_length(arguments);
    if (kept > MOST_ARGUMENTS) {
        ps_cli_refuse(_("“%s” is one file too many: give a model, and at most one data file."),
                      arguments[MOST_ARGUMENTS]);
    }
    return kept <= MOST_ARGUMENTS;
}

bool ps_cli_parse_count(const char *option, const char *text, int most, int *count)
{
    guint64 number = *count;
    if (text != NULL && !g_ascii_string_to_unsigned(text, 10, 1, most, &number, NULL)) {
        if (most == G_MAXINT)
            ps_cli_refuse(_("%s must be a whole number from 1, not “%s”."), option, text);
        else
            ps_cli_refuse(_("%s must be a whole number from 1 to %d, not “%s”."), option, most,
                          text);
        return false;
    }
    *count = (int)number;
    return true;
}

static char *load_text(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *text = ps_text_load(path, NULL, &error);
    if (text == NULL)
        ps_cli_refuse("%s", error->message);
    return text;
}

static PsModel *read_model(const PsSource *source, const PsSource *data)
{
    g_autoptr(GPtrArray) diagnostics = NULL;
    PsModel *model = ps_methods_read(source, data, &diagnostics);
    for (guint i = 0; model == NULL && i < diagnostics->len; i++) {
        g_autofree char *report = ps_diagnostic_format(diagnostics->pdata[i]);
        fprintf(stderr, "%s\n", g_strchomp(report));
    }
    return model;
}

PsModel *ps_cli_load(char **arguments)
{
    if (arguments[1] == NULL) {
        ps_cli_refuse(_("No model was given. See “%s --help”."), g_get_prgname());
        return NULL;
    }
    g_autofree char *name = g_filename_display_name(arguments[1]);
    g_autofree char *text = load_text(arguments[1]);
    if (text == NULL)
        return NULL;
    if (arguments[2] == NULL)
        return read_model(&(PsSource){name, text}, NULL);

    g_autofree char *data_name = g_filename_display_name(arguments[2]);
    g_autofree char *data = load_text(arguments[2]);
    return data != NULL ? read_model(&(PsSource){name, text}, &(PsSource){data_name, data}) : NULL;
}

static void widen_columns(GArray *widths, const char *line)
{
    g_auto(GStrv) cells = g_strsplit(line, "\t", 0);
    g_array_set_size(widths, MAX(widths->len, g_strv_length(cells)));
    for (int i = 0; cells[i] != NULL; i++) {
        int *width = &g_array_index(widths, int, i);
        *width = MAX(*width, (int)g_utf8_strlen(cells[i], -1));
    }
}

static void print_row(const GArray *widths, const char *line)
{
    g_auto(GStrv) cells = g_strsplit(line, "\t", 0);
    for (int i = 0; cells[i] != NULL; i++) {
        int padding = g_array_index(widths, int, i) - (int)g_utf8_strlen(cells[i], -1);
        if (cells[i + 1] != NULL)
            printf("  %s%*s", cells[i], padding, "");
        else
            printf("  %s\n", cells[i]);
    }
}

void ps_cli_print_table(const char *rows)
{
    g_auto(GStrv) lines = g_strsplit(rows, "\n", 0);
    g_autoptr(GArray) widths = g_array_new(FALSE, TRUE, sizeof(int));
    for (int i = 0; lines[i] != NULL; i++)
        widen_columns(widths, lines[i]);
    for (int i = 0; lines[i] != NULL; i++)
        print_row(widths, lines[i]);
}
