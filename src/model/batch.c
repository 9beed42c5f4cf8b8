/* Runs a tape at many points at once. Each slot holds a row of lanes, one for each point, so a
 * step is decoded once and its arithmetic goes to vector instructions. */
#include "model/tape-private.h"

/* Four AVX2 registers: enough independent additions to hide the wait for each. */
#define LANES 16

/* Unrolled, a row of sums stays in registers. */
#define FOR_EACH_LANE(k) _Pragma("GCC unroll 16") for (int k = 0; k < LANES; k++)

typedef double Row[LANES];

PS_CLONED static void add_terms(const PsEdge *edges, int count, Row *rows, double *restrict result)
{
    Row sum = {0};
    for (const PsEdge *edge = edges; edge < edges + count; edge++) {
        const double *a = rows[edge->slot];
        FOR_EACH_LANE (k)
            sum[k] += edge->weight * a[k];
    }
    FOR_EACH_LANE (k)
        result[k] = sum[k];
}

PS_CLONED static void add_products(const PsEdge *edges, int count, Row *rows,
                                   double *restrict result)
{
    Row sum = {0};
    for (const PsEdge *edge = edges; edge < edges + count; edge += 2) {
        const double *a = rows[edge[0].slot];
        const double *b = rows[edge[1].slot];
        FOR_EACH_LANE (k)
            sum[k] += edge[1].weight * (edge[0].weight * a[k] * b[k]);
    }
    FOR_EACH_LANE (k)
        result[k] = sum[k];
}

PS_CLONED static void apply(PsOp op, const double *a, const double *b, int used,
                            double *restrict result)
{
    if (op == PS_OP_DIVIDE) {
        for (int k = 0; k < LANES; k++)
            result[k] = ps_quotient(a[k], b[k]);
    } else if (op == PS_OP_SQRT) {
        for (int k = 0; k < LANES; k++)
            result[k] = sqrt(a[k]);
    } else {
        for (int k = 0; k < used; k++)
            result[k] = ps_op_value(op, a[k], b[k]);
    }
}

/* Lanes past the first `used` hold leftovers, which nobody reads. */
static void run_steps(const PsTape *tape, Row *rows, int used)
{
    for (int i = 0; i < tape->step_count; i++) {
        const PsTapeStep *step = &tape->steps[i];
        const PsEdge *edges = tape->edges + step->first_edge;
        const double *first = rows[edges[0].slot];
        const double *last = rows[edges[step->edge_count - 1].slot];
        double *result = rows[tape->first_result + i];
        if (step->op == PS_OP_SUM) {
            add_terms(edges, step->edge_count, rows, result);
        } else if (step->op == PS_OP_MULTIPLY) {
            add_products(edges, step->edge_count, rows, result);
        } else if (step->op == PS_OP_IF) {
            for (int k = 0; k < used; k++)
                result[k] = ps_choice(first[k], rows[edges[1].slot][k], last[k]);
        } else {
            apply(step->op, first, last, used, result);
        }
    }
}

static Row *get_rows(PsEvaluator *evaluator)
{
    const PsTape *tape = evaluator->tape;
    if (!evaluator->lanes) {
        evaluator->lanes = g_aligned_alloc0(ps_tape_slot_count(tape), sizeof(Row), sizeof(Row));
        for (int i = 0; i < tape->constant_count * LANES; i++)
            evaluator->lanes[tape->variable_count * LANES + i] = tape->constants[i / LANES];
    }
    return (Row *)evaluator->lanes;
}

void ps_evaluator_batch(PsEvaluator *evaluator, int count, const double *points, double *values)
{
    const PsTape *tape = evaluator->tape;
    Row *rows = get_rows(evaluator);
    evaluator->count += count;
    for (int done = 0; done < count; done += LANES) {
        int used = MIN(LANES, count - done);
        for (int k = 0; k < used; k++) {
            for (int i = 0; i < tape->variable_count; i++)
                rows[i][k] = *points++;
        }
        run_steps(tape, rows, used);
        for (int k = 0; k < used; k++) {
            for (int i = 0; i < tape->function_count; i++)
                *values++ = ps_finite_or_nan(rows[tape->function_slots[i]][k]);
        }
    }
}
