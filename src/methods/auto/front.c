#include "methods/auto/front.h"

#include "methods/auto/tell.h"

#include <glib/gi18n-lib.h>

/* Enough points to show a front's pieces and bends before the rest are placed. */
#define LEAST_SKETCH 24
#define MOST_CHECKS 12

bool ps_front_has_tried(const PsFront *front, guint64 key)
{
    return g_hash_table_contains(front->tried, &key);
}

void ps_front_mark_tried(PsFront *front, guint64 key)
{
    g_hash_table_add(front->tried, g_memdup2(&key, sizeof key));
}

void ps_front_clear(PsFront *front)
{
    g_clear_pointer(&front->archive, ps_archive_free);
    g_clear_pointer(&front->tried, g_hash_table_unref);
}

PsCandidate *ps_front_build(PsFront *front, int *culprit)
{
    PsSearch *search = front->search;
    front->tried = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    PsCandidate *obstacle = ps_front_find_ends(front, culprit);
    if (obstacle != NULL)
        return obstacle;

    ps_tell_ends(front);
    int sketch = MAX(LEAST_SKETCH, front->points / 4);
    ps_front_refine(front, _("Sketch"), sketch);
    if (!search->convex)
        ps_front_explore(front, sketch);

    if (front->objective_count == 2)
        ps_front_even_out(front);
    else
        ps_archive_unchoose_all(front->archive);
    int checks = 0;
    do
        ps_front_refine(front, _("Refine"), front->points);
    while (checks++ < MOST_CHECKS && ps_front_check(front));

    if (ps_search_stopped(search) || front->archive->chosen_count > front->points)
        ps_front_choose_again(front, front->points);
    ps_tell_done(front);
    return NULL;
}
