/* Reading has three stages: parse everything, run the commands, and expand the declarations. */
#include "model/reader.h"

#include "model/reader/evaluator.h"
#include "model/reader/parser.h"
#include "model/text.h"

#include <glib/gi18n-lib.h>

static Place start_of(const PsSource *source)
{
    return (Place){source->text, source->text};
}

/* The editor's text has not been through ps_text_decode(), so its checks are made again. */
static void check_text(Report *report, const PsSource *source)
{
    const char *end = NULL;
    if (strnlen(source->text, PS_TEXT_MAX_SIZE + 1) > PS_TEXT_MAX_SIZE)
        ps_fail(report, start_of(source), _("the text is too large: the limit is 16 MB"));
    else if (!g_utf8_validate(source->text, -1, &end))
        ps_fail(report, (Place){end, end}, _("the text is not valid UTF-8"));
}

/* The first line of the comment that opens the text, to be freed; or NULL. */
static char *find_title(const char *text)
{
    text += strspn(text, " \t\n");
    if (*text != '#')
        return NULL;
    while (*text == '#') {
        const char *end = strchrnul(text, '\n');
        text += strspn(text, "#*=- \t");
        if (text < end)
            return g_strchomp(g_strndup(text, end - text));
        text = end + (*end == '\n');
    }
    return NULL;
}

/* The last line that has anything on it, where whatever is missing would go. */
static Place last_line(const PsSource *source)
{
    const char *end = strchr(source->text, '\0');
    while (end > source->text && g_ascii_isspace(end[-1]))
        end--;
    const char *start = end;
    while (start > source->text && start[-1] != '\n')
        start--;
    return (Place){start, end};
}

static PsModel *build(Program *program)
{
    Report *report = program->report;
    g_autoptr(PsBuilder) builder = ps_builder_new();
    ps_expand(program, builder);
    if (report->fault_count > 0)
        return NULL;

    g_autofree char *title = find_title(report->source->text);
    ps_builder_set_title(builder, title);
    ps_builder_set_options(builder, program->options);
    g_autoptr(GError) error = NULL;
    bool unfinished = !ps_builder_has_objective(builder);
    PsModel *model = ps_builder_finish(builder, &error);
    if (!model) {
        ps_fail(report, last_line(report->source), "%s", error->message);
        ((PsDiagnostic *)report->diagnostics->pdata[0])->unfinished = unfinished;
        return NULL;
    }
    model->text = g_strdup(report->source->text);
    model->data = report->data ? g_strdup(report->data->text) : NULL;
    return model;
}

static Report report_new(const PsSource *source, const PsSource *data)
{
    Report report = {source, data, g_ptr_array_new_with_free_func(ps_diagnostic_free)};
    check_text(&report, source);
    if (data)
        check_text(&report, data);
    return report;
}

PsModel *ps_model_read(const PsSource *source, const PsSource *data, GPtrArray **diagnostics)
{
    Report report = report_new(source, data);
    g_autoptr(GPtrArray) found = report.diagnostics;
    g_autoptr(Program) program = ps_program_new(&report);
    if (report.fault_count == 0)
        ps_parse(program);
    PsModel *model = report.fault_count == 0 ? build(program) : NULL;
    if (!model && diagnostics) {
        ps_sort_diagnostics(&report);
        *diagnostics = g_steal_pointer(&found);
    }
    return model;
}

GPtrArray *ps_model_blame_options(const PsSource *source, const PsSource *data, const char *message)
{
    Report report = report_new(source, data);
    g_autoptr(Program) program = ps_program_new(&report);
    if (report.fault_count == 0)
        ps_parse(program);
    ps_fail(&report, program->options ? program->options_place : start_of(source), "%s", message);
    return report.diagnostics;
}
