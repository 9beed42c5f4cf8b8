/* What an editor needs to know of a model's text, which may be unfinished or wrong. Places are
 * offsets in bytes. */
#pragma once

#include "model/model.h"

/* A parameter that is one plain number, and so can be changed by rewriting that. */
typedef struct {
    char *name;
    double value;
    gsize start; /* of the number, with its sign */
    gsize end;
    double low; /* from its checks; infinite where it has none */
    double high;
    bool whole; /* it is declared so, or ends a range */
} PsDial;

typedef struct {
    GPtrArray *words; /* the names declared, then the keywords and the functions */
    GArray *dials;
    bool blank; /* there are only comments */

    /* Where a new variable goes, and a new objective or constraint: at the end of a statement or
     * of a line, or at 0. */
    gsize variables_end;
    gsize model_end;
    gsize end; /* where reading stops */
} PsSkim;

/* The text must be valid UTF-8. */
PsSkim *ps_skim_new(const char *text);
void ps_skim_free(PsSkim *skim);

/* NULL if there is none of that name. */
const PsDial *ps_skim_dial(const PsSkim *skim, const char *name);

/* The model's text with its data as a section, so that one file holds both. Free it. */
char *ps_model_whole_text(const PsModel *model);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsSkim, ps_skim_free)
