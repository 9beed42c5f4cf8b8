#include "run/csv.h"

#include "run/number.h"

#include <math.h>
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

static void append_cell(GString *csv, PsCell cell)
{
    if (cell.text != NULL)
        ps_csv_append_text(csv, cell.text);
    else if (isfinite(cell.number))
        ps_number_append(csv, cell.number);
}

GString *ps_csv_rows(const PsTable *table, const GArray *rows, char separator)
{
    GString *csv = g_string_new(NULL);
    int last = (int)table->columns->len - 1;
    for (int column = 0; column <= last; column++) {
        ps_csv_append_text(csv, ps_table_column(table, column)->title);
        g_string_append_c(csv, column < last ? separator : '\n');
    }
    for (int i = 0; i < (rows != NULL ? (int)rows->len : table->row_count); i++) {
        int row = rows != NULL ? g_array_index(rows, int, i) : i;
        for (int column = 0; column <= last; column++) {
            append_cell(csv, ps_table_cell(table, row, column));
            g_string_append_c(csv, column < last ? separator : '\n');
        }
    }
    return csv;
}

GBytes *ps_csv_file(const PsTable *table, const GArray *rows)
{
    GString *csv = ps_csv_rows(table, rows, ',');
    /* Without the mark, some spreadsheets read UTF-8 as another encoding. */
    if (!g_str_is_ascii(csv->str))
        g_string_prepend(csv, BYTE_ORDER_MARK);
    return g_string_free_to_bytes(csv);
}

GBytes *ps_csv_points(const PsResult *result, const PsModel *model)
{
    g_autoptr(PsTable) table = ps_table_of_points(result->points, model);
    return ps_csv_file(table, NULL);
}

GBytes *ps_csv_steps(const PsTrace *trace, const PsModel *model)
{
    g_autoptr(PsTable) table = ps_table_of_steps(trace, model);
    return ps_csv_file(table, NULL);
}
