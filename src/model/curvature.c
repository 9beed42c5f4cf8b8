#include "model/curvature.h"

#include "model/listing.h"
#include "model/operation.h"

void ps_nature_find(const PsGraph *graph, int variable_count, const double *lower,
                    const double *upper, const int *roots, int root_count, PsNature *natures)
{
    g_autoptr(PsListing) listing = ps_listing_new(graph, roots, root_count);
    g_autofree PsNature *all = g_new0(PsNature, listing->count);
    for (int i = 0; i < listing->count; i++) {
        const PsNode *node = &listing->nodes[i];
        PsVerdict linear = node->degree <= 1 ? PS_VERDICT_PROVED : PS_VERDICT_OPEN;
        all[i] = (PsNature){linear, linear, node->op < PS_OP_ABS, node->op <= PS_OP_MAX};
        for (int k = 0; k < node->operand_count; k++) {
            all[i].smooth &= all[ps_listing_operands(listing, i)[k].node].smooth;
            all[i].continuous &= all[ps_listing_operands(listing, i)[k].node].continuous;
        }
    }
    for (int i = 0; i < root_count; i++)
        natures[i] = all[listing->roots[i]];
}

PsNature ps_nature_signed(PsNature nature, double sign)
{
    if (sign > 0)
        return nature;
    return (PsNature){nature.concave, nature.convex, nature.smooth, nature.continuous};
}

PsCurvature ps_nature_curvature(PsNature nature)
{
    if (nature.convex == PS_VERDICT_PROVED)
        return nature.concave == PS_VERDICT_PROVED ? PS_CURVATURE_LINEAR : PS_CURVATURE_CONVEX;
    if (nature.concave == PS_VERDICT_PROVED)
        return PS_CURVATURE_CONCAVE;
    if (nature.convex == PS_VERDICT_DISPROVED && nature.concave == PS_VERDICT_DISPROVED)
        return PS_CURVATURE_NEITHER;
    return PS_CURVATURE_UNKNOWN;
}

const char *ps_curvature_id(PsCurvature curvature)
{
    static const char *const ids[] = {"linear", "convex", "concave", "neither", "unknown"};
    return ids[curvature];
}
