#include "methods/muca/payoff.h"

#include "methods/muca/tell.h"
#include "numeric/vector.h"

/* To break a tie, the other objectives may each give up this share of their range: without it the
 * subproblems would have no interior. At a strict minimum that buys about its square root, so only
 * a much larger gain shows that there was a tie. */
#define TIE_SLACK 1e-9
#define TIE_GAIN 1e-3
#define TIE_ITERATIONS 100

typedef struct {
    MucaSearch *search;
    const double *no_caps;
    MucaOutcome **attempts; /* for each objective, one from each start */
    const double *least;
    const double *greatest;
} Table;

static void attempt(PsContext *context, int index, void *data)
{
    Table *table = data;
    MucaSearch *search = table->search;
    int start = index % search->start_count;
    if (index > 0 && ps_stop_due(context->stop))
        return;
    MucaTask task = {
        .objective = index / search->start_count,
        .caps = table->no_caps,
        .start = &search->starts[start * search->model->variable_count],
    };
    table->attempts[index] = muca_search_descend(search, context, &task);
}

static void keep_best_attempts(const Table *table)
{
    MucaSearch *search = table->search;
    for (int j = 0; j < search->model->objective_count; j++) {
        MucaOutcome *best = NULL;
        for (int s = 0; s < search->start_count; s++) {
            MucaOutcome *outcome = table->attempts[j * search->start_count + s];
            best = best == NULL ? outcome : muca_outcome_better(best, outcome, j);
        }
        if (best != NULL)
            g_ptr_array_add(search->outcomes, best);
    }
}

static bool rows_are_finite(const MucaSearch *search)
{
    for (guint row = 0; row < search->outcomes->len; row++) {
        const MucaOutcome *outcome = g_ptr_array_index(search->outcomes, row);
        if (!outcome->feasible || outcome->end == MUCA_END_UNBOUNDED)
            return false;
    }
    return true;
}

static void find_ranges(const MucaSearch *search, double *least, double *greatest)
{
    int p = search->model->objective_count;
    ps_fill(p, INFINITY, least);
    ps_fill(p, -INFINITY, greatest);
    for (int row = 0; row < p; row++) {
        const MucaOutcome *outcome = g_ptr_array_index(search->outcomes, row);
        for (int j = 0; j < p; j++) {
            least[j] = ps_min(least[j], outcome->f[j]);
            greatest[j] = ps_max(greatest[j], outcome->f[j]);
        }
    }
}

/* Where an objective has many minimisers, moves to one that is not weakly dominated. */
static void break_ties(PsContext *context, int row, void *data)
{
    const Table *table = data;
    int p = context->model->objective_count;
    MucaOutcome *end = g_ptr_array_index(table->search->outcomes, row);
    g_autofree double *caps = g_new(double, p);
    for (int other = 0; other < p && !ps_stop_due(context->stop); other++) {
        if (other == row)
            continue;
        for (int j = 0; j < p; j++)
            caps[j] = end->f[j] + TIE_SLACK * (table->greatest[j] - table->least[j]);
        MucaTask task = {other, caps, end->x, .max_iterations = TIE_ITERATIONS};
        g_autofree MucaOutcome *moved = muca_search_descend(table->search, context, &task);
        double gain = end->f[other] - moved->f[other];
        if (gain > TIE_GAIN * (table->greatest[other] - table->least[other])) {
            ps_copy(context->model->variable_count, moved->x, end->x);
            ps_copy(p, moved->f, end->f);
            end->end = moved->end == MUCA_END_UNBOUNDED ? moved->end : end->end;
        }
    }
    muca_tell_payoff(context, row, end->x, context->model->objectives[row].sign * end->f[row]);
}

bool muca_payoff_table(MucaSearch *search, PsContext *context, double *least, double *greatest)
{
    int p = search->model->objective_count;
    g_autofree double *no_caps = g_new(double, p);
    ps_fill(p, INFINITY, no_caps);
    g_autofree MucaOutcome **attempts = g_new0(MucaOutcome *, p * search->start_count);
    Table table = {search, no_caps, attempts, least, greatest};

    ps_context_parallel(context, p * search->start_count, attempt, &table);
    keep_best_attempts(&table);
    if (ps_stop_due(context->stop) || !rows_are_finite(search))
        return false;

    find_ranges(search, least, greatest);
    ps_context_parallel(context, p, break_ties, &table);
    find_ranges(search, least, greatest);
    return rows_are_finite(search);
}
