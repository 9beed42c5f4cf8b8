/* Points as a table. */
#pragma once

#include "run/result.h"

/* A header of the variables' and objectives' names, then a row for each point, at full precision
 * and in the user's signs. Unref it. */
GBytes *ps_csv_points(const PsResult *result, const PsModel *model);

/* Appends one field of text, quoted if need be. Text that a spreadsheet would run as a formula gets
 * an apostrophe before it. */
void ps_csv_append_text(GString *csv, const char *text);
