#include "plot/notes.h"

#include "run/comparison.h"
#include "run/record.h"

PsNotes *ps_notes_new(PsModel *model)
{
    PsNotes *notes = g_atomic_rc_box_new0(PsNotes);
    notes->model = ps_model_ref(model);
    notes->shapes = g_array_new(FALSE, FALSE, sizeof(PsShape));
    notes->filters = g_array_new(FALSE, FALSE, sizeof(PsFilter));
    for (int j = 0; j < PS_MOST_OBJECTIVES; j++)
        notes->rivals[j] = PS_RANGE_EMPTY;
    return notes;
}

static void clear_notes(void *data)
{
    PsNotes *notes = data;
    ps_arena_clear(&notes->arena);
    g_array_unref(notes->filters);
    g_array_unref(notes->shapes);
    ps_model_unref(notes->model);
}

PsNotes *ps_notes_ref(PsNotes *notes)
{
    return g_atomic_rc_box_acquire(notes);
}

void ps_notes_unref(PsNotes *notes)
{
    g_atomic_rc_box_release_full(notes, clear_notes);
}

void ps_notes_add(PsNotes *notes, const PsShape *shape)
{
    PsShape copy = ps_shape_copy(shape, notes->model, &notes->arena);
    g_array_append_val(notes->shapes, copy);
}

static void add_rows(PsNotes *notes, PsShape shape, const GPtrArray *points, bool with_x)
{
    int n = with_x ? notes->model->variable_count : 0;
    int m = notes->model->objective_count;
    g_autofree double *x = g_malloc_n(points->len, n * sizeof *x);
    g_autofree double *f = g_malloc_n(points->len, m * sizeof *f);
    for (gsize i = 0; i < points->len; i++) {
        const PsPoint *point = points->pdata[i];
        if (n > 0)
            ps_copy(n, point->x, x + i * n);
        ps_copy(m, point->f, f + i * m);
    }
    shape.kind = PS_SHAPE_POINTS;
    shape.count = (int)points->len;
    shape.x = x;
    shape.f = f;
    if (points->len > 0)
        ps_notes_add(notes, &shape);
}

void ps_notes_add_points(PsNotes *notes, PsShape pattern, const GPtrArray *points)
{
    notes->replace_result |= pattern.role == PS_ROLE_SOLUTION;
    add_rows(notes, pattern, points, true);
}

void ps_notes_add_rival(PsNotes *notes, const PsRun *run, const char *name, int number)
{
    const GPtrArray *points = ps_run_result(run)->points;
    PsShape pattern = {
        .role = PS_ROLE_RIVAL, .group = PS_GROUP_OWN, .legend = name, .index = number};
    add_rows(notes, pattern, points, ps_models_share_variables(notes->model, ps_run_model(run)));
    for (guint i = 0; i < points->len; i++) {
        for (int j = 0; j < notes->model->objective_count; j++)
            ps_range_include(&notes->rivals[j], ((PsPoint *)points->pdata[i])->f[j]);
    }
}
