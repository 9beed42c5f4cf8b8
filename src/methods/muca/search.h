/* What the descents of one run share: their starts, their workspaces and their outcomes. */
#pragma once

#include "methods/muca/descent.h"

/* Where a descent ended. */
typedef struct {
    MucaEnd end;
    bool feasible;
    double violation; /* of the worst constraint or cap, if not feasible */
    double *f;        /* as minimised */
    double x[];
} MucaOutcome;

typedef struct {
    const PsModel *model;
    int objective; /* l */
    int start_count;
    double *starts; /* the model's own, then random ones */
    int worker_count;
    MucaDescent **descents;
    GPtrArray *outcomes; /* of MucaOutcome: the answer so far, and the warm starts */
} MucaSearch;

MucaSearch *muca_search_new(const PsContext *context);
void muca_search_free(MucaSearch *search);

/* Start number `index`, and what the trace calls it. */
const double *muca_search_start(const MucaSearch *search, int index);
const char *muca_search_origin(int index);

/* One descent, on the context's thread. Free the outcome with g_free(). */
MucaOutcome *muca_search_descend(MucaSearch *search, const PsContext *context,
                                 const MucaTask *task);

/* Optimises objective l under the caps from each start in turn, until one leads to a feasible
 * point. */
MucaOutcome *muca_search_from_starts(MucaSearch *search, const PsContext *context,
                                     const double *caps);

/* Whether a is better than b for `objective`, by more than two descents to one point differ. */
bool muca_outcome_beats(const MucaOutcome *a, const MucaOutcome *b, int objective);

/* Gives the better outcome, the first if in doubt, and frees the other. Either may be NULL. */
MucaOutcome *muca_outcome_better(MucaOutcome *first, MucaOutcome *second, int objective);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(MucaSearch, muca_search_free)
