/* A line on the terminal that shows that a long run is alive. */
#pragma once

typedef struct PsProgress PsProgress;

/* NULL if standard error is not a terminal. The name must last until the end. */
PsProgress *ps_progress_start(const char *method_name);

/* Wipes the line, and frees. */
void ps_progress_end(PsProgress *progress);
