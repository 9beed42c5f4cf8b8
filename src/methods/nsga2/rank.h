/* Who survives: fronts by constrained domination, and crowding distance within each. */
#pragma once

#include "methods/nsga2/population.h"
#include "numeric/stop.h"

typedef struct {
    NsgaPopulation *population;
    int count;
    NsgaMember **order;       /* parents and children together, front by front */
    const NsgaMember **lasts; /* the latest to join each front */
    int front_count;

    /* The front in which the places ran out, its size, and how many of it survived. */
    int last_front;
    int last_front_size;
    int last_front_kept;
} NsgaRanking;

NsgaRanking *nsga_ranking_new(NsgaPopulation *population);
void nsga_ranking_free(NsgaRanking *ranking);

/* Ranks parents and children. A feasible member dominates an infeasible one, and of two infeasible
 * ones the less so dominates. False if the stop cut it short. It takes O(count · log count) for two
 * objectives, and O(count²) at worst for more. */
bool nsga_sort_into_fronts(NsgaRanking *ranking, const PsStop *stop);

/* Then makes the best of them the parents, in order of rank. */
void nsga_select_survivors(NsgaRanking *ranking);

/* Negative if a is preferred: it has the lower rank, or the same and more room round it. */
int nsga_compare_crowded(const NsgaMember *a, const NsgaMember *b);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NsgaRanking, nsga_ranking_free)
