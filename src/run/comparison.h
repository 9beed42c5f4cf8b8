/* Finished runs, judged against each other. */
#pragma once

#include "run/run.h"

typedef struct {
    double hypervolume;
    bool exact;
    double dominated; /* the share of its points that some other run's dominate */
} PsStanding;

/* One block, to be freed with g_free(). */
typedef struct {
    double reference[PS_MOST_OBJECTIVES]; /* in the user's signs; NaN if no run has a point */
    PsStanding standings[];
} PsComparison;

/* Whether their objectives have the same names and senses; and their variables the same names. */
bool ps_models_share_objectives(const PsModel *a, const PsModel *b);
bool ps_models_share_variables(const PsModel *a, const PsModel *b);

/* Compares an array of PsRun that share their objectives. Hypervolume is measured from `reference`,
 * or if that is NULL from a tenth of the range beyond the worst value of any run. */
PsComparison *ps_comparison_new(const GPtrArray *runs, const double *reference);

/* "cost = 12.5, risk = 3". Free it. */
char *ps_comparison_describe_reference(const PsComparison *comparison, const PsModel *model);
