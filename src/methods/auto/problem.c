#include "methods/auto/problem.h"

#include "methods/auto/kinks.h"
#include "numeric/vector.h"

/* Constants are looked for this deep in sums within sums. */
#define OFFSET_DEPTH 4

/* The model's graph, written again with variables in place of some nodes. */
typedef struct {
    PsGraph *graph;
    int *nodes; /* the new node for each of the model's */
    GArray *roots;
} Rewrite;

static int rewrite_node(Rewrite *rewrite, const PsGraph *source, int node, GArray *terms)
{
    const PsNode *about = ps_graph_node(source, node);
    const PsTerm *operands = ps_graph_operands(source, node);
    g_array_set_size(terms, about->operand_count);
    for (int k = 0; k < about->operand_count; k++)
        g_array_index(terms, PsTerm, k) =
            (PsTerm){rewrite->nodes[operands[k].node], operands[k].weight};
    return ps_graph_like(rewrite->graph, about, (const PsTerm *)terms->data);
}

/* Adds weight · node to `terms`, but its constants to `offset`. */
static void gather_terms(const PsGraph *graph, PsTerm term, int depth, GArray *terms,
                         double *offset)
{
    const PsNode *about = ps_graph_node(graph, term.node);
    if (about->op == PS_OP_CONSTANT) {
        *offset += term.weight * about->number;
        return;
    }
    if (about->op != PS_OP_SUM || depth == 0 || terms->len > (guint)ps_graph_size(graph)) {
        g_array_append_val(terms, term);
        return;
    }
    const PsTerm *operands = ps_graph_operands(graph, term.node);
    for (int k = 0; k < about->operand_count; k++) {
        PsTerm inner = {operands[k].node, term.weight * operands[k].weight};
        gather_terms(graph, inner, depth - 1, terms, offset);
    }
}

static int without_offset(PsGraph *graph, PsTerm objective, double *offset)
{
    g_autoptr(GArray) terms = g_array_new(false, false, sizeof(PsTerm));
    *offset = 0;
    gather_terms(graph, objective, OFFSET_DEPTH, terms, offset);
    if (*offset == 0)
        return ps_graph_sum(graph, &objective, 1);
    if (terms->len == 0)
        return ps_graph_constant(graph, 0);
    return ps_graph_sum(graph, (const PsTerm *)terms->data, terms->len);
}

static void replace_kinks(Rewrite *rewrite, const PsModel *model, const GArray *lifts)
{
    g_autoptr(GArray) terms = g_array_new(false, false, sizeof(PsTerm));
    guint next = 0;
    int first = g_array_index(lifts, PsLift, 0).node;
    for (int node = first; node < ps_graph_size(model->graph); node++) {
        if (next < lifts->len && g_array_index(lifts, PsLift, next).node == node)
            rewrite->nodes[node] =
                ps_graph_variable(rewrite->graph, model->variable_count + next++);
        else
            rewrite->nodes[node] = rewrite_node(rewrite, model->graph, node, terms);
    }
}

/* Starts with the objectives and the constraints as roots. `lifts` is NULL or not empty. */
static void rewrite_init(Rewrite *rewrite, PsProblem *problem, const GArray *lifts)
{
    const PsModel *model = problem->model;
    int size = ps_graph_size(model->graph);
    rewrite->graph = ps_graph_copy(model->graph);
    rewrite->nodes = g_new0(int, size);
    rewrite->roots = g_array_new(false, false, sizeof(int));
    for (int node = 0; node < size; node++)
        rewrite->nodes[node] = node;
    if (lifts != NULL)
        replace_kinks(rewrite, model, lifts);

    for (int j = 0; j < model->objective_count; j++) {
        PsTerm objective = {rewrite->nodes[model->objectives[j].node], model->objectives[j].sign};
        int root = without_offset(rewrite->graph, objective, &problem->offsets[j]);
        g_array_append_val(rewrite->roots, root);
    }
    for (int i = 0; i < model->constraint_count; i++)
        g_array_append_val(rewrite->roots, rewrite->nodes[model->constraints[i].node]);
}

static PsTape *rewrite_finish(Rewrite *rewrite, int variable_count)
{
    PsTape *tape = ps_tape_new(rewrite->graph, variable_count, (const int *)rewrite->roots->data,
                               rewrite->roots->len);
    ps_graph_free(rewrite->graph);
    g_free(rewrite->nodes);
    g_array_unref(rewrite->roots);
    return tape;
}

static PsTape *compile_plain(PsProblem *problem, const GArray *lifts)
{
    Rewrite rewrite;
    rewrite_init(&rewrite, problem, NULL);
    for (guint k = 0; k < lifts->len; k++)
        g_array_append_val(rewrite.roots, rewrite.nodes[g_array_index(lifts, PsLift, k).node]);
    return rewrite_finish(&rewrite, problem->variable_count);
}

/* Each piece gives the row sign · (piece − lift) ≤ 0. */
static PsTape *compile_lifted(PsProblem *problem, const GArray *lifts)
{
    Rewrite rewrite;
    rewrite_init(&rewrite, problem, lifts);
    for (guint k = 0; k < lifts->len; k++) {
        const PsLift *lift = &g_array_index(lifts, PsLift, k);
        for (guint i = 0; i < lift->pieces->len; i++) {
            PsTerm piece = g_array_index(lift->pieces, PsTerm, i);
            PsTerm row[] = {{rewrite.nodes[piece.node], lift->sign * piece.weight},
                            {rewrite.nodes[lift->node], -lift->sign}};
            int root = ps_graph_sum(rewrite.graph, row, 2);
            g_array_append_val(rewrite.roots, root);
        }
    }
    return rewrite_finish(&rewrite, problem->variable_count + problem->lift_count);
}

static void set_bounds(PsProblem *problem, const GArray *lifts)
{
    int n = problem->variable_count;
    problem->lower = g_new(double, n + problem->lift_count);
    problem->upper = g_new(double, n + problem->lift_count);
    ps_copy(n, problem->model->lower, problem->lower);
    ps_copy(n, problem->model->upper, problem->upper);
    for (int k = 0; k < problem->lift_count; k++) {
        /* The signs that allowed a lift hold only within its range. */
        problem->lower[n + k] = g_array_index(lifts, PsLift, k).range.low;
        problem->upper[n + k] = g_array_index(lifts, PsLift, k).range.high;
    }
}

static void set_row_limits(PsProblem *problem, const GArray *lifts)
{
    const PsModel *model = problem->model;
    problem->row_count = model->constraint_count;
    for (guint k = 0; k < lifts->len; k++)
        problem->row_count += g_array_index(lifts, PsLift, k).pieces->len;
    problem->row_lower = g_new(double, problem->row_count);
    problem->row_upper = g_new(double, problem->row_count);
    for (int i = 0; i < problem->row_count; i++) {
        bool own = i < model->constraint_count;
        problem->row_lower[i] = own ? model->constraints[i].lower : -INFINITY;
        problem->row_upper[i] = own ? model->constraints[i].upper : 0;
    }
}

PsProblem *ps_problem_new(const PsModel *model)
{
    PsProblem *problem = g_new0(PsProblem, 1);
    g_autoptr(GArray) lifts = ps_lifts_find(model, &problem->smooth);
    problem->model = model;
    problem->variable_count = model->variable_count;
    problem->objective_count = model->objective_count;
    problem->lift_count = lifts->len;
    problem->offsets = g_new0(double, model->objective_count);
    problem->plain = compile_plain(problem, lifts);
    problem->plain_count = model->function_count + problem->lift_count;
    problem->lifted = lifts->len > 0 ? compile_lifted(problem, lifts) : problem->plain;
    set_bounds(problem, lifts);
    set_row_limits(problem, lifts);
    if (problem->plain == NULL || problem->lifted == NULL)
        g_clear_pointer(&problem, ps_problem_free);
    return problem;
}

void ps_problem_free(PsProblem *problem)
{
    if (problem->lifted != problem->plain)
        g_clear_pointer(&problem->lifted, ps_tape_free);
    g_clear_pointer(&problem->plain, ps_tape_free);
    g_free(problem->offsets);
    g_free(problem->lower);
    g_free(problem->upper);
    g_free(problem->row_lower);
    g_free(problem->row_upper);
    g_free(problem);
}

double ps_problem_user_value(const PsProblem *problem, int objective, double value)
{
    return problem->model->objectives[objective].sign * (value + problem->offsets[objective]);
}
