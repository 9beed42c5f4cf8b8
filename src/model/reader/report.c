#include "model/reader/report.h"

#include <glib/gi18n-lib.h>

/* Further faults are mostly echoes of the first ones. */
#define MAX_DIAGNOSTICS 20
/* Characters of a long line that are shown on each side of the fault. */
#define EXCERPT_REACH 100
/* Bytes; a longer message can only come of quoting an absurd name. */
#define MAX_MESSAGE 600
/* Bytes; longer words are not compared for spelling. */
#define MAX_SPELLED 40

static const PsSource *source_of(const Report *report, Place place)
{
    const PsSource *data = report->data;
    if (data && (guintptr)place.start - (guintptr)data->text <= strlen(data->text))
        return data;
    return report->source;
}

int ps_line_of(const Report *report, Place place)
{
    int line = 1;
    for (const char *at = source_of(report, place)->text; at < place.start; at++)
        line += *at == '\n';
    return line;
}

PsDiagnostic *ps_locate(const Report *report, Place place)
{
    const PsSource *source = source_of(report, place);
    const char *line_start = place.start;
    while (line_start > source->text && line_start[-1] != '\n')
        line_start--;
    const char *line_end = strchrnul(place.start, '\n');
    const char *end = CLAMP(place.end, place.start, line_end);

    PsDiagnostic *diagnostic = g_new0(PsDiagnostic, 1);
    diagnostic->file = g_strdup(source->name);
    diagnostic->line = ps_line_of(report, place);
    diagnostic->column = 1 + g_utf8_strlen(line_start, place.start - line_start);
    diagnostic->length = MAX(1, g_utf8_strlen(place.start, end - place.start));
    diagnostic->line_text = g_strndup(line_start, line_end - line_start);
    return diagnostic;
}

void ps_diagnostic_free(gpointer data)
{
    PsDiagnostic *diagnostic = data;
    g_free(diagnostic->file);
    g_free(diagnostic->message);
    g_free(diagnostic->line_text);
    g_free(diagnostic);
}

static gboolean same_place(gconstpointer left, gconstpointer right)
{
    const PsDiagnostic *a = left;
    const PsDiagnostic *b = right;
    return a->line == b->line && a->column == b->column && g_strcmp0(a->file, b->file) == 0;
}

void ps_fail(Report *report, Place place, const char *format, ...)
{
    if (report->failed)
        return;
    report->failed = true;

    PsDiagnostic *diagnostic = ps_locate(report, place);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    diagnostic->message = g_utf8_make_valid(message, strnlen(message, MAX_MESSAGE));

    /* An echo counts too, or one fault met by every declaration would be located without end. */
    if (++report->fault_count >= MAX_DIAGNOSTICS)
        report->hopeless = true;
    if (g_ptr_array_find_with_equal_func(report->diagnostics, diagnostic, same_place, NULL))
        ps_diagnostic_free(diagnostic);
    else
        g_ptr_array_add(report->diagnostics, diagnostic);
}

void ps_fail_steps(Report *report, Place place)
{
    /* This is told even while the stack unwinds for another reason, which may be no fault. */
    report->failed = report->hopeless;
    ps_fail(report, place,
            _("the model is too large: the limit is 5 million steps of expansion (operations, "
              "index members and loop passes)"));
    report->hopeless = true;
}

bool ps_resume(Report *report)
{
    report->failed = report->hopeless;
    return !report->hopeless;
}

static int compare_places(gconstpointer left, gconstpointer right, gpointer model_name)
{
    const PsDiagnostic *a = *(PsDiagnostic *const *)left;
    const PsDiagnostic *b = *(PsDiagnostic *const *)right;
    if (g_strcmp0(a->file, b->file) != 0)
        return g_strcmp0(a->file, model_name) == 0 ? -1 : 1;
    return a->line != b->line ? a->line - b->line : a->column - b->column;
}

void ps_sort_diagnostics(Report *report)
{
    g_ptr_array_sort_with_data(report->diagnostics, compare_places, (gpointer)report->source->name);
}

/* Adds a character to the quoted line, and as much of `mark` as it is wide to the line below. */
static void quote_character(GString *line, GString *marks, gunichar character, char mark)
{
    g_string_append_unichar(line, g_unichar_iscntrl(character) ? ' ' : character);
    int width = g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
    for (int i = 0; mark && i < width; i++)
        g_string_append_c(marks, mark);
}

char *ps_diagnostic_format(const PsDiagnostic *diagnostic)
{
    int first = MAX(1, diagnostic->column - EXCERPT_REACH);
    g_autoptr(GString) line = g_string_new(first > 1 ? "…" : "");
    g_autoptr(GString) indent = g_string_new(first > 1 ? " " : "");
    g_autoptr(GString) underline = g_string_new("");

    const char *at = diagnostic->line_text;
    for (int column = 1; *at && column <= diagnostic->column + EXCERPT_REACH; column++) {
        int offset = column - diagnostic->column;
        if (column >= first && offset < 0)
            quote_character(line, indent, g_utf8_get_char(at), ' ');
        else if (offset >= 0)
            quote_character(line, underline, g_utf8_get_char(at),
                            offset < diagnostic->length ? '~' : 0);
        at = g_utf8_next_char(at);
    }
    return g_strdup_printf("%s:%d:%d: error: %s\n%s%s\n%s^%s", diagnostic->file, diagnostic->line,
                           diagnostic->column, diagnostic->message, line->str, *at ? "…" : "",
                           indent->str, underline->str + MIN(1, underline->len));
}

/* Edits (insert, delete, replace, swap neighbours) between two words, ignoring case. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[MAX_SPELLED + 1][MAX_SPELLED + 1];
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            bool differ = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            int least = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                least = MIN(least, cost[i - 2][j - 2] + 1);
            cost[i][j] = least;
        }
    }
    return cost[a_length][b_length];
}

void ps_spelling_offer(Spelling *spelling, const char *known)
{
    int typed_length = strnlen(spelling->typed, MAX_SPELLED + 1);
    int known_length = strnlen(known, MAX_SPELLED + 1);
    int allowed = MIN(2, (typed_length + 1) / 3);
    if (MAX(typed_length, known_length) > MAX_SPELLED || ABS(typed_length - known_length) > allowed)
        return;
    int distance = edit_distance(spelling->typed, typed_length, known, known_length);
    if (distance <= allowed && (!spelling->best || distance < spelling->distance)) {
        spelling->best = known;
        spelling->distance = distance;
    }
}
