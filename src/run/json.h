/* A run as JSON. Numbers are at full precision, and null where they are not finite. */
#pragma once

#include "run/comparison.h"

/* One object, with a line for each point. Unref it. */
GBytes *ps_json_result(const PsResult *result, const PsModel *model, const PsSettings *settings);

/* The first run's object, with the members "reference" and "runs" for all. Unref it. */
GBytes *ps_json_comparison(const GPtrArray *runs, char *const *names,
                           const PsComparison *comparison);

/* JSON Lines: an object for each step. Unref it. */
GBytes *ps_json_trace(const PsTrace *trace, const PsModel *model);
