/* One solve of one model, on threads of its own. */
#pragma once

#include "run/settings.h"

typedef struct PsRun PsRun;

#define PS_MOST_THREADS 64

typedef struct {
    int threads;     /* 0 for as many as there are processors */
    bool traced;     /* without this, the method tells nothing and loses no time to it */
    gsize trace_cap; /* in bytes; 0 for the usual cap */

    /* Called on a worker thread when the trace has grown, and once more when the run is done. It
     * must return at once. May be NULL. */
    void (*notify)(void *data);
    void *data;
} PsRunOptions;

/* Starts solving and returns at once. The model must fit the method, and the settings must have
 * passed ps_settings_check(). The run keeps a copy of them and a reference to the model. */
PsRun *ps_run_start(PsModel *model, const PsSettings *settings, const PsRunOptions *options);

/* The same in two parts, for a caller with nothing else to do: ps_run_solve() makes the calling
 * thread the run's first, and returns when the run is done. */
PsRun *ps_run_new(PsModel *model, const PsSettings *settings, const PsRunOptions *options);
void ps_run_solve(PsRun *run);

/* Asks the run to end with the points it has. Safe on any thread, and in a signal handler. */
void ps_run_stop(PsRun *run);

/* Waits for the end. Nothing is notified after this returns. */
void ps_run_wait(PsRun *run);

/* The last reference to go stops the run and waits for it. */
PsRun *ps_run_ref(PsRun *run);
void ps_run_unref(PsRun *run);

/* All of these belong to the run. */
PsModel *ps_run_model(const PsRun *run);
const PsSettings *ps_run_settings(const PsRun *run);
/* NULL if not traced. Its closing step, labelled "End", shows and describes the result. */
PsTrace *ps_run_trace(const PsRun *run);
/* NULL until the run is done. */
const PsResult *ps_run_result(const PsRun *run);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsRun, ps_run_unref)
