#include "run/csv.h"

#include "run/number.h"

#include <string.h>

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

void ps_csv_append_text(GString *csv, const char *text)
{
    /* Some spreadsheets split at semicolons or tabs, and would find a new field there. */
    bool quoted = strpbrk(text, ",;\"\t\r\n") != NULL;
    if (quoted)
        g_string_append_c(csv, '"');
    if (strspn(text + strspn(text, " "), "=+-@\t\r") > 0)
        g_string_append_c(csv, '\'');
    for (const char *c = text; *c != '\0'; c++) {
        if (*c == '"')
            g_string_append_c(csv, '"');
        g_string_append_c(csv, *c);
    }
    if (quoted)
        g_string_append_c(csv, '"');
}

static void append_header(GString *csv, const PsModel *model)
{
    for (int i = 0; i < model->variable_count; i++) {
        ps_csv_append_text(csv, model->variables[i].name);
        g_string_append_c(csv, ',');
    }
    for (int j = 0; j < model->objective_count; j++) {
        ps_csv_append_text(csv, model->objectives[j].name);
        g_string_append_c(csv, j + 1 < model->objective_count ? ',' : '\n');
    }
}

static void append_point(GString *csv, const PsPoint *point, const PsModel *model)
{
    for (int i = 0; i < model->variable_count; i++) {
        ps_number_append(csv, point->x[i]);
        g_string_append_c(csv, ',');
    }
    for (int j = 0; j < model->objective_count; j++) {
        ps_number_append(csv, point->f[j]);
        g_string_append_c(csv, j + 1 < model->objective_count ? ',' : '\n');
    }
}

GBytes *ps_csv_points(const PsResult *result, const PsModel *model)
{
    GString *csv = g_string_new(NULL);
    append_header(csv, model);
    /* Without the mark, some spreadsheets read UTF-8 as another encoding. */
    if (!g_str_is_ascii(csv->str))
        g_string_prepend(csv, BYTE_ORDER_MARK);
    for (guint i = 0; i < result->points->len; i++)
        append_point(csv, result->points->pdata[i], model);
    return g_string_free_to_bytes(csv);
}
