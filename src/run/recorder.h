/* How a method tells its steps. A method has a recorder only when somebody listens, so each of its
 * telling functions begins by returning if there is none. Everything passed in is copied. */
#pragma once

#include "run/trace.h"

typedef struct PsRecorder PsRecorder;

/* Opens a step, which the calls below fill and ps_step_end() appends to the trace. */
void ps_step_begin(PsRecorder *recorder, const char *label, PsStepFlags flags);
void ps_step_end(PsRecorder *recorder);

/* Adds to the step's sentence. */
void ps_step_say(PsRecorder *recorder, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds a point to the sentence, as "(1.5, 2.25)"; a long one is cut short. */
void ps_step_say_numbers(PsRecorder *recorder, const double *numbers, int count);

/* Gives the step its point. The recorder works out the objectives, with an evaluator of its own. */
void ps_step_at(PsRecorder *recorder, const double *x);

/* Without this, a step has the iteration of the one before; a new stage does too. */
void ps_step_iteration(PsRecorder *recorder, int iteration);
void ps_step_reading(PsRecorder *recorder, const PsCurve *curve, double value);

/* Takes down the shapes that earlier steps put up in `group`. */
void ps_step_clear(PsRecorder *recorder, int group);

/* Puts up a shape. `count` may be left at 0 where the shape has a single row. */
void ps_step_shape(PsRecorder *recorder, const PsShape *shape);
/* Puts up points or a path in both spaces: the recorder works out f from x. */
void ps_step_shape_in_both(PsRecorder *recorder, const PsShape *shape);

/* Shorthands, in both spaces. `mark` may be NULL. */
void ps_step_point(PsRecorder *recorder, PsRole role, int group, const double *x, const char *mark);
void ps_step_segment(PsRecorder *recorder, PsRole role, int group, const double *from,
                     const double *to);
