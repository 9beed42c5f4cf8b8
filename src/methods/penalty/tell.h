/* The steps of the trace. Each function does nothing where there is no recorder. */
#pragma once

#include "methods/penalty/path.h"

void penalty_tell_moved_start(const PsContext *context, const double *x);

/* The paper's steps 1 to 4. */
void penalty_tell_start(const PenaltyPath *path);
void penalty_tell_minimum(const PenaltyPath *path, PenaltyNewtonEnd found);
void penalty_tell_runaway(const PenaltyPath *path, PenaltyNewtonEnd found, bool unbounded);
void penalty_tell_test(const PenaltyPath *path, PenaltyEnd end);
void penalty_tell_reduction(const PenaltyPath *path, double gamma);

/* An end that step 3 did not decide. */
void penalty_tell_end(const PenaltyPath *path, PenaltyEnd end);

void penalty_tell_sweep(const PsContext *context, int count, PenaltyOutcome *const *ends);
void penalty_tell_sweep_end(const PsContext *context);
