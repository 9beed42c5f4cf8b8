/* Best points that are no optimum, because a variable is running away or into a pole. */
#pragma once

#include "methods/auto/search.h"

/* The variable that is next to a value at which the objective falls without end, or −1. */
int ps_runaway_pole(PsSearch *search, const PsCandidate *point, int objective);

/* The variable along which the objective only levels off on the way to infinity, or −1. */
int ps_runaway_asymptote(PsSearch *search, const PsCandidate *point, int objective);

/* Whether a search for the objective's best point shows that it has none. */
bool ps_runaway_is_endless(PsSearch *search, const PsCandidate *point, int objective);

/* A sentence that names the variable of a point that is endless or on an asymptote. Free it. */
char *ps_runaway_describe(PsSearch *search, const PsCandidate *point, int objective);
