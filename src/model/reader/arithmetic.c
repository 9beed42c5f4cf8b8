#include "model/reader/evaluator.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A new node takes some 600 bytes to compile and analyse. At this price the largest model that
 * the step limit lets through still fits in 1 GB. */
#define STEPS_PER_NEW_NODE 4

double ps_as_number(Evaluator *evaluator, Place place, Value value)
{
    if (value.varies)
        ps_fail(evaluator->report, place,
                _("this depends on a variable, but it must be known before solving"));
    else if (value.atom.word)
        ps_fail(evaluator->report, place, _("a number is needed here, but this is the word '%s'"),
                value.atom.word);
    return value.atom.number;
}

int ps_as_node(Evaluator *evaluator, Place place, Value value)
{
    if (value.varies)
        return value.node;
    double number = ps_as_number(evaluator, place, value);
    if (isinf(number))
        ps_fail(evaluator->report, place,
                _("an infinite value can be a bound, but not part of a formula"));
    return ps_graph_constant(evaluator->graph, isinf(number) ? 0 : number);
}

static Value checked_number(Evaluator *evaluator, Place place, double number)
{
    if (!isnan(number))
        return ps_number_value(number);
    ps_fail(evaluator->report, place,
            _("this has no value: it overflows, or leaves the domain of a function"));
    return ps_number_value(0);
}

Value ps_node_value(Evaluator *evaluator, Place place, int node)
{
    const PsNode *made = ps_graph_node(evaluator->graph, node);
    if (made->op == PS_OP_CONSTANT)
        return checked_number(evaluator, place, made->number);
    if (node >= evaluator->paid_nodes) {
        evaluator->paid_nodes = node + 1;
        ps_charge(evaluator->report, place, STEPS_PER_NEW_NODE);
    }
    return (Value){.varies = true, .node = node};
}

/* Bounds may be worked out from Infinity, which the graph has no use for. */
static double fold(PsOp op, double left, double right)
{
    if (isfinite(left) && isfinite(right))
        return ps_op_value(op, left, right);
    switch (op) {
    case PS_OP_MULTIPLY:
        return left * right;
    case PS_OP_DIVIDE:
        return left / right;
    case PS_OP_POWER:
        return pow(left, right);
    case PS_OP_MIN:
        return fmin(left, right);
    case PS_OP_MAX:
        return fmax(left, right);
    case PS_OP_ABS:
        return fabs(left);
    default:
        return ps_op_value(op, left, right);
    }
}

Value ps_apply_unary(Evaluator *evaluator, Place place, PsOp op, Value operand)
{
    if (!ps_charge(evaluator->report, place, 1))
        return ps_number_value(0);
    if (operand.varies)
        return ps_node_value(evaluator, place, ps_graph_unary(evaluator->graph, op, operand.node));
    return checked_number(evaluator, place, fold(op, ps_as_number(evaluator, place, operand), 0));
}

Value ps_apply_binary(Evaluator *evaluator, Place place, PsOp op, Value left, Value right)
{
    if ((op == PS_OP_DIVIDE || op == PS_OP_MODULO) && !right.varies &&
        ps_as_number(evaluator, place, right) == 0)
        ps_fail(evaluator->report, place, _("this divides by zero"));
    if (!ps_charge(evaluator->report, place, 1))
        return ps_number_value(0);
    if (left.varies || right.varies) {
        int a = ps_as_node(evaluator, place, left);
        int b = ps_as_node(evaluator, place, right);
        return ps_node_value(evaluator, place, ps_graph_binary(evaluator->graph, op, a, b));
    }
    double a = ps_as_number(evaluator, place, left);
    double b = ps_as_number(evaluator, place, right);
    return checked_number(evaluator, place, fold(op, a, b));
}

Value ps_apply_if(Evaluator *evaluator, Place place, Value test, Value then, Value otherwise)
{
    if (!ps_charge(evaluator->report, place, 1))
        return ps_number_value(0);
    if (!test.varies)
        return ps_as_number(evaluator, place, test) != 0 ? then : otherwise;
    int a = ps_as_node(evaluator, place, then);
    int b = ps_as_node(evaluator, place, otherwise);
    return ps_node_value(evaluator, place, ps_graph_if(evaluator->graph, test.node, a, b));
}

Sum ps_sum_begin(const Evaluator *evaluator)
{
    return (Sum){.first_term = evaluator->terms->len};
}

static void push_term(Evaluator *evaluator, Place place, double weight, Value value)
{
    PsTerm term = {ps_as_node(evaluator, place, value), weight};
    g_array_append_val(evaluator->terms, term);
}

void ps_sum_add(Evaluator *evaluator, Sum *sum, Place place, double weight, Value value)
{
    bool has_terms = evaluator->terms->len > sum->first_term;
    if (!ps_charge(evaluator->report, place, 1))
        return;
    if (!has_terms && !value.varies) {
        double term = weight * ps_as_number(evaluator, place, value);
        double total = sum->constant + term;
        bool overflows = isinf(total) && isfinite(term) && isfinite(sum->constant);
        sum->constant = checked_number(evaluator, place, overflows ? NAN : total).atom.number;
        return;
    }
    if (!has_terms && sum->constant != 0)
        push_term(evaluator, place, 1, ps_number_value(sum->constant));
    push_term(evaluator, place, weight, value);
}

Value ps_sum_end(Evaluator *evaluator, Sum *sum, Place place)
{
    int count = (int)(evaluator->terms->len - sum->first_term);
    Value total = ps_number_value(sum->constant);
    if (count > 0 && !evaluator->report->failed) {
        const PsTerm *terms = &g_array_index(evaluator->terms, PsTerm, sum->first_term);
        total = ps_node_value(evaluator, place, ps_graph_sum(evaluator->graph, terms, count));
    }
    if (count > 0)
        g_array_set_size(evaluator->terms, sum->first_term);
    return total;
}

static Value add(Evaluator *evaluator, Place place, Value left, double weight, Value right)
{
    Sum sum = ps_sum_begin(evaluator);
    ps_sum_add(evaluator, &sum, place, 1, left);
    ps_sum_add(evaluator, &sum, place, weight, right);
    return ps_sum_end(evaluator, &sum, place);
}

/* Numbers come before words, and words go by their bytes. */
static int order(Atom a, Atom b)
{
    if (a.word || b.word)
        return g_strcmp0(a.word, b.word);
    return (a.number > b.number) - (a.number < b.number);
}

static Value compare(Evaluator *evaluator, Place place, PsOp op, Value left, Value right)
{
    if (left.varies || right.varies)
        return ps_apply_binary(evaluator, place, op, left, right);
    ps_charge(evaluator->report, place, 1 + (left.atom.word ? ps_word_steps(left.atom.word) : 0));
    return ps_number_value(ps_op_value(op, order(left.atom, right.atom), 0));
}

/* The links that are one operation; > and >= swap their operands. */
static const PsOp link_ops[] = {
    [LINK_TIMES] = PS_OP_MULTIPLY,
    [LINK_OVER] = PS_OP_DIVIDE,
    [LINK_MOD] = PS_OP_MODULO,
    [LINK_MIN] = PS_OP_MIN,
    [LINK_MAX] = PS_OP_MAX,
    [LINK_EQUAL] = PS_OP_EQUAL,
    [LINK_BELOW] = PS_OP_LESS,
    [LINK_ABOVE] = PS_OP_LESS,
    [LINK_AT_MOST] = PS_OP_LESS_EQUAL,
    [LINK_AT_LEAST] = PS_OP_LESS_EQUAL,
};

Value ps_apply_link(Evaluator *evaluator, Place place, Link link, Value left, Value right)
{
    Value no = ps_number_value(0);
    Value yes = ps_number_value(1);
    switch (link) {
    case LINK_PLUS:
        return add(evaluator, place, left, 1, right);
    case LINK_MINUS:
        return add(evaluator, place, left, -1, right);
    case LINK_EXCESS:
        return ps_apply_binary(evaluator, place, PS_OP_MAX, add(evaluator, place, left, -1, right),
                               no);
    case LINK_DIV:
        return ps_apply_unary(evaluator, place, PS_OP_TRUNC,
                              ps_apply_binary(evaluator, place, PS_OP_DIVIDE, left, right));
    case LINK_BELOW:
    case LINK_AT_MOST:
    case LINK_EQUAL:
        return compare(evaluator, place, link_ops[link], left, right);
    case LINK_ABOVE:
    case LINK_AT_LEAST:
        return compare(evaluator, place, link_ops[link], right, left);
    case LINK_UNEQUAL:
        return ps_apply_if(evaluator, place, compare(evaluator, place, PS_OP_EQUAL, left, right),
                           no, yes);
    case LINK_AND:
        return ps_apply_if(evaluator, place, left, ps_apply_if(evaluator, place, right, yes, no),
                           no);
    case LINK_OR:
        return ps_apply_if(evaluator, place, left, yes,
                           ps_apply_if(evaluator, place, right, yes, no));
    default:
        return ps_apply_binary(evaluator, place, link_ops[link], left, right);
    }
}
