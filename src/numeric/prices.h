/* What a solution's multipliers say: how its objectives trade against each other there, and what
 * each limit that binds it costs. */
#pragma once

#include "model/model.h"

typedef struct {
    const char *name; /* the constraint's; NULL for a bound that a declaration set */
    int variable;     /* whose bound it is, or −1 */
    bool upper;
    bool equality;

    /* How much better the priced objective gets, with the others held, for each unit by which the
     * limit is eased; an equality's, by which it is raised. NaN if that is not known. */
    double gain;
} PsPrice;

typedef struct {
    GArray *active; /* of PsPrice: constraints, then bounds */

    /* Whether the point meets the KKT conditions. If not, there are no gains and no rates. */
    bool stationary;
    bool
        corner; /* the multipliers are not unique, so each figure holds in its own direction only */
    int priced; /* the objective in which all is reckoned */

    /* How much worse that gets for each unit by which another gets better: infinite if the other
     * cannot, and NaN if it is not known. */
    double rates[PS_MOST_OBJECTIVES];
} PsPrices;

/* `spans` has each objective's range over the front, against which a slope counts as zero. The
 * names belong to the model. The cost is cubic in the number of variables. */
PsPrices *ps_prices_new(const PsModel *model, const double *x, const double *spans);
void ps_prices_free(PsPrices *prices);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsPrices, ps_prices_free)
