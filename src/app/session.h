/* All that one window is about: a document, how to solve it, the latest run and the step of it on
 * show. Widgets know the session and not each other.
 *
 * Signals:
 *   scene-changed     ps_session_scene() gives something new
 *   state-changed     a run began, ended, was dropped or became stale
 *   refused (reason)  a request to solve came to nothing */
#pragma once

#include "app/document.h"
#include "app/setup.h"
#include "plot/plot.h"
#include "run/run.h"

#define PS_TYPE_SESSION (ps_session_get_type())
G_DECLARE_FINAL_TYPE(PsSession, ps_session, PS, SESSION, GObject)

PsSession *ps_session_new(void);

/* These belong to the session. */
PsDocument *ps_session_document(PsSession *self);
PsSetup *ps_session_setup(PsSession *self);
/* The latest run, or NULL. */
PsRun *ps_session_run(PsSession *self);

/* Solves the text as it now stands, once it has been checked, in place of any run under way. */
void ps_session_solve(PsSession *self);

/* The same, but the views stay at the run's first step. */
void ps_session_solve_stepwise(PsSession *self);

/* Ends the run with the points that it has. */
void ps_session_stop(PsSession *self);

bool ps_session_is_running(PsSession *self);

/* Whether the text has been edited since the run began. */
bool ps_session_is_stale(PsSession *self);

/* Shows a step of the run, from 0, or the nearest that there is. While the run goes on the views
 * stay there, unless it is the newest: then they keep up. */
void ps_session_seek(PsSession *self, int step);

bool ps_session_is_held(PsSession *self);

/* What the views show: the run at the step on show, or with no run the model alone. The model is
 * NULL if there is none. Take references to keep the scene past the next signal. */
PsScene ps_session_scene(PsSession *self);

/* The number of steps that the scene's run has so far. */
int ps_session_length(PsSession *self);

/* The scene's step, or NULL if it has none. */
const PsStep *ps_session_step(PsSession *self);
