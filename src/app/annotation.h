/* The notes that show a person's choices on the pictures of a model. */
#pragma once

#include "app/history.h"
#include "app/setup.h"
#include "app/shortlist.h"

/* `run` is the one on show, or NULL. Unref the notes. */
PsNotes *ps_annotate(PsModel *model, const PsRun *run, PsSetup *setup, PsShortlist *shortlist,
                     PsHistory *history);
