#include "model/listing.h"

/* Gives an array that is nonzero for each node in use, and counts them and their operands. */
static int *mark_used(const PsGraph *graph, const int *roots, PsListing *listing)
{
    int *used = g_new0(int, ps_graph_size(graph));
    for (int i = 0; i < listing->root_count; i++)
        used[roots[i]] = true;
    for (int i = ps_graph_size(graph) - 1; i >= 0; i--) {
        if (!used[i])
            continue;
        int operand_count = ps_graph_node(graph, i)->operand_count;
        const PsTerm *operands = ps_graph_operands(graph, i);
        for (int k = 0; k < operand_count; k++)
            used[operands[k].node] = true;
        listing->count++;
        listing->operand_count += operand_count;
    }
    return used;
}

PsListing *ps_listing_new(const PsGraph *graph, const int *roots, int root_count)
{
    PsListing *listing = g_new0(PsListing, 1);
    listing->root_count = root_count;
    g_autofree int *places = mark_used(graph, roots, listing);
    listing->nodes = g_new(PsNode, listing->count);
    listing->operands = g_new(PsTerm, listing->operand_count + 1);
    listing->roots = g_new(int, root_count);

    int next_operand = 0;
    for (int i = 0, next = 0; next < listing->count; i++) {
        if (!places[i])
            continue;
        PsNode node = *ps_graph_node(graph, i);
        const PsTerm *from = ps_graph_operands(graph, i);
        node.first_operand = next_operand;
        for (int k = 0; k < node.operand_count; k++)
            listing->operands[next_operand++] = (PsTerm){places[from[k].node], from[k].weight};
        places[i] = next;
        listing->nodes[next++] = node;
    }
    for (int i = 0; i < root_count; i++)
        listing->roots[i] = places[roots[i]];
    return listing;
}

void ps_listing_free(PsListing *listing)
{
    if (!listing)
        return;
    g_free(listing->nodes);
    g_free(listing->operands);
    g_free(listing->roots);
    g_free(listing);
}
