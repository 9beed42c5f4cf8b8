/* The run's side of a result. */
#pragma once

#include "run/result.h"

PsResult *ps_result_new(void);
void ps_result_free(PsResult *result);

/* Turns the points offered into the points reported, as PsResult describes. */
void ps_result_settle(PsResult *result, const PsModel *model, PsEvaluator *evaluator);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsResult, ps_result_free)
