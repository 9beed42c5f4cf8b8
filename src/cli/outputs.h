/* What to make of a run: the summary or JSON, and the files asked for. */
#pragma once

#include "cli/rivalry.h"

typedef struct PsOutputs PsOutputs;

PsOutputs *ps_outputs_new(void);
void ps_outputs_free(PsOutputs *outputs);

/* Adds the options that fill `outputs` in. */
void ps_outputs_add_options(PsOutputs *outputs, GOptionContext *context);

/* Looks over the parsed options, so that a slip is found before a long run and not after it. No
 * output may overwrite another, or one of `inputs`. False after printing why not. */
bool ps_outputs_check(PsOutputs *outputs, char **inputs);

bool ps_outputs_need_trace(const PsOutputs *outputs);

/* Writes every output that it can. False after printing why some could not be written.
 * `rivalry` may be NULL. */
bool ps_outputs_write(const PsOutputs *outputs, const PsRun *run, const PsRivalry *rivalry);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsOutputs, ps_outputs_free)
