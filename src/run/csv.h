/* Tables as text for a spreadsheet: a header, then rows at full precision and in the user's signs.
 */
#pragma once

#include "run/table.h"

/* The rows with these numbers, or all if `rows` is NULL. Free it. */
GString *ps_csv_rows(const PsTable *table, const GArray *rows, char separator);

/* The same as a file's bytes, with commas. Unref it. */
GBytes *ps_csv_file(const PsTable *table, const GArray *rows);

/* Whole tables as files. Unref them. */
GBytes *ps_csv_points(const PsResult *result, const PsModel *model);
GBytes *ps_csv_steps(const PsTrace *trace, const PsModel *model);

/* Appends one field of text, quoted if need be. Text that a spreadsheet would run as a formula gets
 * an apostrophe before it. */
void ps_csv_append_text(GString *csv, const char *text);
