/* A run's points or steps as rows and columns, for a list on the screen and for CSV. Cells are
 * looked up when asked for, so a table costs nothing for its length. */
#pragma once

#include "run/result.h"
#include "run/trace.h"

typedef enum {
    PS_COLUMN_VARIABLE,
    PS_COLUMN_OBJECTIVE,
    PS_COLUMN_CURVE,
    PS_COLUMN_NUMBER, /* of the row, from 1 */
    PS_COLUMN_LABEL,
    PS_COLUMN_STAGE,
    PS_COLUMN_ITERATION,
    PS_COLUMN_TEXT,
} PsColumnKind;

typedef struct {
    const char *title;
    PsColumnKind kind;
    int index; /* of the variable or the objective */
    int curve; /* whose readings fill it where the step has no point, or −1 */
} PsColumn;

/* Text, or if that is NULL a number. NaN leaves the cell empty. */
typedef struct {
    const char *text;
    double number;
} PsCell;

/* It borrows the model and the trace, and holds a reference to the points. */
typedef struct {
    GArray *columns;
    int row_count;
    GPtrArray *points; /* of PsPoint */
    const PsTrace *trace;
} PsTable;

/* The variables, then the objectives. */
PsTable *ps_table_of_points(GPtrArray *points, const PsModel *model);

/* The iteration table: for each step so far its place, its point, its readings and its sentence. */
PsTable *ps_table_of_steps(const PsTrace *trace, const PsModel *model);

void ps_table_free(PsTable *table);

static inline const PsColumn *ps_table_column(const PsTable *table, int column)
{
    return &g_array_index(table->columns, PsColumn, column);
}

PsCell ps_table_cell(const PsTable *table, int row, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsTable, ps_table_free)
