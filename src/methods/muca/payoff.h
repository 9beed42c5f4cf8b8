/* The payoff table: each objective optimised alone. Its rows are the ends of the front. */
#pragma once

#include "methods/muca/search.h"

/* Adds the rows to the search's outcomes, which must be empty, and writes the least and the
 * greatest value in each column. False if a row is infeasible or unbounded, or after a stop. */
bool muca_payoff_table(MucaSearch *search, PsContext *context, double *least, double *greatest);
