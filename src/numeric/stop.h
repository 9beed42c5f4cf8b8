/* One stopping condition, passed down through nested solvers. A solver that finds it due returns
 * the work it has done. */
#pragma once

#include <glib.h>
#include <stdatomic.h>
#include <stdbool.h>

typedef struct {
    atomic_bool requested;
    gint64 deadline; /* on the clock of g_get_monotonic_time(); 0 for none */
} PsStop;

/* Cheap enough for any loop whose pass costs a microsecond. NULL is never due. */
static inline bool ps_stop_due(const PsStop *stop)
{
    if (stop == NULL)
        return false;
    if (atomic_load_explicit(&stop->requested, memory_order_relaxed))
        return true;
    return stop->deadline != 0 && g_get_monotonic_time() >= stop->deadline;
}

/* The same for a loop over rows: in a small matrix a pass is far cheaper than a look at the clock.
 */
static inline bool ps_stop_due_at(const PsStop *stop, int pass)
{
    return (pass % 8 == 7 || pass > 500) && ps_stop_due(stop);
}
