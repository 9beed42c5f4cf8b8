/* A result in a few lines, for people. */
#pragma once

#include "run/run.h"

/* The run must be done. */
void ps_summary_print(const PsRun *run);
