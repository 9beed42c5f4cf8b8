#include "app/session.h"

#include "app/job.h"
#include "app/signals.h"

#include <glib/gi18n-lib.h>

struct _PsSession {
    GObject parent_instance;

    PsDocument *document;
    PsSetup *setup;
    bool solve_wanted; /* as soon as the text has been checked */
    bool stepwise;

    PsJob *job; /* or NULL */
    bool running;
    int step;  /* −1 until the run has told of one */
    bool held; /* at that step, as newer ones come */
};

G_DEFINE_FINAL_TYPE(PsSession, ps_session, G_TYPE_OBJECT)

enum {
    SCENE_CHANGED,
    STATE_CHANGED,
    REFUSED,
    SIGNAL_COUNT
};
static guint signals[SIGNAL_COUNT];

static void on_progress(void *data)
{
    PsSession *self = data;
    PsRun *run = ps_job_run(self->job);

    /* Asked before the length, so that a run seen to be done is seen with its closing step. */
    bool ended = self->running && ps_run_result(run) != NULL;

    int newest = ps_trace_length(ps_run_trace(run)) - 1;
    self->step = self->held ? MIN(MAX(self->step, 0), newest) : newest;
    if (ended) {
        self->running = false;
        g_signal_emit(self, signals[STATE_CHANGED], 0);
    }
    g_signal_emit(self, signals[SCENE_CHANGED], 0);
}

static void set_job(PsSession *self, PsJob *job)
{
    g_clear_pointer(&self->job, ps_job_discard);
    self->job = job;
    self->running = job != NULL;
    self->step = -1;
    self->held = self->stepwise;
    g_signal_emit(self, signals[STATE_CHANGED], 0);
    g_signal_emit(self, signals[SCENE_CHANGED], 0);
}

static void start_run(PsSession *self)
{
    PsModel *model = ps_document_model(self->document);
    const char *obstacle =
        model == NULL ? _("Mend the model before solving it") : ps_setup_obstacle(self->setup);

    self->solve_wanted = false;
    if (obstacle != NULL)
        g_signal_emit(self, signals[REFUSED], 0, obstacle);
    else
        set_job(self, ps_job_start(model, ps_setup_settings(self->setup), on_progress, self));
}

static void on_checked(PsSession *self)
{
    PsModel *model = ps_document_model(self->document);

    /* While the text is broken, the panel and the views keep to its last sound form. */
    if (model != NULL)
        ps_setup_set_model(self->setup, model);
    if (self->job != NULL)
        g_signal_emit(self, signals[STATE_CHANGED], 0);
    else if (model != NULL)
        g_signal_emit(self, signals[SCENE_CHANGED], 0);
    if (self->solve_wanted)
        start_run(self);
}

static void on_replaced(PsSession *self)
{
    self->solve_wanted = false;
    ps_setup_reset(self->setup);
    set_job(self, NULL);
}

static void ps_session_finalize(GObject *object)
{
    PsSession *self = PS_SESSION(object);

    g_clear_pointer(&self->job, ps_job_discard);
    g_object_unref(self->document);
    g_object_unref(self->setup);
    G_OBJECT_CLASS(ps_session_parent_class)->finalize(object);
}

static void ps_session_class_init(PsSessionClass *class)
{
    G_OBJECT_CLASS(class)->finalize = ps_session_finalize;
    signals[SCENE_CHANGED] = ps_signal_new(PS_TYPE_SESSION, "scene-changed");
    signals[STATE_CHANGED] = ps_signal_new(PS_TYPE_SESSION, "state-changed");
    signals[REFUSED] = g_signal_new("refused", PS_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
}

static void ps_session_init(PsSession *self)
{
    self->document = ps_document_new();
    self->setup = ps_setup_new();
    self->step = -1;
    ps_signal_follow(self->document, "checked", G_CALLBACK(on_checked), self);
    ps_signal_follow(self->document, "replaced", G_CALLBACK(on_replaced), self);
}

PsSession *ps_session_new(void)
{
    return g_object_new(PS_TYPE_SESSION, NULL);
}

PsDocument *ps_session_document(PsSession *self)
{
    return self->document;
}

PsSetup *ps_session_setup(PsSession *self)
{
    return self->setup;
}

PsRun *ps_session_run(PsSession *self)
{
    return self->job != NULL ? ps_job_run(self->job) : NULL;
}

static void request(PsSession *self, bool stepwise)
{
    self->stepwise = stepwise;
    self->solve_wanted = true;
    if (ps_document_is_checked(self->document))
        start_run(self);
    else
        ps_document_check(self->document);
}

void ps_session_solve(PsSession *self)
{
    request(self, false);
}

void ps_session_solve_stepwise(PsSession *self)
{
    request(self, true);
}

void ps_session_stop(PsSession *self)
{
    self->solve_wanted = false;
    if (self->running)
        ps_run_stop(ps_session_run(self));
}

bool ps_session_is_running(PsSession *self)
{
    return self->running;
}

bool ps_session_is_stale(PsSession *self)
{
    PsRun *run = ps_session_run(self);

    return run != NULL && ps_run_model(run) != ps_document_model(self->document);
}

void ps_session_seek(PsSession *self, int step)
{
    if (self->step < 0)
        return;

    int newest = ps_trace_length(ps_run_trace(ps_session_run(self))) - 1;
    self->step = CLAMP(step, 0, newest);
    self->held = self->step < newest;
    g_signal_emit(self, signals[SCENE_CHANGED], 0);
}

bool ps_session_is_held(PsSession *self)
{
    return self->held;
}

PsScene ps_session_scene(PsSession *self)
{
    PsRun *run = ps_session_run(self);

    if (run == NULL)
        return (PsScene){.model = ps_setup_model(self->setup)};
    if (self->step < 0)
        return (PsScene){.model = ps_run_model(run)};
    return (PsScene){.model = ps_run_model(run), .trace = ps_run_trace(run), .step = self->step};
}

int ps_session_length(PsSession *self)
{
    PsScene scene = ps_session_scene(self);

    return scene.trace != NULL ? ps_trace_length(scene.trace) : 0;
}

const PsStep *ps_session_step(PsSession *self)
{
    PsScene scene = ps_session_scene(self);

    return scene.trace != NULL ? ps_trace_step(scene.trace, scene.step) : NULL;
}
