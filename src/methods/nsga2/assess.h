/* Evaluates a brood in batches, on several threads where that pays. */
#pragma once

#include "methods/nsga2/population.h"
#include "run/context.h"

typedef struct NsgaAssessor NsgaAssessor;

NsgaAssessor *nsga_assessor_new(NsgaPopulation *population, const PsContext *context);
void nsga_assessor_free(NsgaAssessor *assessor);

/* Projects each child on to the equalities, and gives it its objectives and its violation. Those
 * that a stop leaves out stay infinitely infeasible. */
void nsga_assess_children(NsgaAssessor *assessor, PsContext *context);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NsgaAssessor, nsga_assessor_free)
