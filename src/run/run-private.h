/* What reading a run file needs of a run. */
#pragma once

#include "run/run.h"

/* A run that is done. It takes over all that it is given. */
PsRun *ps_run_restore(PsModel *model, PsSettings *settings, PsTrace *trace, PsResult *result);
