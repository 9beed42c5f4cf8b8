#include "run/table.h"

#include <math.h>

static PsTable *table_new(int row_count)
{
    PsTable *table = g_new0(PsTable, 1);
    table->columns = g_array_new(FALSE, FALSE, sizeof(PsColumn));
    table->row_count = row_count;
    return table;
}

void ps_table_free(PsTable *table)
{
    g_array_unref(table->columns);
    g_clear_pointer(&table->points, g_ptr_array_unref);
    g_free(table);
}

static void add(PsTable *table, const char *title, PsColumnKind kind, int index)
{
    PsColumn column = {title, kind, index, kind == PS_COLUMN_CURVE ? index : -1};
    g_array_append_val(table->columns, column);
}

static void add_point(PsTable *table, const PsModel *model)
{
    for (int i = 0; i < model->variable_count; i++)
        add(table, model->variables[i].name, PS_COLUMN_VARIABLE, i);
    for (int j = 0; j < model->objective_count; j++)
        add(table, model->objectives[j].name, PS_COLUMN_OBJECTIVE, j);
}

/* The curve of a variable or an objective shares its column. */
static void add_curve(PsTable *table, int curve)
{
    const char *name = ps_trace_curve(table->trace, curve)->name;
    for (guint i = 0; i < table->columns->len; i++) {
        PsColumn *column = &g_array_index(table->columns, PsColumn, i);
        if (column->kind <= PS_COLUMN_OBJECTIVE && g_str_equal(column->title, name)) {
            column->curve = curve;
            return;
        }
    }
    add(table, name, PS_COLUMN_CURVE, curve);
}

PsTable *ps_table_of_points(GPtrArray *points, const PsModel *model)
{
    PsTable *table = table_new((int)points->len);
    table->points = g_ptr_array_ref(points);
    add_point(table, model);
    return table;
}

PsTable *ps_table_of_steps(const PsTrace *trace, const PsModel *model)
{
    PsTable *table = table_new(ps_trace_length(trace));
    table->trace = trace;
    add(table, "number", PS_COLUMN_NUMBER, 0);
    add(table, "stage", PS_COLUMN_STAGE, 0);
    add(table, "iteration", PS_COLUMN_ITERATION, 0);
    add(table, "step", PS_COLUMN_LABEL, 0);
    add_point(table, model);
    for (int curve = 0; curve < ps_trace_curve_count(trace); curve++)
        add_curve(table, curve);
    add(table, "text", PS_COLUMN_TEXT, 0);
    return table;
}

static double step_value(const PsStep *step, const PsColumn *column)
{
    if (column->kind == PS_COLUMN_VARIABLE && step->x != NULL)
        return step->x[column->index];
    if (column->kind == PS_COLUMN_OBJECTIVE && step->f != NULL)
        return step->f[column->index];
    for (int i = 0; i < step->reading_count; i++) {
        if (step->readings[i].curve == column->curve)
            return step->readings[i].value;
    }
    return NAN;
}

static PsCell step_cell(const PsStep *step, int row, const PsColumn *column)
{
    switch (column->kind) {
    case PS_COLUMN_NUMBER:
        return (PsCell){.number = row + 1};
    case PS_COLUMN_STAGE:
        return (PsCell){.number = step->stage + 1};
    case PS_COLUMN_ITERATION:
        return (PsCell){.number = step->iteration};
    case PS_COLUMN_LABEL:
        return (PsCell){step->label};
    case PS_COLUMN_TEXT:
        return (PsCell){step->text};
    default:
        return (PsCell){.number = step_value(step, column)};
    }
}

PsCell ps_table_cell(const PsTable *table, int row, int column)
{
    const PsColumn *which = ps_table_column(table, column);
    if (table->trace != NULL)
        return step_cell(ps_trace_step(table->trace, row), row, which);
    const PsPoint *point = table->points->pdata[row];
    return (PsCell){.number =
                        (which->kind == PS_COLUMN_VARIABLE ? point->x : point->f)[which->index]};
}
