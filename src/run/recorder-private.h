/* The run's side of a recorder. Each thread has its own. */
#pragma once

#include "run/recorder.h"
#include "run/relay.h"

/* The model and the relay must outlive the recorder. */
PsRecorder *ps_recorder_new(const PsModel *model, PsRelay *relay);
void ps_recorder_free(PsRecorder *recorder);

/* The steps that follow belong to this task, or to PS_NO_TASK. */
void ps_recorder_set_task(PsRecorder *recorder, int task);

/* Opens the closing step, as ps_step_begin() opens any other. */
void ps_step_begin_closing(PsRecorder *recorder);
