#include "cli/summary.h"

#include "cli/cli.h"

#include <math.h>
#include <stdio.h>

/* What fits on a small terminal. --csv and --json have the rest. */
#define MOST_POINTS 9
#define MOST_COLUMNS 6
#define MOST_VALUES 24

/* Objectives come first, then variables. */
static const char *column_name(const PsModel *model, int column)
{
    int m = model->objective_count;
    return column < m ? model->objectives[column].name : model->variables[column - m].name;
}

/* Adding 0 turns −0 into 0. */
static double column_value(const PsModel *model, const PsPoint *point, int column)
{
    int m = model->objective_count;
    return (column < m ? point->f[column] : point->x[column - m]) + 0.0;
}

static int column_count(const PsModel *model)
{
    return model->objective_count + model->variable_count;
}

static void print_point(const PsModel *model, const PsPoint *point)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int i = 0; i < MIN(column_count(model), MOST_VALUES); i++) {
        g_string_append_printf(rows, "%s\t%.10g\n", column_name(model, i),
                               column_value(model, point, i));
    }
    ps_cli_print_table(rows->str);
    if (column_count(model) > MOST_VALUES)
        printf(_("  … and %d more; --json gives all.\n"), column_count(model) - MOST_VALUES);
}

/* Points spread evenly through the list, both ends among them. */
static void print_front(const PsModel *model, const GPtrArray *points)
{
    int columns = MIN(column_count(model), MAX(MOST_COLUMNS, model->objective_count));
    const char *line_end = columns < column_count(model) ? "\t…\n" : "\n";
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int i = 0; i < columns; i++)
        g_string_append_printf(rows, "%s%s", column_name(model, i),
                               i + 1 < columns ? "\t" : line_end);

    guint shown = MIN(points->len, MOST_POINTS);
    for (guint row = 0; row < shown; row++) {
        const PsPoint *point = points->pdata[(gsize)row * (points->len - 1) / MAX(shown - 1, 1)];
        for (int i = 0; i < columns; i++) {
            g_string_append_printf(rows, "%.7g%s", column_value(model, point, i),
                                   i + 1 < columns ? "\t" : line_end);
        }
    }
    ps_cli_print_table(rows->str);
    if (shown < points->len)
        printf(_("  (%u of %u points; --csv and --json give all.)\n"), shown, points->len);
}

void ps_summary_print(const PsRun *run)
{
    const PsModel *model = ps_run_model(run);
    const PsResult *result = ps_run_result(run);
    g_autofree char *description = ps_result_describe(result, model);
    puts(description);

    if (result->points->len > 1) {
        print_front(model, result->points);
    } else if (result->points->len == 1) {
        print_point(model, result->points->pdata[0]);
    } else if (result->closest != NULL && result->closest->violation > PS_FEASIBILITY_TOLERANCE) {
        printf(_("The least infeasible point misses by %.3g:\n"), result->closest->violation);
        print_point(model, result->closest);
    }
    if (isfinite(result->bound))
        printf(_("Bound on the optimum: %.10g\n"), result->bound);

    g_autofree char *evaluations = g_strdup_printf("%" G_GINT64_FORMAT, result->evaluations);
    printf(_("%s: %s evaluations in %.3g s.\n"), _(ps_settings_method(ps_run_settings(run))->name),
           evaluations, result->seconds);
}
