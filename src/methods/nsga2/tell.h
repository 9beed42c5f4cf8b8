/* The steps of a generation, for the trace. A teller is NULL when nobody listens. */
#pragma once

#include "methods/nsga2/breed.h"
#include "methods/nsga2/rank.h"

typedef struct NsgaTeller NsgaTeller;

NsgaTeller *nsga_teller_new(const NsgaPopulation *population, PsRecorder *recorder);
void nsga_teller_free(NsgaTeller *teller);

void nsga_tell_start(NsgaTeller *teller);
void nsga_tell_children(NsgaTeller *teller, const NsgaBreeder *breeder, int generation);
void nsga_tell_fronts(NsgaTeller *teller, const NsgaRanking *ranking);
void nsga_tell_survivors(NsgaTeller *teller, const NsgaRanking *ranking);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NsgaTeller, nsga_teller_free)
