/* What the automatic method says of its work. Each function does nothing if nobody listens. */
#pragma once

#include "methods/auto/front.h"

/* One local solve: `path` holds its iterates, and `end` is where it ended. */
void ps_tell_solve(PsWorker *worker, const char *label, const GArray *path, const PsCandidate *end);

/* What the model is like, and so how it will be solved. */
void ps_tell_plan(const PsSearch *search);

/* The search for one objective's end of the front begins. */
void ps_tell_end(const PsSearch *search, int objective);

/* The state of a global search after a round. */
void ps_tell_best(const PsSearch *search, const PsCandidate *best, int solves, int minima);

void ps_tell_ends(PsFront *front);
void ps_tell_front(PsFront *front, const char *label);
void ps_tell_exploration(PsFront *front, bool news);
void ps_tell_done(PsFront *front);
