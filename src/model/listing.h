/* The part of a graph that some functions use, copied into plain arrays in order of evaluation. */
#pragma once

#include "model/graph.h"

typedef struct {
    int count;
    PsNode *nodes;
    int operand_count;
    PsTerm *operands;
    int root_count;
    int *roots;
} PsListing;

PsListing *ps_listing_new(const PsGraph *graph, const int *roots, int root_count);
void ps_listing_free(PsListing *listing);

static inline const PsTerm *ps_listing_operands(const PsListing *listing, int node)
{
    return listing->operands + listing->nodes[node].first_operand;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsListing, ps_listing_free)
