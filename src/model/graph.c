#include "model/graph.h"

#include <math.h>
#include <string.h>

#define FIRST_CAPACITY 128
#define NO_NODE (-1)

struct PsGraph {
    GArray *nodes;    /* PsNode */
    GArray *operands; /* PsTerm */
    GArray *pending;  /* PsTerm: the sum being built */
    /* An open-addressed set of nodes, at most half full. GHashTable would need keys that do not
     * move, and so an allocation for each node. */
    int *table;
    guint table_size;
};

static void reset_table(PsGraph *graph, guint size)
{
    g_free(graph->table);
    graph->table = g_new(int, size);
    graph->table_size = size;
    for (guint i = 0; i < size; i++)
        graph->table[i] = NO_NODE;
}

PsGraph *ps_graph_new(void)
{
    PsGraph *graph = g_new0(PsGraph, 1);
    graph->nodes = g_array_sized_new(false, false, sizeof(PsNode), FIRST_CAPACITY);
    graph->operands = g_array_sized_new(false, false, sizeof(PsTerm), FIRST_CAPACITY);
    graph->pending = g_array_new(false, false, sizeof(PsTerm));
    reset_table(graph, 2 * FIRST_CAPACITY);
    return graph;
}

PsGraph *ps_graph_copy(const PsGraph *graph)
{
    PsGraph *copy = g_new0(PsGraph, 1);
    copy->nodes = g_array_copy(graph->nodes);
    copy->operands = g_array_copy(graph->operands);
    copy->pending = g_array_new(false, false, sizeof(PsTerm));
    copy->table = g_memdup2(graph->table, graph->table_size * sizeof(int));
    copy->table_size = graph->table_size;
    return copy;
}

void ps_graph_free(PsGraph *graph)
{
    if (!graph)
        return;
    g_array_unref(graph->nodes);
    g_array_unref(graph->operands);
    g_array_unref(graph->pending);
    g_free(graph->table);
    g_free(graph);
}

int ps_graph_size(const PsGraph *graph)
{
    return (int)graph->nodes->len;
}

const PsNode *ps_graph_node(const PsGraph *graph, int node)
{
    return &g_array_index(graph->nodes, PsNode, node);
}

const PsTerm *ps_graph_operands(const PsGraph *graph, int node)
{
    return &g_array_index(graph->operands, PsTerm, ps_graph_node(graph, node)->first_operand);
}

/* Numbers are compared by their bits, so that NaN equals itself. */
static guint64 bits(double number)
{
    guint64 word;
    memcpy(&word, &number, sizeof word);
    return word;
}

static guint64 mix(guint64 hash, guint64 word)
{
    hash = (hash ^ word ^ (word >> 32)) * G_GUINT64_CONSTANT(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 29);
}

static bool matches(const PsGraph *graph, int index, const PsNode *node, const PsTerm *operands)
{
    const PsNode *known = ps_graph_node(graph, index);
    if (known->op != node->op || known->operand_count != node->operand_count ||
        known->variable != node->variable || bits(known->number) != bits(node->number))
        return false;
    const PsTerm *terms = ps_graph_operands(graph, index);
    for (int i = 0; i < node->operand_count; i++) {
        if (terms[i].node != operands[i].node || bits(terms[i].weight) != bits(operands[i].weight))
            return false;
    }
    return true;
}

/* The entry of the table that holds the node, or the free one where it belongs. */
static int *find_entry(PsGraph *graph, const PsNode *node, const PsTerm *operands)
{
    guint64 hash = mix(mix(mix(1, node->op), node->variable), bits(node->number));
    for (int i = 0; i < node->operand_count; i++)
        hash = mix(mix(hash, operands[i].node), bits(operands[i].weight));
    for (;; hash++) {
        int *entry = &graph->table[hash & (graph->table_size - 1)];
        if (*entry == NO_NODE || matches(graph, *entry, node, operands))
            return entry;
    }
}

static void grow_table(PsGraph *graph)
{
    reset_table(graph, 2 * graph->table_size);
    for (int i = 0; i < ps_graph_size(graph); i++)
        *find_entry(graph, ps_graph_node(graph, i), ps_graph_operands(graph, i)) = i;
}

static int intern(PsGraph *graph, PsNode node, const PsTerm *operands)
{
    int *entry = find_entry(graph, &node, operands);
    if (*entry != NO_NODE)
        return *entry;
    int index = ps_graph_size(graph);
    *entry = index;
    node.degree = MIN(node.degree, PS_DEGREE_HIGHER);
    node.first_operand = (int)graph->operands->len;
    g_array_append_vals(graph->operands, operands, node.operand_count);
    g_array_append_val(graph->nodes, node);
    if (2 * graph->nodes->len > graph->table_size)
        grow_table(graph);
    return index;
}

static bool is_constant(const PsGraph *graph, int node)
{
    return ps_graph_node(graph, node)->op == PS_OP_CONSTANT;
}

static double number_of(const PsGraph *graph, int node)
{
    return ps_graph_node(graph, node)->number;
}

static int degree_of(const PsGraph *graph, int node)
{
    return ps_graph_node(graph, node)->degree;
}

int ps_graph_constant(PsGraph *graph, double number)
{
    /* An undefined constant is no polynomial, so that polynomials are defined everywhere. */
    int degree = isfinite(number) ? 0 : PS_DEGREE_HIGHER;
    return intern(graph, (PsNode){.op = PS_OP_CONSTANT, .degree = degree, .number = number}, NULL);
}

int ps_graph_variable(PsGraph *graph, int variable)
{
    return intern(graph, (PsNode){.op = PS_OP_VARIABLE, .degree = 1, .variable = variable}, NULL);
}

/* Zero times a logarithm does not vanish: it still marks where the sum is undefined. */
static bool vanishes(const PsGraph *graph, PsTerm term)
{
    if (is_constant(graph, term.node))
        return term.weight * number_of(graph, term.node) == 0;
    return term.weight == 0 && degree_of(graph, term.node) < PS_DEGREE_HIGHER;
}

/* v · (w · x) rounds as (v · w) · x if either weight is ±1. */
static PsTerm merge_weights(const PsGraph *graph, PsTerm term)
{
    const PsNode *node = ps_graph_node(graph, term.node);
    if (node->op != PS_OP_SUM || node->operand_count != 1)
        return term;
    PsTerm inner = ps_graph_operands(graph, term.node)[0];
    if (fabs(term.weight) != 1 && fabs(inner.weight) != 1)
        return term;
    return (PsTerm){inner.node, term.weight * inner.weight};
}

/* Only the constants that open a sum can be added up without reordering it. Gives the number of
 * terms left, the first of them at `*terms`. */
static int fold_opening(PsGraph *graph, PsTerm **terms, int count)
{
    double total = 0;
    int folded = 0;
    for (; folded < count && is_constant(graph, (*terms)[folded].node); folded++)
        total += (*terms)[folded].weight * number_of(graph, (*terms)[folded].node);
    if (folded == 0)
        return count;
    *terms += folded - 1;
    **terms = (PsTerm){ps_graph_constant(graph, total), 1};
    return count - folded + 1;
}

int ps_graph_sum(PsGraph *graph, const PsTerm *terms, int count)
{
    if (graph->pending->len < (guint)count)
        g_array_set_size(graph->pending, count);
    PsTerm *kept = (PsTerm *)graph->pending->data;
    int kept_count = 0;
    for (int i = 0; i < count; i++) {
        if (!vanishes(graph, terms[i]))
            kept[kept_count++] = merge_weights(graph, terms[i]);
    }
    kept_count = fold_opening(graph, &kept, kept_count);
    if (kept_count == 0)
        return ps_graph_constant(graph, 0);
    if (kept_count == 1 && kept[0].weight == 1)
        return kept[0].node;

    PsNode node = {.op = PS_OP_SUM, .operand_count = kept_count};
    for (int i = 0; i < kept_count; i++) {
        int degree = isfinite(kept[i].weight) ? degree_of(graph, kept[i].node) : PS_DEGREE_HIGHER;
        node.degree = MAX(node.degree, degree);
    }
    return intern(graph, node, kept);
}

int ps_graph_unary(PsGraph *graph, PsOp op, int operand)
{
    if (is_constant(graph, operand))
        return ps_graph_constant(graph, ps_op_value(op, number_of(graph, operand), 0));
    int degree = op == PS_OP_SQUARE ? 2 * degree_of(graph, operand) : PS_DEGREE_HIGHER;
    PsNode node = {.op = op, .degree = degree, .operand_count = 1};
    return intern(graph, node, &(PsTerm){operand, 1});
}

static int fixed_power(PsGraph *graph, int base, double exponent)
{
    if (is_constant(graph, base))
        return ps_graph_constant(graph, ps_op_value(PS_OP_POWER, number_of(graph, base), exponent));
    if (!isfinite(exponent))
        return ps_graph_constant(graph, NAN);
    if (exponent == 0 && degree_of(graph, base) < PS_DEGREE_HIGHER)
        return ps_graph_constant(graph, 1);
    if (exponent == 1)
        return base;
    if (exponent == 2)
        return ps_graph_unary(graph, PS_OP_SQUARE, base);
    if (exponent == 0.5)
        return ps_graph_unary(graph, PS_OP_SQRT, base);
    PsNode node = {.op = PS_OP_FIXED_POWER,
                   .degree = PS_DEGREE_HIGHER,
                   .operand_count = 1,
                   .number = exponent};
    return intern(graph, node, &(PsTerm){base, 1});
}

static int binary(PsGraph *graph, PsOp op, int left, int right, int degree)
{
    PsNode node = {.op = op, .degree = degree, .operand_count = 2};
    return intern(graph, node, (PsTerm[]){{left, 1}, {right, 1}});
}

static int product(PsGraph *graph, int left, int right)
{
    if (is_constant(graph, left))
        return ps_graph_sum(graph, &(PsTerm){right, number_of(graph, left)}, 1);
    if (is_constant(graph, right))
        return ps_graph_sum(graph, &(PsTerm){left, number_of(graph, right)}, 1);
    if (left == right)
        return ps_graph_unary(graph, PS_OP_SQUARE, left);
    /* Swapping two factors changes no bit, and makes x · y and y · x one node. */
    return binary(graph, PS_OP_MULTIPLY, MIN(left, right), MAX(left, right),
                  degree_of(graph, left) + degree_of(graph, right));
}

int ps_graph_binary(PsGraph *graph, PsOp op, int left, int right)
{
    if (is_constant(graph, left) && is_constant(graph, right))
        return ps_graph_constant(graph,
                                 ps_op_value(op, number_of(graph, left), number_of(graph, right)));
    if (op == PS_OP_MULTIPLY)
        return product(graph, left, right);
    if (op == PS_OP_POWER && is_constant(graph, right))
        return fixed_power(graph, left, number_of(graph, right));
    bool scales =
        op == PS_OP_DIVIDE && is_constant(graph, right) && isnormal(number_of(graph, right));
    return binary(graph, op, left, right, scales ? degree_of(graph, left) : PS_DEGREE_HIGHER);
}

int ps_graph_if(PsGraph *graph, int test, int then, int otherwise)
{
    if (is_constant(graph, test)) {
        if (!isfinite(number_of(graph, test)))
            return ps_graph_constant(graph, NAN);
        return number_of(graph, test) != 0 ? then : otherwise;
    }
    PsNode node = {.op = PS_OP_IF, .degree = PS_DEGREE_HIGHER, .operand_count = 3};
    return intern(graph, node, (PsTerm[]){{test, 1}, {then, 1}, {otherwise, 1}});
}

int ps_graph_like(PsGraph *graph, const PsNode *pattern, const PsTerm *operands)
{
    switch (pattern->op) {
    case PS_OP_CONSTANT:
        return ps_graph_constant(graph, pattern->number);
    case PS_OP_VARIABLE:
        return ps_graph_variable(graph, pattern->variable);
    case PS_OP_SUM:
        return ps_graph_sum(graph, operands, pattern->operand_count);
    case PS_OP_FIXED_POWER:
        return fixed_power(graph, operands[0].node, pattern->number);
    case PS_OP_IF:
        return ps_graph_if(graph, operands[0].node, operands[1].node, operands[2].node);
    default:
        if (pattern->operand_count == 1)
            return ps_graph_unary(graph, pattern->op, operands[0].node);
        return ps_graph_binary(graph, pattern->op, operands[0].node, operands[1].node);
    }
}
