/* The faults found in a text, and the limits on the work that a text may ask for.
 *
 * A fault sets `failed`. From then on every function of the reader returns a harmless value at
 * once, until the loop over statements or declarations clears the flag and goes on. */
#pragma once

#include "model/reader.h"

#define MAX_NESTING 500
#define MAX_VARIABLES 2000
#define MAX_CONSTRAINTS 20000
#define MAX_OBJECTIVES 20
#define MAX_STEPS 5000000
#define MAX_DIMENSION 20

#define BYTES_PER_STEP 32

/* A stretch of either source. */
typedef struct {
    const char *start;
    const char *end;
} Place;

typedef struct {
    const PsSource *source;
    const PsSource *data;
    GPtrArray *diagnostics;
    int fault_count;
    double steps;
    bool failed;
    bool hopeless; /* reading cannot go on */
} Report;

/* Records a fault, unless one is already being unwound. */
void ps_fail(Report *report, Place place, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Clears `failed` if there is any sense in going on, and says whether there is. */
bool ps_resume(Report *report);

/* The file, line and column of a place, in a diagnostic that has no message yet. */
PsDiagnostic *ps_locate(const Report *report, Place place);
int ps_line_of(const Report *report, Place place);
void ps_diagnostic_free(gpointer data);

/* Puts the diagnostics in the order of the text. */
void ps_sort_diagnostics(Report *report);

void ps_fail_steps(Report *report, Place place);

/* Pays for work before it is done, and says whether to do it. */
static inline bool ps_charge(Report *report, Place place, double steps)
{
    report->steps += steps;
    if (report->steps > MAX_STEPS)
        ps_fail_steps(report, place);
    return !report->failed;
}

/* Words are paid for by length, so that a vast one is not copied or compared without end. */
static inline gsize ps_word_steps(const char *word)
{
    return strlen(word) / BYTES_PER_STEP;
}

/* The search for the known word that a mistyped one most resembles. */
typedef struct {
    const char *typed;
    const char *best; /* NULL while none is near enough */
    int distance;
} Spelling;

void ps_spelling_offer(Spelling *spelling, const char *known);
