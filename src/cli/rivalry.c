#include "cli/rivalry.h"

#include "cli/cli.h"

#include <math.h>
#include <stdio.h>

static const PsMethod *method_of(const PsRivalry *rivalry, guint index)
{
    return ps_settings_method(ps_run_settings(rivalry->runs->pdata[index]));
}

/* The method's name, or the file's where that would not tell it from another. */
static char *name_of(const PsRivalry *rivalry, guint index)
{
    for (guint i = 0; i < rivalry->runs->len; i++) {
        if (i != index && method_of(rivalry, i) == method_of(rivalry, index))
            return g_filename_display_basename(rivalry->paths[index]);
    }
    return g_strdup(_(method_of(rivalry, index)->name));
}

PsNotes *ps_rivalry_notes(const PsRivalry *rivalry)
{
    const PsRun *first = rivalry->runs->pdata[0];
    PsNotes *notes = ps_notes_new(ps_run_model(first));
    g_autofree char *own = name_of(rivalry, 0);
    PsShape pattern = {.role = PS_ROLE_SOLUTION, .group = PS_GROUP_ANSWER, .legend = own};
    ps_notes_add_points(notes, pattern, ps_run_result(first)->points);
    for (guint i = 1; i < rivalry->runs->len; i++) {
        g_autofree char *name = name_of(rivalry, i);
        ps_notes_add_rival(notes, rivalry->runs->pdata[i], name, (int)i - 1);
    }
    return notes;
}

void ps_rivalry_print(const PsRivalry *rivalry)
{
    g_autoptr(GString) rows =
        g_string_new(_("run\tmethod\tpoints\tseconds\tevaluations\thypervolume\tdominated\n"));
    for (guint i = 0; i < rivalry->runs->len; i++) {
        const PsResult *result = ps_run_result(rivalry->runs->pdata[i]);
        const PsStanding *standing = &rivalry->comparison->standings[i];
        g_autofree char *name = g_filename_display_name(rivalry->paths[i]);
        g_string_append_printf(rows, "%s\t%s\t%u\t%.3g\t%" G_GINT64_FORMAT "\t%s%.7g\t%.0f%%\n",
                               name, method_of(rivalry, i)->id, result->points->len,
                               result->seconds, result->evaluations, standing->exact ? "" : "≈",
                               standing->hypervolume, 100 * standing->dominated);
    }
    ps_cli_print_table(rows->str);
    g_autofree char *reference = ps_comparison_describe_reference(
        rivalry->comparison, ps_run_model(rivalry->runs->pdata[0]));
    if (!isnan(rivalry->comparison->reference[0]))
        printf(_("Hypervolume is measured from %s.\n"), reference);
}
