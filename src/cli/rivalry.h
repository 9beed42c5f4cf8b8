/* Saved runs that are shown together. */
#pragma once

#include "plot/notes.h"
#include "run/comparison.h"

typedef struct {
    const GPtrArray *runs;
    char *const *paths;
    const PsComparison *comparison;
} PsRivalry;

/* The notes that lay the other runs under the first, each named in the legend. Unref them. */
PsNotes *ps_rivalry_notes(const PsRivalry *rivalry);

void ps_rivalry_print(const PsRivalry *rivalry);
